"""Measures the figures in docs/accuracy.md: `JUDGE_MAIN=tests/judge/prosody.py tests/judge/judge ~/voices/speech`."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import parselmouth

COMMAND = os.environ.get("EPIGLOT", "target/release/epiglot")
STEP_SECONDS = 0.01


def render(source: Path, flags: list[str]) -> parselmouth.Sound:
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "out.wav")
        subprocess.run([COMMAND, "render", source, result, "--gain", "-6", *flags], check=True)
        return parselmouth.Sound(str(result))


def track(sound: parselmouth.Sound) -> tuple[np.ndarray, np.ndarray]:
    """Times, and Praat's pitch in hertz: NaN where it is unvoiced."""
    pitch = sound.to_pitch_ac(STEP_SECONDS, 50, pitch_ceiling=800)
    hertz = pitch.selected_array["frequency"]
    return pitch.xs(), np.where(hertz > 0, hertz, np.nan)


def deviation(hertz: np.ndarray) -> float:
    """The median distance from the median, in semitones."""
    semitones = 12 * np.log2(hertz)
    return float(np.nanmedian(np.abs(semitones - np.nanmedian(semitones))))


def measure(source: Path, latency: str) -> list[float]:
    """Deviation at Intonation 0, widening and shift at 200, and the percentage of voiced frames that hit a PitchTier."""
    times, before = track(parselmouth.Sound(str(source)))

    def after(*flags: str) -> np.ndarray:
        return track(render(source, ["--latency", latency, *flags]))[1]

    # A zigzag of ±4 semitones about the speaker's median.
    knots = np.arange(0, times[-1] + 0.7, 0.7)
    targets = np.nanmedian(before) * 2 ** (4 / 12 * (-1.0) ** np.arange(len(knots)))
    with tempfile.TemporaryDirectory() as folder:
        tier = Path(folder, "zigzag.PitchTier")
        np.savetxt(tier, np.column_stack([knots, targets]), delimiter="\t")
        cents = 1200 * np.abs(np.log2(after("--pitch-tier", str(tier)) / np.interp(times, knots, targets)))
    lively = after("--intonation", "200")
    return [
        deviation(after("--intonation", "0")),
        deviation(lively) / deviation(before),
        abs(12 * float(np.log2(np.nanmedian(lively) / np.nanmedian(before)))),
        100 * float(np.mean(cents[np.isfinite(cents)] < 50)),
    ]


def show(name: str, figures: np.ndarray) -> None:
    print(f"{name:28}{figures[0]:10.2f}{figures[1]:10.2f}{figures[2]:10.2f}{figures[3]:10.1f}")


def main(folder: Path) -> None:
    sources = sorted(folder.glob("*.wav"))
    for latency in ("offline", "studio"):
        print(f"{latency:28}{'0: st':>10}{'200: ratio':>11}{'shift':>9}{'tier %':>10}")
        rows = np.array([measure(source, latency) for source in sources])
        for source, row in zip(sources, rows):
            show(source.stem, row)
        for summary in (np.mean, np.min, np.max):
            show(summary.__name__, summary(rows, axis=0))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
