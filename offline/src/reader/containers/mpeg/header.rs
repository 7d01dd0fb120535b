//! The header that starts each frame of MP3, and of AAC in ADTS, and the totals that an MP3 encoder puts first.

use symphonia::core::codecs::audio::AudioCodecId;
use symphonia::core::codecs::audio::well_known::{CODEC_ID_AAC, CODEC_ID_MP3};

use crate::reader::bytes::{Bytes, field};

const MP3_RATES: [u32; 3] = [44_100, 48_000, 32_000];
const MPEG1_KILOBITS: [u32; 14] = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KILOBITS: [u32; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const AAC_RATES: [u32; 13] =
    [96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8_000, 7_350];
/// What an MP3 decoder adds to the encoder's delay.
const DECODER_DELAY_FRAMES: u64 = 529;
const VBRI_BYTE: usize = 36;

/// What all frames of one recording share.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shape {
    pub codec: AudioCodecId,
    pub sample_rate: u32,
    pub channels: u16,
    /// Decoded frames in a packet.
    pub frames: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub shape: Shape,
    /// Of the whole frame.
    pub bytes: u64,
    /// What the decoder is not given.
    pub skipped_bytes: u64,
    /// Where an MP3 frame's sound starts.
    main_data_byte: usize,
}

/// What the silent first frame of an MP3 file says.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    pub packets: Option<u64>,
    /// Decoded frames that are not sound.
    pub delay: u64,
    pub padding: u64,
}

impl Header {
    pub fn at(bytes: &mut Bytes, position: u64) -> Option<Self> {
        let word = bytes.number(position, 7)?;
        let bits = |first: u32, count: u32| (word >> (56 - first - count) & ((1 << count) - 1)) as usize;
        match (bits(0, 11), bits(11, 2), bits(13, 2)) {
            (0x7ff, 2 | 3, 0) => {
                let channels = [0, 1, 2, 3, 4, 5, 6, 8][bits(23, 3)];
                let shape =
                    Shape { codec: CODEC_ID_AAC, sample_rate: *AAC_RATES.get(bits(18, 4))?, channels, frames: 1024 };
                let (bytes, skipped_bytes) = (bits(30, 13) as u64, if bits(15, 1) == 1 { 7 } else { 9 });
                (bytes > skipped_bytes && bits(54, 2) == 0).then_some(Self {
                    shape,
                    bytes,
                    skipped_bytes,
                    main_data_byte: 0,
                })
            }
            (0x7ff, version @ (0 | 2 | 3), 1) => {
                let (is_mpeg1, is_mono) = (version == 3, bits(24, 2) == 3);
                let sample_rate = MP3_RATES.get(bits(20, 2))? >> [2, 0, 1, 0][version];
                let (kilobits, frames) = if is_mpeg1 { (MPEG1_KILOBITS, 1152) } else { (MPEG2_KILOBITS, 576) };
                let bytes = frames / 8 * 1000 * kilobits.get(bits(16, 4).checked_sub(1)?)? / sample_rate;
                let side_bytes = match (is_mpeg1, is_mono) {
                    (true, false) => 32,
                    (false, true) => 9,
                    _ => 17,
                };
                let channels = if is_mono { 1 } else { 2 };
                let shape = Shape { codec: CODEC_ID_MP3, sample_rate, channels, frames: frames.into() };
                let bytes = u64::from(bytes) + bits(22, 1) as u64;
                Some(Self { shape, bytes, skipped_bytes: 0, main_data_byte: 4 + side_bytes })
            }
            _ => None,
        }
    }

    /// `None` for a frame of sound.
    pub fn totals(&self, bytes: &mut Bytes, position: u64) -> Option<Totals> {
        if self.shape.codec != CODEC_ID_MP3 {
            return None;
        }
        let frame = bytes.at(position, self.bytes as usize);
        if let Some(vbri) = frame.get(VBRI_BYTE..).filter(|tag| tag.starts_with(b"VBRI\0\x01")) {
            return Some(Totals { packets: field(vbri, 14..18, true), ..Totals::default() });
        }
        let xing =
            frame.get(self.main_data_byte..).filter(|tag| tag.starts_with(b"Xing") || tag.starts_with(b"Info"))?;
        let flags = field(xing, 4..8, true).filter(|&flags| flags < 1 << 8)?;
        let packets = field(xing, 8..12, true).filter(|&packets| flags & 1 != 0 && packets > 0);
        // A count of frames, one of bytes, a table for seeking and a quality, each if its flag is set.
        let fields = [4, 4, 100, 4].iter().enumerate().filter(|(bit, _)| flags >> bit & 1 != 0);
        let encoder = xing.get(8 + fields.map(|(_, bytes)| bytes).sum::<usize>()..).unwrap_or_default();
        let is_known = matches!(encoder.first_chunk(), Some(b"LAME" | b"Lavf" | b"Lavc"));
        let (delay, padding) = field(encoder, 21..24, true).filter(|_| is_known).map_or((0, 0), |both| {
            ((both >> 12) + DECODER_DELAY_FRAMES, (both & 0xfff).saturating_sub(DECODER_DELAY_FRAMES))
        });
        Some(Totals { packets, delay, padding })
    }
}
