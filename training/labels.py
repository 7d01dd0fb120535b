"""Recordings with the pitch on which two unrelated trackers agree. Where they do not, the pitch is unknown."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import parselmouth
import pyworld
import scipy.ndimage
import scipy.signal
import soundfile

RATE = 16000
STEP_SECONDS = 0.002
STEP = round(RATE * STEP_SECONDS)
AGREEMENT_OCTAVES = 0.06
# An edge of the voicing is unsure by this many steps.
EDGE_STEPS = 5


@dataclass
class Voice:
    """`hertz` has one value for each STEP samples: 0 is unvoiced, and NaN unknown."""

    sound: np.ndarray
    hertz: np.ndarray


def power(sound: np.ndarray) -> np.ndarray:
    """For each step, over 16 ms."""
    steps = np.pad(sound, (STEP // 2, STEP))[: len(sound) // STEP * STEP].reshape(-1, STEP)
    return np.convolve((steps**2).mean(axis=1), np.full(8, 1 / 8), "same") + 1e-20


def praat_pitch(sound: np.ndarray, times: np.ndarray, floor: float, ceiling: float) -> np.ndarray:
    track = parselmouth.Sound(sound, RATE).to_pitch_ac(STEP_SECONDS, floor, pitch_ceiling=ceiling)
    nearest = np.rint(np.interp(times, track.xs(), np.arange(track.n_frames))).astype(int)
    return track.selected_array["frequency"][nearest]


def label(sound: np.ndarray) -> np.ndarray:
    level = power(sound)
    times, level = np.arange(len(level)) * STEP_SECONDS, level / level.max()
    rough = praat_pitch(sound, times, 60, 900)
    if not np.any((rough > 0) & (level > 0.03)):
        return np.full(len(times), np.nan)
    low, high = np.percentile(rough[(rough > 0) & (level > 0.03)], [20, 80])
    praat = praat_pitch(sound, times, max(0.65 * low, 50), 2.2 * high)
    harvest = pyworld.harvest(sound, RATE, 0.6 * low, 2.2 * high, 1000 * STEP_SECONDS)[0][: len(times)]
    agreed = (praat > 0) & (abs(np.log2((praat + 1) / (harvest + 1))) < AGREEMENT_OCTAVES) & (level > 2e-4)

    # Creak is loud and dark, and has no pitch that both trackers find.
    dark = power(scipy.signal.sosfiltfilt(scipy.signal.butter(4, (150, 1200), "band", fs=RATE, output="sos"), sound))
    may_creak = (dark > 0.5 * power(sound)) & (level > 0.005)
    edge = scipy.ndimage.binary_dilation(agreed, iterations=EDGE_STEPS) & (harvest > 0)
    return np.where(agreed, praat, np.where((praat > 0) | may_creak | edge, np.nan, 0))


def load(path: Path, cache: Path) -> Voice:
    """The labels are kept in `cache` for as long as the recording and this file stay the same."""
    channels, rate = soundfile.read(path, always_2d=True)
    sound = scipy.signal.resample_poly(channels[:, 0], RATE, rate)
    sound = np.ascontiguousarray(sound[: len(sound) // STEP * STEP])
    kept = cache / f"{hashlib.sha1(path.read_bytes() + Path(__file__).read_bytes()).hexdigest()}.npy"
    if not kept.exists():
        np.save(kept, label(sound))
    return Voice(sound, np.load(kept))
