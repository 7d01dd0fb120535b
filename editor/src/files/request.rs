//! What a file is wanted for, which decides what the chooser lists and what is written.

use std::path::{Path, PathBuf};

use epiglot_editing::sheet::PlayedNote;
use epiglot_offline::internal::{Song, is_named_as_melody};
use epiglot_offline::is_named_as_recording;

pub enum FileRequest {
    /// A melody to load as the pitch curve.
    Melody,
    /// A Scala scale to load.
    Scala,
    /// A voice to match. It holds the user's own voice, and its sample rate.
    Voice(Vec<f32>, u32),
    /// Praat tiers to export, each with its file's ending and its text.
    Tiers(Vec<(&'static str, String)>),
    /// Notes to export as a MIDI file, and the song that they are to line up with.
    Notes(Vec<PlayedNote>, Song),
    /// The whole sound, to export as a preset.
    Preset,
}

impl FileRequest {
    /// The chooser's heading.
    pub(super) fn title(&self) -> &'static str {
        match self {
            Self::Melody => "Load a melody from a PitchTier or a recording",
            Self::Scala => "Load a Scala scale",
            Self::Voice(..) => "Choose a recording of the voice to match",
            Self::Tiers(_) => "Export the curves as Praat tiers",
            Self::Notes(..) => "Export the notes as a MIDI file",
            Self::Preset => "Export the whole sound as a preset",
        }
    }

    /// Whether the chooser lists this file.
    pub(super) fn lists(&self, path: &Path) -> bool {
        let has_ending = |ending: &str| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending));
        match self {
            Self::Melody => is_named_as_melody(path),
            Self::Scala => has_ending("scl"),
            Self::Voice(..) => is_named_as_recording(path),
            Self::Tiers(tiers) => tiers.iter().any(|(ending, _)| has_ending(ending)),
            Self::Notes(..) => has_ending("mid") || has_ending("midi"),
            Self::Preset => has_ending("toml"),
        }
    }

    /// The files that would be written under this name. There are none for a request that reads.
    pub(super) fn outputs(&self, name: &Path) -> Vec<PathBuf> {
        let stem = if self.lists(name) { name.with_extension("") } else { name.to_owned() };
        match self {
            Self::Tiers(tiers) => tiers.iter().map(|(ending, _)| stem.with_added_extension(ending)).collect(),
            Self::Notes(..) => vec![stem.with_added_extension("mid")],
            Self::Preset => vec![stem.with_added_extension("toml")],
            _ => Vec::new(),
        }
    }
}
