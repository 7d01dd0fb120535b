//! Opus packets into samples, as the stream's header (RFC 7845) says.
//!
//! A frame is empty in a call's pauses (DTX), and where a packet was lost. The library would decode it as if it were
//! sound, so packets are taken apart here, and the library is asked to conceal each such frame.

use std::ops::Range;

use ruopus::{OpusDecoder, Packet, Toc};
use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::CODEC_ID_OPUS;

use super::surround::Surround;
use crate::error::Cause;
use crate::reader::bytes::field;

/// Opus counts time at this rate, whatever was encoded.
pub const SAMPLE_RATE: u32 = 48_000;
pub const MAGIC: &[u8] = b"OpusHead";
/// In a channel mapping, an output channel that no stream fills.
const SILENT_CHANNEL: u8 = 255;
const PRE_SKIP_FIELD: Range<usize> = 10..12;
const GAIN_FIELD: Range<usize> = 16..18;
const GAIN_STEPS_PER_DB: f32 = 256.0;
/// The size up to which an Opus frame holds no sound.
const MAX_EMPTY_FRAME_BYTES: usize = 1;

/// The identification header, `OpusHead`.
pub struct Header {
    /// Frames at the start that are the encoder's own.
    pub pre_skip: u64,
    pub speakers: Option<u32>,
    gain: f32,
    streams: u8,
    stereo_streams: u8,
    /// The decoded channel at each place of the output.
    mapping: Vec<u8>,
}

impl Header {
    pub fn parse(header: &[u8]) -> Result<Self, Cause> {
        let damaged = "its Opus header is damaged";
        let Some(&[version, channels, _, _, _, _, _, _, _, _, family, ref table @ ..]) = header.strip_prefix(MAGIC)
        else {
            return Err(damaged.into());
        };
        // MP4 has a version of its own, which is big-endian.
        let number = |range| field(header, range, version == 0).unwrap_or(0);
        let gain_db = f32::from(number(GAIN_FIELD) as i16) / GAIN_STEPS_PER_DB;
        let mut parsed =
            Self { pre_skip: number(PRE_SKIP_FIELD), gain: 10_f32.powf(gain_db / 20.0), ..Self::plain(channels) };
        // Family 0 is mono or stereo, 1 is surround, 2 is ambisonics, and 255 is channels with no loudspeakers.
        match (family, table) {
            (0, _) if (1..=2).contains(&channels) => return Ok(parsed),
            (1 | 2 | 255, &[streams, stereo_streams, ref mapping @ ..]) => {
                parsed.streams = streams;
                parsed.stereo_streams = stereo_streams;
                parsed.mapping = mapping.get(..channels.into()).ok_or(damaged)?.to_vec();
            }
            (0..=2 | 255, _) => return Err(damaged.into()),
            _ => return Err(format!("Opus channel mapping {family} is not supported").into()),
        }
        let decoded = parsed.streams.checked_add(parsed.stereo_streams).ok_or(damaged)?;
        let is_mapped = parsed.mapping.iter().all(|&channel| channel < decoded || channel == SILENT_CHANNEL);
        if !is_mapped || channels == 0 || parsed.streams < parsed.stereo_streams.max(1) {
            return Err(damaged.into());
        }
        if let Some(surround) = Surround::xiph(channels.into()).filter(|_| family == 1) {
            surround.arrange(&mut parsed.mapping);
            parsed.speakers = Some(surround.speakers);
        }
        Ok(parsed)
    }

    /// A header for mono or stereo, in a container that has none.
    pub fn plain(channels: u8) -> Self {
        let (stereo_streams, mapping) = if channels == 1 { (0, vec![0]) } else { (1, vec![0, 1]) };
        Self { pre_skip: 0, speakers: None, gain: 1.0, streams: 1, stereo_streams, mapping }
    }

    pub fn channels(&self) -> usize {
        self.mapping.len()
    }
}

/// The frames at the start that are the encoder's own. 0 for another codec, or without a header.
pub fn pre_skip(codec: &AudioCodecParameters) -> u64 {
    let header = codec.extra_data.as_deref().filter(|_| codec.codec == CODEC_ID_OPUS);
    header.and_then(|header| Header::parse(header).ok()).map_or(0, |header| header.pre_skip)
}

/// The decoded frames that `packets` state. An empty packet is as long as the packet before it, and `previous_frames`
/// is the length of the one before them all.
pub fn frames(packets: &[Vec<u8>], mut previous_frames: u64) -> i64 {
    let lengths = packets.iter().map(|packet| {
        // The first stream of several states its own length too.
        if let Ok(packet) = Packet::parse(packet).or_else(|_| Packet::parse_self_delimited(packet).map(|first| first.0))
        {
            previous_frames = (packet.frames().len() * packet.toc().frame_size().samples_per_channel_48k()) as u64;
        }
        previous_frames as i64
    });
    lengths.sum()
}

pub struct Opus {
    /// Each stream's decoder and number of channels.
    streams: Vec<(OpusDecoder, usize)>,
    /// The stream and its channel at each place of the output. `None` is a silent one.
    sources: Vec<Option<(usize, usize)>>,
    gain: f32,
    /// The length of the last packet, which a packet of no bytes is taken to have too.
    packet_frames: usize,
}

impl Opus {
    pub fn new(header: &Header) -> Self {
        let widths = (0..header.streams).map(|stream| if stream < header.stereo_streams { 2 } else { 1 });
        let decoded = widths.clone().enumerate().flat_map(|(stream, width)| (0..width).map(move |side| (stream, side)));
        Self {
            sources: header.mapping.iter().map(|&channel| decoded.clone().nth(channel.into())).collect(),
            streams: widths.map(|width| (OpusDecoder::with_rate(SAMPLE_RATE, width), width)).collect(),
            gain: header.gain,
            packet_frames: 0,
        }
    }

    /// Appends interleaved frames.
    pub fn decode(&mut self, packet: &[u8], samples: &mut Vec<f32>) -> Result<(), Cause> {
        let sounds = if packet.is_empty() {
            self.streams.iter_mut().map(|(decoder, _)| decoder.decode_lost(self.packet_frames)).collect()
        } else {
            self.decode_streams(packet)?
        };
        for frame in 0..self.packet_frames {
            let sample = |(stream, side): (usize, usize)| sounds[stream][frame * self.streams[stream].1 + side];
            samples.extend(self.sources.iter().map(|source| source.map_or(0.0, sample) * self.gain));
        }
        Ok(())
    }

    /// The interleaved frames of each stream. Every stream but the last states its length.
    fn decode_streams(&mut self, mut rest: &[u8]) -> Result<Vec<Vec<f32>>, Cause> {
        let (mut sounds, last) = (Vec::new(), self.streams.len() - 1);
        for (stream, (decoder, width)) in self.streams.iter_mut().enumerate() {
            let (packet, bytes) =
                if stream < last { Packet::parse_self_delimited(rest)? } else { (Packet::parse(rest)?, rest.len()) };
            rest = &rest[bytes..];
            let sound = decode_frames(decoder, &packet)?;
            if stream > 0 && sound.len() != self.packet_frames * *width {
                return Err("the streams of a packet differ in length".into());
            }
            self.packet_frames = sound.len() / *width;
            sounds.push(sound);
        }
        Ok(sounds)
    }
}

/// Decodes each frame as a packet of its own, or conceals it.
fn decode_frames(decoder: &mut OpusDecoder, packet: &Packet) -> Result<Vec<f32>, Cause> {
    let (toc, mut sound) = (packet.toc(), Vec::new());
    let one_frame = [Toc::from_parts(toc.config(), toc.stereo(), 0).byte()];
    for frame in packet.frames() {
        sound.extend(if frame.len() <= MAX_EMPTY_FRAME_BYTES {
            decoder.decode_lost(toc.frame_size().samples_per_channel_48k())
        } else {
            decoder.decode_packet(&[&one_frame, *frame].concat())?
        });
    }
    Ok(sound)
}
