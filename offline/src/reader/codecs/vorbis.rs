//! Vorbis packets into samples, by lewton. Symphonia's decoder gets surround wrong, and stereo that is not coupled.
//!
//! Containers count a packet's sound from the middle of the block before to the middle of its own. When a short block
//! is next, lewton goes on past the middle of a long one, so those frames are held back for the next packet.

use lewton::audio::{PreviousWindowRight, get_decoded_sample_count, read_audio_packet_generic};
use lewton::header::{IdentHeader, SetupHeader, read_header_ident, read_header_setup};
use lewton::samples::InterleavedSamples;

use crate::error::Cause;

const IDENTIFICATION_BYTES: usize = 30;

pub struct Vorbis {
    identification: IdentHeader,
    setup: SetupHeader,
    overlap: PreviousWindowRight,
    previous: Option<Block>,
}

struct Block {
    /// The length of the block's window.
    frames: usize,
    /// The interleaved samples that lewton gave for the block.
    samples: Vec<f32>,
}

impl Vorbis {
    /// Makes a decoder from the identification header followed by the setup header.
    pub fn new(headers: &[u8]) -> Result<Self, Cause> {
        let (first, rest) = headers.split_at_checked(IDENTIFICATION_BYTES).ok_or("its Vorbis header is cut off")?;
        let identification = read_header_ident(first)?;
        let sizes = (identification.blocksize_0, identification.blocksize_1);
        let setup = read_header_setup(rest, identification.audio_channels, sizes)?;
        Ok(Self { identification, setup, overlap: PreviousWindowRight::new(), previous: None })
    }

    /// Forgets the packets before a gap.
    pub fn reset(&mut self) {
        (self.overlap, self.previous) = (PreviousWindowRight::new(), None);
    }

    /// Appends interleaved frames, in Vorbis's order of channels. The first packet gives none.
    pub fn decode(&mut self, packet: &[u8], samples: &mut Vec<f32>) -> Result<(), Cause> {
        let (channels, frames) = (usize::from(self.identification.audio_channels), self.block_frames(packet)?);
        let Some(previous) = self.previous.take() else { return self.start(packet, frames) };
        let end = samples.len() + (previous.frames + frames) / 4 * channels;
        let held = previous.frames.saturating_sub(frames) / 4 * channels;
        match self.read(packet) {
            Ok(decoded) => {
                samples.extend_from_slice(&previous.samples[previous.samples.len().saturating_sub(held)..]);
                samples.extend_from_slice(&decoded);
                self.previous = Some(Block { frames, samples: decoded });
            }
            // Where two encodings were joined, a sound block may not fit the one before. Their overlap is silent.
            Err(_) => self.start(packet, frames)?,
        }
        samples.resize(end, 0.0);
        Ok(())
    }

    /// Starts decoding at a block that follows no other.
    fn start(&mut self, packet: &[u8], frames: usize) -> Result<(), Cause> {
        // Lewton gives nothing for a first block. Read after itself, the block gives the frames past its middle.
        self.reset();
        self.read(packet)?;
        let samples = self.read(packet).unwrap_or_default();
        self.reset();
        self.read(packet)?;
        self.previous = Some(Block { frames, samples });
        Ok(())
    }

    fn read(&mut self, packet: &[u8]) -> Result<Vec<f32>, Cause> {
        let decoded: InterleavedSamples<f32> =
            read_audio_packet_generic(&self.identification, &self.setup, packet, &mut self.overlap)?;
        Ok(decoded.samples)
    }

    /// The length of the packet's window, which is the stream's short one or its long one.
    fn block_frames(&self, packet: &[u8]) -> Result<usize, Cause> {
        let (short, long) = (1 << self.identification.blocksize_0, 1 << self.identification.blocksize_1);
        let is_short = get_decoded_sample_count(&self.identification, &self.setup, packet)? == short / 2;
        Ok(if is_short { short } else { long })
    }
}
