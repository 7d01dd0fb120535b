//! One signal for the analysis from all channels. A channel that opposes the others is turned over, so none cancels.

use crate::Setup;
use crate::dsp::glide::Glide;
use crate::dsp::ring::Ring;
use crate::dsp::vector::{TINY, dot, energy};

/// How long agreement between channels is remembered.
const MEMORY_SECONDS: f64 = 0.2;
/// The correlation below which a channel is turned over. Nearer to zero, spaced microphones would flip from vowel to
/// vowel.
const OPPOSED_CORRELATION: f32 = -0.6;
/// The time constant with which a channel's weight passes from one sign to the other.
const TURN_SECONDS: f64 = 0.004;

/// How one channel agrees with the mix of the channels before it.
#[derive(Clone, Copy, Default)]
struct Polarity {
    /// Running means of the channel's product with that mix, and of the mean energy of the two.
    product: f32,
    power: f32,
    inverted: bool,
    weight: Glide,
}

pub struct Mixdown {
    polarities: Vec<Polarity>,
    mixed: Vec<f32>,
    memory_pace: f32,
    turn_pace: f32,
}

impl Mixdown {
    pub fn new(setup: &Setup) -> Self {
        Self {
            polarities: vec![Polarity::default(); setup.channels - 1],
            mixed: vec![0.0; setup.tick_samples()],
            memory_pace: setup.pace(MEMORY_SECONDS),
            turn_pace: setup.pace(TURN_SECONDS),
        }
    }

    pub fn reset(&mut self) {
        self.polarities.fill(Polarity::default());
    }

    /// The second channel's weight in the mix: 1, or −1 while it is turned over.
    pub fn right_polarity(&self) -> f32 {
        self.polarities.first().and_then(|polarity| polarity.weight.value()).unwrap_or(1.0)
    }

    /// The newest tick of `channels`, mixed.
    pub fn process(&mut self, channels: &[Ring]) -> &[f32] {
        let tick = self.mixed.len();
        let start = channels[0].end() - tick as i64;
        self.mixed.copy_from_slice(channels[0].span(start, tick));
        for (channel, polarity) in channels[1..].iter().zip(&mut self.polarities) {
            let samples = channel.span(start, tick);
            let power = 0.5 * (energy(samples) + energy(&self.mixed));
            polarity.product += self.memory_pace * (dot(samples, &self.mixed) + TINY - polarity.product);
            polarity.power += self.memory_pace * (power + TINY - polarity.power);
            let correlation = polarity.product / polarity.power;
            polarity.inverted ^= if polarity.inverted { -correlation } else { correlation } < OPPOSED_CORRELATION;

            let before = polarity.weight.value();
            let after = polarity.weight.next(if polarity.inverted { -1.0 } else { 1.0 }, self.turn_pace);
            let before = before.unwrap_or(after);
            let step = (after - before) / tick as f32;
            for (index, (mixed, sample)) in (1..).zip(self.mixed.iter_mut().zip(samples)) {
                *mixed += sample * (before + step * index as f32);
            }
        }
        &self.mixed
    }
}
