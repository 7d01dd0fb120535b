//! Columns of times and values. What was read gives the same curve when it is written as plain CSV.
#![no_main]

use epiglot_fuzz::{file, read_tiers};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(pitch) = read_tiers(&file("table", bytes)) else { return };
    let rows: String =
        pitch.points().iter().map(|point| format!("{:?},{:?}\n", point.time, f64::from(point.value))).collect();
    assert_eq!(read_tiers(&file("table", format!("time_s,f0_hz\n{rows}").as_bytes())), Some(pitch));
});
