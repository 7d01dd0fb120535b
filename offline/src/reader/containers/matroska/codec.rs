//! The codec of a Matroska track. Symphonia names it, unless it is PCM of 8 bits.

use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::formats::Track;

use super::elements::{DAMAGED, Element};
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::Bytes;
use crate::reader::codecs::flac;
use crate::reader::codecs::pcm::{Coding, Layout};
use crate::reader::containers::library;

// The IDs of elements in a track's entry.
const CODEC_NAME: u64 = 0x86;
const CODEC_HEADER: u64 = 0x63a2;
const SOUND: u64 = 0xe1;
const SAMPLE_RATE: u64 = 0xb5;
const CHANNELS: u64 = 0x9f;
const BITS: u64 = 0x6264;

/// The rate of a track that states none.
const USUAL_SAMPLE_RATE_HZ: f64 = 8_000.0;

/// The decoder's parameters for `track`. `known` is the same track as Symphonia has read it.
pub(super) fn of(bytes: &mut Bytes, track: &Element, known: &Track) -> Result<AudioCodecParameters, Cause> {
    let name = track.child(bytes, CODEC_NAME).ok_or(DAMAGED)?;
    let name = bytes.within(&name.body).to_vec();
    match track.child(bytes, SOUND) {
        Some(sound) if name.starts_with(b"A_PCM/INT/") && sound.child_number(bytes, BITS) == Some(8) => {
            let rate = sound.child(bytes, SAMPLE_RATE).and_then(|rate| rate.float(bytes));
            let channels = sound.child_number(bytes, CHANNELS).unwrap_or(1);
            Layout { coding: Coding::Unsigned, ..Layout::new(rate.unwrap_or(USUAL_SAMPLE_RATE_HZ), channels, 8)? }
                .codec()
        }
        _ => library::codec(known, &name),
    }
}

/// Adds the tags in a FLAC track's own header, where a speaker layout is stated.
pub(super) fn read_flac_tags(bytes: &mut Bytes, track: &Element, sample_rate: u32, metadata: &mut Metadata) {
    let Some(header) = track.child(bytes, CODEC_HEADER) else { return };
    let mut blocks = bytes.within(&header.body).strip_prefix(b"fLaC").unwrap_or_default();
    while let Some((&[kind, high, middle, low], rest)) = blocks.split_first_chunk()
        && let Some((body, rest)) = rest.split_at_checked(u32::from_be_bytes([0, high, middle, low]) as usize)
    {
        flac::read_block(kind, body, sample_rate, metadata);
        blocks = rest;
    }
}
