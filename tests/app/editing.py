"""Whole jobs on a recording in the app's real window, with no sound server. What they export is measured."""

import argparse
import itertools
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import librosa
import numpy as np
import parselmouth
import soundfile
from parselmouth.praat import call
from rig import level_db
from server import RATE, Server, wait_for
from studio import FIT_ALL, PLOT_X, STRESS, WORDS_Y, Studio

import report
from measures import cents, pitch, resample
from transplants import TRACKS, correlation, transplant

ROOT = Path(__file__).resolve().parent.parent.parent
APP, COMMAND = (ROOT / "target" / "release" / name for name in ("epiglot-standalone", "epiglot"))
BUILD = "cargo xtask standalone --version && cargo build --release -p epiglot -p epiglot-offline --bins --example align"
VOICE_FILE = ROOT / "assets" / "voice.wav"
VOICE, VOICE_RATE = soundfile.read(VOICE_FILE)
# The first sentence of the demo voice, with model-made labels.
LINE_SECONDS = 2.5
WORDS = {"One": (0.2, 0.53), "voice": (0.53, 0.95), "can": (0.95, 1.22), "be": (1.22, 1.35), "many": (1.35, 1.65)}
STRESSED = "voice"
FITTED_SECONDS = 3
LONG_FIT_RATIO = 11 / 12
TITLE = "Scene 4, take 2"
HOP_SECONDS = 0.002
# The double strays from its lead by up to so much, this often.
STRAY_SECONDS, STRAY_HZ = 0.08, 0.35
DOUBLE_CENTS = 45
# Praat stretches voiceless sound at random.
DOUBLE_SEED = 1
PITCH_RANGE_HZ = (90, 450)


def matching_times(one: np.ndarray, other: np.ndarray, times: np.ndarray) -> np.ndarray:
    """When `other` says what `one` says at these times, by dynamic time warping of their spectra."""
    hop = round(HOP_SECONDS * VOICE_RATE)
    spectra = [librosa.feature.mfcc(y=x, sr=VOICE_RATE, n_fft=512, hop_length=hop, n_mfcc=13) for x in (one, other)]
    path = librosa.sequence.dtw(*spectra)[1][::-1] * hop / VOICE_RATE
    return np.interp(times, path[:, 0], path[:, 1])


def hertz(sound: np.ndarray, times: np.ndarray) -> np.ndarray:
    return pitch(sound, VOICE_RATE, times, *PITCH_RANGE_HZ)


def word_changes(before: np.ndarray, after: np.ndarray, span: tuple[float, float]) -> tuple[float, float]:
    """How many semitones higher the most raised quarter of a word is, at least, and how many decibels louder all is."""
    times = np.arange(*span, 0.01)
    moved = matching_times(before, after, times)
    old, new = hertz(before, times), hertz(after, moved)
    both = (old > 0) & (new > 0)
    parts = [x[round(at[0] * VOICE_RATE) : round(at[-1] * VOICE_RATE)] for x, at in ((before, times), (after, moved))]
    return np.percentile(12 * np.log2(new[both] / old[both]), 75), level_db(parts[1]) - level_db(parts[0])


def strayed(lead: np.ndarray) -> np.ndarray:
    """A double, made by Praat: sharp, and now early and now late."""
    parselmouth.praat.run(f"random_initializeWithSeedUnsafelyButPredictably({DOUBLE_SEED})")
    manipulation = call(parselmouth.Sound(lead, VOICE_RATE), "To Manipulation", 0.01, *PITCH_RANGE_HZ)
    melody, pace = (call(manipulation, f"Extract {kind} tier") for kind in ("pitch", "duration"))
    seconds, turn = len(lead) / VOICE_RATE, 2 * np.pi * STRAY_HZ
    call(melody, "Multiply frequencies", 0, seconds, 2 ** (DOUBLE_CENTS / 1200))
    for at in np.arange(0, seconds, 0.1):
        call(pace, "Add point", at, 1 + STRAY_SECONDS * turn * np.cos(turn * at))
    call([manipulation, melody], "Replace pitch tier")
    call([manipulation, pace], "Replace duration tier")
    return call(manipulation, "Get resynthesis (overlap-add)").values[0]


def strays(double: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far a double is from the demo voice wherever that is voiced, in milliseconds and in cents."""
    times = np.arange(0, len(VOICE) / VOICE_RATE, 0.01)
    times = times[hertz(VOICE, times) > 0]
    distance = cents(hertz(VOICE, times), hertz(double, times))
    return 1000 * np.abs(matching_times(VOICE, double, times) - times), distance[np.isfinite(distance)]


def check_against_render(recording: Path, export: Path) -> None:
    again = export.with_name(f"rendered {export.name}")
    subprocess.run([COMMAND, "render", recording, again, "--preset", f"{recording}.epiglot.toml"], check=True)
    report.bar("the export is the render's file, byte for byte", export.read_bytes() == again.read_bytes(), at_least=1)


def a_line(studio: Studio, folder: Path) -> None:
    line, path = VOICE[: round(LINE_SECONDS * VOICE_RATE)], folder / "line.wav"
    with soundfile.SoundFile(path, "w", VOICE_RATE, 1, "PCM_24") as file:
        file.title = TITLE
        file.write(line)
    path.with_suffix(".txt").write_text("".join(f"{start}\t{end}\t{word}\n" for word, (start, end) in WORDS.items()))
    original = path.read_bytes()
    with studio.opened(APP, path):
        studio.click((round(np.interp(np.mean(WORDS[STRESSED]), [0, LINE_SECONDS], PLOT_X)), WORDS_Y))
        studio.click(STRESS)
        studio.fill(FIT_ALL, FITTED_SECONDS)
        export = studio.export(folder / "fitted.wav")
    with soundfile.SoundFile(export) as file:
        report.bar("format and title are kept", (file.subtype, file.title) == ("PCM_24", TITLE), at_least=1)
        result = file.read()
    report.bar("error in the length, samples", abs(len(result) - FITTED_SECONDS * VOICE_RATE), at_most=0)
    changes = {word: word_changes(line, result, span) for word, span in WORDS.items()}
    semitones, decibels = changes.pop(STRESSED)
    report.bar("the stressed word is higher, semitones", semitones, at_least=1.5)
    report.bar("the stressed word is louder, dB", decibels, at_least=1.5)
    semitones, decibels = np.abs(list(changes.values())).max(axis=0)
    report.bar("the most that another word has moved, semitones", semitones, at_most=0.3)
    report.bar("the most that another word has moved, dB", decibels, at_most=1)
    report.bar("the recording is as it was", path.read_bytes() == original, at_least=1)
    check_against_render(path, export)


def a_double(studio: Studio, folder: Path) -> None:
    double, path = strayed(VOICE), folder / "double.wav"
    soundfile.write(path, double, VOICE_RATE)
    with studio.opened(APP, path):
        studio.align(VOICE_FILE, takes_melody=True)
        export = studio.export(folder / "tight.wav")
    old_ms, old_cents = strays(double)
    report.bar("the double was off by a median of, ms", np.median(old_ms), at_least=40)
    report.bar("the double was off by a median of, cents", np.median(old_cents), at_least=40)
    as_in_a_song = transplant(path, VOICE_FILE, ["--align", "song"])[0].values[0]
    for way, result in (("in the window", soundfile.read(export)[0]), ("in the plugin's way", as_in_a_song)):
        new_ms, new_cents = strays(result)
        report.bar(f"aligned {way}, median, ms", np.median(new_ms), at_most=4)
        report.bar(f"aligned {way}, 95th percentile, ms", np.percentile(new_ms, 95), at_most=15)
        report.bar(f"aligned {way}, median, cents", np.median(new_cents), at_most=15)
    check_against_render(path, export)


def a_crash_and_a_quit(studio: Studio, folder: Path) -> None:
    path, edits = Path(shutil.copy(VOICE_FILE, folder)), folder / "voice.wav.epiglot.toml"
    with studio.opened(APP, path):
        studio.fill(FIT_ALL, FITTED_SECONDS)
        time.sleep(2)
    with studio.opened(APP, path) as app:
        studio.close("Escape")
        report.bar("quitting with unsaved edits asks", not wait_for(lambda: app.poll() is not None, 1), at_least=1)
        studio.close("Return")
        report.bar("the first answer saves and quits", wait_for(lambda: app.poll() == 0) and edits.exists(), at_least=1)
    with studio.opened(APP, path):
        seconds = soundfile.info(studio.export(folder / "after.wav")).duration
    report.bar("an edit made 2 s before a crash is kept", seconds == FITTED_SECONDS, at_least=1)


def long_recordings(studio: Studio, folder: Path) -> None:
    voice = resample(VOICE, VOICE_RATE, RATE).astype("f4")
    for minutes in (10, 60):
        path, edits = folder / f"{minutes}.wav", folder / f"{minutes}.wav.epiglot.toml"
        soundfile.write(path, np.resize(voice, minutes * 60 * RATE)[:, None] * np.float32([1, 0.8]), RATE)
        start, wanted = time.monotonic(), round(minutes * 60 * LONG_FIT_RATIO)
        with studio.opened(APP, path, seconds=0):
            # Ctrl+S does nothing until the recording is ready.
            assert wait_for(lambda edits=edits: studio.run("xdotool", "key", "ctrl+s") or edits.exists(), 10 * minutes)
            report.bar(f"{minutes} minutes of stereo are ready in, s", time.monotonic() - start, at_most=minutes)
            studio.fill(FIT_ALL, wanted)
            length = soundfile.info(studio.export(folder / f"{minutes} out.wav", 20 * minutes)).duration
        # The engine reads Duration to six decimals.
        report.bar("error in their fitted length, millionths", 1e6 * abs(length - wanted) / (minutes * 60), at_most=0.5)


def readings(studio: Studio, folder: Path, pairs: Path) -> None:
    """Every two readings of a sentence, aligned in the window and by `epiglot transplant`."""
    sentences = [sorted(sentence.glob("*.wav")) for sentence in sorted(pairs.resolve().iterdir())]
    rows = []
    for index, (voice, guide) in enumerate(pair for takes in sentences for pair in itertools.permutations(takes, 2)):
        with studio.opened(APP, shutil.copyfile(voice, folder / f"{index}.wav"), seconds=1):
            studio.align(guide, takes_melody=True)
            export = studio.export(folder / f"{index} out.wav")
        model = parselmouth.Sound(str(guide))
        results, times = (parselmouth.Sound(str(export)), transplant(voice, guide, [])[0]), model.to_pitch(0.01).xs()
        rows.append([[correlation(track(one, times), track(model, times)) for track in TRACKS] for one in results])
    for track, (aligned, transplanted) in zip(TRACKS, np.median(rows, axis=0).T.round(2), strict=True):
        report.bar(f"{len(rows)} pairs, median correlation of {track.__name__}", aligned, at_least=transplanted)


def main() -> None:
    parser = argparse.ArgumentParser(prog="tests/app/edit", description=__doc__)
    parser.add_argument("--pairs", type=Path, help="a folder of sentences, each a folder with a WAV file a speaker")
    parser.add_argument("--only", default="", help="runs the scenes whose names hold this")
    arguments = parser.parse_args()
    if not all(path.is_file() for path in (APP, COMMAND, COMMAND.parent / "examples" / "align")):
        sys.exit(f"Build first: {BUILD}")
    scenes = [(scene, []) for scene in (a_line, a_double, a_crash_and_a_quit, long_recordings)]
    for scene, more in scenes + [(readings, [arguments.pairs])] * bool(arguments.pairs):
        if arguments.only in scene.__name__:
            print(scene.__name__.replace("_", " "))
            with tempfile.TemporaryDirectory() as scratch:
                # The server is never started: it gives the app a home in which there is none.
                studio = Studio(Server("none", Path(scratch), Path()))
                with studio.running():
                    scene(studio, Path(scratch), *more)
    report.finish()


if __name__ == "__main__":
    main()
