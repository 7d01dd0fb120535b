"""The speaker's model and the voices that suit anyone: JUDGE_MAIN=tests/judge/speakers.py tests/judge/judge tract match"""

import argparse
import re
import subprocess
import tempfile
import tomllib
from pathlib import Path

import numpy as np
import scipy.signal
import soundfile

import natural
import product
import report
from measures import resample
from quality import remember
from report import bar, table

RATE = 16000
# Woman and Man as release 0.2 had them.
RELEASED = {
    "woman": ["--target", 210, "--tract", 0.88, "--effort", -15, "--breathiness", 8],
    "man": ["--target", 110, "--tract", 1.12, "--effort", 15],
}
TRANSCRIBER = """
import sys, soundfile, torch, transformers
torch.set_grad_enabled(False)
transformers.logging.set_verbosity_error()
processor = transformers.WhisperProcessor.from_pretrained(sys.argv[1])
model = transformers.WhisperForConditionalGeneration.from_pretrained(sys.argv[1]).eval()
for first in range(2, len(sys.argv), 8):
    sounds = [soundfile.read(path)[0] for path in sys.argv[first : first + 8]]
    heard = processor(sounds, sampling_rate=16000, return_tensors="pt").input_features
    for text in processor.batch_decode(model.generate(heard, language="en", max_new_tokens=80), skip_special_tokens=True):
        print("text", text.replace("\\n", " "))
"""


def over_a_telephone(x: np.ndarray) -> np.ndarray:
    band = scipy.signal.sosfilt(scipy.signal.butter(4, (300, 3400), "band", fs=RATE, output="sos"), x)
    return resample(resample(band, RATE, RATE // 2), RATE // 2)


def in_noise(x: np.ndarray) -> np.ndarray:
    """White noise, 15 dB down."""
    return x + np.random.default_rng(1).normal(size=len(x)) * x.std() * 10 ** (-15 / 20)


def answer(command: str, *sounds: np.ndarray) -> str:
    """What `epiglot learn` prints of one sound, or the preset that `epiglot match` makes of two."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{index}.wav") for index in range(len(sounds))]
        for path, sound in zip(paths, sounds):
            soundfile.write(path, sound, RATE, "FLOAT")
        preset = [Path(folder, "match.toml")] if command == "match" else []
        done = subprocess.run([product.COMMAND, command, *paths, *preset], check=True, capture_output=True, text=True)
        return preset[0].read_text() if preset else done.stdout


def tract_cm(x: np.ndarray) -> float:
    return float(re.search(r"--usual-tract=(\S+)", answer("learn", x))[1])


def summary(name: str, rows: dict[str, list[float]]) -> None:
    table(
        name, {row: {"mean": np.mean(np.abs(values)), "worst": np.max(np.abs(values))} for row, values in rows.items()}
    )


def tract(readers: list[np.ndarray]) -> None:
    own = np.array([tract_cm(x) for x in readers])

    def errors(change, speed=1.0):
        return 100 * (np.array([tract_cm(change(x)) for x in readers]) * speed / own - 1)

    speeds = {
        f"at speed {speed}": errors(lambda x, speed=speed: resample(x, round(RATE * speed), RATE), speed)
        for speed in (0.85, 0.92, 1.08, 1.15)
    }
    lines = {"telephone": errors(over_a_telephone), "noise": errors(in_noise)}
    summary("error of the measured tract, %", speeds | lines)
    bar("the tract follows a change of speed within, %", np.abs(list(speeds.values())).max(), at_most=3)
    bar("a line moves the tract by, %", np.abs(list(lines.values())).max(), at_most=4)


def match(readers: list[np.ndarray]) -> None:
    """Each voice is matched to itself over a line, so its target is the one that the clean voice has."""
    rows = {}
    for name, line in (("telephone", over_a_telephone), ("noise", in_noise)):
        found = [tomllib.loads(answer("match", x, line(x))) for x in readers]
        rows[f"{name}: tract, %"] = [100 * (one["target-tract"] / tract_cm(x) - 1) for one, x in zip(found, readers)]
        rows[f"{name}: effort"] = [one.get("effort", 0) for one in found]
    summary("a voice matched to itself", rows)
    for name, values in rows.items():
        bar(name, np.abs(values).max(), at_most=6 if "tract" in name else 10)


def naturalness(readers: list[np.ndarray], options: list[str]) -> None:
    clips = [x[RATE // 2 :][: natural.SECONDS * RATE] for x in readers]
    before = natural.scores(clips).mean()
    for name, released in RELEASED.items():
        now, then = (
            natural.scores([product.run(x, RATE, *flags, *options) for x in clips]).mean() - before
            for flags in (["--preset", name], released)
        )
        bar(f"Distill-MOS change of {name}, against the values of 0.2", now, at_least=then)


@remember
def transcripts(model: str, sounds: list[np.ndarray]) -> list[list[str]]:
    python = natural.torch_python()
    subprocess.run([python, "-m", "pip", "install", "--quiet", "transformers"], check=True, capture_output=True)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{index}.wav") for index in range(len(sounds))]
        for path, sound in zip(paths, sounds):
            soundfile.write(path, sound, RATE, "FLOAT")
        lines = subprocess.check_output([python, "-c", TRANSCRIBER, model, *paths], text=True).splitlines()
    return [re.findall(r"[a-z0-9']+", line.lower())[1:] for line in lines if line.startswith("text")]


def edit_distance(truth: list[str], heard: list[str]) -> int:
    row = list(range(len(heard) + 1))
    for word in truth:
        above, row = row, [row[0] + 1]
        for index, other in enumerate(heard):
            row.append(min(above[index] + (word != other), above[index + 1] + 1, row[-1] + 1))
    return row[-1]


def words(readers: list[np.ndarray], options: list[str]) -> None:
    truths = transcripts("openai/whisper-small", readers)

    def wrong(sounds):
        return 100 * sum(map(edit_distance, truths, transcripts("openai/whisper-base", sounds))) / sum(map(len, truths))

    before = wrong(readers)
    for name in RELEASED:
        after = wrong([product.run(x, RATE, "--preset", name, *options) for x in readers])
        bar(f"words wrong after {name}, from {before:.1f} %", after, at_most=before + 3)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("what", nargs="+", choices=["tract", "match", "natural", "words"])
parser.add_argument("--latency", default="studio", choices=["instant", "live", "studio", "offline"])
parser.add_argument("--corpus", type=Path, default=Path("corpus"))
args = parser.parse_args()
voices = [soundfile.read(path)[0] for path in sorted((args.corpus / "kinds/readers").iterdir())]
for what in args.what:
    if what in ("tract", "match"):
        {"tract": tract, "match": match}[what](voices)
    else:
        {"natural": naturalness, "words": words}[what](voices, ["--latency", args.latency])
report.finish()
