"""What a call and the loudspeakers hear while the window is used."""

import time
from collections.abc import Callable

import numpy as np
import soundfile
from call import BLOCK_FRAMES, SILENT_DB, Call, CallRig
from desktop import Desktop
from rig import HEARD_DB, left_behind, level_db
from server import RATE, wait_for
from studio import PLOT_X, Studio

# Where the controls are in a window of the first size, in pixels.
VIRTUAL_MICROPHONE = (90, 48)
RECORD_AND_LOOP = (770, 48)
# The same with a recording open, under the warning that the call hears silence.
PLAY = (38, 112)
LOOP = (88, 112)
GAIN = (752, 680)
CLOSE = (1002, 20)
# The one note of a steady tone, in the middle of the Take page.
NOTE = (sum(PLOT_X) // 2, 362)
TONE_HZ = 220
TONE_SECONDS = 12
EDITS = 5


class Window(CallRig):
    def scenes(self) -> list[Callable[[], None]]:
        return [self.a_window, self.a_recording]

    def a_window(self) -> None:
        desktop = Desktop(self.server)
        with desktop.running():
            app = self.start("--preset", "slow and clear")
            with self.call("window", app) as call:
                time.sleep(3)
                desktop.click(RECORD_AND_LOOP)
                time.sleep(0.5)
                self.holds("Record and loop sends silence", call.hears_silence())
                self.speak_then_hush()
                desktop.click(RECORD_AND_LOOP)
                self.bar("the loop in the call, after leaving it, dB", level_db(call.next(2.5)), at_most=SILENT_DB)
                self.server.pactl("set-source-mute", "headset", "0")
                self.holds("what is said after the loop is heard", call.hears_voice())

                desktop.click(VIRTUAL_MICROPHONE)
                self.holds("switched off in a call, it stays silent", self.says("stays") and call.hears_silence())
                desktop.click(VIRTUAL_MICROPHONE)
                desktop.close("Escape")
                time.sleep(1)
                self.holds("closing the window asks first", app.poll() is None and call.hears_voice())
                desktop.close("Return")
                is_left = wait_for(lambda: app.poll() == 0) and left_behind(self.server) > 0
                self.holds("the first answer leaves a silent microphone", is_left and call.hears_silence())

    def a_recording(self) -> None:
        studio, path = Studio(self.server), self.server.home / "tone.wav"
        phases = 2 * np.pi * TONE_HZ * np.arange(TONE_SECONDS * RATE) / RATE
        soundfile.write(path, 0.1 * sum(np.sin(number * phases) / number for number in range(1, 20)), RATE)
        flags = ["--virtual-microphone", "--output-device", "speakers"]
        with studio.running(), studio.opened(self.app, path, *flags):
            call, ears = Call(self.server, "recording", "epiglot_mic"), Call(self.server, "ears", "speakers.monitor")
            self.holds("a recording that is not played is silent", ears.hears_silence())
            studio.point(NOTE)
            studio.run("xdotool", "mousedown", 1, "sleep", 0.3, "mousemove_relative", 0, 30)
            self.holds("a note sounds while it is dragged", ears.hears_voice())
            studio.run("xdotool", "mouseup", 1)
            self.holds("and no longer", ears.hears_silence())
            studio.click(LOOP)
            studio.click(PLAY)
            delays_ms = [self.edit_delay_ms(studio, ears) for _ in range(EDITS)]
            self.bar(f"the slowest of {EDITS} edits is heard after, ms", max(delays_ms), at_most=250)
            self.bar("the recording and the microphone in the call, dB", level_db(call.since(0)), at_most=SILENT_DB)
            studio.run("xdotool", "key", "ctrl+s", "sleep", 0.5)
            studio.click(CLOSE)
            self.holds("closing the recording mutes", self.says("muted itself") and call.hears_silence())
            self.bar("the call, since it began, dB", level_db(call.since(0)), at_most=SILENT_DB)
            self.send("mute", "off")
            self.holds("unmuted, the call hears the changed voice alone", call.hears_voice() and call.real_ms() == 0)
            call.hang_up()
            ears.hang_up()

    def edit_delay_ms(self, studio: Studio, ears: Call) -> float:
        """The time from the key that turns Gain up until that has reached a listener."""
        studio.fill(GAIN, -18)
        studio.click(GAIN)
        studio.run("xdotool", "sleep", 0.5, "type", "0")
        quiet_db, mark = level_db(ears.next(0.5)), ears.mark()
        assert quiet_db > HEARD_DB, "the recording does not play"
        studio.run("xdotool", "key", "Return")
        ears.next(1)
        sound = np.abs(ears.since(mark)[:, 0])
        return np.flatnonzero(sound > sound.max() / 2)[0] / BLOCK_FRAMES
