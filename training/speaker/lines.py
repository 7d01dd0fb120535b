"""What lies between a speaker and the engine: a room, noise, a microphone or a telephone."""

import numpy as np
import scipy.signal

from labels import RATE
from scenes import echo, shaped
from voices import Random, between

# The shares of scenes with a room, with noise, and with a narrow band.
ROOM_SHARE, NOISE_SHARE, TELEPHONE_SHARE = 0.2, 0.65, 0.4
# The range of the noise's level under the voice.
NOISE_DB = (6, 30)


def coloured(sound: np.ndarray, random: Random) -> np.ndarray:
    """Through a microphone with a tilt, broad humps and some ripple."""
    sound = shaped(sound, np.linspace(0, random.normal(0, 1.2), 9) + random.uniform(0, 0.7) * random.normal(size=9))
    return shaped(sound, random.uniform(0, 0.25) * random.normal(size=40))


def noisy(sound: np.ndarray, random: Random) -> np.ndarray:
    slope = np.linspace(0, -random.choice([0, 0, 3, random.uniform(0, 6)]), 18)
    noise = shaped(random.normal(size=len(sound)), slope + random.choice([0, 0.4]) * random.normal(size=18))
    return sound + noise * sound.std() / noise.std() * 10 ** (-random.uniform(*NOISE_DB) / 20)


def band_passed(sound: np.ndarray, random: Random, low_hz: float, high_hz: float) -> np.ndarray:
    band = scipy.signal.butter(random.choice([2, 4, 4, 6, 10]), (low_hz, high_hz), "band", fs=RATE, output="sos")
    return scipy.signal.sosfilt(band, sound)


def through_a_line(sound: np.ndarray, random: Random) -> tuple[np.ndarray, int]:
    """The sound after a random line, and its sample rate."""
    if random.random() < ROOM_SHARE:
        sound = sound + scipy.signal.oaconvolve(sound, echo(random))[: len(sound)]
    sound, rate, band = coloured(sound, random), RATE, random.random()
    has_noise, is_noise_last = random.random() < NOISE_SHARE, random.random() < 0.3
    if has_noise and not is_noise_last:
        sound = noisy(sound, random)
    if band < TELEPHONE_SHARE:
        sound = band_passed(sound, random, between(random, 200, 400), between(random, 3000, 3900))
        rate = int(random.choice([RATE, RATE // 2]))
    elif band < 2 * TELEPHONE_SHARE:
        sound = band_passed(sound, random, between(random, 40, 250), between(random, 4000, 7900))
    if has_noise and is_noise_last:
        sound = noisy(sound, random)
    return scipy.signal.resample_poly(0.5 * sound / abs(sound).max(), rate, RATE), rate
