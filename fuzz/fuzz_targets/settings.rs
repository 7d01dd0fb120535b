//! The app's settings. What was read is written, and reads back as it was written.
#![no_main]
#![allow(dead_code, reason = "the app is no library, so its files are taken whole")]

#[path = "../../app/src/choices.rs"]
mod choices;
#[path = "../../app/src/memory.rs"]
mod memory;

use memory::Memory;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(memory) = Memory::from_text(text) else { return };
    let written = memory.to_text().unwrap();
    assert_eq!(Memory::from_text(&written).unwrap().to_text().unwrap(), written);
});
