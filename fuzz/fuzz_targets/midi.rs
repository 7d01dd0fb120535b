//! Standard MIDI Files, which give well-formed messages in order of time.
#![no_main]

use epiglot_fuzz::file;
use epiglot_offline::read_midi;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(messages) = read_midi(&file("midi", bytes)) else { return };
    assert!(messages.is_sorted_by_key(|&(seconds, _)| seconds));
    for (seconds, message) in messages {
        assert!(seconds.is_finite() && seconds >= 0.0);
        assert!(matches!(message, [0x80..0xF0, ..0x80, ..0x80]), "{message:?}");
    }
});
