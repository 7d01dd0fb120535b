//! Files of released versions open to the same values for ever. Add a folder for each release, and edit none.

mod models;
mod presets;

use std::error::Error as _;
use std::fs;
use std::path::{Path, PathBuf};

use epiglot_engine::Curve;
use epiglot_offline::Error;

fn released(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name)
}

/// Why `read` refuses a released file once each `(old, new)` is replaced in it.
fn refusal<T>(read: fn(&Path) -> Result<T, Error>, name: &str, changes: &[(&str, &str)]) -> String {
    let text = fs::read_to_string(released(name)).unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, changes.iter().fold(text, |text, (old, new)| text.replace(old, new))).unwrap();
    read(file.path()).err().expect("the file is accepted").source().unwrap().to_string()
}

/// Each pair is a time and the value there, which may be missed by a hundredth of a percent.
#[track_caller]
fn assert_passes_through(curve: &Curve, pairs: &[(f64, f32)]) {
    for &(time, wanted) in pairs {
        let value = curve.value_at(time).unwrap();
        assert!((value - wanted).abs() <= 1e-4 * wanted.abs(), "{value} at {time}, not {wanted}");
    }
}

#[test]
fn what_0_2_rendered_is_still_known_as_epiglots_own() {
    for name in ["marked.wav", "marked.flac"] {
        let path = released("0.2/rendered").join(name);
        assert!(path.is_file() && !epiglot_offline::is_original(&path), "{name}");
    }
}
