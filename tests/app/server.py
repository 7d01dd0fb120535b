"""A private sound server, with a recording that plays for ever into a microphone."""

import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

RATE = 48_000
RAW = ["--raw", "--format=float32le", f"--rate={RATE}", "--channels=2"]


def wait_for(condition: Callable[[], object], seconds: float = 15) -> bool:
    end = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > end:
            return False
        time.sleep(0.05)
    return True


class Server:
    def __init__(self, kind: str, home: Path, voice: Path) -> None:
        self.kind, self.home, self.voice = kind, home, voice
        self.processes: list[subprocess.Popen] = []
        self.speaker: list[subprocess.Popen] = []
        (home / "run").mkdir(mode=0o700)
        # Nothing of the user's own desktop is in reach.
        self.environment = {"PATH": os.environ["PATH"], "HOME": str(home), "XDG_RUNTIME_DIR": str(home / "run")}
        self.environment |= {f"DBUS_{bus}_BUS_ADDRESS": f"unix:path={home}/run/bus" for bus in ("SESSION", "SYSTEM")}

    def spawn(self, *command: object, **streams: object) -> subprocess.Popen:
        with (self.home / "log").open("a") as log:
            streams = {"stdout": log, "stderr": log} | streams
            return subprocess.Popen([*map(str, command)], env=self.environment, **streams)

    def pactl(self, *arguments: str) -> str:
        run = subprocess.run(["pactl", *arguments], env=self.environment, capture_output=True, text=True, check=False)
        return run.stdout

    def names(self, kind: str) -> list[str]:
        return [line.split("\t")[1] for line in self.pactl("list", "short", kind).splitlines()]

    def start(self) -> None:
        if self.kind == "pulseaudio":
            options = ["-n", "--exit-idle-time=-1", "--use-pid-file=no", "-L", "module-native-protocol-unix"]
            self.processes = [self.spawn("pulseaudio", *options)]
        else:
            self.start_pipewire()
        assert wait_for(lambda: self.pactl("info")), (self.home / "log").read_text()
        for name in ("speakers", "room"):
            self.add_sink(name)
        self.pactl("set-default-sink", "speakers")
        self.speak()
        self.plug_in()

    def speak(self) -> None:
        """Plays the recording into the room, in place of any earlier playing."""
        for process in self.speaker:
            process.terminate()
        loop = ["sh", "-c", 'while cat "$0"; do :; done', self.voice]
        reader = self.spawn(*loop, stdout=subprocess.PIPE)
        self.speaker = [reader, self.spawn("pacat", "-d", "room", "--latency-msec=200", *RAW, stdin=reader.stdout)]
        self.processes += self.speaker

    def start_pipewire(self) -> None:
        # The session manager must leave this machine's sound cards alone.
        for folder in ("main.lua.d/90-enable-all.lua", "bluetooth.lua.d/90-enable-all.lua"):
            file = self.home / ".config" / "wireplumber" / folder
            file.parent.mkdir(parents=True, exist_ok=True)
            wanted = 'load_module("metadata") default_access.enable() device_defaults.enable() stream_defaults.enable()'
            file.write_text(wanted if folder.startswith("main") else "")
        bus = self.environment["DBUS_SESSION_BUS_ADDRESS"]
        self.processes = [self.spawn("dbus-daemon", "--session", "--nofork", f"--address={bus}")]
        wait_for((self.home / "run" / "bus").exists)
        self.processes.append(self.spawn("pipewire"))
        wait_for((self.home / "run" / "pipewire-0").exists)
        self.processes += [self.spawn("wireplumber"), self.spawn("pipewire-pulse")]
        time.sleep(1)

    def add_sink(self, name: str) -> None:
        options = ["norewinds=1"] if self.kind == "pulseaudio" else []
        options += [f"sink_name={name}", f"rate={RATE}", "channels=2"]
        self.pactl("load-module", "module-null-sink", *options)
        assert wait_for(lambda: name in self.names("sinks"))

    def unload(self, word: str) -> None:
        """Unloads the modules that have this word among their arguments."""
        for line in self.pactl("list", "short", "modules").splitlines():
            if word in line.split():
                self.pactl("unload-module", line.split()[0])

    def plug_in(self) -> None:
        self.pactl("load-module", "module-remap-source", "master=room.monitor", "source_name=headset")
        assert wait_for(lambda: "headset" in self.names("sources"))
        self.pactl("set-default-source", "headset")

    def unplug(self) -> None:
        self.unload("source_name=headset")

    def stop(self) -> None:
        for process in reversed(self.processes):
            process.terminate()
            process.wait()
