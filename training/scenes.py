"""Voices as they reach a microphone: one after another, in a room, over noise, hum or music."""

import numpy as np
import scipy.fft
import scipy.ndimage
import scipy.signal

from labels import RATE, STEP, Voice, power
from voices import Random, Speaker, between, respeeded, resynthesised, wander

SECONDS = 8.3
LENGTH = round(SECONDS * RATE) // STEP * STEP


def resonant(length: int, random: Random, lowest_hz: float) -> np.ndarray:
    """Noise of unit size with one resonance, which may be too wide to hear."""
    centre = between(random, lowest_hz, 7000)
    radius = np.exp(-np.pi * between(random, 0.1, 3) * max(centre, 600) / RATE)
    poles = [1, -2 * radius * np.cos(2 * np.pi * centre / RATE), radius**2]
    sound = scipy.signal.lfilter([1, -random.choice([0, 1])], poles, random.normal(size=length))
    return sound / sound.std()


def knocks(hertz: np.ndarray, random: Random) -> np.ndarray:
    """Keys and lips anywhere, and the bursts of stops just before the voice."""
    onsets = np.flatnonzero((hertz[1:] != 0) & (hertz[:-1] == 0))
    onsets = onsets[random.random(len(onsets)) < 0.5]
    steps = np.r_[onsets - random.integers(3, 25, len(onsets)), random.integers(len(hertz), size=random.integers(25))]
    sound, times = np.zeros(LENGTH + RATE // 10), np.arange(RATE // 10) / RATE
    for step in steps[steps >= 0]:
        knock = resonant(len(times), random, 150) * np.exp(-times / between(random, 0.0005, 0.01))
        sound[step * STEP :][: len(times)] += knock * between(random, 0.02, 1.5)
    return sound[:LENGTH]


def clip(speakers: list[Speaker], random: Random) -> Voice:
    """At a peak power of 1."""
    speaker, kind = speakers[random.integers(len(speakers))], random.random()
    if kind < 0.08:
        steps = int(between(random, 40, 600))
        voice = Voice(resonant(steps * STEP, random, 800), np.zeros(steps))
    else:
        voice = respeeded(speaker.voice, random) if kind < 0.55 else resynthesised(speaker, random)
    sound = pressed(voice, random) if random.random() < 0.3 and np.any(voice.hertz > 0) else voice.sound
    return Voice(sound / np.sqrt(power(sound).max()), voice.hertz)


def pressed(voice: Voice, random: Random) -> np.ndarray:
    """As in a shout, one of the next harmonics stands far above the fundamental."""
    centre = np.median(voice.hertz[voice.hertz > 0]) * random.choice([2, 2, 2, 3, 4, 5]) * random.uniform(0.9, 1.1)
    if not 350 < centre < 1500:
        return voice.sound
    peak = scipy.signal.iirpeak(centre, between(random, 2, 10), fs=RATE)
    return voice.sound + between(random, 2, 15) * scipy.signal.lfilter(*peak, voice.sound)


def talk(speakers: list[Speaker], random: Random) -> Voice:
    """Clips with pauses between them, or else scraps of any level that break in on one another."""
    sounds: list[np.ndarray] = []
    labels: list[np.ndarray] = []
    has_scraps = random.random() < 0.2
    while sum(map(len, sounds)) < LENGTH:
        voice = clip(speakers, random)
        first = random.integers(len(voice.hertz) // 2) if not sounds and random.random() < 0.4 else 0
        end, size = len(voice.hertz), between(random, 0.5, 2)
        if has_scraps:
            first = random.choice(np.flatnonzero(voice.hertz > 0)) if np.any(voice.hertz > 0) else 0
            end, size = min(end, int(first + random.integers(100, 600))), between(random, 0.005, 2)
        pause = 0 if first else int(random.exponential(100))
        sounds += [np.zeros(pause * STEP), voice.sound[first * STEP : end * STEP] * size]
        labels += [np.zeros(pause), voice.hertz[first:end]]
    return Voice(np.concatenate(sounds)[:LENGTH], np.concatenate(labels)[: LENGTH // STEP])


def shaped(sound: np.ndarray, gains: np.ndarray) -> np.ndarray:
    """`gains` are at equal steps of the logarithm of the frequency, from 20 Hz up."""
    size = scipy.fft.next_fast_len(len(sound), real=True)
    octaves = np.log2(np.maximum(np.fft.rfftfreq(size, 1 / RATE), 20) / 20)
    response = np.exp(np.interp(octaves, np.linspace(0, octaves[-1], len(gains)), gains))
    return scipy.fft.irfft(scipy.fft.rfft(sound, size) * response, size)[: len(sound)]


def noise(random: Random) -> np.ndarray:
    slope = np.linspace(0, -random.uniform(0, 5.5), 18)
    sound = shaped(random.normal(size=LENGTH), slope + random.uniform(0, 0.7) * random.normal(size=18))
    return sound * np.exp(random.choice([0, 0, 0.3, 1]) * wander(random, LENGTH, between(random, 400, 16000)))


def hum(random: Random) -> np.ndarray:
    """Mains, or rumble that is narrow enough to repeat."""
    if random.random() < 0.5:
        centre, width = between(random, 25, 120), between(random, 1.05, 2.5)
        band = scipy.signal.butter(2, (centre / width, centre * width), "band", fs=RATE, output="sos")
        return scipy.signal.sosfilt(band, random.normal(size=LENGTH))
    numbers = np.arange(1, random.choice([2, 3, 4, 6, 12]))
    sizes = np.exp(random.normal(size=len(numbers))) / numbers ** random.uniform(0.7, 2)
    cycle = np.fft.irfft(np.r_[0, sizes * np.exp(2j * np.pi * random.random(len(numbers)))], 2048)
    hertz = random.choice([50, 60]) * random.uniform(0.995, 1.005)
    return cycle[(np.arange(LENGTH) * (2048 * hertz / RATE)).astype(int) % 2048]


def music(random: Random) -> np.ndarray:
    """Chords of a plucked or held instrument, perhaps over a bass and drums."""
    numbers = np.arange(1, random.integers(3, 14))
    sizes = np.exp(random.uniform(0, 0.6) * random.normal(size=len(numbers))) / numbers ** random.uniform(0.6, 2)
    cycle = np.fft.irfft(np.r_[0, sizes * np.exp(2j * np.pi * random.random(len(numbers)))], 2048)
    beat, decay, key, drums = (
        int(between(random, 0.25, 2) * RATE),
        random.uniform(0, 5),
        random.uniform(46, 62),
        random.choice([0, 0, 2]),
    )
    times = np.arange(beat) / RATE
    shape = np.exp(-decay * times) * np.minimum(np.minimum(times, times[::-1]) / between(random, 0.002, 0.05), 1)
    bars = []
    for _ in range(4):
        steps = np.r_[random.choice([-24, -12, -12, 0]), 0, random.choice([3, 4, 5]), random.choice([7, 8, 9]), 12, 14]
        notes = key + random.integers(-4, 6) + steps[: random.integers(3, 7)]
        places = (2048 * 440 * 2 ** ((notes[:, None] - 69) / 12) * times).astype(int)
        chord = cycle[places % 2048].sum(axis=0) * shape
        bars.append(chord + drums * chord.std() * random.normal(size=beat) * np.exp(-40 * times))
    return np.resize(np.concatenate(bars), LENGTH)


def echo(random: Random) -> np.ndarray:
    decay = between(random, 0.15, 1.2)
    times = np.arange(int(0.8 * decay * RATE)) / RATE
    response = random.normal(size=len(times)) * 10 ** (-3 * times / decay) * (times > between(random, 0.001, 0.02))
    response[random.integers(20, 500, 6)] += random.normal(size=6) * random.uniform(0, 8)
    return response / np.linalg.norm(response) * 10 ** (-random.uniform(-3, 18) / 20)


def microphone(sound: np.ndarray, random: Random) -> np.ndarray:
    if random.random() < 0.35:
        thin = scipy.signal.butter(random.choice([1, 2, 4]), between(random, 70, 400), "high", fs=RATE, output="sos")
        sound = scipy.signal.sosfilt(thin, sound)
    return shaped(sound, random.choice([0, 0.25, 0.5]) * random.normal(size=9))


def scene(speakers: list[Speaker], random: Random) -> tuple[Voice, np.ndarray]:
    """And for each step the pitch of the voice's echo, where only that is heard, or else 0."""
    voice = talk(speakers, random)
    sound = microphone(voice.sound + knocks(voice.hertz, random) * (random.random() < 0.4), random)
    # The background is set against the softer of the voices.
    hertz = voice.hertz.copy()
    size = (
        np.sqrt(np.quantile(scipy.ndimage.uniform_filter1d(power(sound), 500)[hertz != 0], 0.3))
        if hertz.any()
        else sound.std()
    )
    background = np.zeros(LENGTH)
    for source, chance, nearest_db, farthest_db in [
        (noise, 0.45, 0, 30),
        (noise, 0.7, 30, 70),
        (hum, 0.3, 10, 40),
        (music, 0.22, 7, 25),
    ]:
        if random.random() < chance:
            other = source(random)
            background += other * size / other.std() * 10 ** (-random.uniform(nearest_db, farthest_db) / 20)

    tail = np.zeros(len(hertz))
    if random.random() < 0.45:
        response, voiced = echo(random), np.repeat(hertz != 0, STEP)
        ringing, rest = (scipy.signal.oaconvolve(sound * part, response)[:LENGTH] for part in (voiced, ~voiced))
        lead = power(ringing) / power(background + rest + sound * ~voiced)
        lead[power(ringing) < 1e-3 * size**2] *= 0.2
        hertz[(hertz > 0) & (power(sound) < 0.03 * power(ringing + rest))] = np.nan
        last = np.maximum.accumulate(np.where(hertz > 0, np.arange(len(hertz)), 0))
        tail = np.where((hertz == 0) & (lead > 3) & (power(ringing) > 1e-3 * size**2), np.nan_to_num(hertz[last]), 0)
        hertz[(hertz == 0) & (lead > 0.7)] = np.nan
        sound = sound + ringing + rest
    # Nobody could hear a voice that is this far under the background.
    hertz[(hertz > 0) & scipy.ndimage.binary_erosion(power(sound) < 0.05 * power(background), iterations=3)] = np.nan
    sound = sound + background
    if random.random() < 0.1:
        limit = abs(sound).max() * between(random, 0.1, 0.6)
        sound = np.tanh(sound / limit) * limit
    return Voice(0.5 * sound / abs(sound).max(), hertz), tail
