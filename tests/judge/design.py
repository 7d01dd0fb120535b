"""Measures the controls that design a voice: single formants, the four qualities, Target, and `match`.

Usage: JUDGE_MAIN=tests/judge/design.py tests/judge/judge CORPUS [vowels] [formants] [qualities] [target] [match]
"""

import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from itertools import permutations
from pathlib import Path

import numpy as np
import parselmouth
import soundfile
from parselmouth.praat import call
from scipy.signal import welch

import measures
import product
from peers import Change
from vowels import FORMANTS, RATE, Vowel

Sound = tuple[np.ndarray, int]
MOVES = [(number, semitones) for number in range(3) for semitones in (3, -3)]
STEPS = (0, 10, 25, 50, 75, 100)
SECONDS = 6


def render(sound: Sound, flags: str, pitch: float = 0, tract: float = 1) -> Sound:
    return product.render(*sound, Change(pitch=pitch, tract=tract), flags.split()), sound[1]


def voices(folder: Path, seconds: int = SECONDS) -> Iterator[Sound]:
    for path in sorted(folder.iterdir()):
        if path.suffix in (".wav", ".flac"):
            x, rate = soundfile.read(path)
            yield 0.25 * x[: seconds * rate] / np.abs(x).max(), rate


def ticks(sound: Sound) -> np.ndarray:
    return np.arange(0.05, len(sound[0]) / sound[1] - 0.05, 0.01)


def pitch(sound: Sound, floor: float = 60) -> np.ndarray:
    return measures.pitch(*sound, ticks(sound), floor, 700)


def usual(sound: Sound) -> float:
    hertz = pitch(sound)
    return float(np.median(hertz[hertz > 0]))


def semitones(hertz: np.ndarray | float, against: np.ndarray | float) -> np.ndarray:
    return 12 * np.log2(hertz / against)


def formants(sound: Sound, times: np.ndarray, ceiling: float) -> np.ndarray:
    found = parselmouth.Sound(*sound).to_formant_burg(0.01, 5, ceiling)
    return np.array([[found.get_value_at_time(number, time) for number in (1, 2, 3)] for time in times])


def sharp_formants(sound: Sound) -> np.ndarray:
    """Of a steady vowel. Praat spends a spare pole on the source's slope, which is too wide for a formant."""
    found = parselmouth.Sound(*sound).to_formant_burg(0.01, 6, 5500)
    poles = [
        (
            call(found, "Get quantile", number, 0.3, 0.7, "hertz", 0.5),
            call(found, "Get quantile of bandwidth", number, 0.3, 0.7, "hertz", 0.5),
        )
        for number in range(1, 7)
    ]
    return np.array([hertz for hertz, width in poles if width < 500][:3])


def vowel_formants(_corpus: Path) -> None:
    """Against Praat's reading of a vowel that was made so, as it reads a low formant up to two semitones high."""
    for latency in ("offline", "live"):
        errors = []
        for name in "aiu":
            for f0 in (97.3, 131.7, 188.1):
                for number, move in MOVES:
                    made = f"{name} F{number + 1} {move:+}"
                    FORMANTS[made] = tuple(FORMANTS[name] * 2 ** (move * np.eye(5)[number] / 12))
                    flags = f"--formant-{number + 1} {move} --latency {latency}"
                    moved = sharp_formants(render((Vowel(name, f0).samples(), RATE), flags))
                    error = semitones(moved, sharp_formants((Vowel(made, f0).samples(), RATE)))
                    errors.append(np.abs(error).max())
                    if errors[-1] > 0.8:
                        print(f"  {made} at {f0} Hz: off by {error.round(2)} st")
        print(f"vowels {latency}: {np.mean(errors):.2f} st on average, {max(errors):.2f} at most")


def speech_formants(corpus: Path) -> None:
    rows: dict[tuple[int, int], list[list[float]]] = {move: [] for move in MOVES}
    for sound in voices(corpus / "speech"):
        hertz, ceiling = pitch(sound), 5500 if usual(sound) > 160 else 5000
        times = ticks(sound)[hertz > 0]
        before = formants(sound, times, ceiling)
        kept = np.mean(measures.cents(pitch(render(sound, "", pitch=0.01)), hertz)[hertz > 0] < 50)
        for number, move in MOVES:
            moved = render(sound, f"--formant-{number + 1} {move}")
            hits = np.mean(measures.cents(pitch(moved), hertz)[hertz > 0] < 50)
            shifts = np.nanmedian(semitones(formants(moved, times, ceiling), before), axis=0)
            rows[number, move].append([*shifts, 100 * (hits - kept), 20 * np.log10(moved[0].std() / sound[0].std())])
    for (number, move), found in rows.items():
        *shifts, hits, level = np.mean(found, axis=0)
        worst = np.abs(np.array(found)[:, :3] - move * np.eye(3)[number]).max()
        print(
            f"F{number + 1} {move:+}: {np.round(shifts, 2)} st, worst {worst:.2f} off; pitch% {hits:+.1f}, {level:+.2f} dB"
        )


def tilt(sound: Sound, _source: Sound) -> float:
    hertz, power = welch(*sound, nperseg=1024)
    return float(10 * np.log10(power[(hertz > 1000) & (hertz < 5000)].sum() / power[hertz < 1000].sum()))


def harmonicity(sound: Sound, source: Sound) -> float:
    times = ticks(source)[pitch(source) > 0]
    return float(np.mean(measures.harmonicity(measures.resample(*sound), times, 60)))


def jitter(sound: Sound, source: Sound) -> float:
    pulses = call(parselmouth.Sound(*sound), "To PointProcess (periodic, cc)", 0.65 * usual(source), 600)
    return 100 * call(pulses, "Get jitter (local)", 0, 0, 1e-4, 0.02, 1.3)


def fry(sound: Sound, source: Sound) -> float:
    """The share of the voice that has left its pitch for a much lower one, or for none."""
    before = pitch(source, 40)
    return float(100 * np.mean(pitch(sound, 40)[before > 0] < 0.75 * before[before > 0]))


def qualities(corpus: Path) -> None:
    sounds = list(voices(corpus / "speech"))
    for flag, measure in (("effort", tilt), ("breathiness", harmonicity), ("roughness", jitter), ("creak", fry)):
        steps = (-100, -50, -10, 0, 10, 50, 100) if flag == "effort" else STEPS
        for latency in ("offline", "studio"):
            made = [[render(sound, f"--{flag} {step} --latency {latency}") for sound in sounds] for step in steps]
            found = [np.mean([measure(*pair) for pair in zip(row, sounds, strict=True)]) for row in made]
            levels = [
                20 * np.log10(y.std() / x.std()) for row in made for (y, _), (x, _) in zip(row, sounds, strict=True)
            ]
            print(
                f"{flag} {latency} {steps}: {measure.__name__} {np.round(found, 1)}, level within {np.abs(levels).max():.2f} dB"
            )


def target(corpus: Path) -> None:
    for latency in ("offline", "studio", "live"):
        made = [render(sound, f"--target 210 --latency {latency}") for sound in voices(corpus / "speech", 60)]
        errors = np.abs([semitones(usual(sound), 210) for sound in made])
        print(f"target {latency}: off by {errors.mean():.2f} st on average, {errors.max():.2f} at most")


def matched(me: Sound, them: Sound) -> tuple[Sound, dict[str, float]]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("me.wav", "them.wav", "voice.toml")]
        soundfile.write(paths[0], *me, "FLOAT")
        soundfile.write(paths[1], *them, "FLOAT")
        subprocess.run([product.COMMAND, "match", *paths], check=True, capture_output=True)
        subprocess.run([product.COMMAND, "render", paths[0], paths[1], "--overwrite", "--preset", paths[2]], check=True)
        return soundfile.read(paths[1]), tomllib.loads(paths[2].read_text())


def envelope(sound: Sound) -> np.ndarray:
    hertz = pitch(sound)
    found = measures.envelope_db(measures.resample(*sound), hertz, ticks(sound), np.geomspace(200, 5000, 60))
    mean = found[hertz > 0].mean(axis=0)
    return mean - mean.mean()


def match(corpus: Path) -> None:
    errors = []
    for sound in voices(corpus / "speech", 20):
        own = matched(sound, sound)[1]
        for tract in (0.85, 0.95, 1.15):
            found = matched(sound, render(sound, "", pitch=4, tract=tract))[1]
            ratio, shift = found["target-tract"] / own["target-tract"], semitones(found["target"], own["target"])
            errors.append([100 * (ratio / tract - 1), shift - 4])
            if abs(errors[-1][0]) > 4 or abs(errors[-1][1]) > 0.5:
                print(f"  {usual(sound):.0f} Hz, tract {tract}: off by {np.round(errors[-1], 2)}")
    print("match to itself: tract within {:.1f} %, pitch within {:.2f} st".format(*np.abs(errors).max(axis=0)))
    rows = []
    speakers = [list(voices(corpus / "pairs" / name, 20)) for name in ("arctic_a0001", "arctic_a0009", "vctk_003")]
    for me, them in (pair for group in speakers for pair in permutations(group, 2)):
        result, goal = matched(me, them)[0], (usual(them), envelope(them))
        rows.append([[abs(semitones(usual(one), goal[0])), np.std(envelope(one) - goal[1])] for one in (me, result)])
    before, after = np.swapaxes(rows, 0, 1)
    for column, name in enumerate(("pitch, st", "envelope, dB")):
        nearer = np.sum(after[:, column] < before[:, column])
        print(
            f"{name}: {before[:, column].mean():.2f} to {after[:, column].mean():.2f}, nearer in {nearer} of {len(rows)}"
        )


CHECKS = {
    "vowels": vowel_formants,
    "formants": speech_formants,
    "qualities": qualities,
    "target": target,
    "match": match,
}

if __name__ == "__main__":
    for check in sys.argv[2:] or CHECKS:
        CHECKS[check](Path(sys.argv[1]))
