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

/// An area is spread over at least this share of a window's half. More is later, and less is sharper.
const SHORTEST_SHARE: f64 = 0.25;

pub struct Balance {
    cosine: CosineTable,
    /// For each voice and channel: what its pulses displace.
    displacements: [Vec<f32>; ALL_VOICES],
    indices: Vec<f32>,
    swell: Vec<f32>,
}

impl Balance {
    pub fn new(setup: &Setup, longest_pulse: usize) -> Self {
        Self {
            cosine: CosineTable::new(),
            displacements: std::array::from_fn(|_| vec![0.0; setup.channels]),
            indices: (0..longest_pulse).map(|index| index as f32).collect(),
            swell: vec![0.0; longest_half(setup) | 1],
        }
    }

    pub fn reset(&mut self) {
        self.displacements.iter_mut().for_each(|channels| channels.fill(0.0));
    }

    /// Makes up for `samples`, one channel of `pulse` with its mark at index `mark`.
    pub fn follow(&mut self, pulse: &Pulse, channel: usize, samples: &[f32], mark: f32, overlap: &mut Overlap) {
        let displacement = (dot(samples, &self.indices) - mark * sum(samples)) / pulse.period as f32;
        let change = displacement - std::mem::replace(&mut self.displacements[pulse.voice][channel], displacement);
        let length = pulse.window.rise.max(SHORTEST_SHARE * pulse.window.half);
        self.add(channel, Fade { time: pulse.time - pulse.window.rise, length }, change, overlap);
    }

    /// The pulses of `voice` end.
    pub fn release(&mut self, voice: usize, fade: Fade, overlap: &mut Overlap) {
        for channel in 0..self.displacements[voice].len() {
            let change = -std::mem::take(&mut self.displacements[voice][channel]);
            self.add(channel, fade, change, overlap);
        }
    }

    /// Makes up for a fade of the tape by `step`, 1 or −1, in a voice that repeats after `period` source samples.
    pub fn cut(&mut self, voice: &[Ring], tape: Timing, period: f64, fade: Fade, step: f32, overlap: &mut Overlap) {
        let length = (fade.length * tape.speed).min(2.0 * period);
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

    fn add(&mut self, channel: usize, Fade { time, length }: Fade, area: f32, overlap: &mut Overlap) {
        let count = (length as usize | 1).min(self.swell.len());
        let (swell, half) = (&mut self.swell[..count], count.div_ceil(2) as f32);
        self.cosine.fill_symmetric(swell, half);
        swell.iter_mut().for_each(|sample| *sample *= area / half);
        overlap.add(channel, time as i64, swell);
    }
}
