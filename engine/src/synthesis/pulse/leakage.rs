//! What a long pulse holds between the harmonics of a much higher note.
//!
//! In an even train, the leak cancels from one pulse to the next. No real train is quite even, so some is heard.
//! Where the harmonics miss the formants and the pulse is raised to make up for that, the leak would be far louder than
//! the note.

use super::request::PulseRequest;
use super::spectrum::Spectrum;
use crate::dsp::fft::Complex;
use crate::dsp::share::share_of;

/// The share of a pulse's energy that leaks from a natural train.
const NATURAL_LEAK_SHARE: f32 = 0.06;
/// The further share that leaks at full Roughness.
const ROUGH_LEAK_SHARE: f32 = 1.0;
/// The ratios of the output's pitch to the source's over which the band under the fundamental comes to be cleared.
const CLEARED_PITCH_RATIO: std::ops::Range<f32> = 1.5..2.0;
/// The high-pass's full cutoff, as a share of the fundamental.
const CUTOFF_SHARE: f32 = 0.9;

/// About the power that leaks from a train of pulses with this `spectrum`.
pub fn power(request: &PulseRequest, spectrum: &Spectrum) -> f32 {
    let leak = NATURAL_LEAK_SHARE + ROUGH_LEAK_SHARE * request.timbre.map_or(0.0, |timbre| timbre.roughness);
    leak * spectrum.energy() / request.pulse.period as f32
}

/// Takes out the formants that a raised note has left below it, by a causal high-pass of the fourth order.
pub fn clear_below_fundamental(request: &PulseRequest, spectrum: &mut Spectrum) {
    let period = request.pulse.period as f32;
    let ratio = request.pulse.bracket.nearest().period / period;
    let share = share_of(ratio, CLEARED_PITCH_RATIO);
    if share == 0.0 {
        return;
    }
    let cutoff_bins = CUTOFF_SHARE * share * spectrum.size as f32 / period + f32::EPSILON;
    for (index, bin) in spectrum.bins[..=spectrum.size / 2].iter_mut().enumerate() {
        let frequency = index as f32;
        let section = frequency * frequency
            / Complex::new(frequency * frequency - cutoff_bins * cutoff_bins, -frequency * cutoff_bins);
        *bin *= section * section;
    }
}
