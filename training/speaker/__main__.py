"""Trains the speaker's model on a folder of recordings, and writes its weights."""

import argparse
from pathlib import Path

import numpy as np

from . import tract
from .people import people_in
from .typical import KINDS, typical_of

OUTPUT = Path(__file__).resolve().parents[2] / "engine/model/speaker.f32"
# How many frames of each original recording give its tract.
MEASURED_FRAMES = 400


def model_bytes(weights: tract.Weights, people: list[tract.Person], random: np.random.Generator) -> bytes:
    """The network's layers, and then each kind's typical voice."""
    parts = [np.ravel(layer) for layer in (*weights[:-1], weights[-1][:-1])]
    for kind in KINDS:
        takes = [take for person in people if person.kind == kind for take in person.originals]
        places = [tract.found_place(weights, take.shape, MEASURED_FRAMES, random) for take in takes]
        typical = typical_of(takes, [tract.cm_of(place) for place in places])
        print(f"{kind}: {typical.hertz:.0f} Hz, {typical.cm:.1f} cm, fundamental {typical.fundamental_db:+.1f} dB")
        parts.append(np.hstack(typical))
    return np.concatenate(parts).astype("<f4").tobytes()


def main() -> None:
    parser = argparse.ArgumentParser(prog="train-speaker", description=__doc__)
    parser.add_argument("recordings", type=Path, help="a folder of WAV or FLAC files, each of one clean voice")
    parser.add_argument("kinds", type=Path, help="a table with tabs, whose columns are file and kind")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--pairs", type=int, default=12, help="pairs of changed takes of each recording")
    parser.add_argument("--steps", type=int, default=10000)
    parser.add_argument("--output", type=Path, default=OUTPUT)
    args = parser.parse_args()
    people = people_in(args.recordings, args.kinds, args.seed, args.pairs)
    for kind in KINDS:
        if not any(person.kind == kind for person in people):
            parser.error(f"{args.kinds} names no {kind} who speaks in {args.recordings}")
    random = np.random.default_rng(args.seed)
    weights = tract.train(people, args.steps, random)
    unfinished = args.output.with_suffix(".part")
    unfinished.write_bytes(model_bytes(weights, people, random))
    unfinished.replace(args.output)


if __name__ == "__main__":
    main()
