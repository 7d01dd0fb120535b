"""Draws the spectrogram in docs/quality.md: `JUDGE_MAIN=tests/judge/picture.py tests/judge/judge`."""

import matplotlib.pyplot as plt
import soundfile

import product
from measures import resample
from peers import PEERS, Change

CHANGE = Change(-7)

voice, rate = soundfile.read("assets/voice.wav")
voice = voice[: 2 * rate].copy()
sounds = {"Input": voice, f"Epiglot at 40 ms, {CHANGE}": product.render(voice, rate, CHANGE, ["--latency", "studio"])}
for title, name in (("Praat", "praat"), ("WORLD", "world"), ("Rubber Band", "rubberband")):
    sounds[f"{title}, {CHANGE}"] = PEERS[name](voice, rate, CHANGE)

figure, axes = plt.subplots(len(sounds), figsize=(9, 10), sharex=True, layout="constrained")
for axis, (title, sound) in zip(axes, sounds.items()):
    axis.specgram(resample(sound, rate) + 1e-9, 640, 16000, noverlap=576, vmin=-105, vmax=-35, cmap="magma")
    axis.set(title=title, ylabel="Hz", ylim=(0, 5000))
axes[-1].set_xlabel("seconds")
figure.savefig("docs/images/peers.jpg", dpi=100)
