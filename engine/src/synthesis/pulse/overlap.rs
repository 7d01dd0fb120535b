//! The output that is still to come, where pulses are added up.

use super::spectrum::longest_transform;
use crate::Setup;
use crate::dsp::vector::add_scaled;

pub struct Overlap {
    channels: Vec<Vec<f32>>,
    /// The time of the first sample that has not been taken.
    time: i64,
}

impl Overlap {
    pub fn new(setup: &Setup) -> Self {
        let capacity = (longest_transform(setup) + 2 * setup.tick_samples()).next_power_of_two();
        Self { channels: vec![vec![0.0; capacity]; setup.channels], time: i64::MIN }
    }

    pub fn reset(&mut self) {
        self.channels.iter_mut().for_each(|channel| channel.fill(0.0));
        self.time = i64::MIN;
    }

    /// Adds `samples` to one channel from time `start` on. Whatever would fall before the present is lost.
    pub fn add(&mut self, channel: usize, start: i64, samples: &[f32]) {
        let late = (self.time.max(start) - start) as usize;
        let (ring, samples) = (&mut self.channels[channel], samples.get(late..).unwrap_or_default());
        let at = (start + late as i64) as usize & (ring.len() - 1);
        let (first, wrapped) = samples.split_at(samples.len().min(ring.len() - at));
        add_scaled(&mut ring[at..], first, 1.0);
        add_scaled(ring, wrapped, 1.0);
    }

    /// Moves the tick from `time` into `output`.
    pub fn take(&mut self, time: i64, output: &mut [Vec<f32>]) {
        for (ring, output) in self.channels.iter_mut().zip(output) {
            let at = time as usize & (ring.len() - 1);
            self.time = time + output.len() as i64;
            let count = output.len().min(ring.len() - at);
            let (first, wrapped) = output.split_at_mut(count);
            for (part, at) in [(first, at), (wrapped, 0)] {
                part.copy_from_slice(&ring[at..][..part.len()]);
                ring[at..][..part.len()].fill(0.0);
            }
        }
    }
}
