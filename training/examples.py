"""Scenes as the engine hears them, each frame with the choices that would be right."""

import subprocess
from pathlib import Path
from typing import NamedTuple

import numpy as np
import scipy.ndimage
import scipy.signal

from labels import RATE, STEP_SECONDS
from scenes import scene
from voices import Speaker

FRAME_FEATURES, CANDIDATE_FEATURES, CANDIDATES = 17, 32, 8
FRAMES = 2048
# The engine's bands are a little different at each of these.
RATES = [16000, 16000, 48000, 44100, 22050, 8000]
# A frame's voicing is that of this long before its newest sample.
VOICING_SECONDS = 0.004
RIGHT_OCTAVES, NEAR_OCTAVES = 0.06, 0.22
# To leave a voice unshifted is worse than to shift a noise, and worst at an onset.
VOICED_WEIGHT, ONSET_WEIGHT, TAIL_WEIGHT = 2.0, 4.0, 0.8
# Before two periods have been heard no candidate is right, and a formant must not be taken for the pitch.
UNMATCHED_WEIGHT = 0.9
# A harmonic that repeats better than this hides its fundamental. To ask for that would make every clean note a doubt.
HIDING_CLARITY = 0.98
# The place of a candidate's clarity among its features.
CLARITY = 10


class Example(NamedTuple):
    """For each frame. The states are the candidates and then "unvoiced"; an octave of 0 is no candidate."""

    frame: np.ndarray
    candidates: np.ndarray
    octaves: np.ndarray
    right: np.ndarray
    weight: np.ndarray


def hiding(octaves: np.ndarray, clarities: np.ndarray, matches: np.ndarray) -> np.ndarray:
    """The candidates that are a harmonic of one that `matches`, and that hide it."""
    ratios = 2 ** (octaves[:, :, None] - octaves[:, None])
    is_harmonic = (
        (ratios > 1.5) & (ratios < 5.5) & (abs(np.log2(ratios / np.maximum(np.rint(ratios), 1))) < RIGHT_OCTAVES)
    )
    return (is_harmonic & matches[:, None]).any(axis=2) & (clarities > HIDING_CLARITY)


def example(speakers: list[Speaker], program: Path, seed: tuple[int, int]) -> Example:
    random = np.random.default_rng(seed)
    voice, tail = scene(speakers, random)
    rate = int(random.choice(RATES))
    sound = scipy.signal.resample_poly(voice.sound, rate, RATE).astype("<f4")
    written = subprocess.run([program, str(rate)], input=sound.tobytes(), stdout=subprocess.PIPE, check=True).stdout
    rows = np.frombuffer(written, "<f4").reshape(-1, 1 + FRAME_FEATURES + CANDIDATES * (2 + CANDIDATE_FEATURES))[
        :FRAMES
    ]
    found = rows[:, 1 + FRAME_FEATURES :].reshape(FRAMES, CANDIDATES, -1)
    exists = found[..., 0] > 0
    octaves = -np.log2(np.where(exists, found[..., 0], 1))

    def at(track: np.ndarray, seconds: np.ndarray) -> np.ndarray:
        return track[np.clip(np.rint(seconds / STEP_SECONDS).astype(int), 0, len(track) - 1)]

    times = rows[:, 0] - VOICING_SECONDS
    now, then, tail = at(voice.hertz, times), at(voice.hertz, found[..., 1]), at(tail, times)
    # In an echo or in noise the best candidate lags, so the pitch of any moment since its window counts.
    truths = np.stack(np.broadcast_arrays(now[:, None], then, at(voice.hertz, found[..., 1] - 0.008), tail[:, None]))
    error = np.where(exists, abs(np.log2(np.nan_to_num(truths) + 1e-3) - octaves).min(axis=0), np.inf)
    matches = error < np.where(error.min(axis=1, keepdims=True) < RIGHT_OCTAVES, RIGHT_OCTAVES, NEAR_OCTAVES)
    matches |= hiding(octaves, found[..., 2 + CLARITY], matches)
    voiced, matched = (now > 0) | (tail > 0), matches.any(axis=1)
    # With no right candidate, "unvoiced" is better than a wrong one. Just after the voice, either will do.
    right = np.column_stack([matches, ~(voiced & matched)])
    onset = (now > 0) & scipy.ndimage.maximum_filter1d(now == 0, 13, origin=6)
    weights: list[np.ndarray] = [
        (tail > 0) * TAIL_WEIGHT * matched,
        np.where(matched, np.where(onset, ONSET_WEIGHT, VOICED_WEIGHT), UNMATCHED_WEIGHT),
        np.ones(FRAMES),
    ]
    weight = np.select([tail > 0, now > 0, now == 0], weights)
    return Example(
        rows[:, 1 : 1 + FRAME_FEATURES].astype(np.float16),
        found[..., 2:].astype(np.float16),
        octaves.astype(np.float32),
        right,
        weight.astype(np.float32),
    )
