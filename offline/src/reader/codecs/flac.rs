//! What a FLAC stream has in any container: its header, its metadata blocks, and the checksum of a frame.

use symphonia::core::checksum::Crc16Ansi;
use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::CODEC_ID_FLAC;
use symphonia::core::io::Monitor;

use crate::metadata::Metadata;

/// The first byte of every frame.
pub const SYNC: u8 = 0xff;
/// The flag in a metadata block's first byte. The byte's other bits are the block's kind.
pub const IS_LAST_BLOCK: u8 = 0x80;
const COMMENTS_BLOCK: u8 = 4;
const CUE_SHEET_BLOCK: u8 = 5;
const PICTURE_BLOCK: u8 = 6;

/// The decoder's parameters, from the body of the STREAMINFO block.
pub fn codec(streaminfo: &[u8]) -> AudioCodecParameters {
    AudioCodecParameters::new().for_codec(CODEC_ID_FLAC).with_extra_data(streaminfo.into()).clone()
}

/// Adds the tags or the picture of a metadata block, whose first byte is `kind`.
pub fn read_block(kind: u8, body: &[u8], sample_rate: u32, metadata: &mut Metadata) {
    match kind & !IS_LAST_BLOCK {
        COMMENTS_BLOCK => metadata.add_comments(body, sample_rate),
        CUE_SHEET_BLOCK => metadata.lose("cue sheet"),
        PICTURE_BLOCK => metadata.add_flac_picture(body),
        _ => {}
    }
}

/// Continues the checksum `state`, which a whole frame brings from 0 to 0.
pub fn checksum(state: u16, bytes: &[u8]) -> u16 {
    let mut checksum = Crc16Ansi::new(state);
    checksum.process_buf_bytes(bytes);
    checksum.crc()
}
