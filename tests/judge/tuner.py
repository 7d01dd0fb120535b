"""How near hard tuning brings real singing to its notes, how wide the double is, and a picture of a harmony.

Usage: JUDGE_MAIN=tests/judge/tuner.py tests/judge/judge PICTURE.png FOLDER...
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import parselmouth
import soundfile
from matplotlib.figure import Figure

from product import COMMAND

RAST = "Rast\n7\n9/8\n8192/6561\n4/3\n3/2\n27/16\n4096/2187\n2/1\n"
DEGREES = {"major": [0, 2, 4, 5, 7, 9, 11, 12], "scala": [0, 2.039, 3.844, 4.98, 7.02, 9.059, 10.863, 12]}
HEADROOM_DB = 8
PLOTTED_SECONDS = 6


def render(path: Path, flags: str, folder: Path) -> tuple[np.ndarray, int]:
    output = folder / "out.wav"
    command = [Path(COMMAND).resolve(), "render", path, output, f"--gain=-{HEADROOM_DB}"]
    subprocess.run([*command, *flags.split()], check=True, cwd=folder)
    return soundfile.read(output)


def notes(sound: np.ndarray, rate: int) -> tuple[np.ndarray, np.ndarray]:
    pitch = parselmouth.Sound(sound, rate).to_pitch_ac(0.01, 70, pitch_ceiling=1400)
    hertz = pitch.selected_array["frequency"]
    return pitch.xs()[hertz > 0], 69 + 12 * np.log2(hertz[hertz > 0] / 440)


def main(picture: str, *folders: str) -> None:
    scratch = Path(tempfile.mkdtemp())
    (scratch / "rast.scl").write_text(RAST)
    groups = {folder: sorted(Path(folder).resolve().iterdir()) for folder in folders}
    for folder, paths in groups.items():
        for latency in ("studio", "live"):
            for name, flags in (("major", "--scale major"), ("scala", "--scala rast.scl")):
                shares = []
                for path in paths:
                    sung = notes(*render(path, f"--preset hard-tune --latency {latency} {flags}", scratch))[1]
                    shares.append(100 * np.mean(np.abs(sung[:, None] % 12 - DEGREES[name]).min(1) < 0.25))
                print(f"{folder} {latency} {name}: {np.mean(shares):.1f} % within 25 cents, least {min(shares):.0f}")

    paths = [path for group in groups.values() for path in group]
    figure = Figure(figsize=(20, 2.5 * len(paths)), layout="tight")
    for path, row in zip(paths, figure.subplots(len(paths), 2, squeeze=False), strict=True):
        for follow, axes in zip(("off", "scale"), row, strict=True):
            flags = f"--stereo --latency studio --scale major --follow {follow} --harmony-1 2 --harmony-1-pan 100"
            sound, rate = render(path, flags, scratch)
            left, right = sound[: PLOTTED_SECONDS * rate].T
            for voice in (left, right - left):
                axes.plot(*notes(voice, rate), ".", markersize=3)
            axes.set_title(f"{path.name}, follow {follow}")
        doubled = render(path, "--stereo --double 100", scratch)[0]
        level = 20 * np.log10(doubled.mean(1).std() / soundfile.read(path)[0].std()) + HEADROOM_DB
        print(f"{path.name} doubled: correlation {np.corrcoef(doubled.T)[0, 1]:.2f}, mono sum {level:+.1f} dB")
    figure.savefig(picture, dpi=70)


main(*sys.argv[1:])
