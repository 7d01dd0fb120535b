//! Codecs.

pub mod decoder;
pub mod opus;
pub mod opus_losses;
pub mod pcm;
mod surround;
mod vorbis;
