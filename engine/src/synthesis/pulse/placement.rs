//! One output pulse, and the window under which it is cut from the source.
//!
//! With time in hand, the window is two half-Hann windows of one length. Without, the first is shorter, so that the
//! pulse can be decided later, when more of the voice has been heard.

use crate::analysis::Bracket;
use crate::dsp::cosine::CosineTable;

/// Room before a pulse's window for what a fractional delay spreads there.
pub const LEAD_IN_SECONDS: f64 = 0.0002;

/// Times and lengths are in output samples.
pub struct Pulse {
    pub time: f64,
    pub period: f64,
    pub window: Window,
    /// How many source periods pass from one pulse to the next.
    pub stride: f32,
    /// The first of a run.
    pub first: bool,
    pub bracket: Bracket,
    /// Which of all voices it belongs to.
    pub voice: usize,
    pub gain: f32,
}

#[derive(Clone, Copy)]
pub struct Window {
    /// From the mark to the end: the shorter of the output period and the resampled source period.
    pub half: f64,
    /// From the start to the mark. It is not above `half`.
    pub rise: f64,
}

impl Window {
    /// The same rise, as far as it fits, with the end `half` samples after the mark.
    pub fn with_half(self, half: f64) -> Self {
        Self { half, rise: self.rise.min(half) }
    }

    /// Fills `weights`, in which the mark has index `before`.
    pub fn fill(self, cosine: CosineTable, weights: &mut [f32], before: usize) {
        if self.rise == self.half && weights.len() == 2 * before + 1 {
            return cosine.fill_symmetric(weights, self.half as f32);
        }
        cosine.fill(weights, before as f32, self.rise as f32, self.half as f32);
    }
}
