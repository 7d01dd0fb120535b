"""Voices as they reach a microphone: one after another, in a room, over noise, hum or music."""

from collections.abc import Callable
from functools import partial

import numpy as np
import scipy.fft
import scipy.ndimage
import scipy.signal

from labels import RATE, STEP, Voice, power
from voices import HIGHEST_HZ, LOWEST_HZ, Random, Speaker, between, respeeded, resynthesised, wander

SECONDS = 8.3
LENGTH = round(SECONDS * RATE) // STEP * STEP
# The share of scenes that hold steady tones in place of voices, and the range of their root mean square.
TONE_SHARE, TONE_SIZES = 0.04, (0.04, 0.7)
# The share of scenes with music.
MUSIC_SHARE = 0.35
# The range of a scene's peak.
PEAKS = (0.02, 1.0)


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


def clip(speakers: list[Speaker], random: Random, has_music: bool) -> Voice:
    """At a peak power of 1."""
    speaker, kind = speakers[random.integers(len(speakers))], random.random()
    if kind < 0.08:
        steps = int(between(random, 40, 600))
        voice = Voice(resonant(steps * STEP, random, 800), np.zeros(steps))
    else:
        voice = respeeded(speaker.voice, random) if kind < 0.55 else resynthesised(speaker, random, has_music)
    # A made-up voice has its own ring already.
    is_pressed = kind < 0.55 and random.random() < 0.35 and np.any(voice.hertz > 0)
    sound = pressed(voice, random) if is_pressed else voice.sound
    if not is_pressed and random.random() < (0.3 if has_music else 0.12) and np.any(voice.hertz > 0):
        sound = mellow(voice)
    if random.random() < 0.12:
        sound = trilled(sound, random)
    return Voice(sound / np.sqrt(power(sound).max()), voice.hertz)


def pressed(voice: Voice, random: Random) -> np.ndarray:
    """As in a shout, one of the next harmonics stands far above the fundamental."""
    centre = np.median(voice.hertz[voice.hertz > 0]) * random.choice([2, 2, 2, 3, 4, 5]) * random.uniform(0.9, 1.1)
    if not 350 < centre < 2200:
        return voice.sound
    peak = scipy.signal.iirpeak(centre, between(random, 2, 10), fs=RATE)
    return voice.sound + between(random, 2, 15) * scipy.signal.lfilter(*peak, voice.sound)


def mellow(voice: Voice) -> np.ndarray:
    """As in a soft head voice, the fundamental stands far above the other harmonics."""
    cutoff = 1.1 * np.median(voice.hertz[voice.hertz > 0])
    return scipy.signal.sosfilt(scipy.signal.butter(3, cutoff, fs=RATE, output="sos"), voice.sound) + 0.03 * voice.sound


def trilled(sound: np.ndarray, random: Random) -> np.ndarray:
    """With rolled r's here and there."""
    taps = np.maximum(np.sin(2 * np.pi * random.uniform(20, 33) * np.arange(len(sound)) / RATE), 0) ** 2
    rolling = np.clip(3 * wander(random, len(sound), 0.3 * RATE) + random.uniform(-1, 3), 0, 1)
    return sound * (1 - random.uniform(0.6, 0.95) * rolling * taps)


def talk(speakers: list[Speaker], random: Random, has_music: bool) -> Voice:
    """Clips with pauses between them, or else scraps of any level that break in on one another."""
    sounds: list[np.ndarray] = []
    labels: list[np.ndarray] = []
    has_scraps = random.random() < 0.2
    while sum(map(len, sounds)) < LENGTH:
        voice = clip(speakers, random, has_music)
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


def music(random: Random, voice_hertz: np.ndarray) -> np.ndarray:
    """Chords of a plucked or held instrument, perhaps over a bass and drums. Most are in tune with the voice."""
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
    bars, suiting = [], random.choice([0, 0.8, 0.8])
    for start in range(0, LENGTH, beat):
        sung, root = voice_hertz[start // STEP : (start + beat) // STEP], key + random.integers(-4, 6)
        steps = np.r_[random.choice([-24, -12, -12, 0]), 0, random.choice([3, 4, 5]), random.choice([7, 8, 9]), 12, 14]
        if np.any(sung > 0) and random.random() < suiting:
            meant = 69 + 12 * np.log2(np.median(sung[sung > 0]) / 440) + random.normal(0, 0.3)
            root += (meant - random.choice([0, 0, *steps[2:4]]) - root + 6) % 12 - 6
        notes = root + steps[: random.integers(3, 7)]
        places = (2048 * 440 * 2 ** ((notes[:, None] - 69) / 12) * times).astype(int)
        chord = cycle[places % 2048].sum(axis=0) * shape
        bars.append(chord + drums * chord.std() * random.normal(size=beat) * np.exp(-40 * times))
    return np.concatenate(bars)[:LENGTH]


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


def steady_tones(random: Random) -> Voice:
    """Test tones and held notes of an instrument. They are told from hum by being loud."""
    steps, count = LENGTH // STEP, random.choice([1, 1, 2, 4])
    sounds, labels = [], []
    for length in np.diff(np.r_[0, np.sort(random.integers(1, steps, count - 1)), steps]):
        mains = random.choice([50, 60]) * random.choice([1, 1, 2, 3])
        hertz = random.choice([float(mains), between(random, LOWEST_HZ, 200), between(random, LOWEST_HZ, HIGHEST_HZ)])
        numbers = np.arange(1, min(random.choice([2, 2, 2, 4, 30]), 7000 // hertz + 1), random.choice([1, 1, 2]))
        phases = 2 * np.pi * (hertz * np.arange(length * STEP) / RATE + random.random())
        tone = (np.sin(numbers[:, None] * phases) / numbers[:, None] ** random.uniform(1, 2)).sum(axis=0)
        sounds += [np.sqrt(2) * tone * between(random, *TONE_SIZES)]
        labels += [np.full(length, hertz)]
    rest = int(random.integers(500)) if random.random() < 0.3 else 0
    sound = np.pad(np.concatenate(sounds), (rest * STEP, 0))[:LENGTH]
    floor = noise(random)
    floor *= random.choice([0, between(random, 1e-5, 1e-3)]) / floor.std()
    return Voice(sound + floor, np.pad(np.concatenate(labels), (rest, 0))[:steps])


def scene(speakers: list[Speaker], random: Random) -> tuple[Voice, np.ndarray]:
    """And for each step the pitch of the voice's echo, where only that is heard, or else 0."""
    if random.random() < TONE_SHARE:
        return steady_tones(random), np.zeros(LENGTH // STEP)
    has_music = random.random() < MUSIC_SHARE
    voice = talk(speakers, random, has_music)
    sound = microphone(voice.sound + knocks(voice.hertz, random) * (random.random() < 0.4), random)
    # The background is set against the softer of the voices.
    hertz = voice.hertz.copy()
    size = (
        np.sqrt(np.quantile(scipy.ndimage.uniform_filter1d(power(sound), 500)[hertz != 0], 0.3))
        if hertz.any()
        else sound.std()
    )
    background = np.zeros(LENGTH)
    sources: list[tuple[Callable[[Random], np.ndarray], float, float, float]] = [
        (noise, 0.45, 0, 30),
        (noise, 0.7, 30, 70),
        (hum, 0.3, 10, 40),
        (partial(music, voice_hertz=hertz), has_music, 7, 25),
    ]
    for source, chance, nearest_db, farthest_db in sources:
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
    return Voice(between(random, *PEAKS) * sound / abs(sound).max(), hertz), tail
