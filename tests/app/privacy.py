"""What a call hears while things go wrong around the app."""

import os
import signal
import subprocess
import time
from collections.abc import Callable

from call import SILENT_DB, CallRig
from rig import level_db
from server import RAW, wait_for

# A call that the server has already moved is brought back within this.
RETURN_MS = 100
# After a restart of the server, the virtual microphone has to be made first.
RESTART_MS = 500


class Privacy(CallRig):
    def scenes(self) -> list[Callable[[], None]]:
        return [
            self.a_mute,
            self.a_replug,
            self.a_new_default,
            self.lost_outputs,
            self.lost_modules,
            self.a_server_restart,
            self.a_closed_terminal,
            self.broken_settings,
            self.stepping,
            self.sending,
        ]

    def launch(self, **streams: object) -> subprocess.Popen:
        return self.start("--no-window", "--preset", self.preset, **streams)

    def a_mute(self) -> None:
        self.preset.with_name("slow.toml").write_text("version = 1\npitch = 7\nduration = 2\nslack = 5\n")
        with self.call("mute", self.start("--no-window", "--preset", self.preset.with_name("slow.toml"))) as call:
            self.send("mute", "on")
            self.holds("Mute sends silence", call.hears_silence(0.5))
            self.speak_then_hush()
            self.send("mute", "off")
            self.bar("what was said while muted, after unmuting, dB", level_db(call.next(2)), at_most=SILENT_DB)
            self.server.pactl("set-source-mute", "headset", "0")
            self.holds("what is said after unmuting is heard", call.hears_voice())

    def a_replug(self) -> None:
        app = self.launch()
        # PipeWire goes back to an earlier default when the present one is unplugged.
        assert wait_for(lambda: "epiglot_mic" in self.server.names("sources"))
        for name in ("epiglot_mic", "headset"):
            self.server.pactl("set-default-source", name)
            time.sleep(0.5)
        with self.call("replug", app) as call:
            for word in ("on", "off"):
                self.send("mute", word)
                self.server.unplug()
                time.sleep(1)
                self.server.plug_in()
                is_right = call.hears_silence(2) if word == "on" else call.hears_voice()
                self.holds(f"after a replug with Mute {word}, the call hears what it should", is_right)

    def a_new_default(self) -> None:
        with self.call("new default", self.launch(), is_default=True, most_ms=RETURN_MS) as call:
            self.server.pactl("set-default-source", "headset")
            time.sleep(1)
            self.holds("a call that follows the default still hears the voice", call.hears_voice())
            self.holds("it was kept, or else that is said", call.real_ms() == 0 or self.says("brought it back"))
            other = self.server.spawn("parec", "-d", "headset", "--client-name=Other", *RAW, stdout=subprocess.DEVNULL)
            self.holds("a program on the real microphone is named", self.says("Other records your real microphone"))
            other.terminate()

    def lost_outputs(self) -> None:
        server = self.server
        with self.call("lost outputs", self.launch()) as call:
            self.send("mute", "on")
            server.unplug()
            for name in ("speakers", "room"):
                server.unload(f"sink_name={name}")
            self.holds("with no output, the desktop's sound stays out of the call", call.hears_silence())
            for name in ("speakers", "room"):
                server.add_sink(name)
            server.pactl("set-default-sink", "speakers")
            server.plug_in()
            server.speak()

    def lost_modules(self) -> None:
        with self.call("lost modules", self.launch(), most_ms=2 * RETURN_MS) as call:
            for word in ("source_name=epiglot_mic", "sink_name=epiglot_feed"):
                self.server.unload(word)
                time.sleep(1.5)
                self.holds(f"the call has the voice again after losing {word}", call.hears_voice())

    def a_server_restart(self) -> None:
        app = self.launch()
        with self.call("server restart", app, most_ms=RESTART_MS) as call:
            # The call is to be back before the app.
            app.send_signal(signal.SIGSTOP)
            self.server.stop()
            call.hang_up()
            call.source = None
            self.server.start()
            time.sleep(1)
            call.dial()
            app.send_signal(signal.SIGCONT)
            self.holds("a call that opens the default after a restart is brought back", self.says("brought it back"))
            self.holds("that call hears the voice", call.hears_voice())

    def a_closed_terminal(self) -> None:
        terminal, line = os.openpty()
        app = self.launch(stdin=line, stdout=line, stderr=line)
        with self.call("closed terminal", app) as call:
            os.close(line)
            os.close(terminal)
            app.send_signal(signal.SIGHUP)
            time.sleep(1)
            self.holds("the voice outlasts the terminal", bool(self.send("preset", "giant")) and call.hears_voice())
            self.holds("quitting says that the microphone stays", "stays, silent" in self.send("quit"))
            self.holds("after quitting the call hears silence", app.wait(10) == 0 and call.hears_silence())
            self.server.unplug()
            time.sleep(1)
            self.server.plug_in()
            self.holds("a replug with no app leaves the call in silence", call.hears_silence())
            with self.running():
                self.holds("the next start has the same call", call.hears_voice())
            self.holds("after Ctrl-C the call hears silence", call.hears_silence())

    def broken_settings(self) -> None:
        app = self.launch()
        with self.call("broken settings", app) as call:
            app.kill()
            app.wait()
            whole = self.settings.read_text()
            self.settings.write_text(whole.replace("gate-db", "gate-bd"))
            with self.running():
                self.holds("a mistyped key is named, and the rest is kept", self.says("gate-bd") and call.hears_voice())
                self.holds("the voice is still the changed one", "unchanged" not in self.send("status"))
            for name, text in [
                ("mistyped", whole.replace("pitch", "ptich")),
                ("cut short", whole[:-200]),
                ("gone", ""),
            ]:
                self.settings.write_text(text) if text else self.settings.unlink()
                with self.running("--virtual-microphone"):
                    is_said = self.says("has muted itself") and self.says("In your call")
                    self.holds(f"a voice that is {name} starts muted, and says why", is_said and call.hears_silence())
            self.settings.write_text(whole.replace("virtual-microphone = true", "virtual-microphone = false"))
            with self.running():
                self.holds("a start with the switch off leaves the call", self.says("stays") and call.hears_silence())

    def stepping(self) -> None:
        with self.call("stepping", self.launch()):
            for command in ("next", "previous"):
                statuses = {self.send(command): self.send("status") for _ in range(40)}
                self.bar(f"voices that {command} reaches", len(statuses), at_least=10)
                self.bar("those that are unchanged", sum("unchanged" in text for text in statuses.values()), at_most=0)
            self.send("preset", "natural")
            self.holds("an unchanged voice is said", self.says("The voice is unchanged"))
            self.send("quit")
            wait_for(lambda: not self.send("status", may_fail=True))
            self.settings.write_text(self.settings.read_text().replace('name = ""', 'name = ""\npitch = 8.5'))
            with self.running():
                self.says("Voice: your own settings")
                is_kept = self.send("next") != self.send("previous") == "Unsaved voice\n"
                self.holds("an unsaved voice is one step back", is_kept)

    def sending(self) -> None:
        first, folder = self.launch(), self.settings.parent
        with self.call("sending", first) as call:
            self.holds(
                "a preset in the sender's folder is found",
                bool(self.send("preset", "higher.toml", folder=self.server.home)),
            )
            # No user can write into a folder that is a file.
            folder.rename(folder.with_name("away"))
            folder.touch()
            self.holds("mute works with no folder to write in", bool(self.send("mute")) and call.hears_silence())
            first.kill()
            first.wait()
            with self.running():
                self.holds("that mute outlives a crash", self.says("Muted") and call.hears_silence())
                folder.unlink()
                folder.with_name("away").rename(folder)
                self.send("mute", "off")
                with self.running("--preset", "giant"):
                    time.sleep(1.5)
                    self.send("quit")
                    self.holds("a second app takes over muted", self.says("taken over") and call.hears_silence())
                    self.holds("--send reaches it", bool(self.send("mute", "off")) and call.hears_voice())
