"""How much later than the reported latency a shifted vowel comes: the delay at which its envelope fits best.

Usage: JUDGE_MAIN=tests/judge/lateness.py tests/judge/judge FOLDER
"""

import sys
from pathlib import Path

import numpy as np

import product
from peers import Change
from quality import reference

CHANGES = [Change(7), Change(-7), Change(5, 0.85), Change(-4, 1.15)]
DELAYS_MS = range(9)


def formant_errors(path: Path, change: Change, latency: str) -> list[float]:
    """For each of DELAYS_MS by which the output is read late."""
    clip = reference(path)
    y = product.render(clip.x, clip.rate, change, ["--latency", latency])
    skips = [delay * clip.rate // 1000 for delay in DELAYS_MS]
    return [clip.score(np.pad(y[skip:], (0, skip)), change)["formant"] for skip in skips]


def main(folder: str) -> None:
    paths = sorted(Path(folder).resolve().iterdir())
    for latency in ("studio", "live", "instant"):
        rows = [formant_errors(path, CHANGES[index % len(CHANGES)], latency) for index, path in enumerate(paths)]
        errors, each = np.mean(rows, axis=0), np.argmin(rows, axis=1)
        best = f"{DELAYS_MS[errors.argmin()]} ms late (each recording {each.min()} to {each.max()})"
        print(f"{latency}: {best}, where a formant error of {errors[0]:.2f} dB becomes {errors.min():.2f}")


main(*sys.argv[1:])
