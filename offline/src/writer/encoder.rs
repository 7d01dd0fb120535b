//! Samples into the bytes of a WAV or a FLAC file.

use std::fs::File;
use std::io::{BufWriter, Seek};
use std::path::Path;

use flac_codec::encode::{FlacSampleWriter, Options};
use flac_codec::metadata::Block;
use hound::{WavSpec, WavWriter};

use super::head;
use super::names::has_extension;
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::{AudioFormat, SampleFormat};

/// The most sound that a WAV file holds. Its length field has 32 bits, and counts the header too.
const MAX_WAV_BYTES: u64 = u32::MAX as u64 - 128;
const MOST_FLAC_CHANNELS: u8 = 8;
/// The mask by which a WAV header says that its channels have no loudspeakers.
const NO_SPEAKERS: u32 = 0;

/// The formats that are written.
#[derive(Clone, Copy)]
pub(super) enum Container {
    Wav,
    Flac,
}

impl Container {
    pub fn of(path: &Path) -> Self {
        if has_extension(path, "flac") { Self::Flac } else { Self::Wav }
    }
}

pub(super) struct Encoder {
    /// The format that is stored, which in FLAC may be shallower than the one asked for.
    pub format: AudioFormat,
    codec: Codec,
    /// How many samples have been written.
    samples: u64,
    /// The loudspeakers for a WAV file's header, one bit each.
    speakers: Option<u32>,
    /// The metadata that goes before the sound of a WAV file.
    chunks: Vec<u8>,
    /// The metadata that goes before the sound of a FLAC file.
    blocks: Vec<Block>,
}

enum Codec {
    Wav(WavWriter<BufWriter<File>>),
    Flac(Box<FlacSampleWriter<BufWriter<File>>>),
}

impl Encoder {
    pub fn new(file: &File, container: Container, format: AudioFormat) -> Result<Self, Cause> {
        let AudioFormat { sample_rate, channels, sample_format } = format;
        let channels = u8::try_from(channels).ok().filter(|&count| count > 0 && sample_rate > 0);
        let channels =
            channels.ok_or_else(|| format!("{} channels at {sample_rate} Hz cannot be stored", format.channels))?;
        let sample_format = match (container, sample_format) {
            // FLAC has no floating point, and few programs read its 32-bit form.
            (Container::Flac, SampleFormat::Float32 | SampleFormat::Int32) => SampleFormat::Int24,
            _ => sample_format,
        };
        let (file, bits) = (BufWriter::new(file.try_clone()?), sample_format.bits());
        let codec = match container {
            Container::Wav => {
                let sample_format = match sample_format {
                    SampleFormat::Float32 => hound::SampleFormat::Float,
                    _ => hound::SampleFormat::Int,
                };
                let spec = WavSpec { channels: channels.into(), sample_rate, bits_per_sample: bits, sample_format };
                Codec::Wav(WavWriter::new(file, spec)?)
            }
            Container::Flac if channels > MOST_FLAC_CHANNELS => {
                return Err(format!("FLAC holds {MOST_FLAC_CHANNELS} channels, not {channels}; name it .wav").into());
            }
            Container::Flac => {
                let flac = FlacSampleWriter::new(file, Options::default(), sample_rate, bits.into(), channels, None)?;
                Codec::Flac(Box::new(flac))
            }
        };
        // Left to itself, the WAV encoder would have mono of over 16 bits played on the left alone.
        let speakers = head::usual_speakers(format.channels);
        let format = AudioFormat { sample_format, ..format };
        Ok(Self { format, codec, samples: 0, speakers, chunks: Vec::new(), blocks: Vec::new() })
    }

    /// Has [`finish`](Self::finish) write what it can of `metadata`. The rest joins the metadata's losses.
    pub fn keep(&mut self, metadata: &mut Metadata) {
        metadata.conform(self.format);
        self.speakers = metadata.speakers().or(head::usual_speakers(self.format.channels)).or(Some(NO_SPEAKERS));
        match self.codec {
            Codec::Wav(_) => self.chunks = metadata.wav_chunks(self.format),
            Codec::Flac(_) => self.blocks = metadata.flac_blocks(self.format),
        }
    }

    /// The longest sound that the file can hold. `None` for FLAC, which holds any recording.
    pub fn most_seconds(&self) -> Option<f64> {
        let AudioFormat { sample_rate, channels, sample_format } = self.format;
        let bytes_a_second = f64::from(sample_rate) * channels as f64 * f64::from(sample_format.bits() / 8);
        matches!(self.codec, Codec::Wav(_)).then_some(MAX_WAV_BYTES as f64 / bytes_a_second)
    }

    /// Whether the format ends at full scale.
    pub fn clips(&self) -> bool {
        self.format.sample_format != SampleFormat::Float32
    }

    pub fn write(&mut self, samples: &[f32]) -> Result<(), Cause> {
        self.samples += samples.len() as u64;
        let (bits, clips) = (self.format.sample_format.bits(), self.clips());
        // No dither, so that neutral settings give back the very samples.
        let full_scale = f64::from(1_u32 << (bits - 1));
        let integer =
            |sample: &f32| (f64::from(*sample) * full_scale).round().clamp(-full_scale, full_scale - 1.0) as i32;
        match &mut self.codec {
            Codec::Wav(_) if self.samples * u64::from(bits / 8) > MAX_WAV_BYTES => {
                return Err(head::TOO_LONG.into());
            }
            Codec::Wav(wav) if clips => samples.iter().try_for_each(|sample| wav.write_sample(integer(sample)))?,
            Codec::Wav(wav) => samples.iter().try_for_each(|&sample| wav.write_sample(sample))?,
            Codec::Flac(flac) => flac.write(&samples.iter().map(integer).collect::<Vec<_>>())?,
        }
        Ok(())
    }

    /// Completes the header of `file`, which is the one that the encoder was made with.
    pub fn finish(self, mut file: &File) -> Result<(), Cause> {
        match self.codec {
            Codec::Wav(wav) => {
                let spec = wav.spec();
                wav.finalize()?;
                head::complete_wav(file, spec, self.speakers, &self.chunks)?;
            }
            Codec::Flac(flac) => {
                match flac.finalize() {
                    // The header that was written at the start is already that of an empty file.
                    Ok(()) | Err(flac_codec::Error::NoSamples) => {}
                    Err(cause) => return Err(cause.into()),
                }
                // The encoder drops its buffer without reporting whether the last write succeeded.
                file.rewind()?;
                if flac_codec::metadata::read_info(file)?.total_samples.is_some() != (self.samples > 0) {
                    return Err("its header could not be completed".into());
                }
                head::complete_flac(file, self.blocks)?;
            }
        }
        Ok(())
    }
}
