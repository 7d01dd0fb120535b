"""Trains the pitch tracker's model on a folder of recordings, and writes its weights."""

import argparse
import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path

import jax
import numpy as np
import optax

import labels
import model
from examples import FRAMES, Example, example
from voices import Speaker

ROOT = Path(__file__).resolve().parent.parent
BATCH, SPAN = 32, 64
# From random weights, and from ones that have been trained already.
LEARNING_RATE, RELEARNING_RATE = 0.008, 0.004
# A recording with less of a known pitch, in steps, teaches nothing.
LEAST_VOICED = 100


@cache
def speakers(folder: Path) -> list[Speaker]:
    kept = ROOT / "target/training/labels"
    kept.mkdir(parents=True, exist_ok=True)
    paths = sorted(path for path in folder.rglob("*") if path.suffix.lower() in (".wav", ".flac"))
    voices = [labels.load(path, kept) for path in paths]
    return [Speaker.of(voice) for voice in voices if np.sum(voice.hertz > 0) > LEAST_VOICED]


def make(folder: Path, program: Path, seed: int, number: int) -> Example:
    return example(speakers(folder), program, (seed, number))


def batches(examples: list[Example], random: np.random.Generator) -> Iterator[tuple[Example, np.ndarray]]:
    """Each row of a batch goes on where it was in the last, and is marked where it starts a scene."""
    chosen, places = random.integers(len(examples), size=BATCH), np.arange(BATCH) * SPAN % FRAMES
    while True:
        rows = [
            [part[place : place + SPAN] for part in examples[one]] for one, place in zip(chosen, places, strict=True)
        ]
        yield Example(*(np.stack(parts, axis=1) for parts in zip(*rows, strict=True))), places == 0
        places = (places + SPAN) % FRAMES
        chosen = np.where(places == 0, random.integers(len(examples), size=BATCH), chosen)


def train(examples: list[Example], steps: int, random: np.random.Generator, start: bytes | None) -> model.Weights:
    rate = RELEARNING_RATE if start else LEARNING_RATE
    schedule = optax.warmup_cosine_decay_schedule(0, rate, steps // 50, steps, rate / 200)
    optimiser = optax.chain(optax.clip_by_global_norm(1), optax.adamw(schedule, b2=0.99, weight_decay=0.003))

    @jax.jit
    def step(
        weights: model.Weights, moments: optax.OptState, state: model.State, batch: Example, starts: np.ndarray
    ) -> tuple[model.Weights, optax.OptState, model.State, jax.Array]:
        state = jax.tree.map(lambda new, old: jax.numpy.where(starts[:, None], new, old), model.start(BATCH), state)
        gradient, (state, wrong) = jax.grad(model.loss, has_aux=True)(weights, state, batch)
        changes, moments = optimiser.update(gradient, moments, weights)
        return jax.tree.map(jax.numpy.add, weights, changes), moments, state, wrong

    weights, state, errors = model.from_bytes(start) if start else model.initial(random), model.start(BATCH), []
    moments = optimiser.init(weights)
    for number, (batch, starts) in zip(range(1, steps + 1), batches(examples, random), strict=False):
        weights, moments, state, wrong = step(weights, moments, state, batch, starts)
        errors.append(np.asarray(wrong))
        if number % 1000 == 0:
            causal, hindsight = 100 * np.mean(errors[-1000:], axis=0)
            print(f"step {number}: {causal:.2f} % wrong at once, {hindsight:.2f} % with hindsight", flush=True)
    return weights


def main() -> None:
    parser = argparse.ArgumentParser(prog="train", description=__doc__)
    parser.add_argument("recordings", type=Path, help="a folder of WAV or FLAC files, each of one clean voice")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scenes", type=int, default=3000, help="of 8 seconds and 1 MB of memory each")
    parser.add_argument("--steps", type=int, default=40000)
    parser.add_argument("--start", type=Path, help="weights to go on from, in place of random ones")
    parser.add_argument("--output", type=Path, default=ROOT / "engine/model/tracker.f32")
    parser.add_argument(
        "--evidence", type=Path, default=ROOT / "target/release/examples/evidence", help=argparse.SUPPRESS
    )
    args = parser.parse_args()
    start = args.start.read_bytes() if args.start else None
    if not speakers(args.recordings):
        parser.error(f"{args.recordings} holds no WAV or FLAC file with a voice in it")
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("fork")) as pool:
        examples = list(
            pool.map(partial(make, args.recordings, args.evidence, args.seed), range(args.scenes), chunksize=8)
        )
    print(f"made {len(examples)} scenes", flush=True)
    weights = train(examples, args.steps, np.random.default_rng(args.seed), start)
    unfinished = args.output.with_suffix(".part")
    unfinished.write_bytes(model.to_bytes(weights))
    unfinished.replace(args.output)


if __name__ == "__main__":
    main()
