//! Symphonia's container readers, each shown one recording as if it were the whole file.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Range;

use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, Track};
use symphonia::core::io::{MediaSource, MediaSourceStream};

use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::Bytes;
use crate::reader::codecs::decoder::has_decoder;
use crate::reader::stream::{End, Next, Packets, Stream, Time};

/// How much of a codec's name an error shows.
const MAX_CODEC_NAME_BYTES: usize = 32;

/// A stretch of a file as Symphonia is shown it, with a few bytes patched to steer it round its faults.
pub(super) struct Window {
    bytes: Bytes,
    /// The stretch of the file, which may reach past the file's end.
    range: Range<u64>,
    position: u64,
    patches: Vec<(u64, u8)>,
    pub is_seekable: bool,
}

impl Window {
    pub fn new(bytes: Bytes, range: Range<u64>) -> Self {
        Self { bytes, position: range.start, range, patches: Vec::new(), is_seekable: true }
    }

    /// Shows `bytes` in place of those at `position`, which counts from the start of the file.
    pub fn patch(&mut self, position: u64, bytes: &[u8]) {
        self.patches.extend((position..).zip(bytes.iter().copied()));
    }

    /// The window as Symphonia's source, with its first `skipped` bytes already read.
    pub fn into_stream(self, skipped: u64) -> MediaSourceStream<'static> {
        let mut stream = MediaSourceStream::new(Box::new(self), Default::default());
        // A file that is too short fails at the next read too.
        io::copy(&mut stream.by_ref().take(skipped), &mut io::sink()).ok();
        stream
    }
}

impl Read for Window {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.range.end.saturating_sub(self.position).min(buffer.len() as u64);
        let count = self.bytes.at(self.position, count as usize).read(buffer)?;
        let read = self.position..self.position + count as u64;
        for (position, byte) in self.patches.iter().filter(|(position, _)| read.contains(position)) {
            buffer[(position - read.start) as usize] = *byte;
        }
        self.position = read.end;
        Ok(count)
    }
}

impl Seek for Window {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => self.range.start.checked_add(offset),
            SeekFrom::End(offset) => self.range.end.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.filter(|&position| position >= self.range.start).ok_or(ErrorKind::InvalidInput)?;
        Ok(self.position - self.range.start)
    }
}

impl MediaSource for Window {
    fn is_seekable(&self) -> bool {
        self.is_seekable
    }

    fn byte_len(&self) -> Option<u64> {
        self.is_seekable.then_some(self.range.end - self.range.start)
    }
}

pub(super) fn unreadable(format: &str) -> impl Fn(Error) -> String {
    move |cause| format!("it is not readable as {format} ({cause})")
}

/// The track's codec, if it has a decoder. If not, the error gives `name`, the container's name for the codec.
pub(super) fn codec(track: &Track, name: &[u8]) -> Result<AudioCodecParameters, Cause> {
    let codec = track.codec_params.as_ref().and_then(|codec| codec.audio()).filter(|codec| has_decoder(codec.codec));
    Ok(codec.ok_or_else(|| unsupported(name))?.clone())
}

pub(super) fn unsupported(codec_name: &[u8]) -> String {
    let name = codec_name[..codec_name.len().min(MAX_CODEC_NAME_BYTES)].escape_ascii();
    format!("its codec, '{name}', is not supported; convert it to WAV or FLAC")
}

/// Adds the container's tags, and those of one track.
pub(super) fn read_tags(container: &mut dyn FormatReader, track_id: u64, metadata: &mut Metadata) {
    let mut log = container.metadata();
    while let Some(revision) = log.current() {
        metadata.add_container(&revision.media);
        for track in revision.per_track.iter().filter(|track| track.track_id == track_id) {
            metadata.add_container(&track.metadata);
        }
        if log.pop().is_none() {
            break;
        }
    }
}

/// A stream of the packets that Symphonia finds for `track`.
pub(super) fn stream(
    container: impl FormatReader + 'static,
    track: &Track,
    codec: AudioCodecParameters,
    end: End,
    metadata: Metadata,
) -> Stream {
    let tick_seconds = track.time_base.map(|base| f64::from(base.numer.get()) / f64::from(base.denom.get()));
    let tick_frames = tick_seconds.zip(codec.sample_rate).map_or(1.0, |(seconds, rate)| seconds * f64::from(rate));
    let packets = TrackPackets { container, track_id: track.id, tick_frames, bytes_left: end.byte, end };
    Stream::new(codec, packets, metadata)
}

struct TrackPackets<Container> {
    container: Container,
    track_id: u32,
    /// The decoded frames in one tick of the track's clock.
    tick_frames: f64,
    /// How much more the packets may hold. A damaged table could name the same packet, or an empty one, without end.
    bytes_left: u64,
    end: End,
}

impl<Container: FormatReader> Packets for TrackPackets<Container> {
    fn next(&mut self) -> Result<Next, Cause> {
        loop {
            let packet = match self.container.next_packet() {
                Ok(Some(packet)) => packet,
                Ok(None) => return Ok(Next::End(self.end)),
                Err(Error::IoError(cause)) if cause.kind() == ErrorKind::UnexpectedEof => {
                    return Ok(Next::End(End { is_cut_off: true, ..self.end }));
                }
                Err(_) if self.end.is_cut_off => return Ok(Next::End(self.end)),
                Err(cause) => return Err(cause.into()),
            };
            let bytes = packet.data.len().max(1) as u64;
            self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or("its table of packets is damaged")?;
            if packet.track_id == self.track_id {
                let start = (packet.pts.get() as f64 * self.tick_frames).round() as i64;
                return Ok(Next::packet(packet.data.into(), Time::RoughStart(start)));
            }
        }
    }
}
