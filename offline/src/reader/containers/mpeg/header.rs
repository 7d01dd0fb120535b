//! The header that starts each frame of MP3, and of AAC in ADTS, and the totals that an MP3 encoder puts first.

use std::ops::Range;

use symphonia::core::codecs::audio::AudioCodecId;
use symphonia::core::codecs::audio::well_known::{CODEC_ID_AAC, CODEC_ID_MP3};

use crate::reader::bytes::{Bytes, field_be};

// The tables into which a header's fields point.
const MP3_RATES_HZ: [u32; 3] = [44_100, 48_000, 32_000];
const MPEG1_KILOBITS: [u32; 14] = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KILOBITS: [u32; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const AAC_RATES_HZ: [u32; 13] =
    [96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8_000, 7_350];
/// What an MP3 decoder adds to the encoder's delay.
const DECODER_DELAY_FRAMES: u64 = 529;
/// The size of an ADTS header without its checksum, which is longer than an MP3 header.
const HEADER_BYTES: u32 = 7;
/// The eleven bits that start every frame.
const SYNC_WORD: usize = 0x7ff;
/// Where Fraunhofer's encoder puts its totals in the first frame.
const VBRI_START: usize = 36;
const VBRI_PACKETS_FIELD: Range<usize> = 14..18;
const XING_FLAGS_FIELD: Range<usize> = 4..8;
const XING_PACKETS_FIELD: Range<usize> = 8..12;
/// The encoder's delay and padding in a LAME tag, of 12 bits each.
const LAME_GAPS_FIELD: Range<usize> = 21..24;

/// What all frames of one recording share.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct StreamFormat {
    pub codec: AudioCodecId,
    pub sample_rate: u32,
    pub channels: u16,
    /// Decoded frames in a packet.
    pub frames: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub format: StreamFormat,
    /// The size of the whole frame.
    pub bytes: u64,
    /// The size of the header that the decoder is not given: all of ADTS's, and none of MP3's.
    pub skipped_bytes: u64,
    /// Where an MP3 frame's sound starts.
    main_data_byte: usize,
}

/// What the silent first frame of an MP3 file says.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    /// The number of MP3 frames, if it is stated.
    pub packets: Option<u64>,
    /// The decoded frames at the start that are not sound.
    pub delay: u64,
    /// The decoded frames at the end that are not sound.
    pub padding: u64,
}

impl Header {
    pub fn at(bytes: &mut Bytes, position: u64) -> Option<Self> {
        let word = bytes.number(position, HEADER_BYTES as usize)?;
        let bits = |first: u32, count: u32| (word >> (8 * HEADER_BYTES - first - count) & ((1 << count) - 1)) as usize;
        let (sync, version, layer) = (bits(0, 11), bits(11, 2), bits(13, 2));
        match (sync, version, layer) {
            // AAC in ADTS
            (SYNC_WORD, 2 | 3, 0) => {
                let (has_checksum, rate_index, configuration) = (bits(15, 1) == 0, bits(18, 4), bits(23, 3));
                let (bytes, further_blocks) = (bits(30, 13) as u64, bits(54, 2));
                let channels = [0, 1, 2, 3, 4, 5, 6, 8][configuration];
                let format = StreamFormat {
                    codec: CODEC_ID_AAC,
                    sample_rate: *AAC_RATES_HZ.get(rate_index)?,
                    channels,
                    frames: 1024,
                };
                let skipped_bytes = u64::from(HEADER_BYTES) + if has_checksum { 2 } else { 0 };
                (bytes > skipped_bytes && further_blocks == 0).then_some(Self {
                    format,
                    bytes,
                    skipped_bytes,
                    main_data_byte: 0,
                })
            }
            // Layer III of MPEG 2.5, 2 and 1
            (SYNC_WORD, 0 | 2 | 3, 1) => {
                let (bitrate_index, rate_index, padding_bytes) = (bits(16, 4), bits(20, 2), bits(22, 1));
                let (is_mpeg1, is_mono) = (version == 3, bits(24, 2) == 3);
                // MPEG 2 has half the rates of MPEG 1, and MPEG 2.5 a quarter.
                let sample_rate = MP3_RATES_HZ.get(rate_index)? >> [2, 0, 1, 0][version];
                let (kilobits, frames) = if is_mpeg1 { (MPEG1_KILOBITS, 1152) } else { (MPEG2_KILOBITS, 576) };
                let bytes = frames / 8 * 1000 * kilobits.get(bitrate_index.checked_sub(1)?)? / sample_rate;
                let side_bytes = match (is_mpeg1, is_mono) {
                    (true, false) => 32,
                    (false, true) => 9,
                    _ => 17,
                };
                let channels = if is_mono { 1 } else { 2 };
                let format = StreamFormat { codec: CODEC_ID_MP3, sample_rate, channels, frames: frames.into() };
                let bytes = u64::from(bytes) + padding_bytes as u64;
                Some(Self { format, bytes, skipped_bytes: 0, main_data_byte: 4 + side_bytes })
            }
            _ => None,
        }
    }

    /// The totals in the frame at `position`, from its Xing or VBRI tag. `None` for a frame of sound.
    pub fn totals(&self, bytes: &mut Bytes, position: u64) -> Option<Totals> {
        if self.format.codec != CODEC_ID_MP3 {
            return None;
        }
        let frame = bytes.at(position, self.bytes as usize);
        if let Some(vbri) = frame.get(VBRI_START..).filter(|tag| tag.starts_with(b"VBRI\0\x01")) {
            return Some(Totals { packets: field_be(vbri, VBRI_PACKETS_FIELD), ..Totals::default() });
        }
        let xing =
            frame.get(self.main_data_byte..).filter(|tag| tag.starts_with(b"Xing") || tag.starts_with(b"Info"))?;
        let flags = field_be(xing, XING_FLAGS_FIELD).filter(|&flags| flags < 1 << 8)?;
        let packets = field_be(xing, XING_PACKETS_FIELD).filter(|&packets| flags & 1 != 0 && packets > 0);
        // A count of frames, one of bytes, a table for seeking and a quality, each if its flag is set.
        let fields = [4, 4, 100, 4].iter().enumerate().filter(|(bit, _)| flags >> bit & 1 != 0);
        let encoder =
            xing.get(XING_FLAGS_FIELD.end + fields.map(|(_, bytes)| bytes).sum::<usize>()..).unwrap_or_default();
        let is_known = matches!(encoder.first_chunk(), Some(b"LAME" | b"Lavf" | b"Lavc"));
        let (delay, padding) = field_be(encoder, LAME_GAPS_FIELD).filter(|_| is_known).map_or((0, 0), |both| {
            ((both >> 12) + DECODER_DELAY_FRAMES, (both & 0xfff).saturating_sub(DECODER_DELAY_FRAMES))
        });
        Some(Totals { packets, delay, padding })
    }
}
