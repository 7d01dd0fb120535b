//! An audio file as a stream of interleaved `f32` blocks.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use symphonia::core::codecs::audio::well_known::{CODEC_ID_PCM_F32LE, CODEC_ID_PCM_F64LE};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error as DecodeError;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::MediaSourceStream;

use crate::{AudioFormat, Error, SampleFormat};

/// Reads a WAV file from start to end.
pub struct AudioReader {
    path: PathBuf,
    format: AudioFormat,
    container: Box<dyn FormatReader>,
    track_id: u32,
    decoder: Box<dyn AudioDecoder>,
    block: Vec<f32>,
}

impl AudioReader {
    /// Opens the file and reads its header.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path.is_dir() {
            return Err(Error::read(path, "it is a folder"));
        }
        let file = File::open(path).map_err(|cause| Error::read(path, cause))?;
        let stream = MediaSourceStream::new(Box::new(file), Default::default());
        let container = symphonia::default::get_probe()
            .probe(&Default::default(), stream, Default::default(), Default::default())
            .map_err(|cause| Error::read(path, format!("it is not a readable WAV file ({cause})")))?;

        let no_audio = || Error::read(path, "it holds no audio");
        let track = container.default_track(TrackType::Audio).ok_or_else(no_audio)?;
        let codec = track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or_else(no_audio)?;
        let format = format_of(codec).ok_or_else(no_audio)?;
        let decoder = symphonia::default::get_codecs()
            .make_audio_decoder(codec, &Default::default())
            .map_err(|cause| Error::read(path, cause))?;
        Ok(Self { path: path.to_owned(), format, track_id: track.id, container, decoder, block: Vec::new() })
    }

    /// The file's rate and channels, and the nearest sample format that can be written.
    pub fn format(&self) -> AudioFormat {
        self.format
    }

    /// The next few interleaved frames, with full scale at ±1, or `None` at the end.
    pub fn next_block(&mut self) -> Result<Option<&[f32]>, Error> {
        let packet = loop {
            match self.container.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track_id => break packet,
                Ok(Some(_)) => {}
                Ok(None) => return Ok(None),
                // A recorder that was cut off, or wrote to a pipe, leaves a header that promises too much.
                Err(DecodeError::IoError(cause)) if cause.kind() == ErrorKind::UnexpectedEof => return Ok(None),
                Err(cause) => return Err(Error::read(&self.path, cause)),
            }
        };
        let audio = self.decoder.decode(&packet).map_err(|cause| Error::read(&self.path, cause))?;
        audio.copy_to_vec_interleaved(&mut self.block);
        Ok(Some(&self.block))
    }

    /// All the remaining frames, interleaved.
    pub fn read_to_end(mut self) -> Result<Vec<f32>, Error> {
        let mut samples = Vec::new();
        while let Some(block) = self.next_block()? {
            samples.extend_from_slice(block);
        }
        Ok(samples)
    }
}

fn format_of(codec: &AudioCodecParameters) -> Option<AudioFormat> {
    let sample_format = match (codec.codec, codec.bits_per_sample) {
        (CODEC_ID_PCM_F32LE | CODEC_ID_PCM_F64LE, _) => SampleFormat::Float32,
        (_, Some(..=8)) => SampleFormat::Int8,
        // A-law and µ-law state no depth, and expand to 16 bits.
        (_, Some(9..=16) | None) => SampleFormat::Int16,
        (_, Some(17..=24)) => SampleFormat::Int24,
        (_, Some(25..)) => SampleFormat::Int32,
    };
    Some(AudioFormat { sample_rate: codec.sample_rate?, channels: codec.channels.as_ref()?.count(), sample_format })
}
