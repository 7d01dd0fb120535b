//! The app's settings. What could be read is written, and reads back whole, as it was written.
#![no_main]
#![allow(dead_code, unused_imports, reason = "the app is no library, so its files are taken whole")]

#[path = "../../app/src/choices.rs"]
mod choices;
#[path = "../../app/src/memory/mod.rs"]
mod memory;

use memory::Salvage;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let written = Salvage::of(text).memory.to_text().unwrap();
    let again = Salvage::of(&written);
    assert_eq!((again.faults, again.memory.to_text().unwrap()), (Vec::new(), written));
});
