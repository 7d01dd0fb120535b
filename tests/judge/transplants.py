"""Measures `epiglot transplant` and the editor's Align on a folder of sentences, each a folder with a WAV file a speaker.

Usage: transplants.py PAIRS
Build first: cargo build --release -p epiglot -p epiglot-offline --bins --example align
"""

import itertools
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import parselmouth

COMMAND = os.environ.get("EPIGLOT", "target/release/epiglot")
LEVEL_RANGE_DB = 35


def transplant(voice: Path, donor: Path, options: list[str]) -> tuple[parselmouth.Sound, bool]:
    """The output, and whether it came with the warning of different words. `--align WAY` runs the editor's Align."""
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "out.wav")
        command = [COMMAND, "transplant", voice, donor, result, *options]
        if options[:1] == ["--align"]:
            command = [Path(COMMAND).parent / "examples/align", options[1], voice, donor, result]
        run = subprocess.run(command, check=True, capture_output=True, text=True)
        return parselmouth.Sound(str(result)), "different words" in run.stderr


def level_db(sound: parselmouth.Sound, times: np.ndarray) -> np.ndarray:
    """Praat's intensity, down to `LEVEL_RANGE_DB` under its peak. Its correlation tells how well the timing agrees."""
    intensity = sound.to_intensity(100, 0.005)
    levels = np.interp(times, intensity.xs(), intensity.values[0])
    return np.maximum(levels, levels.max() - LEVEL_RANGE_DB)


def log_pitch(sound: parselmouth.Sound, times: np.ndarray) -> np.ndarray:
    """Praat's pitch, NaN where unvoiced. A first pass finds the speaker's range (De Looze and Hirst's two passes)."""
    first = sound.to_pitch(0.01, 60, 600).selected_array["frequency"]
    low, high = np.percentile(first[first > 0], [25, 75])
    pitch = sound.to_pitch(0.01, 0.75 * low, 1.5 * high)
    return np.log([pitch.get_value_at_time(time) for time in times])


def default_log_pitch(sound: parselmouth.Sound, times: np.ndarray) -> np.ndarray:
    """One pass from 75 to 600 Hz, which also finds a pitch in some fricatives."""
    pitch = sound.to_pitch(0.01)
    return np.log([pitch.get_value_at_time(time) for time in times])


TRACKS = (log_pitch, default_log_pitch, level_db)


def correlation(one: np.ndarray, other: np.ndarray) -> float:
    both = np.isfinite(one + other)
    return float(np.corrcoef(one[both], other[both])[0, 1])


def measure(title: str, cases: list[tuple[Path, Path, list[str]]]) -> None:
    rows = []
    print(f"{title}\n{'':36} length ms      r  r, 75-600 Hz  r, level  warned")
    for voice, donor, options in cases:
        output, warned = transplant(voice, donor, options)
        model = parselmouth.Sound(str(donor))
        times = np.arange(0, model.duration, 0.01)
        r = [correlation(track(output, times), track(model, times)) for track in TRACKS]
        rows.append([1000 * abs(output.duration - model.duration), *r, warned])
        name = f"{voice.parent.name} {voice.stem} < {donor.stem}"
        print(f"{name:36} {rows[-1][0]:9.2f} {r[0]:6.3f} {r[1]:13.3f} {r[2]:9.3f} {warned!s:>7}")
    table = np.array(rows)
    print(f"median r {np.median(table[:, 1:4], axis=0).round(3)}, at least 0.9: {(table[:, 1:4] >= 0.9).sum(axis=0)}")
    print(f"of {len(rows)}; {table[:, 4].sum():.0f} warned\n")


def main() -> None:
    sentences = [sorted(folder.glob("*.wav")) for folder in sorted(Path(sys.argv[1]).iterdir()) if folder.is_dir()]
    pairs = [pair for takes in sentences for pair in itertools.permutations(takes, 2)]
    measure("By sound", [(voice, donor, []) for voice, donor in pairs])
    for way in ("recording", "song"):
        measure(f"Align, in a {way}", [(voice, donor, ["--align", way]) for voice, donor in pairs])
    grids = [(pair, [path.with_suffix(".TextGrid") for path in pair]) for pair in pairs]
    labelled = [(*pair, ["--labels", *map(str, files)]) for pair, files in grids if all(map(Path.exists, files))]
    measure("By labels", labelled)

    strangers = [(one[0], donor) for one, other in itertools.permutations(sentences, 2) for donor in other[-2:]]
    with ThreadPoolExecutor(2) as pool:
        warned = list(pool.map(lambda pair: transplant(*pair, ["--take", "melody"])[1], strangers))
    print(f"Different sentences: {sum(warned)} of {len(warned)} warned")


if __name__ == "__main__":
    main()
