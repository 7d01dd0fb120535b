//! Every kind of sound file, which gives whole frames or an error, and comes to an end.
#![no_main]

use epiglot_fuzz::file;
use epiglot_offline::AudioReader;

/// A few bytes may state minutes of silence, which would only slow the search.
const MOST_SAMPLES: usize = 1 << 22;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(mut reader) = AudioReader::open(&file("sound", bytes)) else { return };
    let (channels, mut samples) = (reader.format().channels, 0);
    while samples < MOST_SAMPLES
        && let Ok(Some(block)) = reader.next_block()
    {
        assert!(block.len().is_multiple_of(channels));
        samples += block.len();
    }
});
