//! Presets. What was read is written, and read again as the same.
#![no_main]

use epiglot_fuzz::{assert_playable, file};
use epiglot_offline::Preset;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(preset) = Preset::load(&file("preset", bytes)) else { return };
    assert_playable(&preset.curves);
    assert_eq!(Preset::load(&file("preset", preset.to_text().as_bytes())).unwrap(), preset);
});
