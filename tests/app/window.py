"""What a call hears while the window is used, on a private X server."""

import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from call import SILENT_DB, CallRig
from rig import left_behind, level_db
from server import wait_for

# Where the controls are in a window of the first size, in pixels.
VIRTUAL_MICROPHONE = (90, 48)
RECORD_AND_LOOP = (770, 48)


class Window(CallRig):
    def scenes(self) -> list[Callable[[], None]]:
        return [self.a_window]

    @contextmanager
    def desktop(self) -> Iterator[None]:
        screen = self.server.spawn("Xvfb", "-displayfd", 1, "-screen", 0, "1280x900x24", stdout=subprocess.PIPE)
        self.server.environment["DISPLAY"] = f":{int(screen.stdout.readline())}"
        manager = self.server.spawn("openbox")
        try:
            assert wait_for(lambda: self.run("wmctrl", "-m"))
            yield
        finally:
            del self.server.environment["DISPLAY"]
            for process in (manager, screen):
                process.terminate()
                process.wait()

    def run(self, *command: object) -> str:
        return self.server.spawn(*command, stdout=subprocess.PIPE, text=True).communicate()[0]

    def click(self, place: tuple[int, int]) -> None:
        window = self.run("xdotool", "search", "--sync", "--onlyvisible", "--name", "^Epiglot$").strip()
        self.run("xdotool", "mousemove", "--window", window, *place, "sleep", 0.3, "click", 1)

    def close(self, *keys: str) -> None:
        self.run("wmctrl", "-F", "-c", "Epiglot")
        for key in keys:
            time.sleep(1.5)
            self.run("xdotool", "key", key)

    def a_window(self) -> None:
        with self.desktop():
            app = self.start("--preset", "slow and clear")
            with self.call("window", app) as call:
                time.sleep(3)
                self.click(RECORD_AND_LOOP)
                time.sleep(0.5)
                self.holds("Record and loop sends silence", call.hears_silence())
                self.speak_then_hush()
                self.click(RECORD_AND_LOOP)
                self.bar("the loop in the call, after leaving it, dB", level_db(call.next(2.5)), at_most=SILENT_DB)
                self.server.pactl("set-source-mute", "headset", "0")
                self.holds("what is said after the loop is heard", call.hears_voice())

                self.click(VIRTUAL_MICROPHONE)
                self.holds("switched off in a call, it stays silent", self.says("stays") and call.hears_silence())
                self.click(VIRTUAL_MICROPHONE)
                self.close("Escape")
                time.sleep(1)
                self.holds("closing the window asks first", app.poll() is None and call.hears_voice())
                self.close("Return")
                is_left = wait_for(lambda: app.poll() == 0) and left_behind(self.server) > 0
                self.holds("the first answer leaves a silent microphone", is_left and call.hears_silence())
