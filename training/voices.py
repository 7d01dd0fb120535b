"""Voices of a known pitch: recordings at other speeds, and their vocal tracts driven by new pulses."""

from dataclasses import dataclass

import numpy as np
import pyworld
import scipy.fft
import scipy.ndimage
import scipy.signal

from labels import RATE, STEP, STEP_SECONDS, Voice

Random = np.random.Generator
# The filter changes every HOP samples, and rings for SIZE.
HOP, SIZE = 128, 512
LOWEST_HZ, HIGHEST_HZ = 39.0, 2300.0
# Over this range of pitch, pulses cease to alternate. Higher up, a weak tone an octave below is the singer's own note.
ALTERNATING_HZ = (450, 750)
SOPRANO_HZ = (280, 1050)
# The ranges of sung notes: anything, a choir's, a soprano's or a belter's, the deepest, and whistles.
SUNG_HZ = [(LOWEST_HZ, HIGHEST_HZ)] * 3 + [(90, 900), *[SOPRANO_HZ, (LOWEST_HZ - 2, 55)] * 2, (1100, HIGHEST_HZ)]
# A formant that is tuned to a harmonic lies in this range.
RING_HZ = (350, 3300)
# It lifts that harmonic above the fundamental by at most this, for each number of a harmonic.
RING_DB = {2: 24, 3: 19, 4: 16}
# The share of that which is left over music. A chord under a note looks like a weak fundamental, and to take it for one
# would leave the note unshifted.
RING_OVER_MUSIC = 0.35


def between(random: Random, low: float, high: float) -> float:
    """Evenly in the logarithm."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def wander(random: Random, length: int, span: float) -> np.ndarray:
    """Noise of unit size that changes about every `span` values."""
    return np.interp(
        np.arange(length) / span + random.random(),
        np.arange(length / span + 3),
        random.normal(size=int(np.ceil(length / span + 3))),
    )


@dataclass
class Speaker:
    """A recording, its pitch with the gaps bridged, and the logarithm of its envelope for each HOP."""

    voice: Voice
    contour: np.ndarray
    voiced: np.ndarray
    envelope: np.ndarray

    @staticmethod
    def of(voice: Voice) -> "Speaker":
        known = np.flatnonzero(voice.hertz > 0)
        contour = np.exp(np.interp(np.arange(len(voice.hertz)), known, np.log(voice.hertz[known])))
        near = scipy.ndimage.binary_dilation(voice.hertz > 0, iterations=8)
        voiced = near & (voice.hertz != 0)
        every = HOP // STEP
        times = np.arange(len(contour))[::every] * STEP_SECONDS
        hertz = np.where(voiced, np.maximum(contour, 100), 0)[::every].copy()
        envelope = pyworld.cheaptrick(voice.sound, hertz, times, RATE, fft_size=SIZE)
        return Speaker(voice, contour, voiced, (0.5 * np.log(envelope + 1e-14)).astype(np.float32))


def respeeded(voice: Voice, random: Random) -> Voice:
    """Pitch and formants move together."""
    usual = np.nanmedian(np.where(voice.hertz > 0, voice.hertz, np.nan))
    wanted = between(random, 70, 420) if random.random() < 0.8 else between(random, 400, 800)
    speed = between(random, 0.8, 1.25) if random.random() < 0.4 else wanted / usual
    up = int(np.clip(round(24 / speed), 12, 50))
    sound = scipy.signal.resample_poly(voice.sound, up, 24)
    steps = np.minimum(np.rint(np.arange(len(sound) // STEP) * 24 / up).astype(int), len(voice.hertz) - 1)
    return Voice(sound[: len(steps) * STEP], voice.hertz[steps] * 24 / up)


def tune(random: Random, length: int, usual: float) -> np.ndarray:
    """Held notes with leaps and vibrato, for each step."""
    lengths = np.maximum(random.exponential(between(random, 80, 900), 64).astype(int), 45)
    notes = np.resize(np.repeat(np.rint(random.normal(0, random.choice([0, 2, 4, 6]), 64)), lengths), length)
    notes = scipy.ndimage.gaussian_filter1d(notes, between(random, 1, 15))
    vibrato = random.choice([0, 0, 0.4, 1, 1.8]) * np.sin(
        2 * np.pi * random.uniform(4, 7.5) * STEP_SECONDS * np.arange(length)
    )
    return usual * 2 ** ((notes + vibrato + random.choice([0, 0.05, 0.15]) * wander(random, length, 30)) / 12)


def pulses(random: Random, hertz: np.ndarray, roughness: np.ndarray) -> np.ndarray:
    """A train of unit power. Where `roughness` is 1, its pulses stray and alternate as in a growl or in creak."""
    turns = np.cumsum(hertz) * STEP_SECONDS
    times = np.interp(np.arange(1, int(turns[-1])), turns, (np.arange(len(hertz)) + 0.5) * STEP)
    steps = np.minimum(times // STEP, len(hertz) - 1).astype(int)
    periods, rough = RATE / hertz[steps], roughness[steps]
    alternation = rough * np.cos(2 * np.pi * np.arange(len(times)) / random.choice([2, 2, 3]))
    alternation *= np.interp(hertz[steps], ALTERNATING_HZ, (1, 0))
    strays = random.uniform(0, 0.07) * rough * random.normal(size=len(times)) + random.uniform(0, 0.04) * alternation
    sizes = np.exp(
        random.uniform(0, 0.3) * rough * random.normal(size=len(times)) + random.uniform(0, 0.35) * alternation
    )
    times = times + periods * strays
    places = times.astype(int)[:, None] + np.arange(-7, 9)
    distances = places - times[:, None]
    taps = np.sinc(0.9 * distances) * np.cos(np.pi * distances / 17) ** 2 * (sizes * np.sqrt(periods))[:, None]
    return np.bincount(np.maximum(places, 0).ravel(), taps.ravel(), len(hertz) * STEP)[: len(hertz) * STEP]


def filtered(source: np.ndarray, envelope: np.ndarray) -> np.ndarray:
    """Through the minimum-phase filter of each HOP's envelope."""
    count = len(envelope)
    cepstrum = scipy.fft.irfft(envelope) * np.r_[1, np.full(SIZE // 2 - 1, 2), 1, np.zeros(SIZE // 2 - 1)].astype(
        np.float32
    )
    padded = np.pad(source, (HOP, (count + 1) * HOP - len(source))).astype(np.float32)
    parts = np.lib.stride_tricks.sliding_window_view(padded, 2 * HOP)[::HOP][:count] * np.hanning(2 * HOP + 1)[
        :-1
    ].astype(np.float32)
    parts = scipy.fft.irfft(scipy.fft.rfft(parts, SIZE) * np.exp(scipy.fft.rfft(cepstrum)))
    sound = np.zeros((count + SIZE // HOP, HOP))
    for part in range(SIZE // HOP):
        sound[part : part + count] += parts[:, part * HOP : (part + 1) * HOP]
    return sound.ravel()[HOP:][: len(source)]


def formants(random: Random) -> np.ndarray:
    """The logarithm of a made-up vowel, or of a plain tone's slope."""
    s = 1j * np.fft.rfftfreq(SIZE, 1 / RATE)
    response: np.ndarray = (1 + s / between(random, 50, 1500)) ** -float(random.choice([1, 1, 1, 2, 3]))
    for low, high in [(280, 900), (850, 2700), (2300, 3300), (3200, 4200)][: random.choice([0, 3, 4, 4])]:
        pole = (centre := between(random, low, high)) * 1j - random.uniform(20, 50) - centre / 60
        response = response * abs(pole) ** 2 / ((s - pole) * (s - pole.conjugate()))
    return np.log(abs(response)).astype(np.float32)


def ringing(random: Random, envelope: np.ndarray, hertz: np.ndarray, voiced: np.ndarray, ring: float) -> np.ndarray:
    """What a formant on one harmonic adds to `envelope`, as in a trained or a belted voice. All is for each HOP."""
    number, grid = int(random.choice([2, 2, 2, 2, 3, 3, 4])), np.fft.rfftfreq(SIZE, 1 / RATE)
    if not (voiced.any() and RING_HZ[0] < number * np.median(hertz) < RING_HZ[1]):
        return np.zeros_like(envelope)
    first, own = (
        envelope[np.arange(len(hertz)), np.minimum(np.rint(k * hertz / grid[1]).astype(int), SIZE // 2)]
        for k in (1, number)
    )
    lift = max(random.uniform(0.2, 1) * ring * RING_DB[number] * np.log(10) / 20 - np.median((own - first)[voiced]), 0)
    # The singer finds the ring and loses it again, in mid-note too.
    swell = np.clip(random.uniform(0.3, 2) + wander(random, len(hertz), between(random, 20, 150)), 0, 1)
    centre = number * scipy.ndimage.uniform_filter1d(hertz, int(between(random, 1, 60)))
    return (lift * swell * voiced)[:, None] * np.exp(-np.square(2 * (grid - centre[:, None]) / hertz[:, None]))


def resynthesised(speaker: Speaker, random: Random, has_music: bool) -> Voice:
    """Spoken, shouted, sung, growled, creaked or whispered, anywhere in the range."""
    shares = [0.1, 0.05, 0.55, 0.3, 0] if has_music else [0.38, 0.08, 0.27, 0.18, 0.09]
    manner = random.choice(["spoken", "shouted", "sung", "plain", "whispered"], p=shares)
    slowness = np.where(speaker.voiced, between(random, 1.5, 8) if manner == "sung" else between(random, 0.8, 1.4), 1)
    ends = np.cumsum(slowness)
    steps = np.searchsorted(ends, np.arange(random.uniform(0, 0.3) * ends[-1], ends[-1] - 1))[:2500]
    voiced, length = speaker.voiced[steps], len(steps)
    frames = np.minimum(steps[:: HOP // STEP] // (HOP // STEP), len(speaker.envelope) - 1)
    bins = np.minimum(np.rint(np.arange(SIZE // 2 + 1) * between(random, 0.8, 1.3)).astype(int), SIZE // 2)
    envelope = scipy.ndimage.uniform_filter1d(speaker.envelope[frames][:, bins], 2, axis=0)
    if manner == "plain":
        lengths = np.maximum(random.exponential(between(random, 60, 2000), 64) * np.resize([1, 0.3], 64), 15).astype(
            int
        )
        voiced = np.resize(np.repeat(np.resize([True, False], 64), lengths), length)
        envelope = np.tile(formants(random), (len(frames), 1))

    if manner in ("spoken", "shouted"):
        melody = (speaker.contour / np.median(speaker.contour))[steps] ** random.uniform(0.6, 1.8)
        usual = (190, 600) if manner == "shouted" else (48, 130 if random.random() < 0.5 else 600)
        hertz = between(random, *usual) * melody
    else:
        ranges = SUNG_HZ + [SOPRANO_HZ] * 8 * has_music
        hertz = tune(random, length, between(random, *ranges[random.integers(len(ranges))]))
    roughness = np.full(length, random.choice([0.03, 0.1, 0.2]) * (manner != "plain"))
    if manner != "plain" and random.random() < (0.7 if manner == "shouted" else 0.4):
        fits = np.clip(2 * wander(random, length, 100) - random.uniform(-1, 2), 0, 1)
        roughness = np.maximum(roughness, fits)
        if np.median(hertz) < 260 and random.random() < 0.5:
            hertz = hertz * np.minimum(between(random, 42, 80) / hertz, 1) ** fits
    hertz = np.clip(hertz, LOWEST_HZ, HIGHEST_HZ)

    grid = np.fft.rfftfreq(SIZE, 1 / RATE).astype(np.float32)
    noise = random.normal(size=length * STEP)
    if manner == "whispered":
        tilt = np.log((grid + 30) / (grid + between(random, 300, 2000))) * random.uniform(1, 2)
        return Voice(filtered(noise, envelope * random.uniform(1, 1.2) + tilt), np.zeros(length))
    edge = random.integers(1, 8)
    gate = np.repeat(scipy.ndimage.uniform_filter1d(voiced.astype(float), edge), STEP)
    breath = np.diff(noise, prepend=0) * between(random, 0.003, 0.5) * (manner != "plain")
    unvoiced = noise * (1 - gate) * (manner != "plain")
    # A fundamental is made weaker or stronger, and a high one always stands out.
    fundamental = hertz[:: HOP // STEP, None].astype(np.float32)
    boost = random.uniform(-1, 1.5) + np.clip(np.log(fundamental / 400), 0, None) * random.uniform(-0.3, 2.5)
    envelope = envelope + voiced[:: HOP // STEP, None] * (manner != "plain") * boost * np.exp(
        -np.square(2 * (grid / fundamental - 1))
    )
    if random.random() < (0.8 if manner == "shouted" else 0.1 if manner == "spoken" else 0.35):
        ring = RING_OVER_MUSIC if has_music else 1
        envelope = envelope + ringing(random, envelope, fundamental[:, 0], voiced[:: HOP // STEP], ring)
    train = scipy.signal.lfilter([1, -1], [1, -0.99], pulses(random, hertz, roughness))
    sound = filtered((train + breath) * gate + unvoiced, envelope.astype(np.float32))
    return Voice(sound, np.where(voiced, hertz, 0))
