//! Opus packets into samples, as the stream's header (RFC 7845) says.

use ruopus::MultistreamDecoder;
use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::CODEC_ID_OPUS;

use super::bytes::field;
use crate::error::Cause;

/// Opus counts time at this rate, whatever was encoded.
pub(super) const SAMPLE_RATE: u32 = 48_000;
pub(super) const MAGIC: &[u8] = b"OpusHead";
const SILENT_CHANNEL: u8 = 255;
/// For 3 to 8 channels of surround: the Vorbis channel at each place of a WAV file.
const WAV_ORDER: [&[usize]; 6] = [
    &[0, 2, 1],
    &[0, 1, 2, 3],
    &[0, 2, 1, 3, 4],
    &[0, 2, 1, 5, 3, 4],
    &[0, 2, 1, 6, 5, 3, 4],
    &[0, 2, 1, 7, 5, 6, 3, 4],
];
/// Their loudspeakers.
const SURROUND: [u32; 6] = [0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];

pub(super) struct Header {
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
        let gain_db = f32::from(number(16..18) as i16) / 256.0;
        let mut parsed = Self { pre_skip: number(10..12), gain: 10_f32.powf(gain_db / 20.0), ..Self::plain(channels) };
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
        if let (1, 3..=8) = (family, channels) {
            let layout = usize::from(channels - 3);
            parsed.mapping = WAV_ORDER[layout].iter().map(|&channel| parsed.mapping[channel]).collect();
            parsed.speakers = Some(SURROUND[layout]);
        }
        Ok(parsed)
    }

    /// Mono or stereo, in a container that has no header for it.
    pub fn plain(channels: u8) -> Self {
        let (stereo_streams, mapping) = if channels == 1 { (0, vec![0]) } else { (1, vec![0, 1]) };
        Self { pre_skip: 0, speakers: None, gain: 1.0, streams: 1, stereo_streams, mapping }
    }

    pub fn channels(&self) -> usize {
        self.mapping.len()
    }
}

/// The frames at the start that are the encoder's own. 0 for another codec, or without a header.
pub(super) fn pre_skip(codec: &AudioCodecParameters) -> u64 {
    let header = codec.extra_data.as_deref().filter(|_| codec.codec == CODEC_ID_OPUS);
    header.and_then(|header| Header::parse(header).ok()).map_or(0, |header| header.pre_skip)
}

pub(super) struct Opus {
    decoder: MultistreamDecoder,
    gain: f32,
}

impl Opus {
    pub fn new(header: &Header) -> Self {
        let Header { streams, stereo_streams, ref mapping, gain, .. } = *header;
        Self {
            decoder: MultistreamDecoder::with_rate(SAMPLE_RATE, streams.into(), stereo_streams.into(), mapping),
            gain,
        }
    }

    pub fn decode(&mut self, packet: &[u8], samples: &mut Vec<f32>) -> Result<(), Cause> {
        samples.extend(self.decoder.decode_packet(packet)?.iter().map(|sample| sample * self.gain));
        Ok(())
    }
}
