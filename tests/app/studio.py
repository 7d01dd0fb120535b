"""The app's window with a recording open in it."""

import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from desktop import Desktop
from server import wait_for

# Where the controls are in a window of the first size, in pixels.
EXPORT = (202, 20)
FIT_ALL = (800, 92)
ALIGN = (838, 156)
MELODY = (264, 184)
ALIGN_ALL = (640, 184)
STRESS = (335, 608)
WORDS_Y = 183
# Where a short recording starts and ends on the Take page.
PLOT_X = (70, 1004)


class Studio(Desktop):
    @contextmanager
    def opened(self, app: Path, recording: Path, *flags: object, seconds: float = 2) -> Iterator[subprocess.Popen]:
        """The app, so many `seconds` after its window has come up."""
        # With no other program in reach there is no system dialog, and the app asks for files by its own.
        process = self.server.spawn("env", f"PATH={self.server.home}", app, recording, *flags)
        try:
            self.window()
            time.sleep(seconds)
            yield process
        finally:
            process.kill()
            process.wait()

    def fill(self, place: tuple[int, int], text: object) -> None:
        self.click(place)
        self.enter(text)

    def export(self, output: Path, seconds: float = 15) -> Path:
        self.fill(EXPORT, output)
        assert wait_for(output.exists, seconds), f"{output.name} was not exported"
        time.sleep(0.5)
        return output

    def align(self, guide: Path, takes_melody: bool) -> None:
        self.fill(ALIGN, guide)
        time.sleep(1.5)
        if takes_melody:
            self.click(MELODY)
        self.click(ALIGN_ALL)
