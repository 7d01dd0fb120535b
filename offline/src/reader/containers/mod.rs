//! Containers: where a recording's packets lie in a file, which times they have, and what is said beside them.
//!
//! [`search`] finds the next recording by its [`signature`], and [`open`] has that format's module make a [`Stream`]
//! of it. A container decodes nothing: it names a codec, which is the job of [`codecs`](super::codecs).
//!
//! The formats are `wav`, `aiff`, `caf`, `flac`, `ogg`, `matroska`, `mp4` and `mpeg`. They share:
//!
//! | Module | For |
//! |---|---|
//! | `chunks` | Finding the chunks of WAV, AIFF and CAF |
//! | `pcm_blocks` | Cutting PCM and ADPCM into packets |
//! | `channel_layout` | Apple's way to name loudspeakers |
//! | `library` | Letting Symphonia find the packets or the tags |
//! | `tag` | ID3 and APE tags, before or after a recording |
//!
//! # To add a container
//!
//! 1. In `signature.rs`, add a [`Kind`], its first bytes to `header`, and the very first to `may_start_header`.
//! 2. Write a module whose `open` gives a [`Stream`], and give it an arm in [`open`]. For plain PCM, fill a
//!    `pcm::Layout` and call `pcm_blocks::stream`, as `aiff.rs` does: that also does the next step.
//! 3. Have its packets report damage as [`Next::Damage`](super::stream::Next::Damage), so that the timeline measures
//!    the gap, and say in [`End`](super::stream::End) where the recording ends, as another may follow.
//!
//! CONTRIBUTING.md lists the tests and the docs that go with it.

mod aiff;
mod caf;
mod channel_layout;
mod chunks;
mod flac;
mod library;
mod matroska;
mod mp4;
mod mpeg;
mod ogg;
mod pcm_blocks;
pub mod search;
mod signature;
pub mod tag;
mod wav;

use super::bytes::Bytes;
use super::stream::Stream;
use crate::error::Cause;
pub use chunks::MAX_PADDING_BYTES;
pub use signature::Kind;

/// Reads the header of the recording that starts at byte `start`.
pub fn open(kind: Kind, bytes: Bytes, start: u64) -> Result<Stream, Cause> {
    match kind {
        Kind::Wav(dialect) => wav::open(bytes, start, dialect),
        Kind::Aiff => aiff::open(bytes, start),
        Kind::Caf => caf::open(bytes, start),
        Kind::Flac => flac::open(bytes, start),
        Kind::Ogg => ogg::open(bytes, start),
        Kind::Matroska => matroska::open(bytes, start),
        Kind::Mp4 => mp4::open(bytes, start),
        Kind::Mpeg => mpeg::open(bytes, start),
    }
}
