"""The network that scores each length of tract, as in `engine/src/analysis/tract`, and its training.

One small network reads the envelope once for each length, slid along by that length. Nobody has measured the
speakers' tracts, so each starts at that of its kind, and moves to what the network finds in all of its takes.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import optax

from .takes import POINTS, POINTS_PER_OCTAVE, Take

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
BATCH_TAKES, BATCH_FRAMES, LEARNING_RATE, ROUNDS = 20, 32, 0.004, 8

Weights = list[jax.Array]


class Person(NamedTuple):
    kind: str
    # The takes of all their recordings, and of those the unchanged ones.
    takes: list[Take]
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


def loss(weights: Weights, shapes: np.ndarray, places: np.ndarray) -> jax.Array:
    """Each frame must find the length, and so must all frames of a take together."""
    found, right = scores(weights, shapes), jax.nn.softmax(-0.5 * (jnp.arange(LENGTHS) - places[:, None]) ** 2)
    together = jax.nn.log_softmax(SHARPNESS * found.mean(axis=1))
    return -((found.mean(axis=1) + together) * right).sum(axis=1).mean()


def found_place(weights: Weights, takes: list[Take], frames: int, random: np.random.Generator) -> float:
    """The speaker's own length, from this many `frames` of each take."""
    places = []
    for take in takes:
        mean = np.asarray(scores(weights, take.shape[np.resize(random.permutation(len(take.shape)), frames)])).mean(0)
        chances = np.exp(SHARPNESS * (mean - mean.max()))
        places.append(chances @ np.arange(LENGTHS) / chances.sum() - POINTS_PER_OCTAVE * take.shortening)
    return float(np.mean(places))


def relabelled(weights: Weights, people: list[Person], random: np.random.Generator) -> np.ndarray:
    kinds = np.array([person.kind for person in people])
    places = np.array([found_place(weights, person.takes, 48, random) for person in people])
    for kind in sorted(set(kinds) - {""}):
        places[kinds == kind] += (1 - OWN_SHARE) * (places[kinds == kind].mean() - places[kinds == kind])
    return places + place_of(START_CM["man"]) - places[kinds == "man"].mean()


def train(people: list[Person], steps: int, random: np.random.Generator) -> Weights:
    schedule = optax.warmup_cosine_decay_schedule(0, LEARNING_RATE, steps // 50, steps, LEARNING_RATE / 100)
    optimiser = optax.chain(optax.clip_by_global_norm(1), optax.adamw(schedule, b2=0.99, weight_decay=0.02))

    @jax.jit
    def step(
        weights: Weights, moments: optax.OptState, shapes: np.ndarray, places: np.ndarray
    ) -> tuple[Weights, optax.OptState, jax.Array]:
        value, gradient = jax.value_and_grad(loss)(weights, shapes, places)
        changes, moments = optimiser.update(gradient, moments, weights)
        return jax.tree.map(jnp.add, weights, changes), moments, value

    weights = [
        jnp.asarray(np.r_[random.normal(0, inputs**-0.5, (inputs, outputs)), np.zeros((1, outputs))], jnp.float32)
        for inputs, outputs in zip(WIDTHS, WIDTHS[1:], strict=False)
    ]
    moments, own = optimiser.init(weights), np.array([place_of(START_CM[person.kind]) for person in people])
    for number in range(ROUNDS):
        losses = []
        for _ in range(steps // ROUNDS):
            chosen = random.integers(len(people), size=BATCH_TAKES)
            takes = [people[one].takes[random.integers(len(people[one].takes))] for one in chosen]
            shapes = np.stack([take.shape[random.integers(len(take.shape), size=BATCH_FRAMES)] for take in takes])
            places = own[chosen] + [POINTS_PER_OCTAVE * take.shortening for take in takes]
            weights, moments, value = step(weights, moments, shapes, places)
            losses.append(float(value))
        own = relabelled(weights, people, random)
        means = {kind: cm_of(own[[person.kind == kind for person in people]].mean()) for kind in ("woman", "child")}
        print(f"round {number + 1}: loss {np.mean(losses):.3f},", *(f"{k} {cm:.1f} cm" for k, cm in means.items()))
    return weights
