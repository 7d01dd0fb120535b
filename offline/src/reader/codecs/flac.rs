//! What a FLAC stream has in any container: its header, its metadata blocks, and the checksum of a frame.

use symphonia::core::checksum::Crc16Ansi;
use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::CODEC_ID_FLAC;
use symphonia::core::io::Monitor;

use crate::metadata::Metadata;

pub const SYNC: u8 = 0xff;
pub const IS_LAST_BLOCK: u8 = 0x80;
const COMMENTS: u8 = 4;
const CUE_SHEET: u8 = 5;
const PICTURE: u8 = 6;

pub fn codec(streaminfo: &[u8]) -> AudioCodecParameters {
    AudioCodecParameters::new().for_codec(CODEC_ID_FLAC).with_extra_data(streaminfo.into()).clone()
}

pub fn read_block(kind: u8, body: &[u8], sample_rate: u32, metadata: &mut Metadata) {
    match kind & !IS_LAST_BLOCK {
        COMMENTS => metadata.add_comments(body, sample_rate),
        CUE_SHEET => metadata.lose("cue sheet"),
        PICTURE => metadata.add_flac_picture(body),
        _ => {}
    }
}

/// Continues the checksum `state`, which a whole frame brings from 0 to 0.
pub fn checksum(state: u16, bytes: &[u8]) -> u16 {
    let mut checksum = Crc16Ansi::new(state);
    checksum.process_buf_bytes(bytes);
    checksum.crc()
}
