//! The input so far, cleaned of anything that could poison later arithmetic.

use crate::Setup;
use crate::dsp::ring::Ring;

/// Samples are clipped at +80 dBFS, where sums of their squares, and products of those, still fit an `f32`.
const LOUDEST_AMPLITUDE: f32 = 1e4;
/// Samples below −300 dBFS become zero, since their squares would be near the denormals.
const FAINTEST_AMPLITUDE: f32 = 1e-15;
/// The longest stretch that any stage reads at once.
pub const LONGEST_SPAN_SECONDS: f64 = 0.125;

pub struct History {
    channels: Vec<Ring>,
    cleaned: Vec<f32>,
    /// The position after the newest sample that is not zero.
    sound_end: Option<i64>,
}

impl History {
    pub fn new(setup: &Setup, kept_seconds: f64) -> Self {
        let ring = |_| Ring::new(setup.samples(kept_seconds), setup.samples(LONGEST_SPAN_SECONDS) + 64);
        Self {
            channels: (0..setup.channels).map(ring).collect(),
            cleaned: vec![0.0; setup.tick_samples()],
            sound_end: None,
        }
    }

    pub fn reset(&mut self) {
        self.channels.iter_mut().for_each(Ring::reset);
        self.sound_end = None;
    }

    /// Appends `count` samples, at most a tick, to one channel. Those that `samples` lacks are silence.
    pub fn extend(&mut self, channel: usize, count: usize, samples: impl Iterator<Item = f32>) {
        let cleaned = &mut self.cleaned[..count];
        cleaned.fill(0.0);
        for (clean, sample) in cleaned.iter_mut().zip(samples) {
            *clean = if (FAINTEST_AMPLITUDE..=f32::MAX).contains(&sample.abs()) {
                sample.clamp(-LOUDEST_AMPLITUDE, LOUDEST_AMPLITUDE)
            } else {
                0.0
            };
        }
        let (ring, last) = (&mut self.channels[channel], cleaned.iter().rposition(|sample| *sample != 0.0));
        self.sound_end = self.sound_end.max(last.map(|last| ring.end() + last as i64 + 1));
        ring.extend(cleaned);
    }

    /// Whether the newest `samples` are all zero.
    pub fn is_silent_for(&self, samples: usize) -> bool {
        self.sound_end.is_none_or(|sound_end| self.end() - sound_end >= samples as i64)
    }

    pub fn channels(&self) -> &[Ring] {
        &self.channels
    }

    /// The position after the newest sample.
    pub fn end(&self) -> i64 {
        self.channels[0].end()
    }
}
