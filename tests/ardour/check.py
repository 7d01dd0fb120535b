"""Ardour scans the VST3, plays a voice through it with Pitch automated, saves, reloads and exports the same sound.
Then it does a producer's job on the Take page: see notes.py."""

import argparse
import shutil
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import notes
import numpy as np
import parselmouth
import soundfile
from rig import HERE, RATE, ardour, import_voice, make_home, until_it_lives

import report
from measures import cents, resample, sample

ROOT = HERE.parent.parent
# Semitones at shares of the voice's length: unchanged, a rise, held, a fall, held.
PITCH = [(0.0, 0), (0.25, 0), (0.4, 7), (0.55, 7), (0.75, -5), (1.0, -5)]


def pitch_error_cents(dry: np.ndarray, wet: np.ndarray) -> float:
    """The median distance from the automation, in the stretch between two of its points where that is greatest."""
    sounds = [parselmouth.Sound(sound.astype(float), RATE) for sound in (dry, wet)]
    # Praat makes octave errors unless it is held to the speaker's range.
    rough = sounds[0].to_pitch(0.01, 50, 900).selected_array["frequency"]
    floor, ceiling = np.percentile(rough[rough > 0], [25, 75]) * [0.75, 1.5]
    lowest, highest = (2 ** (pick(semitones for _, semitones in PITCH) / 12) for pick in (min, max))
    before, after = (
        sounds[0].to_pitch(0.01, floor, ceiling),
        sounds[1].to_pitch(0.01, floor * lowest, ceiling * highest),
    )
    hertz = before.selected_array["frequency"]
    shifted = sample(after.xs(), after.selected_array["frequency"], before.xs())
    shares, semitones = np.array(PITCH).T
    share = before.xs() * RATE / len(dry)
    errors = cents(shifted, hertz * 2 ** (np.interp(share, shares, semitones) / 12))
    stretches = [errors[(hertz > 0) & (start <= share) & (share < end)] for start, end in pairwise(shares)]
    return max(np.median(stretch) for stretch in stretches if len(stretch))


def error_db(sound: np.ndarray, reference: np.ndarray) -> float:
    return 10 * np.log10(np.sum((sound - reference) ** 2) / np.sum(reference**2) + 1e-30)


def play_and_reload(environment: dict[str, str], session: Path, channels: list[np.ndarray]) -> None:
    common = session, RATE, len(channels)
    points = [number for share, semitones in PITCH for number in (share * len(channels[0]) / RATE, semitones)]

    def work() -> None:
        shutil.rmtree(session, ignore_errors=True)
        ardour(environment, "create", *common)
        import_voice(session, channels)
        ardour(environment, "play", *common, *points)
        ardour(environment, "reload", *common)

    until_it_lives(work)


def check_track(environment: dict[str, str], session: Path, channels: list[np.ndarray]) -> None:
    play_and_reload(environment, session, channels)
    played, reloaded = (soundfile.read(session / f"{name}.wav")[0] for name in ("play", "reload"))
    # A mono track is panned to the middle, 3 dB down on each side.
    dry = np.stack(channels if len(channels) == 2 else [channels[0] / np.sqrt(2)] * 2, axis=1)
    off_pitch = max(pitch_error_cents(dry[:, side], played[:, side]) for side in (0, 1))
    level = np.abs(10 * np.log10(np.sum(played**2, axis=0) / np.sum(dry**2, axis=0))).max()
    report.bar(f"{session.name} track, distance from the automated pitch, cents", off_pitch, at_most=50)
    report.bar(f"{session.name} track, change of level, dB", level, at_most=1)
    report.bar(f"{session.name} track, difference after reloading, dB", error_db(reloaded, played), at_most=-90)


def read_voice(path: Path) -> np.ndarray:
    samples, rate = soundfile.read(path, dtype="float32", always_2d=True)
    return resample(samples[:, 0], rate, RATE)


def main() -> None:
    parser = argparse.ArgumentParser(prog="tests/ardour/run", description=__doc__)
    parser.add_argument("voice", type=Path, nargs="?", default=ROOT / "assets" / "voice.wav")
    parser.add_argument("--song", type=Path, help="singing, to tune by hand; without it, the voice is used")
    parser.add_argument("--bundle", type=Path, default=ROOT / "target" / "bundled" / "Epiglot.vst3")
    arguments = parser.parse_args()
    if not arguments.bundle.is_dir():
        sys.exit(f"{arguments.bundle} is missing: run cargo xtask bundle")
    voice = read_voice(arguments.voice)
    with tempfile.TemporaryDirectory() as scratch:
        environment = make_home(Path(scratch), arguments.bundle)
        for name, channels in {"mono": [voice], "stereo": [voice, voice / 2]}.items():
            check_track(environment, Path(scratch) / name, channels)
        notes.check_song(environment, Path(scratch) / "song", read_voice(arguments.song or arguments.voice))
        notes.check_question(environment, Path(scratch) / "question", voice)
        notes.check_old_song(environment, Path(scratch) / "old", voice)
    report.finish()


if __name__ == "__main__":
    main()
