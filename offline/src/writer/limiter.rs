//! A look-ahead limiter: it turns the sound down, smoothly and ahead of time, where it would not fit an integer format.
//!
//! Each block of a few milliseconds needs some gain reduction. The reduction is held for longer than the slowest pulses
//! of a voice are apart, and then smoothed over as long again, so the gain does not move within a period and adds no
//! distortion. All channels share one gain. Sound that is nowhere near a sample beyond full scale passes bit for bit.

use std::collections::VecDeque;

use crate::AudioFormat;

/// The amplitude to which peaks are brought: −0.3 dBFS, which leaves room for those between the samples.
const CEILING: f32 = 0.966;
/// The stretch that has one gain reduction.
const BLOCK_SECONDS: f64 = 0.005;
/// A reduction is held for this many blocks each way, and smoothed over as many. More ducks the sound for longer.
const HOLD_BLOCKS: usize = 7;
/// The blocks each way that bear on the gain between two blocks.
const REACH_BLOCKS: usize = 2 * HOLD_BLOCKS + 1;

pub(super) struct Limiter {
    channels: usize,
    block_samples: usize,
    /// The samples that have not been passed on.
    waiting: Vec<f32>,
    /// The share of its amplitude that each block must lose, from [`REACH_BLOCKS`] before the first block that waits.
    reductions: VecDeque<f32>,
}

impl Limiter {
    pub fn new(format: AudioFormat) -> Self {
        let block_frames = (BLOCK_SECONDS * f64::from(format.sample_rate)).ceil() as usize;
        Self {
            channels: format.channels,
            block_samples: block_frames * format.channels,
            waiting: Vec::new(),
            reductions: vec![0.0; REACH_BLOCKS].into(),
        }
    }

    /// Takes interleaved samples, and gives those that are ready.
    pub fn process(&mut self, samples: &[f32]) -> Vec<f32> {
        self.waiting.extend_from_slice(samples);
        let measured = self.reductions.len() - REACH_BLOCKS;
        for block in self.waiting.chunks_exact(self.block_samples).skip(measured) {
            let peak =
                block.iter().map(|sample| sample.abs()).filter(|magnitude| magnitude.is_finite()).fold(0.0, f32::max);
            self.reductions.push_back(if peak > 1.0 { 1.0 - CEILING / peak } else { 0.0 });
        }
        let blocks = self.reductions.len().saturating_sub(2 * REACH_BLOCKS);
        let mut ready: Vec<f32> = self.waiting.drain(..blocks * self.block_samples).collect();
        let spans = self.reductions.make_contiguous().windows(2 * REACH_BLOCKS + 1);
        for (block, reductions) in ready.chunks_mut(self.block_samples).zip(spans) {
            if reductions.iter().any(|&reduction| reduction > 0.0) {
                let [start, end] = [&reductions[..2 * REACH_BLOCKS], &reductions[1..]].map(smoothed_gain);
                let step = (end - start) * self.channels as f32 / block.len() as f32;
                for (index, frame) in block.chunks_mut(self.channels).enumerate() {
                    frame.iter_mut().for_each(|sample| *sample *= start + step * index as f32);
                }
            }
        }
        self.reductions.drain(..blocks);
        ready
    }

    /// Gives the samples that are still waiting.
    pub fn finish(mut self) -> Vec<f32> {
        let length = self.waiting.len();
        let mut rest = self.process(&vec![0.0; (REACH_BLOCKS + 1) * self.block_samples]);
        rest.truncate(length);
        rest
    }
}

/// The gain in the middle of the blocks that need these `reductions`: a mean, under a Hann window, of the deepest
/// nearby.
fn smoothed_gain(reductions: &[f32]) -> f32 {
    let span = 2 * (HOLD_BLOCKS + 1);
    let weight = |number: usize| (std::f32::consts::PI * number as f32 / span as f32).sin().powi(2) * 2.0 / span as f32;
    let held = reductions.windows(span).map(|near| near.iter().copied().fold(0.0, f32::max));
    1.0 - (1..).zip(held).map(|(number, reduction)| weight(number) * reduction).sum::<f32>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SampleFormat;

    const RATE: usize = 8000;

    fn limited(sound: &[f32], channels: usize, piece: usize) -> Vec<f32> {
        let format = AudioFormat { sample_rate: RATE as u32, channels, sample_format: SampleFormat::Int16 };
        let mut limiter = Limiter::new(format);
        let mut output: Vec<f32> = sound.chunks(piece).flat_map(|piece| limiter.process(piece)).collect();
        output.extend(limiter.finish());
        output
    }

    /// One second of pulses at 40 Hz, each of the size that `size_at` gives for its number.
    fn pulses(size_at: impl Fn(usize) -> f32) -> Vec<f32> {
        (0..RATE)
            .map(|at| size_at(at / 200) * (0.5 * (at % 200) as f32).cos() * 0.98_f32.powi(at as i32 % 200))
            .collect()
    }

    #[test]
    fn sound_that_fits_passes_bit_for_bit() {
        let sound = pulses(|number| if number % 2 == 0 { -1.0 } else { 1.0 });
        for length in [0, 1, 41, RATE] {
            assert!(limited(&sound[..length], 1, 333) == sound[..length], "{length} samples");
        }
    }

    #[test]
    fn no_peak_passes_wherever_it_lies_and_however_the_sound_is_cut_up() {
        for loud in [0, 17, 39] {
            let sound = &pulses(|number| if number == loud { 4.0 } else { 0.99 })[..RATE - 197];
            let output = limited(sound, 1, 1000);
            assert!(output.iter().all(|sample| sample.abs() <= 0.99) && output[200 * loud] < 0.97, "pulse {loud}");
            assert!(output == limited(sound, 1, 7), "pulse {loud}");
            let is_far = |at: &usize| at.abs_diff(200 * loud) > RATE / 8;
            assert!((0..sound.len()).filter(is_far).all(|at| output[at] == sound[at]), "pulse {loud}");
        }
    }

    #[test]
    fn a_deep_voice_that_is_too_loud_is_turned_down_evenly_in_both_channels() {
        let sound: Vec<f32> = pulses(|_| 2.0).into_iter().flat_map(|left| [left, 0.1 * left]).collect();
        for (output, input) in limited(&sound, 2, 999).iter().zip(&sound).take(2 * (RATE - 200)) {
            assert!((output - 0.483 * input).abs() < 1e-5, "{output} from {input}");
        }
    }
}
