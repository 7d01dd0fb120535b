//! MP3 and AAC files, which are frames with no container and no clock.
//!
//! The frames are counted first. What damage has taken is then the encoder's count less those that are there, or else
//! the damaged bytes at the mean size of a frame.

mod header;

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::AudioCodecParameters;

use super::{signature, tag};
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::Bytes;
use crate::reader::stream::{Edit, End, Next, Packets, Stream, Time};
use header::{Header, StreamFormat};

/// The first byte of every frame.
pub(super) const SYNC: u8 = 0xff;
/// How many headers in a row show a recording. Any bytes look like one header now and then.
const CONVINCING_FRAMES: usize = 4;
/// The encoder's count of frames is believed while the loss that it implies is at most this many times what the damaged
/// bytes suggest. Bytes may be missing as well as damaged.
const MOST_LOSS_RATIO: f64 = 4.0;

/// Whether a run of frames starts here.
pub(super) fn starts_at(bytes: &mut Bytes, start: u64) -> bool {
    let Some(first) = Header::at(bytes, start) else { return false };
    let mut position = start + first.bytes;
    for count in 1..CONVINCING_FRAMES {
        match Header::at(bytes, position) {
            Some(header) if header.format == first.format => position += header.bytes,
            // A short run must fill the file.
            _ if position >= bytes.length() => {
                return count > 2 || (start == 0 || count > 1) && position == bytes.length();
            }
            _ => return count > 1 && tag::end(bytes, position).is_some() || first.totals(bytes, start).is_some(),
        }
    }
    true
}

/// The channels of the frame at `position`.
pub(super) fn channels_at(bytes: &mut Bytes, position: u64) -> Option<Channels> {
    Header::at(bytes, position).map(|header| Channels::Discrete(header.format.channels))
}

pub(super) fn open(mut bytes: Bytes, start: u64) -> Result<Stream, Cause> {
    let first = Header::at(&mut bytes, start).ok_or("it has no MPEG frame")?;
    let totals = first.totals(&mut bytes, start);
    let position = start + totals.map_or(0, |_| first.bytes);
    let totals = totals.unwrap_or_default();
    let walk = Walk { bytes, format: first.format, position, packets: 0, stated_packets: totals.packets };

    let mut first_pass = walk.clone();
    let (mut sound_bytes, mut damaged_bytes) = (0, 0);
    while let Some(frame) = first_pass.next() {
        sound_bytes += frame.header.bytes;
        damaged_bytes += frame.damaged_bytes;
    }
    let (found, ends_in_frame) = (first_pass.packets, first_pass.bytes.has(first_pass.position, &[SYNC]));
    let estimate = damaged_bytes as f64 * found as f64 / sound_bytes.max(1) as f64;
    let lost = match totals.packets.and_then(|stated| stated.checked_sub(found)) {
        Some(lost) if damaged_bytes > 0 && (!ends_in_frame || lost as f64 <= estimate) => {
            let is_whole = first_pass.position >= first_pass.bytes.length()
                || tag::end(&mut first_pass.bytes, first_pass.position).is_some();
            if is_whole || lost as f64 <= MOST_LOSS_RATIO * estimate { lost } else { estimate.round() as u64 }
        }
        _ => estimate.round() as u64,
    };
    // Some encoders count the frame that holds the count.
    let is_cut_off = totals.packets.map_or(ends_in_frame, |stated| found + lost + 1 < stated);
    let last = totals.packets.filter(|&stated| found + lost <= stated);
    let last = last.map_or(u64::MAX, |stated| (stated * first.format.frames).saturating_sub(totals.padding));

    let StreamFormat { codec: id, sample_rate, channels, .. } = first.format;
    let mut codec = AudioCodecParameters::new();
    codec.for_codec(id).with_sample_rate(sample_rate).with_channels(Channels::Discrete(channels));
    let frames = Frames {
        walk,
        ahead: None,
        packets_per_byte: lost as f64 / damaged_bytes.max(1) as f64,
        damaged_bytes: 0,
        end: End { byte: first_pass.position, is_cut_off },
    };
    Ok(Stream { edits: vec![Edit::of(totals.delay..last)], ..Stream::new(codec, frames, Metadata::default()) })
}

/// A pass over the frames of one recording, which steps over damage and tags.
#[derive(Clone)]
struct Walk {
    bytes: Bytes,
    format: StreamFormat,
    /// The end of the last frame.
    position: u64,
    /// The number of frames found so far.
    packets: u64,
    stated_packets: Option<u64>,
}

#[derive(Clone, Copy)]
struct Frame {
    start: u64,
    header: Header,
    /// The damage between this frame and the one before.
    damaged_bytes: u64,
    /// The frame's number among those that are there.
    index: u64,
}

impl Walk {
    fn next(&mut self) -> Option<Frame> {
        let (mut start, mut damaged_bytes) = (self.position, 0);
        let header = loop {
            if let Some(header) = Header::at(&mut self.bytes, start).filter(|header| header.format == self.format)
                && (damaged_bytes == 0 || starts_at(&mut self.bytes, start))
            {
                break header;
            }
            let is_complete = self.stated_packets == Some(self.packets);
            if is_complete || starts_at(&mut self.bytes, start) || signature::header(&mut self.bytes, start).is_some() {
                return None;
            }
            // A broadcast has tags between its frames.
            if let Some(end) = tag::end(&mut self.bytes, start) {
                start = end;
                continue;
            }
            let wanted = |byte| byte == SYNC || signature::may_start_header(byte) || tag::may_start(byte);
            let next = self.bytes.find(start + 1, wanted)?;
            damaged_bytes += next - start;
            start = next;
        };
        if start + header.bytes > self.bytes.length() || header.totals(&mut self.bytes, start).is_some() {
            return None;
        }
        self.position = start + header.bytes;
        self.packets += 1;
        Some(Frame { start, header, damaged_bytes, index: self.packets - 1 })
    }
}

/// The second pass, which gives each frame its time.
struct Frames {
    walk: Walk,
    /// The next frame, read early to see whether damage comes before it.
    ahead: Option<Frame>,
    /// How many lost frames a damaged byte stands for.
    packets_per_byte: f64,
    /// The damage that has been passed.
    damaged_bytes: u64,
    end: End,
}

impl Frames {
    fn next_frame(&mut self) -> Option<Frame> {
        (self.walk.position < self.end.byte).then(|| self.walk.next())?
    }

    fn is_after_loss(&self, frame: &Frame) -> bool {
        frame.damaged_bytes > 0 && self.packets_per_byte > 0.0
    }
}

impl Packets for Frames {
    fn next(&mut self) -> Result<Next, Cause> {
        let Some(frame) = self.ahead.take().or_else(|| self.next_frame()) else { return Ok(Next::End(self.end)) };
        self.damaged_bytes += frame.damaged_bytes;
        if frame.index == 0 && self.is_after_loss(&frame) {
            self.ahead = Some(Frame { damaged_bytes: 0, ..frame });
            return Ok(Next::Damage);
        }
        self.ahead = self.next_frame();
        // Damage before the next frame most likely began within this one.
        if self.ahead.is_some_and(|ahead| self.is_after_loss(&ahead)) {
            return Ok(Next::Damage);
        }
        let index = frame.index + (self.damaged_bytes as f64 * self.packets_per_byte).round() as u64;
        let body = frame.start + frame.header.skipped_bytes..frame.start + frame.header.bytes;
        let start = Time::Start((index * frame.header.format.frames) as i64);
        Ok(Next::packet(self.walk.bytes.within(&body).to_vec(), start))
    }
}
