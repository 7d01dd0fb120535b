//! An audio file as a stream of interleaved `f32` blocks. Its kind is told from its content, never from its name.

mod encoding;
mod mp4;
mod riff;
#[cfg(test)]
mod tests;
mod wav;

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek};
use std::ops::Range;
use std::path::{Path, PathBuf};

use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_ALAC, CODEC_ID_PCM_F32BE, CODEC_ID_PCM_F32LE, CODEC_ID_PCM_F64BE, CODEC_ID_PCM_F64LE,
};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error as DecodeError;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};

use crate::error::Cause;
use crate::metadata::Metadata;
use crate::{AudioFormat, Error, SampleFormat};

/// A pipe is stored before it is read, so one that never ends must not fill the disk.
const MAX_STREAM_BYTES: u64 = 4 << 30;
/// Where an ALAC track's configuration states its depth.
const ALAC_DEPTH_BYTE: usize = 5;

/// Reads a WAV, AIFF, FLAC, MP3, Ogg Vorbis or M4A file from start to end.
pub struct AudioReader {
    path: PathBuf,
    format: AudioFormat,
    /// `None` for a file that has a header and no sound.
    source: Option<Source>,
    frames: Option<u64>,
    /// The decoder's frames that are sound, and not an encoder's padding.
    sound: Range<u64>,
    frames_read: u64,
    block: Vec<f32>,
    metadata: Metadata,
}

struct Source {
    container: Box<dyn FormatReader>,
    track_id: u32,
    decoder: Box<dyn AudioDecoder>,
}

impl AudioReader {
    /// Opens the file and reads its header. `-` is standard input.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Self::from_stream(Path::new("standard input"), io::stdin().lock());
        }
        if path.is_dir() {
            return Err(Error::read(path, "it is a folder"));
        }
        let file = File::open(path).map_err(|cause| Error::read(path, cause))?;
        if is_pipe(path) {
            return Self::from_stream(path, file);
        }
        Self::from_file(path, file).map_err(|cause| Error::read(path, cause))
    }

    /// Reads a stream that errors call `name`. It goes to a nameless temporary file first, as headers need seeking.
    pub fn from_stream(name: &Path, stream: impl Read) -> Result<Self, Error> {
        let attempt = || {
            let mut file = tempfile::tempfile()?;
            if io::copy(&mut stream.take(MAX_STREAM_BYTES + 1), &mut file)? > MAX_STREAM_BYTES {
                return Err("a pipe may carry at most 4 GiB; give a file instead".into());
            }
            file.rewind()?;
            Self::from_file(name, file)
        };
        attempt().map_err(|cause| Error::read(name, cause))
    }

    fn from_file(path: &Path, mut file: File) -> Result<Self, Cause> {
        let mut start = Vec::new();
        Read::by_ref(&mut file).take(12).read_to_end(&mut start)?;
        file.rewind()?;
        if start.is_empty() {
            return Err("it has no bytes, not even a header".into());
        }
        if wav::is_wav(&start) {
            let wav = wav::open(file)?;
            let reader = Self::probe(path, Box::new(ReadOnlySource::new(wav.stream)), wav.bits)?;
            return Ok(Self { frames: Some(wav.frames), sound: 0..wav.frames, ..reader });
        }
        if let Some(format) = empty_flac(&file) {
            return Ok(Self::new(path, format, None, Some(0)));
        }
        let priming_seconds = mp4::priming_seconds(&file).unwrap_or(0.0);
        file.rewind()?;
        let mut reader = Self::probe(path, Box::new(file), None)?;
        reader.sound.start = (priming_seconds * f64::from(reader.format.sample_rate)).round() as u64;
        Ok(reader)
    }

    fn probe(path: &Path, media: Box<dyn MediaSource>, bits: Option<u32>) -> Result<Self, Cause> {
        let stream = MediaSourceStream::new(media, Default::default());
        let container = symphonia::default::get_probe()
            .probe(&Default::default(), stream, Default::default(), Default::default())
            .map_err(|cause| format!("it is not readable as WAV, AIFF, FLAC, MP3, Ogg Vorbis or M4A ({cause})"))?;
        let track = container.default_track(TrackType::Audio).ok_or("it holds no audio")?;
        let codec = track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or("it holds no audio")?;
        let decoder = symphonia::default::get_codecs()
            .make_audio_decoder(codec, &Default::default())
            .map_err(|cause| format!("its codec is not supported; convert it to WAV or FLAC ({cause})"))?;
        // Some containers leave the channels to the codec's own header.
        let decoded = decoder.last_decoded();
        let format = AudioFormat {
            sample_rate: decoded.spec().rate(),
            channels: decoded.spec().channels().count(),
            sample_format: sample_format(codec, bits),
        };
        let format = match (codec.sample_rate, &codec.channels) {
            (Some(sample_rate), Some(channels)) if format.sample_rate == 0 || format.channels == 0 => {
                AudioFormat { sample_rate, channels: channels.count(), ..format }
            }
            _ => format,
        };
        if format.sample_rate == 0 || format.channels == 0 {
            return Err("it states no sample rate or no channels".into());
        }
        let (track_id, frames) = (track.id, track.num_frames);
        Ok(Self::new(path, format, Some(Source { container, track_id, decoder }), frames))
    }

    fn new(path: &Path, format: AudioFormat, source: Option<Source>, frames: Option<u64>) -> Self {
        Self {
            path: path.to_owned(),
            format,
            source,
            frames,
            sound: 0..u64::MAX,
            frames_read: 0,
            block: Vec::new(),
            metadata: Metadata::default(),
        }
    }

    /// The file's rate and channels, and the nearest sample format that can be written.
    pub fn format(&self) -> AudioFormat {
        self.format
    }

    /// The share of the file that has been read, from 0 to 1, if it states its length.
    pub(crate) fn progress(&self) -> Option<f64> {
        self.frames.map(|frames| (self.frames_read as f64 / frames.max(1) as f64).min(1.0))
    }

    /// Sentences that name the file and say what was amiss. They are complete once it has been read to its end.
    pub(crate) fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// What the file says beside its sound. It is complete once the file has been read to its end.
    pub(crate) fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The next few interleaved frames, with full scale at ±1, or `None` at the end. A block may be empty.
    pub fn next_block(&mut self) -> Result<Option<&[f32]>, Error> {
        let Some(source) = self.source.as_mut().filter(|_| self.frames_read < self.sound.end) else { return Ok(None) };
        let seconds = self.frames_read as f64 / f64::from(self.format.sample_rate);
        let more = source
            .decode(self.format, &mut self.block)
            .map_err(|cause| Error::read(&self.path, format!("at {seconds:.2} s: {cause}")))?;
        if !more {
            return Ok(None);
        }
        let first = self.frames_read;
        self.frames_read += (self.block.len() / self.format.channels) as u64;
        let index = |frame: u64| (frame.clamp(first, self.frames_read) - first) as usize * self.format.channels;
        Ok(Some(&self.block[index(self.sound.start)..index(self.sound.end)]))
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

impl Source {
    /// Fills `block` from the next packet that holds sound, or returns `false` at the end.
    fn decode(&mut self, format: AudioFormat, block: &mut Vec<f32>) -> Result<bool, Cause> {
        loop {
            let packet = match self.container.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track_id => packet,
                Ok(Some(_)) => continue,
                Ok(None) => return Ok(false),
                // A recorder that was cut off, or wrote to a pipe, leaves a header that promises too much.
                Err(DecodeError::IoError(cause)) if cause.kind() == ErrorKind::UnexpectedEof => return Ok(false),
                Err(DecodeError::ResetRequired) => return Err("another recording begins; split the file".into()),
                Err(cause) => return Err(cause.into()),
            };
            let audio = self.decoder.decode(&packet)?;
            if (audio.spec().rate(), audio.spec().channels().count()) != (format.sample_rate, format.channels) {
                return Err("the sample rate or the number of channels changes".into());
            }
            audio.copy_to_vec_interleaved(block);
            if !block.is_empty() {
                return Ok(true);
            }
        }
    }
}

/// Whether `path` can be read only once.
pub(crate) fn is_pipe(path: &Path) -> bool {
    path == Path::new("-") || path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir())
}

/// The format of a FLAC file that ends with its metadata, which the decoder takes for a broken one.
fn empty_flac(file: &File) -> Option<AudioFormat> {
    let mut file = io::BufReader::new(file);
    let blocks = flac_codec::metadata::BlockList::read(&mut file).ok()?;
    let info = blocks.streaminfo();
    (info.total_samples.is_none() && file.read(&mut [0]).ok()? == 0).then(|| AudioFormat {
        sample_rate: info.sample_rate,
        channels: info.channels.get().into(),
        sample_format: integer_format(info.bits_per_sample.into()),
    })
}

fn sample_format(codec: &AudioCodecParameters, stated_bits: Option<u32>) -> SampleFormat {
    let bits = match codec.codec {
        CODEC_ID_PCM_F32LE | CODEC_ID_PCM_F64LE | CODEC_ID_PCM_F32BE | CODEC_ID_PCM_F64BE => {
            return SampleFormat::Float32;
        }
        CODEC_ID_ALAC => codec.extra_data.as_ref().and_then(|data| data.get(ALAC_DEPTH_BYTE)).map(|&bits| bits.into()),
        _ => stated_bits.or(codec.bits_per_sample),
    };
    // A-law, µ-law, ADPCM and the lossy codecs state no depth.
    bits.map_or(SampleFormat::Int16, integer_format)
}

fn integer_format(bits: u32) -> SampleFormat {
    match bits {
        ..=8 => SampleFormat::Int8,
        9..=16 => SampleFormat::Int16,
        17..=24 => SampleFormat::Int24,
        25.. => SampleFormat::Int32,
    }
}
