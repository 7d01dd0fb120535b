"""The app between a microphone and a call, on a private PulseAudio server and a private PipeWire."""

import argparse
import os
import re
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import parselmouth
import scipy.signal
import soundfile
from privacy import Privacy
from rig import SEMITONES, Rig, has_sound, left_behind, level_db, listen
from server import RATE, Server, wait_for
from window import Window

import report
from measures import resample

ROOT = Path(__file__).resolve().parent.parent.parent
LAUNCHES = 12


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


class Check(Rig):
    def scenes(self) -> list[Callable[[], None]]:
        return [self.a_call, self.a_crash, self.a_busy_machine]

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
        self.settings.unlink()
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
    parser.add_argument("--only", default="", help="runs the scenes whose names hold this")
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
                for part in (Check, Privacy, Window):
                    for scene in part(server, arguments.app.resolve()).scenes():
                        if arguments.only in scene.__name__:
                            scene()
            except BaseException:
                print((home / "log").read_text()[-3000:], file=sys.stderr)
                raise
            finally:
                server.stop()
    report.finish()


if __name__ == "__main__":
    main()
