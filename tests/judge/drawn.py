"""How near the Take page's amber line is to the pitch that Praat finds in the rendered sound.

Usage: JUDGE_MAIN=tests/judge/drawn.py tests/judge/judge PICTURE.png RECORDING...
It needs `cargo build --release -p epiglot -p epiglot-offline --bins --example edit_notes`.
"""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import parselmouth
import soundfile
from matplotlib.figure import Figure

import report
from product import COMMAND

EDIT_NOTES = os.environ.get("EPIGLOT_EDIT_NOTES", "target/release/examples/edit_notes")
NEAR_CENTS = 15
PLOTTED_SECONDS = 8
# Each case's lines of a preset, and its actions on notes.
CASES: dict[str, tuple[str, list[str]]] = {
    "unchanged": ("", []),
    "gentle tune": ('follow = "scale"\namount = 80\nglide = 80\nkeep-detail = 100', []),
    "hard tune": ('follow = "scale"\nglide = 0', []),
    "intonation 150": ("intonation = 150", []),
    "phrase, vibrato": ("phrase = 3\nvibrato = 0.5\nirregularity = 50", []),
    "corrected by hand": ("", ["all:correct=100", "all:drift=50", "all:vibrato=50"]),
}


@dataclass
class Page:
    """What the Take page draws. Pitches are MIDI note numbers, and NaN where there is none."""

    notes: list[dict]
    times: np.ndarray
    lead: np.ndarray
    harmony: np.ndarray
    missing: int


def edit(take: Path, preset: Path, latency: str, actions: list[str]) -> Page:
    """Does `actions` to the notes of `take`, writes them into `preset`, and gives the page."""
    done = subprocess.run([EDIT_NOTES, take, preset, latency, *actions], check=False, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{actions} failed: {done.stderr}")
    page = json.loads(done.stdout)
    times, lead, harmony = np.array(page["line"], dtype=float).T
    return Page(page["notes"], times, lead, harmony, page["missing"])


def heard_notes(sound: np.ndarray, rate: int, times: np.ndarray, near: np.ndarray) -> np.ndarray:
    """Praat's pitch at `times`. It is held to the range of `near`, as it would make octave errors."""
    low, high = 440 * 2 ** ((np.nanpercentile(near, [2, 98]) + [-3, 4] - 69) / 12)
    pitch = parselmouth.Sound(sound.astype(float), rate).to_pitch_ac(0.002, low, pitch_ceiling=high)
    hertz = pitch.selected_array["frequency"]
    notes = 69 + 12 * np.log2(np.where(hertz > 0, hertz, np.nan) / 440)
    return np.interp(times, pitch.xs(), notes, left=np.nan, right=np.nan)


def percent_near(drawn: np.ndarray, heard: np.ndarray) -> float:
    """The share of the frames in which both have a pitch, and the two agree."""
    errors = 100 * np.abs(drawn - heard)
    return float(100 * np.mean(errors[np.isfinite(errors)] <= NEAR_CENTS))


def main(picture: str, *recordings: str) -> None:
    figure = Figure(figsize=(22, 3 * len(CASES)), layout="tight")
    rows: dict[str, dict[str, float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        preset, output = Path(folder, "preset.toml"), Path(folder, "out.wav")
        for axes, (name, (lines, actions)) in zip(figure.subplots(len(CASES)), CASES.items(), strict=True):
            for path in map(Path, recordings):
                preset.write_text(f"version = 1\ngain = -6\n{lines}\n")
                page = edit(path, preset, "studio", actions)
                subprocess.run([COMMAND, "render", path, output, "--preset", preset, "--latency", "studio"], check=True)
                sound, rate = soundfile.read(output, always_2d=True)
                heard = heard_notes(sound[:, 0], rate, page.times, page.lead)
                rows.setdefault(path.stem[:22], {})[name[:9]] = percent_near(page.lead, heard)
                if path == Path(recordings[0]):
                    axes.plot(page.times, page.lead, color="orange")
                    axes.plot(page.times, heard, ".", color="black", markersize=2)
                    axes.set(title=name, xlim=(0, PLOTTED_SECONDS))
    figure.savefig(picture, dpi=70)
    report.table(f"% within {NEAR_CENTS} cents", rows)
    for case, percent in next(iter(rows.values())).items():
        report.bar(f"the first recording, {case}, % of frames", percent, at_least=95)
    report.finish()


if __name__ == "__main__":
    main(*sys.argv[1:])
