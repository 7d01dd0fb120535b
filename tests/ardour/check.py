"""Ardour scans the VST3, plays a voice through it with Pitch automated, saves, reloads and exports the same sound."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import parselmouth
import soundfile

import report
from measures import cents, resample, sample

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
REGION_ID = 9000
ATTEMPTS = 6
# At 22,050 Hz Ardour exports silence, with or without a plugin.
RATE = 48_000
# Semitones at shares of the voice's length: unchanged, a rise, held, a fall, held.
PITCH = [(0.0, 0), (0.25, 0), (0.4, 7), (0.55, 7), (0.75, -5), (1.0, -5)]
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


def pitch_error_cents(dry: np.ndarray, wet: np.ndarray) -> float:
    """The median distance from the automation, in the stretch between two of its points where that is greatest."""
    sounds = [parselmouth.Sound(sound.astype(float), RATE) for sound in (dry, wet)]
    # Praat makes octave errors unless it is held to the speaker's range.
    rough = sounds[0].to_pitch(0.01, 50, 900).selected_array["frequency"]
    floor, ceiling = np.percentile(rough[rough > 0], [25, 75]) * [0.75, 1.5]
    lowest, highest = (2 ** (pick(semitones for _, semitones in PITCH) / 12) for pick in (min, max))
    before, after = (
        sounds[0].to_pitch(0.01, floor, ceiling),
        sounds[1].to_pitch(0.01, floor * lowest, ceiling * highest),
    )
    hertz = before.selected_array["frequency"]
    shifted = sample(after.xs(), after.selected_array["frequency"], before.xs())
    shares, semitones = np.array(PITCH).T
    share = before.xs() * RATE / len(dry)
    errors = cents(shifted, hertz * 2 ** (np.interp(share, shares, semitones) / 12))
    stretches = [errors[(hertz > 0) & (start <= share) & (share < end)] for start, end in pairwise(shares)]
    return max(np.median(stretch) for stretch in stretches if len(stretch))


def error_db(sound: np.ndarray, reference: np.ndarray) -> float:
    return 10 * np.log10(np.sum((sound - reference) ** 2) / np.sum(reference**2) + 1e-30)


def play_and_reload(environment: dict[str, str], session: Path, channels: list[np.ndarray]) -> None:
    common = session, RATE, len(channels)
    points = [number for share, semitones in PITCH for number in (share * len(channels[0]) / RATE, semitones)]
    for attempt in range(1, ATTEMPTS + 1):
        shutil.rmtree(session, ignore_errors=True)
        try:
            ardour(environment, "create", *common)
            import_voice(session, channels)
            ardour(environment, "play", *common, *points)
            ardour(environment, "reload", *common)
            return
        except ArdourDied as death:
            print(f"  Ardour died in attempt {attempt}: {str(death).splitlines()[-1]}")
    sys.exit(f"Ardour died in all {ATTEMPTS} attempts")


def check_track(environment: dict[str, str], session: Path, channels: list[np.ndarray]) -> None:
    play_and_reload(environment, session, channels)
    played, reloaded = (soundfile.read(session / f"{name}.wav")[0] for name in ("play", "reload"))
    # A mono track is panned to the middle, 3 dB down on each side.
    dry = np.stack(channels if len(channels) == 2 else [channels[0] / np.sqrt(2)] * 2, axis=1)
    off_pitch = max(pitch_error_cents(dry[:, side], played[:, side]) for side in (0, 1))
    level = np.abs(10 * np.log10(np.sum(played**2, axis=0) / np.sum(dry**2, axis=0))).max()
    report.bar(f"{session.name} track, distance from the automated pitch, cents", off_pitch, at_most=50)
    report.bar(f"{session.name} track, change of level, dB", level, at_most=1)
    report.bar(f"{session.name} track, difference after reloading, dB", error_db(reloaded, played), at_most=-90)


def main() -> None:
    parser = argparse.ArgumentParser(prog="tests/ardour/run", description=__doc__)
    parser.add_argument("voice", type=Path, nargs="?", default=ROOT / "assets" / "voice.wav")
    parser.add_argument("--bundle", type=Path, default=ROOT / "target" / "bundled" / "Epiglot.vst3")
    arguments = parser.parse_args()
    if not arguments.bundle.is_dir():
        sys.exit(f"{arguments.bundle} is missing: run cargo xtask bundle")
    samples, rate = soundfile.read(arguments.voice, dtype="float32", always_2d=True)
    voice = resample(samples[:, 0], rate, RATE)
    with tempfile.TemporaryDirectory() as scratch:
        environment = make_home(Path(scratch), arguments.bundle)
        for name, channels in {"mono": [voice], "stereo": [voice, voice / 2]}.items():
            check_track(environment, Path(scratch) / name, channels)
    report.finish()


if __name__ == "__main__":
    main()
