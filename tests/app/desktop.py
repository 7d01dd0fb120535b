"""A private X server, and the pointer and keys on the app's window there."""

import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager

from server import Server, wait_for


class Desktop:
    def __init__(self, server: Server) -> None:
        self.server = server

    @contextmanager
    def running(self) -> Iterator[None]:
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

    def window(self) -> str:
        return self.run("xdotool", "search", "--sync", "--onlyvisible", "--name", "^Epiglot$").strip()

    def point(self, place: tuple[int, int]) -> None:
        self.run("xdotool", "mousemove", "--window", self.window(), *place, "sleep", 0.3)

    def click(self, place: tuple[int, int]) -> None:
        self.point(place)
        self.run("xdotool", "click", 1)

    def enter(self, text: object) -> None:
        """Types into the field or the dialog that the last click has opened."""
        time.sleep(1)
        self.run("xdotool", "type", "--", text)
        self.run("xdotool", "sleep", 0.3, "key", "Return")

    def close(self, *keys: str) -> None:
        self.run("wmctrl", "-F", "-c", "Epiglot")
        for key in keys:
            time.sleep(1.5)
            self.run("xdotool", "key", key)
