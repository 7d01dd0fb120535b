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

from .lines import through_a_line

BUILT = Path(__file__).resolve().parents[2] / "target/release"
# The envelope's grid, as in `engine/src/analysis/envelope.rs`.
POINTS, POINTS_PER_OCTAVE, LOWEST_HZ = 176, 24, 62.5
# The range of speeds at which a recording is played, in hundredths.
SPEEDS = (76, 140)
# Most takes get a pitch that says nothing of their tract: one from this range, within this many semitones.
SHIFTED_SHARE, PITCHES_HZ, MOST_SEMITONES = 0.7, (80, 380), 12


class Take(NamedTuple):
    """A row for each step of voice."""

    hertz: np.ndarray
    envelope: np.ndarray
    # The detail, and then the outline.
    shape: np.ndarray
    # The octaves by which the tract is shorter than the speaker's own.
    shortening: float


def measured(sound: np.ndarray, rate: int, shortening: float = 0.0) -> Take:
    command = [str(BUILT / "examples/envelopes"), str(rate)]
    written = subprocess.run(command, input=sound.astype("<f4").tobytes(), stdout=subprocess.PIPE, check=True).stdout
    rows = np.frombuffer(written, "<f4").reshape(-1, 2 + 3 * POINTS)
    envelope, shape = np.split(rows[:, 2:].astype(np.float16), [POINTS], axis=1)
    return Take(rows[:, 1].copy(), envelope, shape, shortening)


def shifted(sound: np.ndarray, semitones: float) -> np.ndarray:
    """At another pitch, with the same formants."""
    with tempfile.TemporaryDirectory() as folder:
        source, result = f"{folder}/in.wav", f"{folder}/out.wav"
        soundfile.write(source, sound, RATE, "FLOAT")
        command = [str(BUILT / "epiglot"), "render", source, result, "--pitch", f"{semitones:.2f}"]
        subprocess.run(command, check=True, capture_output=True)
        return soundfile.read(result)[0]


def takes_of(path: Path, seed: tuple[int, int], count: int) -> list[Take]:
    """The recording as it is, and then `count` changed takes. One with no voice gives none."""
    random, (sound, rate) = np.random.default_rng(seed), soundfile.read(path, always_2d=True)
    sound = scipy.signal.resample_poly(sound[:, 0], RATE, rate)
    takes = [measured(sound, RATE)]
    if not len(takes[0].hertz):
        return []
    for _ in range(count):
        speed = round(between(random, *SPEEDS))
        changed = scipy.signal.resample_poly(sound, 100, speed)
        if random.random() < SHIFTED_SHARE:
            semitones = 12 * np.log2(between(random, *PITCHES_HZ) / (np.median(takes[0].hertz) * speed / 100))
            changed = shifted(changed, float(np.clip(semitones, -MOST_SEMITONES, MOST_SEMITONES)))
        takes.append(measured(*through_a_line(changed, random), np.log2(speed / 100)))
    return [take for take in takes if len(take.hertz)]
