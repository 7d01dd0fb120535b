//! A WAV file's `fmt` chunk: read in any of its forms, and written in the plainest.

use std::io;

use super::riff::number;

pub(super) const PCM: u16 = 1;
const MICROSOFT_ADPCM: u16 = 2;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const IMA_ADPCM: u16 = 0x11;
const EXTENSIBLE: u16 = 0xfffe;
/// The decoder gives each channel a loudspeaker, and knows no more than these.
const MOST_CHANNELS: u16 = 26;
/// The length of a chunk that runs to the end of the stream.
const UNKNOWN_LENGTH: [u8; 4] = [0xff; 4];

/// How the samples of a WAV file are stored.
pub(super) struct Encoding {
    pub tag: u16,
    /// The size of a frame, or of a block of ADPCM.
    pub block_bytes: u16,
    pub valid_bits: u16,
    /// 24 bits lie at the bottom of four bytes.
    pub low_aligned: bool,
    channels: u16,
    sample_rate: u32,
}

impl Encoding {
    pub fn parse(chunk: &[u8], big_endian: bool) -> io::Result<Self> {
        let field = |start: usize, bytes: usize| {
            let field = chunk.get(start..start + bytes).ok_or_else(|| io::Error::other("the WAV header is cut off"));
            field.map(|field| number(field, big_endian) as u32)
        };
        let short = |start| field(start, 2).map(|value| value as u16);
        let (stated_tag, channels, bits) = (short(0)?, short(2)?, short(14)?);
        let (tag, valid_bits) = match stated_tag {
            // Big-endian writers differ on whether the tag is a field of two bytes or of four.
            EXTENSIBLE => (short(24)?.max(short(26)?), short(18)?),
            tag => (tag, bits),
        };
        let mut encoding = Self {
            tag,
            block_bytes: short(12)?,
            valid_bits: if (1..=bits).contains(&valid_bits) { valid_bits } else { bits },
            low_aligned: false,
            channels,
            sample_rate: field(4, 4)?,
        };
        encoding.check(bits)?;
        let has_whole_samples = encoding.block_bytes.is_multiple_of(channels)
            && (bits.div_ceil(8)..=bits.div_ceil(8).max(4)).contains(&encoding.sample_bytes());
        if !encoding.is_adpcm() && !has_whole_samples {
            encoding.block_bytes = bits.div_ceil(8) * channels;
        }
        // This is how ALSA records 24 bits.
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

    /// A block has a preamble, and IMA's then takes turns between the channels, four bytes at a time.
    fn has_adpcm_blocks(&self) -> bool {
        let takes_turns = self.tag == IMA_ADPCM && self.channels > 1;
        self.frames_in_block(self.block_bytes.into()) > 0
            && (!takes_turns || self.block_bytes.is_multiple_of(4 * self.channels))
    }

    pub fn is_adpcm(&self) -> bool {
        matches!(self.tag, MICROSOFT_ADPCM | IMA_ADPCM)
    }

    pub fn has_spare_byte(&self) -> bool {
        self.tag == PCM && self.valid_bits == 24 && self.sample_bytes() == 4
    }

    pub fn sample_bytes(&self) -> u16 {
        if self.is_adpcm() { 1 } else { self.block_bytes / self.channels }
    }

    /// How many frames so many bytes hold.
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
        bytes.checked_sub(preamble_bytes).map_or(0, |rest| 2 * rest / channels + preamble_frames)
    }

    /// All that comes before the samples in a stream of unknown length.
    pub fn header(&self) -> Vec<u8> {
        // The decoder wants ADPCM's extension to have its usual length, and never looks inside.
        let (bits, extension_bytes): (u16, u16) = match self.tag {
            MICROSOFT_ADPCM => (4, 32),
            IMA_ADPCM => (4, 2),
            _ => (8 * self.sample_bytes(), 0),
        };
        [
            &b"RIFF"[..],
            &UNKNOWN_LENGTH,
            b"WAVEfmt ",
            &(18 + u32::from(extension_bytes)).to_le_bytes(),
            &self.tag.to_le_bytes(),
            &self.channels.to_le_bytes(),
            &self.sample_rate.to_le_bytes(),
            &self.sample_rate.saturating_mul(self.block_bytes.into()).to_le_bytes(),
            &self.block_bytes.to_le_bytes(),
            &bits.to_le_bytes(),
            &extension_bytes.to_le_bytes(),
            &vec![0; extension_bytes.into()],
            b"data",
            &UNKNOWN_LENGTH,
        ]
        .concat()
    }
}
