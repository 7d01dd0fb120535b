//! Keeps breath and hiss from turning into a buzz.
//!
//! Windowing gathers a period's noise at its mark, and reusing a period repeats that noise; either gives it a pitch. So
//! above the frequency where the source stops repeating, each narrow band of a pulse is delayed by a random part of the
//! period. That spreads the noise over the gaps and makes each copy new, and leaves the spectrum as it is.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use fastrand::Rng;

use super::spectrum::Spectrum;
use crate::dsp::fft::Complex;
use crate::dsp::vector::LANES;

const TABLE_ENTRIES: usize = 1 << 14;
/// A place in the table is counted in this many parts of an entry.
const ENTRY_PARTS: usize = 256;
/// Table entries in which the longest delay turns the phase once.
const TURN_ENTRIES: usize = 32;
const SEED: u64 = 2;
/// Table entries that share one delay. More makes chirps, and fewer spreads less.
const BAND_ENTRIES: usize = 16;
/// The share of the spread that lies before the mark.
const EARLY_SHARE: f32 = 0.4;

/// An all-pass response whose delay is drawn anew for each band.
static ALL_PASS: LazyLock<Box<[Complex; TABLE_ENTRIES]>> = LazyLock::new(|| {
    let mut random = Rng::with_seed(SEED);
    let (mut phase, mut delay) = (0.0, 0.0);
    let entry = |index: usize| {
        if index.is_multiple_of(BAND_ENTRIES) {
            delay = random.f32() - EARLY_SHARE;
        }
        phase = (phase - TAU * delay / TURN_ENTRIES as f32) % TAU;
        Complex::cis(phase)
    };
    Box::new(std::array::from_fn(entry))
});

pub struct Scatter {
    all_pass: &'static [Complex; TABLE_ENTRIES],
    random: Rng,
}

impl Scatter {
    pub fn new() -> Self {
        Self { all_pass: &ALL_PASS, random: Rng::with_seed(SEED) }
    }

    pub fn reset(&mut self) {
        self.random.seed(SEED);
    }

    /// Spreads what lies above `frequency`, in cycles a sample, over `spread` samples, alike in all channels.
    pub fn process(&mut self, spectra: &mut [Spectrum], frequency: f32, spread: f32) {
        if spread == 0.0 {
            return;
        }
        let start = self.random.usize(..TABLE_ENTRIES);
        for Spectrum { bins, size } in spectra {
            let step = (TURN_ENTRIES as f32 * spread / *size as f32 * ENTRY_PARTS as f32) as usize;
            let joint = self.all_pass[start].conj();
            let noise = bins.get_mut((frequency * *size as f32) as usize..=*size / 2).unwrap_or_default();
            let mut place = start * ENTRY_PARTS;
            for group in noise.chunks_mut(LANES) {
                let turns: [Complex; LANES] =
                    std::array::from_fn(|lane| self.all_pass[(place + lane * step) / ENTRY_PARTS % TABLE_ENTRIES]);
                group.iter_mut().zip(turns).for_each(|(bin, turn)| *bin *= joint * turn);
                place += LANES * step;
            }
        }
    }
}
