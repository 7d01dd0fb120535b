//! Codecs: packets into samples, whichever container they came from. Nothing here imports a container.
//!
//! [`decoder`] chooses the codec, and most go to Symphonia. The other modules do what that lacks: `opus` and `vorbis`
//! decode by other libraries, `opus_losses` finds a call's lost packets, and `surround` orders the channels. `pcm` and
//! `flac` describe their codecs for the several containers that hold them.
//!
//! # To add a codec
//!
//! 1. If Symphonia decodes it, turn on its feature in `Cargo.toml`. If not, write a module like `opus.rs`, and in
//!    `decoder.rs` add it to `Codec`, `Decoder::new`, `decode_in_codec_order` and `has_decoder`.
//! 2. If it is lossy, say in `sample_format` there that it has no depth.
//! 3. Have the containers name it. Matroska and MP4 take Symphonia's word. CAF lists its `PACKET_CODECS`, WAV its tags
//!    in `encoding.rs`, and Ogg tells codecs by their first packet.

pub mod decoder;
pub mod flac;
pub mod opus;
pub mod opus_losses;
pub mod pcm;
mod surround;
mod vorbis;
