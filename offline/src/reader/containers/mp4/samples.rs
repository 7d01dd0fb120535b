//! Sound that Symphonia does not find in an MP4 or QuickTime file: how it is stored, and where PCM is.

use std::ops::Range;

use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::CODEC_ID_ALAC;

use super::boxes::{Atom, ENTRIES_START, VERSION_BYTES};
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::Bytes;
use crate::reader::codecs::pcm::{Coding, Layout};
use crate::reader::containers::channel_layout;

/// The size of the fields that come before the boxes of a sound description, for QuickTime's versions 0, 1 and 2.
const FIELD_BYTES: [u64; 3] = [28, 44, 64];
// Where the fields of a sound description start. Version 2 has fields of its own.
const VERSION_START: u64 = 8;
const CHANNELS_START: u64 = 16;
const BITS_START: u64 = 18;
const RATE_START: u64 = 24;
const V2_RATE_START: u64 = 32;
const V2_CHANNELS_START: u64 = 40;
const V2_BITS_START: u64 = 48;
const V2_FLAGS_START: u64 = 52;
const V2_PACKET_BYTES_START: u64 = 56;
const V2_PACKET_FRAMES_START: u64 = 60;
// The flags of version 2.
const IS_FLOAT: u64 = 1;
const IS_BIG_ENDIAN: u64 = 2;
const IS_SIGNED: u64 = 4;
const IS_ALIGNED_HIGH: u64 = 16;
/// The size of an entry in the `stsc` box, which gives the samples of each chunk.
const COUNT_ENTRY_BYTES: u64 = 12;
const DAMAGED: &str = "its description of the sound is damaged";

/// How the samples of the sound description `entry` are stored. `None` for a codec that does not come in blocks of one
/// size. `media_rate` stands in for a sample rate that is too high for its field.
pub(super) fn layout(
    bytes: &mut Bytes,
    entry: &Atom,
    media_rate: f64,
    metadata: &mut Metadata,
) -> Result<Option<Layout>, Cause> {
    let has_full_description = matches!(&entry.name, b"lpcm" | b"ipcm" | b"fpcm");
    if !has_full_description && Layout::new(1.0, 1, 8)?.with_code(&entry.name).is_none() {
        return Ok(None);
    }
    let mut number = |offset, count| entry.number(bytes, offset, count).ok_or(DAMAGED);
    // ISO's version 1 has no more fields.
    let version = if matches!(&entry.name, b"ipcm" | b"fpcm") { 0 } else { number(VERSION_START, 2)? as usize };
    let mut layout = if version == 2 {
        Layout::new(
            f64::from_bits(number(V2_RATE_START, 8)?),
            number(V2_CHANNELS_START, 4)?,
            number(V2_BITS_START, 4)?,
        )?
    } else {
        let rate = number(RATE_START, 2)? as f64;
        let is_too_high = rate == 0.0 || media_rate > u16::MAX.into() && media_rate % 65_536.0 == rate;
        Layout::new(if is_too_high { media_rate } else { rate }, number(CHANNELS_START, 2)?, number(BITS_START, 2)?)?
    };
    if entry.name == *b"lpcm" {
        let flags = number(V2_FLAGS_START, 4)?;
        layout.coding = match (flags & IS_FLOAT, flags & IS_SIGNED) {
            (0, 0) => Coding::Unsigned,
            (0, _) => Coding::Signed,
            _ => Coding::Float,
        };
        layout.big_endian = flags & IS_BIG_ENDIAN != 0;
        layout.low_aligned = flags & IS_ALIGNED_HIGH == 0;
        let stated_bytes =
            number(V2_PACKET_BYTES_START, 4)? / number(V2_PACKET_FRAMES_START, 4)?.max(1) / u64::from(layout.channels);
        layout.sample_bytes = layout.sample_bytes.max(stated_bytes.try_into().map_err(|_| DAMAGED)?);
    }
    layout = layout.with_code(&entry.name).unwrap_or(layout);
    for extension in entry.children(bytes, *FIELD_BYTES.get(version).ok_or(DAMAGED)?) {
        match &extension.name {
            b"chan" => channel_layout::read(
                bytes.within(&extension.body).get(VERSION_BYTES as usize..).unwrap_or_default(),
                metadata,
            ),
            b"chnl" if layout.channels > 2 => metadata.lose("speaker layout"),
            b"wave" if !has_full_description && layout.sample_bytes > 2 => {
                let order = extension.descend(bytes, &[b"enda"]).and_then(|order| order.number(bytes, 0, 2));
                layout.big_endian &= order.is_none_or(|is_little| is_little == 0);
            }
            b"pcmC" => {
                let [flags, bits] = bytes.array(extension.body.start + VERSION_BYTES).ok_or(DAMAGED)?;
                let coding = if entry.name == *b"fpcm" { Coding::Float } else { Coding::Signed };
                let sized = Layout::new(layout.sample_rate.into(), layout.channels.into(), bits.into())?;
                layout = Layout { coding, big_endian: flags & 1 == 0, ..sized };
            }
            _ => {}
        }
    }
    Ok(Some(layout))
}

/// ALAC as QuickTime describes it, with its configuration inside a `wave` box. `None` for anything else.
pub(super) fn wrapped_alac(bytes: &mut Bytes, entry: &Atom) -> Option<AudioCodecParameters> {
    let fields = *FIELD_BYTES.get(entry.number(bytes, VERSION_START, 2)? as usize)?;
    let wave = entry.children(bytes, fields).into_iter().find(|extension| extension.name == *b"wave")?;
    let alac = wave.descend(bytes, &[b"alac"])?;
    let configuration = bytes.within(&alac.body).get(VERSION_BYTES as usize..)?;
    Some(AudioCodecParameters::new().for_codec(CODEC_ID_ALAC).with_extra_data(configuration.into()).clone())
}

/// The bytes of each chunk of frames. The offsets in the sample `table` count from `start`.
pub(super) fn runs(
    mut bytes: Bytes,
    table: &Atom,
    start: u64,
    layout: &Layout,
) -> Option<impl Iterator<Item = Range<u64>> + use<>> {
    let narrow = table.descend(&mut bytes, &[b"stco"]).map(|offsets| (offsets, 4));
    let (offsets, width) = narrow.or_else(|| Some((table.descend(&mut bytes, &[b"co64"])?, 8)))?;
    let counts = table.descend(&mut bytes, &[b"stsc"])?;
    let (block_bytes, block_frames) = layout.block();
    // A table's sample is one frame, unless it is as large as a block.
    let sample_bytes = table.descend(&mut bytes, &[b"stsz"])?.number(&mut bytes, VERSION_BYTES, 4)?;
    let (unit_bytes, unit_samples) =
        if sample_bytes >= block_bytes { (sample_bytes, 1) } else { (block_bytes, block_frames) };
    let (mut count_bytes, mut entry, mut samples) = (bytes.clone(), ENTRIES_START, 0);
    Some((0..offsets.number(&mut bytes, VERSION_BYTES, 4)?).map_while(move |chunk| {
        // Each entry is the first chunk that it holds for, counted from 1, then its samples and its description.
        while counts.number(&mut count_bytes, entry, 4).is_some_and(|first| first <= chunk + 1) {
            samples = counts.number(&mut count_bytes, entry + 4, 4)?;
            entry += COUNT_ENTRY_BYTES;
        }
        let first = start.saturating_add(offsets.number(&mut bytes, ENTRIES_START + chunk * width, width as usize)?);
        Some(first..first.saturating_add(samples / unit_samples * unit_bytes))
    }))
}
