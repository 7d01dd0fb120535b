//! The seconds of voice at each pitch. Their median is the usual pitch, which outliers do not move.

use crate::dsp::vector::add_scaled;

const LOWEST_NOTE: f32 = 24.0;
const BINS_PER_SEMITONE: f32 = 4.0;
const BINS: usize = 320;

#[derive(Clone, Copy)]
pub struct Histogram {
    bins: [f32; BINS],
    pub seconds: f32,
}

impl Default for Histogram {
    fn default() -> Self {
        Self { bins: [0.0; BINS], seconds: 0.0 }
    }
}

impl Histogram {
    pub fn add(&mut self, note: f32, seconds: f32) {
        self.bins[(((note - LOWEST_NOTE) * BINS_PER_SEMITONE) as usize).min(BINS - 1)] += seconds;
        self.seconds += seconds;
    }

    /// Adds this `share` of another histogram.
    pub fn include(&mut self, other: &Self, share: f32) {
        add_scaled(&mut self.bins, &other.bins, share);
        self.seconds += share * other.seconds;
    }

    pub fn median(&self) -> Option<f32> {
        self.quantile(0.5)
    }

    /// The note under which this `share` of the voice lies.
    pub fn quantile(&self, share: f32) -> Option<f32> {
        let mut left = share * self.seconds;
        let bin = self.bins.iter().position(|seconds| {
            left -= seconds;
            left < 0.0
        })?;
        Some(LOWEST_NOTE + (bin as f32 + 1.0 + left / self.bins[bin]) / BINS_PER_SEMITONE)
    }
}
