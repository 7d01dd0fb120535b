//! RFC and Fujisaki models. The contour is drawn, and what was read is written, and read again as the same.
#![no_main]

use epiglot_fuzz::{assert_melody, file};
use epiglot_offline::fuzzing::rewrite_model;
use epiglot_offline::read_model;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(contour) = read_model(&file("model", bytes)) {
        assert_melody(contour);
    }
    if let Ok(written) = rewrite_model(&String::from_utf8_lossy(bytes)) {
        assert_eq!(rewrite_model(&written).unwrap(), written);
    }
});
