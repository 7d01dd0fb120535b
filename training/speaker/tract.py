"""The network that scores each length of tract, as in `engine/src/analysis/tract`, and its training.

One small network reads the envelope once for each length, slid along by that length. Nobody has measured the
speakers' tracts, so each starts at that of its kind, and moves to what the network finds in all of its takes.
"""

from itertools import pairwise
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import optax

from .takes import POINTS, POINTS_PER_OCTAVE, Pair, Take

LENGTHS, LONGEST_CM, FIRST_POINT = 36, 25.0, 36
DETAIL_TAPS, DETAIL_STEP, OUTLINE_TAPS, OUTLINE_STEP = 48, 2, 12, 8
WIDTHS = (DETAIL_TAPS + OUTLINE_TAPS, 96, 48, 1)
# For each length, the places in a take's shape that the network reads.
TAPS = (
    FIRST_POINT
    + np.arange(LENGTHS)[:, None]
    + np.r_[DETAIL_STEP * np.arange(DETAIL_TAPS), POINTS + OUTLINE_STEP * np.arange(OUTLINE_TAPS)]
)
# The factor on a take's mean scores before they are taken as the logarithms of odds.
SHARPNESS = 6.0
# The lengths at which the speakers start. The men's mean stays, and so sets the scale.
START_CM = {"man": 17.0, "woman": 14.6, "child": 13.0, "": 14.6}
# The share of a speaker's distance from their kind that is believed.
OWN_SHARE = 0.85
# The loss for a pair whose two lengths lie one step apart, and the rounds before it counts. From the start, it would
# teach the network to find one length in everything.
PAIR_WEIGHT, UNPAIRED_ROUNDS = 0.25, 2
BATCH_PAIRS, BATCH_FRAMES, LEARNING_RATE, ROUNDS = 12, 28, 0.004, 8

Weights = list[jax.Array]


class Person(NamedTuple):
    kind: str
    # The changed takes of all their recordings, and the recordings as they are.
    pairs: list[Pair]
    originals: list[Take]


def place_of(cm: float) -> float:
    """The fractional number of a length."""
    return POINTS_PER_OCTAVE * float(np.log2(LONGEST_CM / cm))


def cm_of(place: float) -> float:
    return LONGEST_CM * 2 ** (-place / POINTS_PER_OCTAVE)


@jax.jit
def scores(weights: Weights, shapes: np.ndarray) -> jax.Array:
    """For each frame, the logarithm of each length's chance. A layer's last row is its biases."""
    values = jnp.asarray(shapes, jnp.float32)[..., TAPS].reshape(-1, WIDTHS[0])
    for layer in weights[:-1]:
        values = jax.nn.relu(values @ layer[:-1] + layer[-1])
    return jax.nn.log_softmax((values @ weights[-1][:-1]).reshape(*shapes.shape[:-1], LENGTHS))


def loss(weights: Weights, shapes: np.ndarray, places: np.ndarray, pair_weight: float) -> jax.Array:
    """Each frame must find the length, and so must all frames of a take. A pair's two takes must find the same."""
    found = scores(weights, shapes).mean(axis=2)
    right = jax.nn.softmax(-0.5 * (jnp.arange(LENGTHS) - places[:, None, None]) ** 2)
    together = jax.nn.log_softmax(SHARPNESS * found)
    good, poor = (jnp.exp(together) @ jnp.arange(LENGTHS)).T
    return -((found + together) * right).sum(axis=2).mean() + pair_weight * 2 * optax.huber_loss(good, poor).mean()


def found_place(weights: Weights, shapes: np.ndarray, frames: int, random: np.random.Generator) -> float:
    """The length in this many `frames` of a take's `shapes`."""
    mean = np.asarray(scores(weights, shapes[np.resize(random.permutation(len(shapes)), frames)])).mean(0)
    chances = np.exp(SHARPNESS * (mean - mean.max()))
    return float(chances @ np.arange(LENGTHS) / chances.sum())


def own_place(weights: Weights, person: Person, random: np.random.Generator) -> float:
    """The speaker's length through any line, without the change of speed."""
    places = [found_place(weights, pair.shapes[1], 48, random) for pair in person.pairs]
    return float(np.mean(places) - POINTS_PER_OCTAVE * np.mean([pair.shortening for pair in person.pairs]))


def relabelled(weights: Weights, people: list[Person], random: np.random.Generator) -> np.ndarray:
    kinds = np.array([person.kind for person in people])
    places = np.array([own_place(weights, person, random) for person in people])
    for kind in sorted(set(kinds) - {""}):
        places[kinds == kind] += (1 - OWN_SHARE) * (places[kinds == kind].mean() - places[kinds == kind])
    return places + place_of(START_CM["man"]) - places[kinds == "man"].mean()


def train(people: list[Person], steps: int, random: np.random.Generator) -> Weights:
    schedule = optax.warmup_cosine_decay_schedule(0, LEARNING_RATE, steps // 50, steps, LEARNING_RATE / 100)
    optimiser = optax.chain(optax.clip_by_global_norm(1), optax.adamw(schedule, b2=0.99, weight_decay=0.02))

    @jax.jit
    def step(
        weights: Weights, moments: optax.OptState, shapes: np.ndarray, places: np.ndarray, pair_weight: float
    ) -> tuple[Weights, optax.OptState, jax.Array]:
        value, gradient = jax.value_and_grad(loss)(weights, shapes, places, pair_weight)
        changes, moments = optimiser.update(gradient, moments, weights)
        return jax.tree.map(jnp.add, weights, changes), moments, value

    weights = [
        jnp.asarray(np.r_[random.normal(0, inputs**-0.5, (inputs, outputs)), np.zeros((1, outputs))], jnp.float32)
        for inputs, outputs in pairwise(WIDTHS)
    ]
    moments, own = optimiser.init(weights), np.array([place_of(START_CM[person.kind]) for person in people])
    for number in range(ROUNDS):
        losses = []
        for _ in range(steps // ROUNDS):
            chosen = random.integers(len(people), size=BATCH_PAIRS)
            pairs = [people[one].pairs[random.integers(len(people[one].pairs))] for one in chosen]
            shapes = np.stack([both[:, random.integers(both.shape[1], size=BATCH_FRAMES)] for both, _ in pairs])
            places = own[chosen] + [POINTS_PER_OCTAVE * pair.shortening for pair in pairs]
            weights, moments, value = step(weights, moments, shapes, places, PAIR_WEIGHT * (number >= UNPAIRED_ROUNDS))
            losses.append(float(value))
        own = relabelled(weights, people, random)
        means = {kind: cm_of(own[[person.kind == kind for person in people]].mean()) for kind in ("woman", "child")}
        print(f"round {number + 1}: loss {np.mean(losses):.3f},", *(f"{k} {cm:.1f} cm" for k, cm in means.items()))
    return weights
