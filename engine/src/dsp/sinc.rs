//! Band-limited reading of a signal between its samples, at any speed, from tables of windowed-sinc kernels.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::kernels::Polyphase;
use super::ring::Ring;

const TAPS: usize = 32;
/// A read touches this many samples on either side of its position.
pub const REACH: usize = TAPS / 2 + 1;
/// Positions are rounded to one part in 2⁹ of a sample, which leaves noise 85 dB below a first formant.
const PHASE_BITS: u32 = 9;
/// How many sets of kernels cover the speeds above 1, up to 2. A faster read needs a lower cutoff.
const SPEED_STEPS_PER_OCTAVE: usize = 6;
/// The share of the new Nyquist frequency at which a faster read is cut off.
const CUTOFF_SHARE: f64 = 0.94;
/// How far below its cutoff a kernel passes half the power, in cycles a sample.
const HALF_POWER_BELOW: f64 = 0.5 / TAPS as f64;

type Kernels = Vec<[f32; TAPS]>;

static KERNELS: LazyLock<[Kernels; SPEED_STEPS_PER_OCTAVE + 1]> = LazyLock::new(|| {
    std::array::from_fn(|step| {
        let kernel = |phase: u32| {
            let mut kernel = [0.0; TAPS];
            low_pass(&mut kernel, (TAPS / 2 - 1) as f64 + f64::from(phase) / f64::from(1 << PHASE_BITS), cutoff(step));
            kernel
        };
        (0..1 << PHASE_BITS).map(kernel).collect()
    })
});

fn speed_step(speed: f64) -> usize {
    ((speed.log2() * SPEED_STEPS_PER_OCTAVE as f64).ceil() as usize).min(SPEED_STEPS_PER_OCTAVE)
}

fn cutoff(speed_step: usize) -> f64 {
    if speed_step == 0 { 0.5 } else { 0.5 * CUTOFF_SHARE / (speed_step as f64 / SPEED_STEPS_PER_OCTAVE as f64).exp2() }
}

/// The frequency, in cycles a sample of the signal, up to which a read at `speed` keeps half its power.
pub fn passed_band(speed: f64) -> f64 {
    cutoff(speed_step(speed)) - HALF_POWER_BELOW
}

/// Fills `kernel` with a Blackman-windowed sinc of unit gain about index `centre`. `cutoff` is in cycles a sample.
pub fn low_pass(kernel: &mut [f32], centre: f64, cutoff: f64) {
    let half = kernel.len() as f64 / 2.0;
    for (index, tap) in kernel.iter_mut().enumerate() {
        let distance = index as f64 - centre;
        let (angle, cosine) = (2.0 * PI * cutoff * distance, (PI * distance / half).cos());
        let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
        *tap = (sinc * (0.34 + 0.5 * cosine + 0.16 * cosine * cosine)) as f32;
    }
    let sum: f32 = kernel.iter().sum();
    kernel.iter_mut().for_each(|tap| *tap /= sum);
}

#[derive(Clone, Copy)]
pub struct Resampler(&'static [Kernels; SPEED_STEPS_PER_OCTAVE + 1]);

impl Resampler {
    pub fn new() -> Self {
        Self(&KERNELS)
    }

    /// Reads `signal` at `start`, `start + speed`, and so on. `speed` is at most 2.
    pub fn read(self, signal: &Ring, start: f64, speed: f64, output: &mut [f32]) {
        let whole = start.floor();
        if speed == 1.0 && start == whole {
            return output.copy_from_slice(signal.span(whole as i64, output.len()));
        }
        let kernels = &self.0[speed_step(speed)];
        let fixed = |samples: f64| (samples * (1_u64 << 32) as f64) as u64;
        let (place, step) = (fixed(start - whole) + (1 << (31 - PHASE_BITS)), fixed(speed));
        let last = (place + step * output.len().saturating_sub(1) as u64) >> 32;
        let source = signal.span(whole as i64 - (TAPS / 2 - 1) as i64, last as usize + TAPS);
        Polyphase { source, kernels, place, step, output }.run();
    }
}
