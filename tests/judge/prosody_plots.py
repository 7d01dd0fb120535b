"""Draws the plots in docs/prosody.md: `JUDGE_MAIN=tests/judge/prosody_plots.py tests/judge/judge`."""

import io
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import parselmouth
from PIL import Image

from prosody import render, track

VOICE = Path("assets/voice.wav")
SECONDS = 4.2
# Panels by picture. A panel is a list of commands' flags, in which @ stands for the folder of the files below.
PICTURES = {
    "intonation": [["--intonation 0", "--intonation 200"], ["--intonation 0 --centre 150"]],
    "fujisaki": [["--intonation 0 --centre 200 --phrase 6"], ["--accent 4"]],
    "curves": [["--preset @rise-fall.toml"], ["--pitch-tier @zigzag.csv"], ["--duration-tier @slowing.csv"]],
    "scale": [
        [f"--follow scale --scale pentatonic --keep-detail {detail}" for detail in (0, 100)],
        ["--follow scale --scale pentatonic --amount 50"],
    ],
    "follow": [[f"--midi @tune.mid --glide {glide}" for glide in (0, 200)], ["--follow right"]],
    "vibrato": [
        ["--intonation 0 --centre 200 --vibrato 1 --vibrato-rate 5"],
        ["--intonation 0 --centre 200 --vibrato 1 --vibrato-rate 5 --irregularity 100"],
    ],
    "leveling": [["--leveling 100"]],
}
RISE_FALL = """version = 1
intonation = 0
centre = 200
[curves.pitch]
timebase = "phrase"
points = [{ time = 0, value = 0, shape = "eased" }, { time = 0.4, value = 7, shape = "eased" },
    { time = 0.9, value = -2 }, { time = 2, value = -5 }]
"""


def write_files(folder: Path) -> None:
    (folder / "rise-fall.toml").write_text(RISE_FALL)
    (folder / "zigzag.csv").write_text("0,150\n1,300\n2,150\n3,300\n4,150\n")
    (folder / "slowing.csv").write_text("0,0.5\n4,1.5\n")
    notes = b"".join(bytes([0, 0x90, key, 90, 96, 0x80, key, 0]) for key in (55, 59, 62, 59, 55, 57, 60, 64, 55))
    events = notes + b"\0\xff\x2f\0"
    (folder / "tune.mid").write_bytes(b"MThd\0\0\0\6\0\0\0\1\0\x60MTrk" + len(events).to_bytes(4, "big") + events)
    voice = parselmouth.Sound(str(VOICE))
    phase = np.cumsum(200 * 2 ** (0.4 * np.sin(np.pi * voice.xs()))) / voice.sampling_frequency
    guide = sum(0.15 * np.sin(2 * np.pi * harmonic * phase) / harmonic for harmonic in range(1, 12))
    parselmouth.Sound([voice.values[0], guide], voice.sampling_frequency).save(str(folder / "guided.wav"), "WAV")


def level(sound: parselmouth.Sound) -> tuple[np.ndarray, np.ndarray]:
    intensity = sound.to_intensity(100, 0.01)
    return intensity.xs(), intensity.values[0]


def draw(name: str, panels: list[list[str]], folder: Path) -> None:
    measure = level if name == "leveling" else track
    figure, axes = plt.subplots(len(panels), figsize=(8, 0.4 + 2 * len(panels)), squeeze=False, layout="constrained")
    for axis, panel in zip(axes[:, 0], panels):
        axis.plot(*measure(render(VOICE, [])), color="0.7", label="input")
        for flags in panel:
            source = folder / "guided.wav" if "right" in flags else VOICE
            sound = render(source, [flag.replace("@", f"{folder}/") for flag in flags.split()])
            axis.plot(*measure(sound.extract_channel(1)), label=flags.replace("@", ""))
        if measure is level:
            axis.set(ylabel="dB", ylim=(35, 85))
        else:
            ticks = [100, 150, 200, 300, 400]
            axis.set(ylabel="Hz", yscale="log", ylim=(85, 480), yticks=ticks, yticklabels=ticks)
            axis.minorticks_off()
        axis.set_xlim(0, SECONDS)
        axis.legend(loc="lower left", bbox_to_anchor=(0, 0.98), ncols=3, fontsize=7, frameon=False)
    axes[-1, 0].set_xlabel("seconds")
    picture = io.BytesIO()
    figure.savefig(picture, dpi=90)
    Image.open(picture).convert("RGB").quantize(48).save(f"docs/images/prosody-{name}.png", optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder))
        for name, panels in PICTURES.items():
            draw(name, panels, Path(folder))


if __name__ == "__main__":
    main()
