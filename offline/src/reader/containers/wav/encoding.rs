//! A WAV file's `fmt` chunk, in any of its forms.

use std::io;

use symphonia::core::codecs::audio::well_known::{CODEC_ID_ADPCM_IMA_WAV, CODEC_ID_ADPCM_MS};

use crate::reader::bytes::field;
use crate::reader::codecs::pcm::{Coding, Layout};

// Where the chunk's fields start. Those from the valid bits on are in the extensible form only.
const TAG_START: usize = 0;
const CHANNELS_START: usize = 2;
const RATE_START: usize = 4;
const BLOCK_BYTES_START: usize = 12;
const BITS_START: usize = 14;
const VALID_BITS_START: usize = 18;
const SPEAKERS_START: usize = 20;
const SUBFORMAT_START: usize = 24;

// The format tags, which name the coding.
const PCM: u16 = 1;
const MICROSOFT_ADPCM: u16 = 2;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const IMA_ADPCM: u16 = 0x11;
const EXTENSIBLE: u16 = 0xfffe;
/// The most channels that are read: one for each loudspeaker that has a name.
const MOST_CHANNELS: u16 = 26;

/// How the samples of a WAV file are stored.
pub(super) struct Encoding {
    /// The loudspeakers of an extensible header, one bit each.
    pub speakers: Option<u32>,
    tag: u16,
    /// The size of a frame, or of a block of ADPCM.
    block_bytes: u16,
    valid_bits: u16,
    /// 24 bits lie at the bottom of four bytes.
    low_aligned: bool,
    channels: u16,
    sample_rate: u32,
    big_endian: bool,
}

impl Encoding {
    pub fn parse(chunk: &[u8], big_endian: bool) -> io::Result<Self> {
        let number = |start: usize, bytes: usize| {
            let value = field(chunk, start..start + bytes, big_endian);
            value.map(|value| value as u32).ok_or_else(|| io::Error::other("the WAV header is cut off"))
        };
        let short = |start| number(start, 2).map(|value| value as u16);
        let (stated_tag, channels, bits) = (short(TAG_START)?, short(CHANNELS_START)?, short(BITS_START)?);
        let (tag, valid_bits) = match stated_tag {
            // Big-endian writers differ on whether the tag is a field of two bytes or of four.
            EXTENSIBLE => (short(SUBFORMAT_START)?.max(short(SUBFORMAT_START + 2)?), short(VALID_BITS_START)?),
            tag => (tag, bits),
        };
        let mut encoding = Self {
            speakers: (stated_tag == EXTENSIBLE).then(|| number(SPEAKERS_START, 4)).transpose()?,
            tag,
            block_bytes: short(BLOCK_BYTES_START)?,
            valid_bits: if (1..=bits).contains(&valid_bits) { valid_bits } else { bits },
            low_aligned: false,
            channels,
            sample_rate: number(RATE_START, 4)?,
            big_endian,
        };
        encoding.check(bits)?;
        let has_whole_samples = encoding.block_bytes.is_multiple_of(channels)
            && (bits.div_ceil(8)..=bits.div_ceil(8).max(4)).contains(&encoding.sample_bytes());
        if !encoding.is_adpcm() && !has_whole_samples {
            encoding.block_bytes = bits.div_ceil(8) * channels;
        }
        // ALSA records 24 bits at the bottom of 32, under a plain PCM header.
        encoding.low_aligned = stated_tag == PCM && encoding.has_spare_byte();
        Ok(encoding)
    }

    fn check(&self, bits: u16) -> io::Result<()> {
        let problem = match (self.tag, bits) {
            _ if !(1..=MOST_CHANNELS).contains(&self.channels) => {
                format!("it has {} channels; a WAV file is read with 1 to {MOST_CHANNELS}", self.channels)
            }
            _ if self.sample_rate == 0 => "the WAV header states a sample rate of 0 Hz".to_owned(),
            (MICROSOFT_ADPCM | IMA_ADPCM, _) if !self.has_adpcm_blocks() => {
                format!("{} bytes are no ADPCM block of {} channels", self.block_bytes, self.channels)
            }
            (PCM, 1..=32) | (FLOAT, 32 | 64) | (A_LAW | MU_LAW, 8) | (MICROSOFT_ADPCM | IMA_ADPCM, 4) => return Ok(()),
            (tag, _) => format!(
                "WAV encoding {tag:#06x} with {bits} bits is not supported; PCM up to 32 bits, float, A-law, µ-law and 4-bit ADPCM are"
            ),
        };
        Err(io::Error::other(problem))
    }

    /// Whether the size of a block suits ADPCM. A block has a preamble, and IMA's then takes turns between the
    /// channels, four bytes at a time.
    fn has_adpcm_blocks(&self) -> bool {
        let takes_turns = self.tag == IMA_ADPCM && self.channels > 1;
        self.frames_in_block(self.block_bytes.into()) > 0
            && (!takes_turns || self.block_bytes.is_multiple_of(4 * self.channels))
    }

    pub fn is_adpcm(&self) -> bool {
        matches!(self.tag, MICROSOFT_ADPCM | IMA_ADPCM)
    }

    /// Whether samples of 24 bits are stored in four bytes.
    pub fn has_spare_byte(&self) -> bool {
        self.tag == PCM && self.valid_bits == 24 && self.sample_bytes() == 4
    }

    fn sample_bytes(&self) -> u16 {
        if self.is_adpcm() { 1 } else { self.block_bytes / self.channels }
    }

    /// How many frames there are in `bytes` of sound.
    pub fn frames_in(&self, bytes: u64) -> u64 {
        let block_bytes = u64::from(self.block_bytes);
        bytes / block_bytes * self.frames_in_block(block_bytes) + self.frames_in_block(bytes % block_bytes)
    }

    /// How many frames the first `bytes` of a block hold.
    fn frames_in_block(&self, bytes: u64) -> u64 {
        let channels = u64::from(self.channels);
        let (preamble_bytes, preamble_frames) = match self.tag {
            MICROSOFT_ADPCM => (7 * channels, 2),
            IMA_ADPCM => (4 * channels, 1),
            _ => return bytes / u64::from(self.block_bytes),
        };
        // After the preamble, a byte holds two samples.
        bytes.checked_sub(preamble_bytes).map_or(0, |rest| 2 * rest / channels + preamble_frames)
    }

    pub fn layout(&self) -> Layout {
        let Self { sample_rate, channels, block_bytes, valid_bits, big_endian, low_aligned, .. } = *self;
        let adpcm = |codec| Coding::Adpcm { codec, block_bytes, block_frames: self.frames_in(block_bytes.into()) };
        let coding = match self.tag {
            MICROSOFT_ADPCM => adpcm(CODEC_ID_ADPCM_MS),
            IMA_ADPCM => adpcm(CODEC_ID_ADPCM_IMA_WAV),
            FLOAT => Coding::Float,
            A_LAW => Coding::ALaw,
            MU_LAW => Coding::MuLaw,
            _ if self.sample_bytes() == 1 => Coding::Unsigned,
            _ => Coding::Signed,
        };
        Layout { coding, sample_rate, channels, sample_bytes: self.sample_bytes(), valid_bits, big_endian, low_aligned }
    }
}
