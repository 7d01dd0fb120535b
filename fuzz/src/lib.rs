//! What the targets share.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use epiglot_engine::{Curve, Curves};
use epiglot_offline::{read_duration_tier, read_pitch_tier};

/// A file of this process that holds `bytes` until the next call with the same `name`.
pub fn file(name: &str, bytes: &[u8]) -> PathBuf {
    let path = std::env::temp_dir().join(format!("epiglot-fuzz-{}-{name}", std::process::id()));
    // Some file systems flush a file that is emptied and filled again, which would cost most of the time.
    let mut file = File::options().write(true).create(true).truncate(false).open(&path).unwrap();
    file.write_all(bytes).unwrap();
    file.set_len(bytes.len() as u64).unwrap();
    path
}

/// The engine takes the curves, and finds a finite value in each wherever it looks.
pub fn assert_playable(curves: &Curves) {
    curves.check().unwrap();
    for curve in [&curves.pitch, &curves.duration, &curves.tract, &curves.power] {
        for seconds in [0.0, 0.3, 1.0, 3600.0] {
            assert!(curve.value_at(seconds).is_none_or(f32::is_finite), "at {seconds} s");
        }
    }
}

/// As [`assert_playable`], for a curve in hertz.
pub fn assert_melody(hertz: Curve) {
    assert!(!hertz.is_empty());
    let mut curves = Curves::default();
    (curves.pitch, curves.absolute_pitch) = (hertz, true);
    assert_playable(&curves);
}

/// Reads the file as `--pitch-tier` and `--duration-tier` do, and gives the pitch.
pub fn read_tiers(path: &Path) -> Option<Curve> {
    if let Ok(duration) = read_duration_tier(path) {
        let mut curves = Curves::default();
        curves.duration = duration;
        assert_playable(&curves);
    }
    read_pitch_tier(path).ok().inspect(|pitch| assert_melody(pitch.clone()))
}
