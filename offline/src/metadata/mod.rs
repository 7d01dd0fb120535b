//! What a file says beside its sound, in a form that belongs to no format.
//!
//! Readers fill a [`Metadata`], and leave out what measures the old sound. Writers turn it into WAV chunks or FLAC
//! blocks, and name what they have no place for.
//!
//! `store` defines it, from the parts in `markers`, `broadcast` and `ixml`, and `tags` has the names of tags. `import`
//! and `riff_input` fill it, and `riff_output`, `id3_tag` and `flac_blocks` write it.

mod broadcast;
mod code_page;
mod flac_blocks;
mod id3_tag;
mod import;
mod ixml;
mod limits;
mod markers;
mod riff_input;
mod riff_output;
mod store;
mod tags;

pub(crate) use store::Metadata;
