"""How closely `epiglot fit` follows real melodies in FOLDER, its one argument. Exits 1 if a mean is short of its bar."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import parselmouth
from parselmouth.praat import call

COMMAND = os.environ.get("EPIGLOT", "target/release/epiglot")
# The most error in natural-log pitch, and the most elements or commands a second.
BARS = {"rfc": (0.05, 8.0), "fujisaki": (0.10, 4.0)}
# Where the two trackers are further apart in log pitch, one of them has the wrong octave.
AGREEMENT = 0.2


def run(*arguments: str | Path) -> None:
    subprocess.run([COMMAND, *arguments], check=True, stdout=subprocess.DEVNULL)


def rms(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(values**2)))


def pitch(sound: parselmouth.Sound, times: np.ndarray) -> np.ndarray:
    """Praat's pitch at `times`, NaN where it is unvoiced."""
    track = sound.to_pitch(0.005, 60, 600)
    return np.array([track.get_value_at_time(time) for time in times])


def measure(path: Path, model: str, folder: Path) -> list[float]:
    """Errors against our track, Praat's, and Praat's where the two agree; the render's median miss; parts a second."""
    track, marks, tier = folder / "f0.csv", folder / "marks.PointProcess", folder / "model.PitchTier"
    fitted, spoken = folder / "model.json", folder / "spoken.wav"
    run("analyze", path, "--f0", track, "--epochs", marks)
    run("fit", path, fitted, "--model", model, "--f0", tier)
    run("render", path, spoken, "--model", fitted, "--gain", "-6")
    parts = json.loads(fitted.read_text())
    if any(accent["amplitude"] < 0 for accent in parts.get("accents", [])):
        raise SystemExit(f"{path}: a negative accent")
    if call(parselmouth.read(str(marks)), "Get number of points") == 0:
        raise SystemExit(f"{path}: Praat finds no points in the PointProcess")

    rows = np.loadtxt(track, delimiter=",", skiprows=1)
    times, ours = rows[rows[:, 1] > 0].T
    contour = call(call(parselmouth.read(str(tier)), "Down to TableOfReal", "Hertz"), "To Matrix").values[:, 1]
    sound = parselmouth.Sound(str(path))
    praat = pitch(sound, times)
    miss = np.log(contour / praat)
    return [
        rms(np.log(contour / ours)),
        rms(miss[np.isfinite(miss)]),
        rms(miss[np.abs(np.log(ours / praat)) < AGREEMENT]),
        float(np.nanmedian(np.abs(1200 * np.log2(pitch(parselmouth.Sound(str(spoken)), times) / contour)))),
        sum(len(parts.get(key, [])) for key in ("elements", "phrases", "accents")) / sound.duration,
    ]


def main() -> int:
    short = False
    for model, (most_error, most_rate) in BARS.items():
        print(f"{model:28}", *(f"{name:>8}" for name in ("own", "Praat", "agreed", "cents", "a second")))
        with tempfile.TemporaryDirectory() as folder:
            rows = {path.stem: measure(path, model, Path(folder)) for path in sorted(Path(sys.argv[1]).glob("*.wav"))}
        table = np.array(list(rows.values()))
        for name, row in {**rows, "mean": table.mean(0), "worst": table.max(0)}.items():
            print(f"{name:28}", *(f"{value:8.3f}" for value in row))
        short |= bool(table[:, 0].mean() > most_error or table[:, -1].max() > most_rate)
    return int(short)


if __name__ == "__main__":
    sys.exit(main())
