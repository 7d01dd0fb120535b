"""Two claims behind the engines: TIPW leaves no dual tones, and two phases model a period better than one."""

import argparse
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import soundfile
from scipy import linalg, signal

import product
from peers import Change
from report import table
from vowels import RATE, VOWELS

SHIFTS = (-12, -7, 7, 12)
ENGINES = ("tipw", "psola")
VOICES, VOICE_SECONDS = 4, 4
# The repetition is measured below 4 kHz, where real voices repeat.
TONE_RATE, TONE_ORDER = 8000, 10
MODEL_RATE, MODEL_ORDER = 16000, 18
PERIODS_PER_VOICE = 60
# A phase needs more equations than unknowns, or any model fits it exactly.
SHORTEST_PHASE = 2 * MODEL_ORDER + 2


def whitener(x: np.ndarray) -> np.ndarray:
    """The inverse filter that takes the formants out of x, and leaves its pulses."""
    x = x * np.hanning(len(x))
    r = np.correlate(x, x, "full")[len(x) - 1 : len(x) + TONE_ORDER]
    r[0] *= 1 + 1e-5
    return np.r_[1, -linalg.solve_toeplitz(r[:-1], r[1:])]


def repetition(x: np.ndarray, lag: float) -> float:
    """The normalised autocorrelation at a fractional lag, corrected for the window."""
    window, size = np.hanning(len(x)), 2 * len(x)
    power = np.abs(np.fft.fft([x * window, window], size)) ** 2
    ours, windows = power @ np.cos(2 * np.pi * np.fft.fftfreq(size) * lag) / power.sum(axis=1)
    return float(ours / windows)


def old_period(x: np.ndarray, y: np.ndarray, rate: int, frames: np.ndarray, shift: int) -> float:
    """How much the pulses of y repeat at the period of x, over frames of (time, pitch of x)."""
    x, y = (signal.resample_poly(z, TONE_RATE, rate) for z in (x, y))
    values = []
    for time, f0 in frames:
        period = TONE_RATE / f0
        start, stop = round(time * TONE_RATE - 4 * period), round(time * TONE_RATE + 4 * period)
        if start < 0 or stop > len(x):
            continue
        pulses = np.convolve(y[start:stop], whitener(x[start:stop]), "valid")
        # An octave up, the old period is two new ones: only what repeats better there than at one is left over.
        values.append(repetition(pulses, period) - (repetition(pulses, period / 2) if shift == 12 else 0))
    return float(np.mean(values))


def dual_tones(paths: list[Path]) -> None:
    vowels = [vowel for vowel in VOWELS if not vowel.vibrato]
    synthetic = [(v.samples(), RATE, np.array([(time, v.f0) for time in (0.3, 0.45, 0.6)])) for v in vowels]
    recorded = []
    for path in paths:
        x, rate = soundfile.read(path, always_2d=True)
        track = product.analyze(path, "--f0", ["--latency", "studio"])
        recorded.append((x[: VOICE_SECONDS * rate, 0], rate, track[track[:, 1] > 0][::3]))

    def row(sources: list[tuple[np.ndarray, int, np.ndarray]], make: Callable) -> dict[str, float]:
        def mean(shift: int) -> float:
            values = [old_period(x, make(n, x, r, Change(shift)), r, f, shift) for n, (x, r, f) in enumerate(sources)]
            return float(np.mean(values))

        return {f"{shift:+} st": mean(shift) for shift in SHIFTS}

    def engine(name: str) -> Callable:
        return lambda _, x, rate, change: product.render(x, rate, change, ["--latency", "studio", "--engine", name])

    def ideal(leak: float) -> Callable:
        def make(n: int, x: np.ndarray, _rate: int, change: Change) -> np.ndarray:
            y = vowels[n].harmonics(change, slice(None)).real.sum(axis=0)
            return y / y.std() + leak * x / x.std()

        return make

    # A true dual tone shows what the measure can see.
    makers = {"ideal": ideal(0), "ideal + source, -10 dB": ideal(10 ** (-10 / 20))} | {n: engine(n) for n in ENGINES}
    table("old period, vowels", {name: row(synthetic, make) for name, make in makers.items()})
    print("\nvoices:", ", ".join(path.name for path in paths))
    table("old period, voices", {name: row(recorded, engine(name)) for name in ENGINES})


def exponentials(y: np.ndarray, at: np.ndarray) -> np.ndarray:
    """Fits damped exponentials to y by backward prediction, and plays them at the sample numbers `at`."""
    order = min(MODEL_ORDER, len(y) // 2)
    rows = np.lib.stride_tricks.sliding_window_view(y, order + 1)
    roots = np.roots(np.r_[1, np.linalg.lstsq(rows[:, 1:], -rows[:, 0], rcond=1e-9)[0]]).astype(complex)
    # A true decay's root lies outside the circle, but noise moves most of them inside: all are kept, as decays.
    poles = np.where(np.abs(roots) > 1, 1 / roots, roots.conj())
    amplitudes = np.linalg.lstsq(poles ** np.arange(len(y))[:, None], y, rcond=None)[0]
    return (poles ** at[:, None] @ amplitudes).real


def transition(y: np.ndarray) -> int:
    """Where the error curves of models of the period's first and last thirds cross, between 20 and 60 % of it."""
    n, size = np.arange(len(y)), max(len(y) // 3, 3 * MODEL_ORDER // 2)
    curves = []
    for model in (exponentials(y[:size], n), exponentials(y[-size:], n - (len(y) - size))):
        error = (y - model) ** 2
        peaks = np.r_[0, signal.find_peaks(error)[0], len(y) - 1]
        curves.append(np.interp(n, peaks, error[peaks]) / error.sum())
    first, last = max(len(y) // 5, SHORTEST_PHASE), min(3 * len(y) // 5, len(y) - SHORTEST_PHASE)
    return next((k for k in range(first, last) if curves[0][k] > curves[1][k]), last)


def by_exponentials(x: np.ndarray, bounds: list[int]) -> np.ndarray:
    return np.concatenate([exponentials(x[a:b], np.arange(b - a)) for a, b in pairwise(bounds)])


def by_prediction(x: np.ndarray, bounds: list[int]) -> np.ndarray:
    """Covariance LPC for each phase, started from the true past and driven by one impulse of the best size."""
    played = x[bounds[0] - MODEL_ORDER : bounds[0]]
    for a, b in pairwise(bounds):
        rows = np.lib.stride_tricks.sliding_window_view(x[a - MODEL_ORDER : b], MODEL_ORDER + 1)[:, ::-1]
        inverse = np.r_[1, np.linalg.lstsq(rows[:, 1:], -rows[:, 0], rcond=None)[0]]
        y = signal.lfilter([1], inverse, np.zeros(b - a), zi=signal.lfiltic([1], inverse, played[::-1]))[0]
        if a == bounds[0]:
            response = signal.lfilter([1], inverse, signal.unit_impulse(b - a))
            y += response * (response @ (x[a:b] - y)) / (response @ response)
        played = np.r_[played, y]
    return played[MODEL_ORDER:]


def periods(path: Path) -> Iterator[tuple[np.ndarray, int, int]]:
    """Evenly chosen periods that are long enough for two phases: the recording, a start and a stop."""
    x, rate = soundfile.read(path, always_2d=True)
    x = signal.resample_poly(x[:, 0], MODEL_RATE, rate)
    marks = np.round(product.analyze(path, "--epochs", [])[:, 0] * MODEL_RATE).astype(int)
    spans = [
        (a, b)
        for a, b in pairwise(marks)
        if 2 * SHORTEST_PHASE <= b - a <= MODEL_RATE / 60 and a >= MODEL_ORDER and b <= len(x)
    ]
    for index in np.linspace(0, len(spans) - 1, min(len(spans), PERIODS_PER_VOICE)).astype(int):
        yield x, *spans[index]


def phases(paths: list[Path]) -> None:
    errors: dict[str, list[float]] = {}
    for x, start, stop in (period for path in paths for period in periods(path)):
        y = x[start:stop]
        for count, bounds in ((1, [start, stop]), (2, [start, start + transition(y), stop])):
            for name, model in (("exponentials", by_exponentials), ("LPC", by_prediction)):
                error = 10 * np.log10(np.sum((y - model(x, bounds)) ** 2) / np.sum(y**2))
                errors.setdefault(f"{count}-phase {name}", []).append(error)
    rows = {name: dict(zip(("25 %", "median", "75 %"), np.percentile(e, (25, 50, 75)))) for name, e in errors.items()}
    table(f"error, dB, {len(errors['1-phase LPC'])} periods", rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="engines", description=__doc__)
    parser.add_argument("what", nargs="+", choices=["tones", "phases"])
    parser.add_argument("--corpus", type=Path, default=Path("corpus"), help="a folder of recordings; see README.md")
    args = parser.parse_args()
    paths = sorted((args.corpus / "speech").iterdir())
    if "tones" in args.what:
        dual_tones(paths[:: max(1, len(paths) // VOICES)][:VOICES])
    if "phases" in args.what:
        phases(paths)


if __name__ == "__main__":
    main()
