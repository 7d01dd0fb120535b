"""The network of engine/src/analysis/pitch/model.rs and the path of path.rs, in a form that can be differentiated."""

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from examples import CANDIDATE_FEATURES, CANDIDATES, FRAME_FEATURES, Example

WIDTH = 32
LEAP_OCTAVES = (0.02, 0.06, 0.2, 0.6, 1.5)
SUREST = 15
# Inputs and outputs, in the order of the file.
LAYERS = {
    "frame": (FRAME_FEATURES, WIDTH),
    "candidate": (CANDIDATE_FEATURES, WIDTH),
    "input": (WIDTH + FRAME_FEATURES, 3 * WIDTH),
    "recurrent": (WIDTH, 3 * WIDTH),
    "context": (WIDTH, WIDTH),
    "second": (WIDTH, WIDTH),
    "score": (0, WIDTH),
    "changes": (WIDTH, 3 + len(LEAP_OCTAVES)),
}
Weights = dict[str, Array]
# The recurrent state, and the newest frame's chances and octaves.
State = tuple[Array, Array, Array]


def initial(random: np.random.Generator) -> Weights:
    """Each layer has a row for each input, and last its biases."""
    layers = {
        name: np.r_[random.normal(0, max(rows, 1) ** -0.5, (rows, size)), np.zeros((1, size))]
        for name, (rows, size) in LAYERS.items()
    }
    layers["score"] = random.normal(0, WIDTH**-0.5, (1, WIDTH))
    layers["input"][-1, :WIDTH] = np.linspace(-12, 1, WIDTH)
    layers["changes"] *= 0.1
    layers["changes"][-1] = [0, -2, -2, 0, -0.5, -1, -1, -1]
    return {name: jnp.asarray(layer, jnp.float32) for name, layer in layers.items()}


def to_bytes(weights: Weights) -> bytes:
    return b"".join(np.asarray(weights[name], "<f4").tobytes() for name in LAYERS)


def from_bytes(data: bytes) -> Weights:
    shapes = [(rows + 1, size) for rows, size in LAYERS.values()]
    parts = np.split(np.frombuffer(data, "<f4"), np.cumsum([rows * size for rows, size in shapes])[:-1])
    return {name: jnp.asarray(part.reshape(shape)) for name, part, shape in zip(LAYERS, parts, shapes, strict=True)}


def start(batch: int) -> State:
    return (
        jnp.zeros((batch, WIDTH)),
        jnp.zeros((batch, CANDIDATES + 1)).at[:, -1].set(1),
        jnp.zeros((batch, CANDIDATES)),
    )


def apply(layer: Array, inputs: Array) -> Array:
    return (inputs.reshape(-1, inputs.shape[-1]) @ layer[:-1]).reshape(*inputs.shape[:-1], -1) + layer[-1]


def scores(weights: Weights, hidden: Array, batch: Example) -> tuple[Array, Array, Array]:
    """The last recurrent state, and the scores of the candidates and of the changes. Time is the first axis."""
    frame, exists = jnp.asarray(batch.frame, jnp.float32), jnp.asarray(batch.octaves > 0)
    responses = (
        apply(weights["candidate"], jnp.asarray(batch.candidates, jnp.float32))
        + apply(weights["frame"], frame)[:, :, None]
    )
    responses = jax.nn.relu(responses) * exists[..., None]

    def remember(hidden: Array, new: Array) -> tuple[Array, Array]:
        old = apply(weights["recurrent"], hidden)
        update, recall = jnp.split(0.5 + 0.5 * jax.nn.soft_sign((new + old)[:, : 2 * WIDTH]), 2, axis=1)
        hidden = hidden + update * (jax.nn.soft_sign(new[:, 2 * WIDTH :] + recall * old[:, 2 * WIDTH :]) - hidden)
        return hidden, hidden

    summary = jnp.concatenate([responses.max(axis=2), frame], axis=-1)
    hidden, states = jax.lax.scan(remember, hidden, apply(weights["input"], summary))
    second = jax.nn.relu(apply(weights["second"], responses) + apply(weights["context"], states)[:, :, None])
    return hidden, second @ weights["score"][0], apply(weights["changes"], states)


def chances(weights: Weights, state: State, batch: Example) -> tuple[State, Array, Array]:
    """Of each state: given the frames up to it, and given all."""

    def odds(score: Array) -> Array:
        return jnp.exp(jnp.clip(score, -SUREST, SUREST))

    def normal(values: Array) -> Array:
        return values / values.sum(axis=-1, keepdims=True) + 1e-12

    hidden, candidates, changes = scores(weights, state[0], batch)
    octaves = jnp.asarray(batch.octaves)
    own = jnp.concatenate([odds(candidates) * (octaves > 0), odds(changes[..., :1])], axis=-1)
    leaps = abs(jnp.concatenate([state[2][None], octaves[:-1]])[..., None] - octaves[:, :, None])
    parts = [jnp.minimum(leaps / most, 1) * changes[..., 3 + at, None, None] for at, most in enumerate(LEAP_OCTAVES)]
    moves = odds(jnp.asarray(sum(parts)))
    onset, release = (jnp.broadcast_to(odds(changes[..., at, None]), octaves.shape) for at in (1, 2))
    from_unvoiced = jnp.concatenate([onset, jnp.ones_like(onset[..., :1])], axis=-1)[:, :, None]
    moves = (
        jnp.concatenate([jnp.concatenate([moves, release[..., None]], axis=-1), from_unvoiced], axis=2)
        * own[:, :, None]
    )

    def forward(before: Array, move: Array) -> tuple[Array, Array]:
        after = normal((before[..., None] * move).sum(axis=1))
        return after, after

    def backward(after: Array, move: Array) -> tuple[Array, Array]:
        return normal((move * after[:, None]).sum(axis=2)), after

    last, causal = jax.lax.scan(forward, state[1], moves)
    _, future = jax.lax.scan(backward, jnp.ones_like(last), moves, reverse=True)
    return (hidden, last, octaves[-1]), causal, normal(causal * future)


def loss(weights: Weights, state: State, batch: Example) -> tuple[Array, tuple[State, Array]]:
    """And the next state, and the shares of wrong choices without and with hindsight."""
    state, *both = chances(weights, state, batch)
    weight = batch.weight / (batch.weight.sum() + 1)
    rights = [(chance * batch.right).sum(axis=-1) for chance in both]
    surprise = sum((-jnp.log(right + 1e-5) * weight).sum() for right in rights)
    return jnp.asarray(surprise), (state, jnp.array([((right < 0.5) * weight).sum() for right in rights]))
