//! One output pulse, and the window under which it is cut from the source.
//!
//! With time in hand, the window is two half-Hann windows of one length. Without, the first is shorter, so that the
//! pulse can be decided later, when more of the voice has been heard.

use crate::analysis::Bracket;
use crate::dsp::cosine::CosineTable;

/// Room before a pulse's window for what a fractional delay spreads there.
pub const LEAD_IN_SECONDS: f64 = 0.0002;
/// A window's rise is shortened until this many source periods after the pulse's place have been heard.
const AWAITED_PERIODS: f64 = 1.2;
/// A shortened rise still lasts this long. A quicker one is more up to date, and splashes between the harmonics.
const SHORT_RISE_SECONDS: f64 = 0.0027;
/// A rise keeps at least this share of the window's half, which in a low voice is more than `SHORT_RISE_SECONDS`.
const LOW_VOICE_RISE_SHARE: f64 = 0.5;
/// A rise may shrink to this share of the window's half, even where that is less than `SHORT_RISE_SECONDS`.
const HIGH_VOICE_RISE_SHARE: f64 = 0.75;

/// One output pulse, as the clock has placed it. Times and lengths are in output samples.
pub struct Pulse {
    /// The time of the pulse's mark.
    pub time: f64,
    pub period: f64,
    pub window: Window,
    /// How many source periods pass from one pulse to the next.
    pub stride: f32,
    /// Whether this is the first pulse that is made for its run.
    pub first: bool,
    /// The pulse's place among the source's marks.
    pub bracket: Bracket,
    /// The number of the pulse's voice, among all voices.
    pub voice: usize,
    pub gain: f32,
}

#[derive(Clone, Copy)]
pub struct Window {
    /// The length from the mark to the end: as a rule, the shorter of the output period and the resampled source
    /// period.
    pub half: f64,
    /// The length from the start to the mark. It is not above `half`.
    pub rise: f64,
}

impl Window {
    /// A window that falls over `half` samples, and rises over as many as a `look_ahead` of so many samples allows.
    pub fn new(half: f64, source_period: f64, look_ahead: f64, rate: f64) -> Self {
        let least = (SHORT_RISE_SECONDS * rate).min(HIGH_VOICE_RISE_SHARE * half).max(LOW_VOICE_RISE_SHARE * half);
        Self { half, rise: (look_ahead - AWAITED_PERIODS * source_period).max(least).min(half) }
    }

    /// A window that ends `half` samples after the mark, with this one's rise as far as that fits.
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
