//! TextGrid, HTK and Festival labels, aligned as by `transplant`. A form feed parts two files; else one is both.
#![no_main]

use epiglot_fuzz::file;
use epiglot_offline::fuzzing::stretches_by_labels;

const SECONDS: [f64; 2] = [2.0, 3.0];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |&byte| byte == 0x0C);
    let files = ["own", "donor"].map(|name| file(name, parts.next().unwrap_or(bytes)));
    for tier in [None, Some("words")] {
        let Ok(stretches) = stretches_by_labels(&files, tier, SECONDS) else { continue };
        let ratios = stretches.points().iter().map(|point| f64::from(point.value));
        assert!(ratios.clone().all(|ratio| (0.199..5.001).contains(&ratio)));
        let output_seconds = SECONDS[0] * ratios.sum::<f64>() / stretches.points().len() as f64;
        assert!((output_seconds - SECONDS[1]).abs() < 1e-3, "{output_seconds} s");
    }
});
