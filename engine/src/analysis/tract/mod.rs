//! How well each length of vocal tract explains one envelope.
//!
//! A shorter tract slides the envelope up the axis of pitch, and changes nothing else. So one small network, which
//! knows how vowels look at a standard length, reads the envelope once for each length, slid back by that length. Its
//! answer follows a change of size by construction, and needs no formants to be found. One vowel says little: the
//! scores are meant to be averaged over a phrase.
//!
//! `training/speaker` makes the weights. It trains on voices at other pitches and through other lines, so that neither
//! counts.

mod shape;

use std::sync::LazyLock;

use pulp::{Arch, Simd, WithSimd};

pub use self::shape::Shape;
use super::envelope::{Envelope, POINTS_PER_OCTAVE};
use crate::dsp::dense::{Layer, apply, layer, rectified, stored_values};
use crate::dsp::vector::dot;

/// How many lengths are scored. Each is one point of the envelope, or 3 %, shorter than the one before.
pub const LENGTHS: usize = 36;
const LONGEST_CM: f32 = 25.0;
/// The lowest point that is read for the longest tract. For a man's, that is 260 Hz.
const FIRST_POINT: usize = 36;
/// How many points of the detail and of the outline are read, and how far apart. They reach past the fourth formant.
const DETAIL_TAPS: usize = 48;
const DETAIL_STEP_POINTS: usize = 2;
const OUTLINE_TAPS: usize = 12;
const OUTLINE_STEP_POINTS: usize = 8;
const INPUTS: usize = DETAIL_TAPS + OUTLINE_TAPS;
/// The units in the two hidden layers.
const FIRST_WIDTH: usize = 96;
const SECOND_WIDTH: usize = 48;

/// The speaker's model: this network, and then what [`stored_after_network`] gives.
static MODEL: &[u8] = include_bytes!("../../../model/speaker.f32");

struct Weights {
    first: Layer<FIRST_WIDTH>,
    second: Layer<SECOND_WIDTH>,
    /// A layer of biases alone, which are the weights of the second layer's units in the score.
    score: Layer<SECOND_WIDTH>,
}

static WEIGHTS: LazyLock<Weights> = LazyLock::new(|| {
    let values = &mut stored_values(MODEL);
    Weights { first: layer(values, INPUTS), second: layer(values, FIRST_WIDTH), score: layer(values, 0) }
});

/// The numbers of the speaker's model that are no part of the network.
pub fn stored_after_network() -> impl Iterator<Item = f32> {
    stored_values(MODEL).skip((INPUTS + 1) * FIRST_WIDTH + (FIRST_WIDTH + 2) * SECOND_WIDTH)
}

/// The centimetres of the length with this number, which may be fractional.
pub fn cm_at(place: f32) -> f32 {
    LONGEST_CM * (-place / POINTS_PER_OCTAVE).exp2()
}

/// The fractional number of this length.
pub fn place_at(cm: f32) -> f32 {
    POINTS_PER_OCTAVE * (LONGEST_CM / cm).log2()
}

#[derive(Clone, Copy)]
pub struct TractModel(&'static Weights);

impl TractModel {
    pub fn new() -> Self {
        Self(&WEIGHTS)
    }

    /// The logarithm of each length's odds. Only their differences have a meaning.
    pub fn scores(self, envelope: &Envelope) -> [f32; LENGTHS] {
        Arch::new().dispatch(Pass { weights: self.0, shape: Shape::of(envelope) })
    }
}

/// One envelope's passes through the network, compiled for each instruction set.
struct Pass {
    weights: &'static Weights,
    shape: Shape,
}

impl WithSimd for Pass {
    type Output = [f32; LENGTHS];

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> [f32; LENGTHS] {
        let (mut scores, mut inputs) = ([0.0; LENGTHS], [0.0; INPUTS]);
        for (start, score) in (FIRST_POINT..).zip(&mut scores) {
            let detail = self.shape.detail[start..].iter().step_by(DETAIL_STEP_POINTS).take(DETAIL_TAPS);
            let outline = self.shape.outline[start..].iter().step_by(OUTLINE_STEP_POINTS);
            inputs.iter_mut().zip(detail.chain(outline)).for_each(|(input, value)| *input = *value);
            let first = rectified(apply::<S, _>(&self.weights.first, &inputs, [0.0; FIRST_WIDTH]));
            let second = rectified(apply::<S, _>(&self.weights.second, &first, [0.0; SECOND_WIDTH]));
            *score = dot(&second, &self.weights.score[0]);
        }
        scores
    }
}
