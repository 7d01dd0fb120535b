//! Epiglot for whole recordings.
//!
//! There are six jobs: [`render`], [`analyze`], [`fit`], [`transplant`], [`join`] and [`match_voice`]. Their options
//! start from their `default()`, and each tells `progress` the share that is done, from 0 to 1. An output file appears
//! whole or not at all.
//!
//! ```no_run
//! use std::path::Path;
//!
//! use epiglot_offline::{AudioReader, AudioWriter, RenderOptions, render};
//!
//! let mut options = RenderOptions::default();
//! options.settings.pitch = 6.0;
//! let reader = AudioReader::open(Path::new("voice.wav"))?;
//! render(reader, |format| AudioWriter::create(Path::new("higher.flac"), format), &options, |_| {})?;
//! # Ok::<(), epiglot_offline::Error>(())
//! ```
//!
//! The feature `plot` adds PNG pictures to [`analyze`] and [`fit`].

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod analysis;
mod error;
mod fit;
mod format;
mod join;
mod labels;
mod learning;
mod length;
mod matching;
mod melody;
mod metadata;
mod midi;
mod notes;
mod opened;
#[cfg(feature = "plot")]
mod plot;
mod preset;
mod printable;
mod reader;
mod recording;
mod render;
mod scala;
mod survey;
mod tables;
mod text;
mod tiers;
mod transplant;
mod writer;

/// What Epiglot's other crates share. It is no part of the API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use epiglot_editing::progress::watching;

    pub use crate::learning::learn_speaker;
    pub use crate::matching::{match_heard_voice_with_progress, write_match};
    pub use crate::melody::{is_named_as_melody, read_melody};
    pub use crate::midi::read_midi_with_warning;
    pub use crate::notes::{Song, write_midi};
    pub use crate::opened::{
        EditsFile, FoundEdits, Recovery, WORD_FILE_ENDINGS, export, read_deck, read_guide, read_words, words_beside,
    };
    pub use crate::preset::{PresetFolder, saved as saved_presets};
    pub use crate::printable::printable;
    pub use crate::render::{lacks_scala, need_of_notes, render_guarded, uses_midi};
    pub use crate::text::read as read_text;
    pub use crate::writer::{Guard, check_writable, kept_warning, write_whole};
}

/// What the fuzz targets need, and no public item reaches without recordings.
#[cfg(fuzzing)]
pub mod fuzzing {
    pub use crate::fit::rewrite_model;
    pub use crate::transplant::stretches_by_labels;
}

pub use analysis::{AnalyzeOptions, analyze};
pub use epiglot_editing::jobs::fit::fit_rfc;
pub use epiglot_editing::preset::PresetError;
pub use epiglot_editing::take::KeyGuess;
pub use error::Error;
pub use fit::{FitOptions, FitReport, ModelKind, fit, read_model};
pub use format::{AudioFormat, SampleFormat};
pub use join::{JoinOptions, JoinReport, join};
pub use matching::{VoiceMatch, match_heard_voice, match_voice};
pub use midi::read_midi;
pub use preset::Preset;
pub use reader::AudioReader;
pub use render::{RenderOptions, RenderReport, render};
pub use scala::read_scala;
pub use survey::Survey;
pub use tiers::{read_duration_tier, read_pitch_tier};
pub use transplant::{TransplantOptions, TransplantReport, transplant};
pub use writer::{AudioWriter, Clipping, check_distinct, discard_output_and_exit, is_named_as_recording, is_original};
