//! Praat's PitchTier and DurationTier, and the editor's fit of rises and falls to one.
#![no_main]

use epiglot_fuzz::{assert_melody, file, read_tiers};
use epiglot_offline::fit_rfc;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(pitch) = read_tiers(&file("tier", bytes)) else { return };
    let fitted = fit_rfc(pitch.points().iter().map(|point| (point.time, Some(point.value))));
    if !fitted.is_empty() {
        assert_melody(fitted);
    }
});
