//! The codings whose samples come in blocks of one size: PCM, A-law, µ-law and ADPCM. A container fills in a
//! [`Layout`], which gives the decoder its parameters.

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::well_known::*;
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters};

use crate::error::Cause;

/// About how much PCM is decoded at once.
pub const PACKET_BYTES: u64 = 8192;
/// The size of one channel's block in Apple's IMA ADPCM.
const IMA4_BLOCK_BYTES: u16 = 34;
const IMA4_BLOCK_FRAMES: u64 = 64;
/// A bound against damaged headers. The engine has a far lower limit of its own.
const MOST_CHANNELS: u64 = 255;

#[derive(Clone, Copy, PartialEq)]
pub enum Coding {
    Signed,
    Unsigned,
    Float,
    ALaw,
    MuLaw,
    Adpcm { codec: AudioCodecId, block_bytes: u16, block_frames: u64 },
}

/// How samples are stored.
#[derive(Clone, Copy)]
pub struct Layout {
    pub coding: Coding,
    pub sample_rate: u32,
    pub channels: u16,
    pub sample_bytes: u16,
    pub valid_bits: u16,
    pub big_endian: bool,
    /// The valid bits lie at the bottom of their bytes.
    pub low_aligned: bool,
}

impl Layout {
    /// Big-endian signed integers, in the fewest bytes that hold them.
    pub fn new(sample_rate: f64, channels: u64, bits: u64) -> Result<Self, Cause> {
        if !(1..=MOST_CHANNELS).contains(&channels) {
            return Err(format!("its header states {channels} channels").into());
        }
        let valid_bits = bits.try_into().unwrap_or(u16::MAX);
        Ok(Self {
            coding: Coding::Signed,
            sample_rate: sample_rate.round() as u32,
            channels: channels as u16,
            sample_bytes: valid_bits.div_ceil(8),
            valid_bits,
            big_endian: true,
            low_aligned: false,
        })
    }

    /// The layout under one of the four-letter codes that AIFF-C, CAF and QuickTime share. `None` for another codec.
    pub fn with_code(self, code: &[u8; 4]) -> Option<Self> {
        let sized = |coding, bits: u16| Self { coding, sample_bytes: bits / 8, valid_bits: bits, ..self };
        Some(match code {
            b"NONE" | b"twos" => self,
            b"sowt" => Self { big_endian: false, ..self },
            b"raw " => Self { coding: Coding::Unsigned, ..self },
            b"in24" => sized(Coding::Signed, 24),
            b"in32" => sized(Coding::Signed, 32),
            b"42ni" => Self { big_endian: false, ..sized(Coding::Signed, 24) },
            b"23ni" => Self { big_endian: false, ..sized(Coding::Signed, 32) },
            b"fl32" | b"FL32" => sized(Coding::Float, 32),
            b"fl64" | b"FL64" => sized(Coding::Float, 64),
            b"alaw" | b"ALAW" => sized(Coding::ALaw, 8),
            b"ulaw" | b"ULAW" => sized(Coding::MuLaw, 8),
            b"ima4" => {
                let (codec, block_bytes) = (CODEC_ID_ADPCM_IMA_QT, IMA4_BLOCK_BYTES * self.channels);
                sized(Coding::Adpcm { codec, block_bytes, block_frames: IMA4_BLOCK_FRAMES }, 8)
            }
            _ => return None,
        })
    }

    /// The bytes and the frames of the smallest unit that can be decoded: one frame, or a block of ADPCM.
    pub fn block(&self) -> (u64, u64) {
        match self.coding {
            Coding::Adpcm { block_bytes, block_frames, .. } => (block_bytes.into(), block_frames),
            _ => (u64::from(self.sample_bytes) * u64::from(self.channels), 1),
        }
    }

    /// The decoder's parameters.
    pub fn codec(&self) -> Result<AudioCodecParameters, Cause> {
        let order = |little, big| if self.big_endian { big } else { little };
        let id = match (self.coding, self.sample_bytes) {
            (Coding::Signed, 1) => CODEC_ID_PCM_S8,
            (Coding::Signed, 2) => order(CODEC_ID_PCM_S16LE, CODEC_ID_PCM_S16BE),
            (Coding::Signed, 3) => order(CODEC_ID_PCM_S24LE, CODEC_ID_PCM_S24BE),
            (Coding::Signed, 4) => order(CODEC_ID_PCM_S32LE, CODEC_ID_PCM_S32BE),
            (Coding::Unsigned, 1) => CODEC_ID_PCM_U8,
            (Coding::Unsigned, 2) => order(CODEC_ID_PCM_U16LE, CODEC_ID_PCM_U16BE),
            (Coding::Unsigned, 3) => order(CODEC_ID_PCM_U24LE, CODEC_ID_PCM_U24BE),
            (Coding::Unsigned, 4) => order(CODEC_ID_PCM_U32LE, CODEC_ID_PCM_U32BE),
            (Coding::Float, 4) => order(CODEC_ID_PCM_F32LE, CODEC_ID_PCM_F32BE),
            (Coding::Float, 8) => order(CODEC_ID_PCM_F64LE, CODEC_ID_PCM_F64BE),
            (Coding::ALaw, 1) => CODEC_ID_PCM_ALAW,
            (Coding::MuLaw, 1) => CODEC_ID_PCM_MULAW,
            (Coding::Adpcm { codec, .. }, _) => codec,
            (_, bytes) => return Err(format!("its samples of {bytes} bytes are not supported").into()),
        };
        let (block_bytes, block_frames) = self.block();
        let mut codec = AudioCodecParameters::new();
        codec.for_codec(id).with_sample_rate(self.sample_rate).with_channels(Channels::Discrete(self.channels));
        codec.with_frames_per_block(block_frames);
        codec.with_max_frames_per_packet(if block_frames > 1 { block_frames } else { PACKET_BYTES / block_bytes });
        if self.low_aligned && self.coding == Coding::Signed && self.valid_bits > 0 {
            codec.with_bits_per_coded_sample(self.valid_bits.into());
        }
        Ok(codec)
    }

    /// The depth of integers. The other codings state none.
    pub fn bits(&self) -> Option<u32> {
        matches!(self.coding, Coding::Signed | Coding::Unsigned).then_some(self.valid_bits.into())
    }
}
