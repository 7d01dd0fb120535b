//! Containers.

mod aiff;
mod caf;
mod channel_layout;
pub mod chunks;
pub mod flac;
mod library;
mod matroska;
mod mp4;
mod mpeg;
mod ogg;
pub mod search;
pub mod signature;
pub mod tag;
mod wav;
