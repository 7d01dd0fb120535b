//! Packets of any codec into samples. A packet that is damaged gives an error, and not noise, wherever that can be
//! told.

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::well_known::*;
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters, AudioDecoder};
use symphonia::core::packet::Packet;

use super::flac;
use super::opus::{self, Opus};
use super::surround::Surround;
use super::vorbis::Vorbis;
use crate::error::Cause;
use crate::reader::panics::guarded;
use crate::{AudioFormat, SampleFormat};

pub const UNSUPPORTED: &str = "its codec is not supported; convert it to WAV or FLAC";
const UNSUPPORTED_AAC: &str = "its AAC is not AAC-LC in mono or stereo; convert it to WAV or FLAC";
const UNSUPPORTED_VORBIS: &str = "its Vorbis header is damaged, or states more than eight channels";
/// The two box headers in which CAF may wrap an ALAC track's configuration.
const ALAC_WRAPPER_BYTES: usize = 24;
/// Where an ALAC track's configuration states its depth.
const ALAC_DEPTH_BYTE: usize = 5;
/// The ID of AAC's end element. A packet whose first three bits are this ID holds no sound.
const AAC_END: u8 = 7;
/// The peak, with full scale at 1, from which an MP3 or AAC packet counts as damaged. These codecs have no checksum,
/// but their damage often decodes to far more than full scale.
const MAX_LOSSY_PEAK: f32 = 8.0;

pub struct Decoder {
    pub format: AudioFormat,
    /// The loudspeakers that the codec names, one bit each as in an extensible WAV header.
    pub speakers: Option<u32>,
    parameters: AudioCodecParameters,
    codec: Codec,
    /// How to reorder the channels, where the codec's order is not a WAV file's.
    surround: Option<Surround>,
}

enum Codec {
    Library(Box<dyn AudioDecoder>),
    Opus(Opus),
    Vorbis(Box<Vorbis>),
}

impl Decoder {
    /// Chooses the decoder for a codec. `bits` is the depth, if the container knows better than the codec.
    pub fn new(parameters: AudioCodecParameters, bits: Option<u32>) -> Result<Self, Cause> {
        let stated_channels = parameters.channels.as_ref().map_or(0, Channels::count);
        if parameters.codec == CODEC_ID_OPUS {
            let header = match parameters.extra_data.as_deref() {
                Some(header) if header.starts_with(opus::MAGIC) => opus::Header::parse(header)?,
                _ if (1..=2).contains(&stated_channels) => opus::Header::plain(stated_channels as u8),
                _ => return Err("it has no Opus header".into()),
            };
            let format = AudioFormat::new(opus::SAMPLE_RATE, header.channels(), SampleFormat::Int16);
            let codec = Codec::Opus(Opus::new(&header));
            return Ok(Self { format, speakers: header.speakers, parameters, codec, surround: None });
        }
        let decoder =
            symphonia::default::get_codecs().make_audio_decoder(&parameters, &Default::default()).map_err(|cause| {
                match parameters.codec {
                    CODEC_ID_AAC => format!("{UNSUPPORTED_AAC} ({cause})"),
                    CODEC_ID_VORBIS => UNSUPPORTED_VORBIS.to_owned(),
                    _ => format!("{UNSUPPORTED} ({cause})"),
                }
            })?;
        // Some containers leave the channels to the codec's own header.
        let own = decoder.last_decoded().spec().clone();
        let (sample_rate, channels) = match (own.rate(), own.channels().count()) {
            (0, _) | (_, 0) => (parameters.sample_rate.unwrap_or(0), stated_channels),
            known => known,
        };
        if sample_rate == 0 || channels == 0 {
            return Err("it states no sample rate or no channels".into());
        }
        let surround = match parameters.codec {
            CODEC_ID_VORBIS => Surround::xiph(channels),
            CODEC_ID_ALAC => Surround::alac(channels),
            _ => None,
        };
        let speakers = match own.channels() {
            _ if channels <= 2 => None,
            _ if let Some(surround) = surround => Some(surround.speakers),
            _ if parameters.codec == CODEC_ID_FLAC => crate::metadata::Metadata::flac_speakers(channels),
            Channels::Positioned(positions) => positions.bits().try_into().ok(),
            _ => None,
        };
        let format = AudioFormat::new(sample_rate, channels, sample_format(decoder.codec_params(), bits));
        let codec = match parameters.extra_data.as_deref() {
            // Symphonia has checked these headers, which matters: lewton sets no limit to a damaged codebook's size.
            Some(headers) if parameters.codec == CODEC_ID_VORBIS => Codec::Vorbis(Box::new(Vorbis::new(headers)?)),
            _ => Codec::Library(decoder),
        };
        Ok(Self { format, speakers, parameters, codec, surround })
    }

    pub fn is_opus(&self) -> bool {
        matches!(self.codec, Codec::Opus(_))
    }

    /// Appends interleaved frames.
    pub fn decode(&mut self, packet: Vec<u8>, samples: &mut Vec<f32>) -> Result<(), Cause> {
        let start = samples.len();
        self.decode_in_codec_order(packet, samples)?;
        self.surround.inspect(|surround| surround.arrange(&mut samples[start..]));
        Ok(())
    }

    fn decode_in_codec_order(&mut self, packet: Vec<u8>, samples: &mut Vec<f32>) -> Result<(), Cause> {
        let decoder = match &mut self.codec {
            Codec::Opus(opus) => return guarded(|| opus.decode(&packet, samples)),
            _ if packet.is_empty() => return Ok(()),
            Codec::Vorbis(vorbis) => return guarded(|| vorbis.decode(&packet, samples)),
            Codec::Library(decoder) => decoder,
        };
        let id = self.parameters.codec;
        if id == CODEC_ID_AAC && packet.first().is_some_and(|first| first >> 5 == AAC_END) {
            return Err("a packet holds no sound".into());
        }
        if id == CODEC_ID_FLAC && flac::checksum(0, &packet) != 0 {
            return Err("a checksum is wrong".into());
        }
        let packet = Packet::new(0, 0.into(), self.parameters.frames_per_block.unwrap_or(0).into(), packet);
        let start = samples.len();
        guarded(|| {
            let audio = decoder.decode(&packet)?;
            if (audio.spec().rate(), audio.spec().channels().count()) != (self.format.sample_rate, self.format.channels)
            {
                return Err("the sample rate or the number of channels changes".into());
            }
            samples.resize(start + audio.samples_interleaved(), 0.0);
            audio.copy_to_slice_interleaved(&mut samples[start..]);
            Ok(())
        })?;
        let is_sane = |sample: &f32| sample.abs() < MAX_LOSSY_PEAK;
        if matches!(id, CODEC_ID_AAC | CODEC_ID_MP3) && !samples[start..].iter().all(is_sane) {
            return Err("a packet decodes to noise".into());
        }
        Ok(())
    }

    /// Forgets the packets before a gap.
    pub fn reset(&mut self) -> Result<(), Cause> {
        match &mut self.codec {
            // Vorbis's header is slow to parse. Other decoders keep what a damaged packet taught them through a reset.
            Codec::Vorbis(vorbis) => vorbis.reset(),
            _ => self.codec = Self::new(self.parameters.clone(), None)?.codec,
        }
        Ok(())
    }
}

/// Whether [`Decoder::new`] knows the codec.
pub fn has_decoder(id: AudioCodecId) -> bool {
    id == CODEC_ID_OPUS || symphonia::default::get_codecs().get_audio_decoder(id).is_some()
}

/// The smallest format of an output that keeps the codec's depth.
fn sample_format(codec: &AudioCodecParameters, stated_bits: Option<u32>) -> SampleFormat {
    let bits = match codec.codec {
        CODEC_ID_PCM_F32LE | CODEC_ID_PCM_F64LE | CODEC_ID_PCM_F32BE | CODEC_ID_PCM_F64BE => {
            return SampleFormat::Float32;
        }
        CODEC_ID_ALAC => {
            let data = codec.extra_data.as_deref().unwrap_or_default();
            let data =
                if data.get(4..8) == Some(b"frma") { data.get(ALAC_WRAPPER_BYTES..).unwrap_or_default() } else { data };
            data.get(ALAC_DEPTH_BYTE).map(|&bits| bits.into())
        }
        // Matroska may state the depth that a lossy encoder was given.
        CODEC_ID_AAC | CODEC_ID_MP3 | CODEC_ID_VORBIS => None,
        _ => stated_bits.or(codec.bits_per_sample),
    };
    match bits {
        Some(..=8) => SampleFormat::Int8,
        // A-law, µ-law, ADPCM and the lossy codecs have no depth.
        Some(9..=16) | None => SampleFormat::Int16,
        Some(17..=24) => SampleFormat::Int24,
        Some(25..) => SampleFormat::Int32,
    }
}
