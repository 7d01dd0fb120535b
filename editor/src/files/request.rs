//! What a file is wanted for, which decides what the chooser lists and what is written.

use std::path::{Path, PathBuf};

use epiglot_editing::sheet::PlayedNote;
use epiglot_offline::internal::{Song, WORD_FILE_ENDINGS, is_named_as_melody};
use epiglot_offline::is_named_as_recording;

/// The list of endings that the system's dialog offers as recordings.
const RECORDING_ENDINGS: [&str; 20] = [
    "wav", "bwf", "rf64", "w64", "aif", "aiff", "aifc", "caf", "flac", "mp3", "aac", "m4a", "mp4", "mov", "ogg", "oga",
    "opus", "mka", "mkv", "webm",
];

/// What a file is wanted for.
pub enum FileRequest {
    /// A recording to open in the app.
    Recording,
    /// The edited recording to export, with the name to offer for it.
    Export(String),
    /// A recording to align the take to.
    Guide,
    /// A label file with the take's words.
    Words,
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
            Self::Recording => "Open a recording",
            Self::Export(_) => "Export the edited recording, as WAV or FLAC",
            Self::Guide => "Choose the guide: a recording of the same words",
            Self::Words => "Load the words from a TextGrid or a label file",
            Self::Melody => "Load a melody from a PitchTier or a recording",
            Self::Scala => "Load a Scala scale",
            Self::Voice(..) => "Choose a recording of the voice to match",
            Self::Tiers(_) => "Export the curves as Praat tiers",
            Self::Notes(..) => "Export the notes as a MIDI file",
            Self::Preset => "Export the whole sound as a preset",
        }
    }

    /// The name that a file to write has until the user types another.
    pub(super) fn offered_name(&self) -> &str {
        if let Self::Export(name) = self { name } else { "" }
    }

    /// The usual endings of the files that are wanted.
    pub(super) fn endings(&self) -> Vec<&'static str> {
        match self {
            Self::Recording | Self::Guide | Self::Voice(..) => RECORDING_ENDINGS.to_vec(),
            Self::Melody => [&RECORDING_ENDINGS[..], &["PitchTier", "csv"]].concat(),
            Self::Export(_) => vec!["wav", "flac"],
            Self::Words => WORD_FILE_ENDINGS.to_vec(),
            Self::Scala => vec!["scl"],
            Self::Tiers(tiers) => tiers.iter().map(|(ending, _)| *ending).collect(),
            Self::Notes(..) => vec!["mid", "midi"],
            Self::Preset => vec!["toml"],
        }
    }

    /// Whether the chooser lists this file.
    pub(super) fn lists(&self, path: &Path) -> bool {
        let has_ending = |ending: &str| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending));
        match self {
            Self::Melody => is_named_as_melody(path),
            Self::Recording | Self::Guide | Self::Voice(..) => is_named_as_recording(path),
            _ => self.endings().into_iter().any(has_ending),
        }
    }

    /// The files that would be written under this name. There are none for a request that reads.
    pub fn outputs(&self, name: &Path) -> Vec<PathBuf> {
        let stem = if self.lists(name) { name.with_extension("") } else { name.to_owned() };
        match self {
            // The name of another sound format is left for the writer to refuse.
            Self::Export(_) if is_named_as_recording(name) => vec![name.to_owned()],
            Self::Export(_) => vec![name.with_added_extension("wav")],
            Self::Tiers(tiers) => tiers.iter().map(|(ending, _)| stem.with_added_extension(ending)).collect(),
            Self::Notes(..) => vec![stem.with_added_extension("mid")],
            Self::Preset => vec![stem.with_added_extension("toml")],
            _ => Vec::new(),
        }
    }
}
