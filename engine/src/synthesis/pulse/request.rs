//! What an engine is asked for: one pulse, and the weighted source periods that it is made of.

use super::placement::Pulse;
use super::source_period::SourcePeriod;
use crate::Settings;
use crate::dsp::vector::add_scaled;
use crate::prosody::timbre::Timbre;

/// Noise is spread over this many times the gap between pulses.
const GAP_SPREAD_RATIO: f32 = 3.0;
/// Noise that is used again is spread over up to this share of the period. More is less buzzy and more breathy.
const REUSE_SPREAD_PERIODS: f32 = 0.3;

/// One period's part in a pulse.
#[derive(Clone, Copy)]
pub struct WeightedPeriod<'a> {
    pub period: &'a SourcePeriod,
    /// The period's weight in the waveform. These add up to 1 over a pulse.
    pub waveform: f32,
    /// The period's weight in the envelope and the power. These add up to 1 too.
    pub envelope: f32,
}

/// One pulse to be made.
pub struct PulseRequest<'a> {
    pub pulse: &'a Pulse,
    /// The source periods that go into the pulse: at least one.
    pub periods: &'a [WeightedPeriod<'a>],
    /// The power that a train of such pulses should have, in all channels together.
    pub power: f32,
    pub tract: f64,
    pub timbre: Option<&'a Timbre>,
    pub settings: &'a Settings,
}

impl PulseRequest<'_> {
    pub fn channels(&self) -> usize {
        self.periods[0].period.voice_channels
    }

    /// A mean over the source periods, weighted as the envelope is.
    pub fn mean(&self, value: impl Fn(&WeightedPeriod) -> f32) -> f32 {
        self.periods.iter().map(|weighted| weighted.envelope * value(weighted)).sum()
    }

    /// The period that is nearest to the pulse's place.
    pub fn nearest(&self) -> WeightedPeriod<'_> {
        let nearest = self
            .periods
            .iter()
            .fold(self.periods[0], |best, &weighted| if weighted.envelope > best.envelope { weighted } else { best });
        WeightedPeriod { waveform: 1.0, envelope: 1.0, ..nearest }
    }

    /// Over how many samples the noise must be spread to take no pitch.
    pub fn noise_spread(&self) -> f32 {
        let gap = (self.pulse.period - self.pulse.window.half).max(0.0) as f32 * GAP_SPREAD_RATIO;
        gap.max((1.0 - self.pulse.stride).max(0.0) * self.pulse.period as f32 * REUSE_SPREAD_PERIODS)
    }
}

/// Fills `blend`, whose mark is at index `before`, with the weighted waveforms of `periods`.
pub fn blend_waveforms(periods: &[WeightedPeriod], channel: usize, before: usize, blend: &mut [f32]) {
    blend.fill(0.0);
    for weighted in periods {
        let source = &weighted.period.channels[channel];
        let shared = before.min(source.len() / 2);
        add_scaled(&mut blend[before - shared..], &source[source.len() / 2 - shared..], weighted.waveform);
    }
}
