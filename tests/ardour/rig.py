"""Ardour without a window: a home of its own, its steps, and the session file with the plugin's state in it."""

import base64
import json
import os
import struct
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import soundfile

HERE = Path(__file__).resolve().parent
REGION_ID = 9000
ATTEMPTS = 6
# At 22,050 Hz Ardour exports silence, with or without a plugin.
RATE = 48_000
# A VST3 preset starts with this many bytes, and then the place of its list of chunks.
PRESET_HEAD_BYTES = 40
FLOAT_PRESET = """<ExportPreset id="6f1d3c1e-0000-4000-8000-000000000001" name="Float">
  <ExportFormat id="20b4ab09-6452-4cb3-bd66-b921cdbd2942"/>
  <ExportFilename><Field name="session" enabled="0"/><Field name="timespan" enabled="1"/></ExportFilename>
</ExportPreset>"""


def make_home(home: Path, bundle: Path) -> dict[str, str]:
    """An environment in which Ardour has no settings and finds no plugin but this one."""
    presets = home / "config" / "ardour7" / "export"
    presets.mkdir(parents=True)
    (presets / "Float.preset").write_text(FLOAT_PRESET)
    installed = home / ".vst3" / bundle.name
    for file in (path for path in bundle.rglob("*") if path.is_file()):
        copy = installed / file.relative_to(bundle)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(file.read_bytes())
        # Ardour distrusts a scan that is not a whole second younger than the plugin.
        os.utime(copy, (0, file.stat().st_mtime - 60))
    folders = {"HOME": home, "XDG_CONFIG_HOME": home / "config", "XDG_CACHE_HOME": home / "cache"}
    environment = os.environ | {name: str(path) for name, path in folders.items()}
    scan = ["/usr/lib/ardour7/ardour-vst3-scanner", "-f", installed]
    subprocess.run(scan, env=environment | {"LD_LIBRARY_PATH": "/usr/lib/ardour7"}, check=True, capture_output=True)
    return environment


class ArdourDied(Exception):
    """Ardour's export corrupts its own heap about one time in four, with or without a plugin."""


def ardour(environment: dict[str, str], step: str, *arguments: object) -> None:
    command = ["ardour7-lua", "--", HERE / "session.lua", step, *map(str, arguments)]
    run = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300, check=False)
    finished, report_text = f"finished {step}" in run.stdout, f"'{step}' ended with {run.returncode}:\n{run.stderr}"
    if "panicked" in run.stderr or not finished and run.returncode >= 0:
        sys.exit(report_text + run.stdout)
    if not finished:
        raise ArdourDied(report_text)


def import_voice(session: Path, channels: list[np.ndarray]) -> None:
    """Without a window Ardour cannot import, so the region is written into its session file."""
    tree = ElementTree.parse(session / "song.ardour")
    sounds = next(session.glob("interchange/*/audiofiles"))
    region = {"name": "voice", "id": str(REGION_ID), "type": "audio", "channels": str(len(channels))}
    region |= {"whole-file": "1", "start": "0", "position": "0", "length": str(len(channels[0]))}
    for index, samples in enumerate(channels):
        name, source = f"voice{index}.wav", str(REGION_ID + 1 + index)
        soundfile.write(sounds / name, samples, RATE, "FLOAT")
        ElementTree.SubElement(
            tree.find("Sources"), "Source", name=name, type="audio", id=source, channel="0", flags=""
        )
        region |= {f"source-{index}": source, f"master-source-{index}": source}
    ElementTree.SubElement(tree.find("Regions"), "Region", region)
    tree.getroot().set("id-counter", str(REGION_ID + 100))
    tree.write(session / "song.ardour")


def until_it_lives(work: Callable[[], None]) -> None:
    """Does `work`, and again whenever Ardour dies in it."""
    for attempt in range(1, ATTEMPTS + 1):
        try:
            return work()
        except ArdourDied as death:
            print(f"  Ardour died in attempt {attempt}: {str(death).splitlines()[-1]}")
    sys.exit(f"Ardour died in all {ATTEMPTS} attempts")


def read_state(session: Path) -> dict:
    """The plugin's state, as the session has saved it."""
    preset = base64.b64decode(ElementTree.parse(session / "song.ardour").findtext(".//vst3/chunk", ""))
    return json.JSONDecoder().raw_decode(preset[PRESET_HEAD_BYTES + 8 :].decode(errors="replace"))[0]


def write_state(session: Path, state: dict) -> None:
    """Puts `state` into the session, as if the plugin's window had made it."""
    tree = ElementTree.parse(session / "song.ardour")
    (chunk,) = tree.findall(".//vst3/chunk")
    head, body = base64.b64decode(chunk.text or "")[:PRESET_HEAD_BYTES], json.dumps(state).encode()
    start = PRESET_HEAD_BYTES + 8
    chunks = b"List" + struct.pack("<i", 1) + b"Comp" + struct.pack("<qq", start, len(body))
    chunk.text = base64.b64encode(head + struct.pack("<q", start + len(body)) + body + chunks).decode()
    tree.write(session / "song.ardour")
