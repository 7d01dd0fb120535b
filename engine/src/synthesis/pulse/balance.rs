//! Keeps the joints of the sound from thumping.
//!
//! A pulse has no net area, but it is lopsided about its mark, so a train of them holds the air a little displaced.
//! Where the pulses start, change or end, that displacement would step. In the source, each period's area makes up for
//! that, and so each change is given its area back. Likewise, a fade of the tape leaves the area of a wave that it cuts
//! short. Steady sound is left as it is.

use super::overlap::Overlap;
use super::placement::Pulse;
use super::spectrum::longest_half;
use crate::Setup;
use crate::dsp::cosine::CosineTable;
use crate::dsp::ring::Ring;
use crate::dsp::vector::{dot, sum};
use crate::prosody::{ALL_VOICES, Timing};
use crate::synthesis::crossfade::Fade;

/// An area is spread over at least this share of a window's half, or of a period. More is later, and less is sharper.
const SHORTEST_SHARE: f64 = 0.25;
/// A fade of the tape is measured as if it were no longer than this.
const LONGEST_CUT_PERIODS: f64 = 2.0;

pub struct Balance {
    cosine: CosineTable,
    /// For each voice and channel, the latest pulse's first moment about its mark, divided by its period.
    displacements: [Vec<f32>; ALL_VOICES],
    /// 0, 1, 2, …: the weights of a first moment.
    indices: Vec<f32>,
    /// Scratch for the Hann-shaped bump that carries an area.
    bump: Vec<f32>,
}

impl Balance {
    pub fn new(setup: &Setup, longest_pulse: usize) -> Self {
        Self {
            cosine: CosineTable::new(),
            displacements: std::array::from_fn(|_| vec![0.0; setup.channels]),
            indices: (0..longest_pulse).map(|index| index as f32).collect(),
            bump: vec![0.0; longest_half(setup) | 1],
        }
    }

    pub fn reset(&mut self) {
        self.displacements.iter_mut().for_each(|channels| channels.fill(0.0));
    }

    /// Gives back the change of displacement that `samples` bring: one channel of `pulse`, with its mark at index
    /// `mark`.
    pub fn follow(&mut self, pulse: &Pulse, channel: usize, samples: &[f32], mark: f32, overlap: &mut Overlap) {
        let displacement = (dot(samples, &self.indices) - mark * sum(samples)) / pulse.period as f32;
        let change = displacement - std::mem::replace(&mut self.displacements[pulse.voice][channel], displacement);
        let length = pulse.window.rise.max(SHORTEST_SHARE * pulse.window.half);
        self.add(channel, Fade { time: pulse.time - pulse.window.rise, length }, change, overlap);
    }

    /// Gives back the whole displacement of `voice`, whose pulses end in `fade`.
    pub fn release(&mut self, voice: usize, fade: Fade, overlap: &mut Overlap) {
        for channel in 0..self.displacements[voice].len() {
            let change = -std::mem::take(&mut self.displacements[voice][channel]);
            self.add(channel, fade, change, overlap);
        }
    }

    /// Gives back the area that a `fade` of the tape leaves, in a voice that repeats after `period` source samples.
    /// `step` is 1 where the tape fades in, and −1 where it fades out.
    pub fn cut(&mut self, voice: &[Ring], tape: Timing, period: f64, fade: Fade, step: f32, overlap: &mut Overlap) {
        let length = (fade.length * tape.speed).min(LONGEST_CUT_PERIODS * period);
        let (side, middle) = ((0.5 * length.max(period)) as i64, tape.position_at(fade.time + 0.5 * fade.length));
        let unheard = (middle + (side + 1 - voice[0].end()) as f64).max(0.0);
        let start = (middle - (unheard / period).ceil() * period) as i64 - side;
        for (channel, signal) in voice.iter().enumerate() {
            // A straight fade over exactly one period would leave no area.
            let excess = |(offset, sample): (i64, &f32)| {
                let [made, straight] = [length, period].map(|length| (0.5 + offset as f64 / length).clamp(0.0, 1.0));
                (self.cosine.fall(made as f32) - 1.0 + straight as f32) * sample
            };
            let area: f32 = (-side..).zip(signal.span_or_newest(start, 2 * side as usize + 1)).map(excess).sum();
            let spread = Fade { length: fade.length.max(SHORTEST_SHARE * period), ..fade };
            self.add(channel, spread, step * area / tape.speed as f32, overlap);
        }
    }

    /// Adds a bump of this `area` to the output, over the time of the fade.
    fn add(&mut self, channel: usize, Fade { time, length }: Fade, area: f32, overlap: &mut Overlap) {
        let count = (length as usize | 1).min(self.bump.len());
        let (bump, half) = (&mut self.bump[..count], count.div_ceil(2) as f32);
        self.cosine.fill_symmetric(bump, half);
        bump.iter_mut().for_each(|sample| *sample *= area / half);
        overlap.add(channel, time as i64, bump);
    }
}
