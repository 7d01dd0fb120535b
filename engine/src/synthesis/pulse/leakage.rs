//! What a long pulse holds between the harmonics of a much higher note.
//!
//! In an even train, that cancels from one pulse to the next. No real train is quite even, so some of it is heard.
//! Where the harmonics miss the formants and the pulse is raised to make up for that, the leak would be far louder than
//! the note.

use super::request::PulseRequest;
use super::spectrum::Spectrum;
use crate::dsp::fft::Complex;
use crate::dsp::share::share_of;

/// The share of a pulse's energy that leaks from a natural train, and how much more at full Roughness.
const NATURAL_LEAK: f32 = 0.06;
const ROUGH_LEAK: f32 = 1.0;
/// Over this range of the ratio of pitches, the band under the fundamental comes to be cleared.
const RAISED: std::ops::Range<f32> = 1.5..2.0;
/// The cutoff, as a share of the fundamental.
const CUTOFF: f32 = 0.9;

/// About the power that leaks from a train of pulses with this `spectrum`.
pub fn power(request: &PulseRequest, spectrum: &Spectrum) -> f32 {
    let leak = NATURAL_LEAK + ROUGH_LEAK * request.timbre.map_or(0.0, |timbre| timbre.roughness);
    leak * spectrum.energy() / request.pulse.period as f32
}

/// Takes out the formants that a raised note has left below it, by a causal high-pass of the fourth order.
pub fn clear_below_fundamental(request: &PulseRequest, spectrum: &mut Spectrum) {
    let period = request.pulse.period as f32;
    let ratio = request.pulse.bracket.nearest().period / period;
    let share = share_of(ratio, RAISED);
    if share == 0.0 {
        return;
    }
    // In bins.
    let cutoff = CUTOFF * share * spectrum.size as f32 / period + f32::EPSILON;
    for (index, bin) in spectrum.bins[..=spectrum.size / 2].iter_mut().enumerate() {
        let frequency = index as f32;
        let section =
            frequency * frequency / Complex::new(frequency * frequency - cutoff * cutoff, -frequency * cutoff);
        *bin *= section * section;
    }
}
