//! Scores each candidate, "unvoiced", and the changes between them, by a small causal network.
//!
//! One layer reads each candidate. A gated recurrent unit reads their strongest responses, and so remembers the voice
//! and the room. A second layer reads each candidate again in that light. `training/` makes the weights, in this file's
//! order.

use std::sync::LazyLock;

use pulp::{Arch, Simd, WithSimd};

use super::candidates::MOST_CANDIDATES;
use super::evidence::{CANDIDATE_FEATURES, Evidence, FRAME_FEATURES};
use crate::dsp::dense::{Layer, apply, layer, rectified, stored_values};
use crate::dsp::vector::dot;

/// The units in each hidden layer.
const WIDTH: usize = 32;
/// The knees of a leap's score, which is a sum of ramps: each grows with the leap up to its number of octaves.
pub const LEAP_OCTAVES: [f32; 5] = [0.02, 0.06, 0.2, 0.6, 1.5];

struct Weights {
    frame: Layer<WIDTH>,
    candidate: Layer<WIDTH>,
    /// The recurrent unit's layers for its input and for its state. Each gives two gates and a new state.
    input: Layer<{ 3 * WIDTH }>,
    recurrent: Layer<{ 3 * WIDTH }>,
    context: Layer<WIDTH>,
    second: Layer<WIDTH>,
    /// A layer of biases alone, which are the weights of the second layer's units in a candidate's score.
    score: Layer<WIDTH>,
    /// From the state to the scores for "unvoiced", the onset, the release and the leaps.
    changes: Layer<8>,
}

static WEIGHTS: LazyLock<Weights> = LazyLock::new(|| {
    let values = &mut stored_values(include_bytes!("../../../model/tracker.f32"));
    Weights {
        frame: layer(values, FRAME_FEATURES),
        candidate: layer(values, CANDIDATE_FEATURES),
        input: layer(values, WIDTH + FRAME_FEATURES),
        recurrent: layer(values, WIDTH),
        context: layer(values, WIDTH),
        second: layer(values, WIDTH),
        score: layer(values, 0),
        changes: layer(values, WIDTH),
    }
});

/// The network's scores for one frame, as logarithms of odds.
pub struct Scores {
    pub candidates: [f32; MOST_CANDIDATES],
    pub unvoiced: f32,
    /// The scores for the start and the end of voicing.
    pub onset: f32,
    pub release: f32,
    /// The full height of the ramp for each of [`LEAP_OCTAVES`].
    pub leaps: [f32; 5],
}

pub struct Model {
    weights: &'static Weights,
    state: [f32; WIDTH],
}

impl Model {
    pub fn new() -> Self {
        Self { weights: &WEIGHTS, state: [0.0; WIDTH] }
    }

    pub fn reset(&mut self) {
        self.state.fill(0.0);
    }

    pub fn process(&mut self, evidence: &Evidence) -> Scores {
        Arch::new().dispatch(Step { model: self, evidence })
    }
}

/// One frame's pass through the network, compiled for each instruction set.
struct Step<'a> {
    model: &'a mut Model,
    evidence: &'a Evidence,
}

impl WithSimd for Step<'_> {
    type Output = Scores;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Scores {
        let (Model { weights, state }, evidence) = (self.model, self.evidence);
        let frame = apply::<S, _>(&weights.frame, &evidence.frame, [0.0; WIDTH]);
        let mut responses = [[0.0; WIDTH]; MOST_CANDIDATES];
        let mut summary = [0.0; WIDTH + FRAME_FEATURES];
        for (response, candidate) in responses.iter_mut().zip(&evidence.candidates) {
            *response = rectified(apply::<S, _>(&weights.candidate, &candidate.features, frame));
            for (most, value) in summary.iter_mut().zip(*response) {
                *most = if value > *most { value } else { *most };
            }
        }
        summary[WIDTH..].copy_from_slice(&evidence.frame);

        let new = apply::<S, _>(&weights.input, &summary, [0.0; 3 * WIDTH]);
        let old = apply::<S, _>(&weights.recurrent, state, [0.0; 3 * WIDTH]);
        for (unit, state) in state.iter_mut().enumerate() {
            let update = 0.5 + 0.5 * softsign(new[unit] + old[unit]);
            let recall = 0.5 + 0.5 * softsign(new[WIDTH + unit] + old[WIDTH + unit]);
            *state += update * (softsign(new[2 * WIDTH + unit] + recall * old[2 * WIDTH + unit]) - *state);
        }

        let context = apply::<S, _>(&weights.context, state, [0.0; WIDTH]);
        let mut candidates = [0.0; MOST_CANDIDATES];
        for (score, response) in candidates.iter_mut().zip(&responses).take(evidence.candidates.len()) {
            *score = dot(&rectified(apply::<S, _>(&weights.second, response, context)), &weights.score[0]);
        }
        let [unvoiced, onset, release, leaps @ ..] = apply::<S, _>(&weights.changes, state, [0.0; 8]);
        Scores { candidates, unvoiced, onset, release, leaps }
    }
}

#[inline(always)]
fn softsign(value: f32) -> f32 {
    value / (1.0 + value.abs())
}
