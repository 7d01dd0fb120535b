"""What the checks share: the app on a private server, and ways to hear it."""

import os
import selectors
import signal
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from server import RATE, RAW, Server

import report

SEMITONES = 7
FRAME_BYTES = 8
HEARD_DB = -50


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
    return source in server.names("sources") and level_db(listen(server, [source], 0.3)[0][0]) > HEARD_DB


def left_behind(server: Server) -> int:
    return sum("epiglot" in name for kind in ("sinks", "sources") for name in server.names(kind))


class Rig:
    def __init__(self, server: Server, app: Path) -> None:
        self.server, self.app = server, app
        self.settings = server.home / ".config" / "Epiglot" / "app.toml"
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

    def send(self, *words: str, folder: Path | None = None, may_fail: bool = False) -> str:
        """The answer. A command that fails ends the run, or gives an empty answer if it `may_fail`."""
        options = {"env": self.server.environment, "cwd": folder, "capture_output": True, "text": True}
        return subprocess.run([self.app, "--send", *words], check=not may_fail, **options).stdout
