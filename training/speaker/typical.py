"""The typical voice of each kind, as in `engine/src/prosody/speaker/typical.rs`.

An envelope is taken to be a curve that slides with the tract, plus a fundamental that stands out by a fixed amount.
"""

from typing import NamedTuple

import numpy as np

from .takes import LOWEST_HZ, POINTS, POINTS_PER_OCTAVE, Take

KINDS = ("man", "woman", "child")
CELL_POINTS = 4
CELLS, CELLS_PER_OCTAVE = POINTS // CELL_POINTS, POINTS_PER_OCTAVE / CELL_POINTS
CELL_HZ = LOWEST_HZ * 2 ** ((CELL_POINTS * np.arange(CELLS) + (CELL_POINTS - 1) / 2) / POINTS_PER_OCTAVE)
# A frame's levels count from their mean in this band, which every telephone passes.
REFERENCE_HZ = (400, 3000)
# Above this, the recordings hold more of their converters than of the voice.
HIGHEST_HZ = 6400
# The weight of the curve's smoothness, against that of a recording.
SMOOTHNESS = 1.5


class Typical(NamedTuple):
    hertz: float
    cm: float
    fundamental_db: float
    curve_db: np.ndarray


def typical_of(takes: list[Take], tracts_cm: list[float]) -> Typical:
    """Fits by least squares, with the same weight for each recording."""
    cm, products, sums = float(np.exp(np.mean(np.log(tracts_cm)))), np.zeros((CELLS + 1,) * 2), np.zeros(CELLS + 1)
    for take, own_cm in zip(takes, tracts_cm, strict=True):
        levels = take.envelope.astype(float).reshape(-1, CELLS, CELL_POINTS).mean(axis=2)
        levels -= levels[:, (CELL_HZ > REFERENCE_HZ[0]) & (CELL_HZ < REFERENCE_HZ[1])].mean(axis=1, keepdims=True)
        frames, cells = np.nonzero((CELL_HZ >= take.hertz[:, None]) & (CELL_HZ <= HIGHEST_HZ))
        places = np.clip(cells + CELLS_PER_OCTAVE * np.log2(own_cm / cm), 0, CELLS - 1)
        along_curve = np.maximum(1 - abs(places[:, None] - np.arange(CELLS)), 0)
        terms = np.c_[along_curve, np.maximum(2 - CELL_HZ[cells] / take.hertz[frames], 0)]
        products += terms.T @ terms / len(levels)
        sums += terms.T @ levels[frames, cells] / len(levels)
    steps = np.diff(np.eye(CELLS + 1)[:CELLS], axis=0)
    *curve, fundamental = np.linalg.solve(products + SMOOTHNESS * steps.T @ steps, sums)
    hertz = np.exp(np.mean([np.log(np.median(take.hertz)) for take in takes]))
    return Typical(float(hertz), cm, float(fundamental), np.array(curve))
