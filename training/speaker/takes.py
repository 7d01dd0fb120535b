"""Recordings as the engine measures them: as they are, and at another size and pitch through another line."""

import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import scipy.signal
import soundfile

from labels import RATE
from voices import between

from .lines import coloured, through_a_line

BUILT = Path(__file__).resolve().parents[2] / "target/release"
# The envelope's grid, as in `engine/src/analysis/envelope.rs`.
POINTS, POINTS_PER_OCTAVE, LOWEST_HZ = 176, 24, 62.5
# The time from one envelope to the next.
STEP_SECONDS = 0.02
# The range of speeds at which a recording is played, in hundredths.
SPEEDS = (76, 140)
# Most takes get a pitch that says nothing of their tract: one from this range, within this many semitones.
SHIFTED_SHARE, PITCHES_HZ, MOST_SEMITONES = 0.7, (80, 380), 12


class Take(NamedTuple):
    """A row for each step of voice."""

    # The number of each step.
    steps: np.ndarray
    hertz: np.ndarray
    envelope: np.ndarray
    # The detail, and then the outline.
    shape: np.ndarray
    # The octaves by which the tract is shorter than the speaker's own.
    shortening: float


class Pair(NamedTuple):
    """The shapes of the same steps of voice, through a good line and through any."""

    shapes: np.ndarray
    shortening: float


def paired(one: Take, other: Take) -> Pair:
    _, *rows = np.intersect1d(one.steps, other.steps, return_indices=True)
    return Pair(np.stack([one.shape[rows[0]], other.shape[rows[1]]]), one.shortening)


def measured(sound: np.ndarray, rate: int, shortening: float = 0.0) -> Take:
    command = [str(BUILT / "examples/envelopes"), str(rate)]
    written = subprocess.run(command, input=sound.astype("<f4").tobytes(), stdout=subprocess.PIPE, check=True).stdout
    rows = np.frombuffer(written, "<f4").reshape(-1, 2 + 3 * POINTS)
    envelope, shape = np.split(rows[:, 2:].astype(np.float16), [POINTS], axis=1)
    return Take(np.rint(rows[:, 0] / STEP_SECONDS), rows[:, 1].copy(), envelope, shape, shortening)


def shifted(sound: np.ndarray, semitones: float) -> np.ndarray:
    """At another pitch, with the same formants."""
    with tempfile.TemporaryDirectory() as folder:
        source, result = f"{folder}/in.wav", f"{folder}/out.wav"
        soundfile.write(source, sound, RATE, "FLOAT")
        command = [str(BUILT / "epiglot"), "render", source, result, "--pitch", f"{semitones:.2f}"]
        subprocess.run(command, check=True, capture_output=True)
        return soundfile.read(result)[0]


def takes_of(path: Path, seed: tuple[int, int], count: int) -> tuple[Take, list[Pair]]:
    """The recording as it is, and up to `count` pairs of changed takes. One with no voice gives no pairs."""
    random, (sound, rate) = np.random.default_rng(seed), soundfile.read(path, always_2d=True)
    sound = scipy.signal.resample_poly(sound[:, 0], RATE, rate)
    original, pairs = measured(sound, RATE), []
    for _ in range(count if len(original.hertz) else 0):
        speed = round(between(random, *SPEEDS))
        changed = scipy.signal.resample_poly(sound, 100, speed)
        if random.random() < SHIFTED_SHARE:
            semitones = 12 * np.log2(between(random, *PITCHES_HZ) / (np.median(original.hertz) * speed / 100))
            changed = shifted(changed, float(np.clip(semitones, -MOST_SEMITONES, MOST_SEMITONES)))
        good = coloured(changed, random)
        good_take = measured(0.5 * good / abs(good).max(), RATE, np.log2(speed / 100))
        pairs.append(paired(good_take, measured(*through_a_line(changed, random))))
    return original, [pair for pair in pairs if pair.shapes.size]
