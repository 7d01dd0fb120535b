"""The app between a microphone and a call, on a private PulseAudio server and a private PipeWire."""

import argparse
import os
import re
import selectors
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import parselmouth
import scipy.signal
import soundfile
from server import RATE, RAW, Server, wait_for

import report
from measures import resample

ROOT = Path(__file__).resolve().parent.parent.parent
SEMITONES = 7
FRAME_BYTES = 8
LAUNCHES = 12


def listen(server: Server, sources: list[str], seconds: float) -> list[tuple[np.ndarray, float]]:
    """Each source's sound, and when its first sample was due, by the earliest that its blocks arrive."""
    recorders = [
        server.spawn("parec", "-d", name, "--latency-msec=5", *RAW, stdout=subprocess.PIPE) for name in sources
    ]
    selector, end = selectors.DefaultSelector(), time.monotonic() + seconds + 0.5
    for recorder in recorders:
        selector.register(recorder.stdout, selectors.EVENT_READ, (bytearray(), []))
    taken = [key.data for key in selector.get_map().values()]
    while time.monotonic() < end:
        for key, _ in selector.select(0.1):
            (sound, starts), block = key.data, os.read(key.fd, 1 << 16)
            if not block:
                selector.unregister(key.fd)
            sound += block
            starts.append(time.monotonic() - len(sound) / FRAME_BYTES / RATE)
    for recorder in recorders:
        recorder.kill()
        recorder.wait()
    whole = [(bytes(sound[: len(sound) // FRAME_BYTES * FRAME_BYTES]), starts) for sound, starts in taken]
    return [
        (np.frombuffer(sound, "<f4").reshape(-1, 2), np.percentile(starts[len(starts) // 3 :] or [0], 10))
        for sound, starts in whole
    ]


def level_db(sound: np.ndarray) -> float:
    return 10 * np.log10(np.sum(sound.astype(float) ** 2) / max(sound.size, 1) + 1e-20)


def has_sound(server: Server, source: str = "epiglot_mic") -> bool:
    return source in server.names("sources") and level_db(listen(server, [source], 0.3)[0][0]) > -50


def envelope(sound: np.ndarray) -> np.ndarray:
    smooth = scipy.signal.fftconvolve(sound[RATE // 2 :].astype(float) ** 2, np.hanning(RATE // 40), "same")
    return np.sqrt(np.abs(smooth)) - np.sqrt(np.abs(smooth)).mean()


def measure(server: Server, seconds: float) -> tuple[float, float]:
    """The delay in milliseconds from the microphone to the call, and the shift in semitones."""
    (real, real_start), (changed, changed_start) = listen(server, ["headset", "epiglot_mic"], seconds)
    # The voice is on the right of the microphone, and is measured on the left of the call.
    real, changed = real[:, 1], changed[:, 0]
    one, other = envelope(real), envelope(changed)
    lags = scipy.signal.correlation_lags(len(other), len(one))
    delays = lags / RATE + changed_start - real_start
    likeness = np.where(np.abs(delays - 0.2) < 0.5, scipy.signal.correlate(other, one), -np.inf)
    before = parselmouth.Sound(real.astype(float), RATE).to_pitch(0.01, 70, 400)
    after = parselmouth.Sound(changed.astype(float), RATE).to_pitch(0.01, 100, 600)
    shifted = [after.get_value_at_time(at + lags[likeness.argmax()] / RATE) for at in before.xs()]
    hertz = np.where(before.selected_array["frequency"] > 0, before.selected_array["frequency"], np.nan)
    return 1000 * delays[likeness.argmax()], float(np.nanmedian(12 * np.log2(shifted / hertz)))


def left_behind(server: Server) -> int:
    return sum("epiglot" in name for kind in ("sinks", "sources") for name in server.names(kind))


class Check:
    def __init__(self, server: Server, app: Path) -> None:
        self.server, self.app = server, app
        self.preset = server.home / "higher.toml"
        self.preset.write_text(f"version = 1\npitch = {SEMITONES}\n")

    def bar(self, name: str, value: float, **limit: float) -> None:
        report.bar(f"{self.server.kind}: {name}", value, **limit)

    @contextmanager
    def running(self, *flags: object) -> Iterator[subprocess.Popen]:
        app = self.server.spawn(self.app, "--no-window", *flags)
        try:
            yield app
            app.send_signal(signal.SIGINT)
            app.wait(10)
        finally:
            app.kill()
            app.wait()

    def send(self, *words: str) -> str:
        command = [self.app, "--send", *words]
        return subprocess.run(command, env=self.server.environment, capture_output=True, text=True, check=True).stdout

    def carries_voice(self, when: str, most_ms: float, seconds: float = 4) -> float:
        delay_ms, semitones = measure(self.server, seconds)
        self.bar(f"delay {when}, ms", delay_ms, at_most=most_ms)
        self.bar(f"error in pitch {when}, semitones", abs(semitones - SEMITONES), at_most=0.2)
        return delay_ms

    def a_call(self) -> None:
        server = self.server
        with self.running("--virtual-microphone", "--preset", self.preset) as app:
            wait_for(lambda: has_sound(server))
            time.sleep(2)
            delay_ms = self.carries_voice("at the start", 50)
            shown_ms = float(re.findall(r"Delay (\d+) ms", self.send("status"))[0])
            self.bar("error in the delay that is shown, ms", abs(shown_ms - delay_ms), at_most=15)
            self.bar("the loudspeakers, dB", level_db(listen(server, ["speakers.monitor"], 0.5)[0][0]), at_most=-120)
            for _ in range(3):
                app.send_signal(signal.SIGSTOP)
                time.sleep(0.3)
                app.send_signal(signal.SIGCONT)
                time.sleep(0.7)
            time.sleep(1.8)
            self.carries_voice("after three stops", 60)
            server.pactl("set-default-source", "epiglot_mic")
            time.sleep(1.5)
            self.carries_voice("with the virtual microphone as the default", 60)
            self.faults()
        self.bar("status after Ctrl-C", abs(app.returncode), at_most=0)
        self.bar("devices left behind", left_behind(server), at_most=0)

    def faults(self) -> None:
        server = self.server
        server.unplug()
        is_said = wait_for(lambda: "no microphone" in self.send("status"), 3)
        self.bar("a lost microphone is said, and gives silence", is_said and not has_sound(server), at_least=1)
        server.plug_in()
        self.bar("the sound returns with the microphone", wait_for(lambda: has_sound(server), 3), at_least=1)
        server.stop()
        self.bar("a lost server is said", wait_for(lambda: "warning" in self.send("status"), 3), at_least=1)
        server.start()
        self.bar("the sound returns with the server", wait_for(lambda: has_sound(server), 3), at_least=1)
        time.sleep(2)
        self.carries_voice("after the restart", 60)

    def a_crash(self) -> None:
        with self.running() as app:
            self.bar("the next run has the virtual microphone", wait_for(lambda: has_sound(self.server)), at_least=1)
            self.carries_voice("in the voice that was remembered", 60)
            app.kill()
        self.bar("after a crash there is silence", not has_sound(self.server), at_least=1)
        (self.server.home / ".config" / "Epiglot" / "app.toml").unlink()
        with self.running("--output-device", "speakers"):
            self.bar("an output plays", wait_for(lambda: has_sound(self.server, "speakers.monitor")), at_least=1)
            self.bar("devices left by the crash", left_behind(self.server), at_most=0)

    def a_busy_machine(self) -> None:
        burners, heard = [self.server.spawn("sh", "-c", "while :; do :; done") for _ in range(os.cpu_count() or 2)], 0
        try:
            for _ in range(LAUNCHES):
                with self.running("--virtual-microphone", "--preset", self.preset):
                    wait_for(lambda: "epiglot_mic" in self.server.names("sources"))
                    time.sleep(0.5)
                    heard += abs(measure(self.server, 2)[1] - SEMITONES) < 0.5
        finally:
            for burner in burners:
                burner.kill()
        self.bar(f"launches of {LAUNCHES} with the voice, on busy cores", heard, at_least=LAUNCHES)
        self.bar("devices left by them", left_behind(self.server), at_most=0)


def main() -> None:
    parser = argparse.ArgumentParser(prog="tests/app/run", description=__doc__)
    parser.add_argument("servers", nargs="*", default=["pulseaudio", "pipewire"])
    parser.add_argument("--app", type=Path, default=ROOT / "target" / "release" / "epiglot-standalone")
    parser.add_argument("--voice", type=Path, default=ROOT / "assets" / "voice.wav")
    arguments = parser.parse_args()
    if not arguments.app.is_file():
        sys.exit(f"{arguments.app} is missing: run cargo xtask standalone --version")
    samples, rate = soundfile.read(arguments.voice, dtype="float32", always_2d=True)
    voice = resample(samples[:, 0], rate, RATE)
    for kind in arguments.servers:
        with tempfile.TemporaryDirectory() as scratch:
            home = Path(scratch)
            np.stack([0 * voice, voice], axis=1).astype("<f4").tofile(home / "voice.raw")
            server = Server(kind, home, home / "voice.raw")
            try:
                server.start()
                check = Check(server, arguments.app.resolve())
                check.a_call()
                check.a_crash()
                check.a_busy_machine()
            except BaseException:
                print((home / "log").read_text()[-3000:], file=sys.stderr)
                raise
            finally:
                server.stop()
    report.finish()


if __name__ == "__main__":
    main()
