"""A call: one program that records for as long as a scene lasts, and that the server may move as it likes."""

import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from rig import FRAME_BYTES, HEARD_DB, Rig, has_sound, left_behind, level_db
from server import RATE, RAW, Server, wait_for

SILENT_DB = -100
# Sound that was on its way when something changed has arrived by then.
UNDER_WAY_SECONDS = 0.3
BLOCK_FRAMES = RATE // 1000


class Call:
    def __init__(self, server: Server, name: str, source: str | None) -> None:
        """Without a source it takes the default, as most programs do."""
        self.server, self.source, self.file = server, source, server.home / f"call {name}.raw"
        # PipeWire remembers a microphone for each name, and no scene may lean on another.
        self.name = f"Call {name}"
        self.file.write_bytes(b"")
        self.dial()

    def dial(self) -> None:
        # A fixed id stands in for one program that opens a new stream.
        options = [f"--client-name={self.name}", "--property=application.process.id=1", "--latency-msec=20", *RAW]
        with self.file.open("ab") as file:
            self.process = self.server.spawn(
                "parec", *options, *(["-d", self.source] if self.source else []), stdout=file
            )
        mark = self.mark()
        assert wait_for(lambda: self.mark() > mark)

    def hang_up(self) -> None:
        self.process.terminate()
        self.process.wait()

    def mark(self) -> int:
        return self.file.stat().st_size // FRAME_BYTES

    def since(self, mark: int) -> np.ndarray:
        return np.fromfile(self.file, "<f4", 2 * (self.mark() - mark), offset=FRAME_BYTES * mark).reshape(-1, 2)

    def next(self, seconds: float) -> np.ndarray:
        mark = self.mark()
        assert wait_for(lambda: self.mark() >= mark + seconds * RATE), "the call has been cut off"
        return self.since(mark)

    def hears_voice(self) -> bool:
        return wait_for(lambda: level_db(self.next(0.3)[:, 0]) > HEARD_DB, 5)

    def hears_silence(self, seconds: float = 1.5) -> bool:
        time.sleep(UNDER_WAY_SECONDS)
        return level_db(self.next(seconds)) < SILENT_DB

    def real_ms(self) -> int:
        """How long it has heard the real microphone, which has the voice on the right alone. The app has both sides."""
        sound = self.since(0)
        blocks = np.abs(sound[: len(sound) // BLOCK_FRAMES * BLOCK_FRAMES]).reshape(-1, BLOCK_FRAMES, 2).max(axis=1)
        return int(np.sum((blocks[:, 1] > 1e-5) & (blocks[:, 0] < 0.01 * blocks[:, 1])))


class CallRig(Rig):
    @contextmanager
    def call(self, name: str, app: subprocess.Popen, is_default: bool = False, most_ms: int = 0) -> Iterator[Call]:
        """A call to an app that has just been started. Afterwards, all is as on a new machine."""
        server = self.server
        assert wait_for(lambda: has_sound(server))
        if is_default:
            server.pactl("set-default-source", "epiglot_mic")
            assert wait_for(lambda: "epiglot_mic" in server.pactl("get-default-source"))
        call = Call(server, name, None if is_default else "epiglot_mic")
        try:
            yield call
            self.bar(f"{name}: the real microphone in the call, ms", call.real_ms(), at_most=most_ms)
        finally:
            call.hang_up()
            self.send("quit", may_fail=True)
            app.terminate()
            app.wait()
        server.pactl("set-default-source", "headset")
        shutil.rmtree(self.settings.parent)
        with self.running():
            self.bar(f"{name}: the next start clears up", wait_for(lambda: not left_behind(server)), at_least=1)

    def start(self, *flags: object, **streams: object) -> subprocess.Popen:
        return self.server.spawn(self.app, "--virtual-microphone", *flags, **streams)

    def says(self, words: str) -> bool:
        return wait_for(lambda: words in self.send("status", may_fail=True), 5)

    def holds(self, name: str, condition: bool) -> None:
        self.bar(name, condition, at_least=1)

    def speak_then_hush(self) -> None:
        """Lets a slowed voice fall behind, and then silences the speaker."""
        time.sleep(3)
        assert wait_for(lambda: has_sound(self.server, "headset"))
        self.server.pactl("set-source-mute", "headset", "1")
        time.sleep(0.1)
