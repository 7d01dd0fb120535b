//! WAV in all its forms, which gives whole frames, and no more samples than the file's bytes can hold.
#![no_main]

use epiglot_fuzz::file;
use epiglot_offline::AudioReader;
use libfuzzer_sys::Corpus;

/// ADPCM is the densest encoding.
const MOST_SAMPLES_A_BYTE: usize = 2;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    // Any other kind of file goes straight to the decoding library.
    if !matches!(bytes.get(..4), Some(b"RIFF" | b"RIFX" | b"RF64" | b"BW64")) || bytes.get(8..12) != Some(b"WAVE") {
        return Corpus::Reject;
    }
    if let Ok(reader) = AudioReader::open(&file("wav", bytes))
        && let (format, Ok(samples)) = (reader.format(), reader.read_to_end())
    {
        assert!(samples.len().is_multiple_of(format.channels));
        assert!(samples.len() <= MOST_SAMPLES_A_BYTE * bytes.len());
    }
    Corpus::Keep
});
