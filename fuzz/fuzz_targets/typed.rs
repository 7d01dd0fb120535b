//! What is typed into the editor's fields. A value that is taken is in range.
#![no_main]

#[path = "../../editor/src/controls/typed.rs"]
mod typed;

use typed::Wanted;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for unit in ["", "st", "%", "Hz", "ms", "s"] {
        let wanted = Wanted { is_tract: unit.is_empty(), zero: Some("Auto"), ..Wanted::new("It", unit, 0.0..=600.0) };
        assert!(wanted.read(text).ok().is_none_or(|value| wanted.range.contains(&value)));
    }
});
