//! What a file's name promises. An output goes under a name of its own format, or under one that promises none.

use std::io;
use std::path::Path;

/// The extensions of recordings that the table of media types lacks.
const MORE_RECORDINGS: [&str; 25] = [
    "ac4", "alac", "alaw", "amr", "ape", "awb", "bwf", "ds2", "dsf", "dff", "dss", "eac3", "ec3", "mpc", "mxf", "nist",
    "pcm", "rf64", "rm", "shn", "sph", "tta", "ulaw", "w64", "wv",
];
/// The extensions that the table of media types lists as audio, and that hold no sound.
const SCORES_AND_PLAYLISTS: [&str; 7] = ["kar", "m3u", "m3u8", "mid", "midi", "pls", "rmi"];
/// Other extensions that the table of media types lacks: what lies beside recordings in a studio or a laboratory.
const MORE_FORMATS: [&str; 38] = [
    "als",
    "aup",
    "aup3",
    "cpr",
    "cue",
    "db",
    "durationtier",
    "eaf",
    "edl",
    "exr",
    "feather",
    "flp",
    "h5",
    "hdf5",
    "intensitytier",
    "ipynb",
    "jsonl",
    "key",
    "lab",
    "lz",
    "lz4",
    "lzma",
    "mat",
    "npy",
    "npz",
    "numbers",
    "pages",
    "pitchtier",
    "pkl",
    "pointprocess",
    "ptx",
    "rds",
    "rpp",
    "sesx",
    "sf2",
    "sqlite",
    "textgrid",
    "zst",
];
/// Extensions that the table of media types knows, but that after a recording's name are a plain word or an
/// abbreviation.
const PLAIN_WORDS: [&str; 31] = [
    "bin", "box", "buffer", "cat", "dat", "def", "dist", "dump", "es", "frame", "in", "inc", "less", "list", "man",
    "master", "me", "mix", "mod", "one", "org", "pl", "pm", "pre", "res", "run", "sig", "spc", "src", "st", "tts",
];
/// The extensions that suit any text.
const PLAIN_TEXT: [&str; 5] = ["asc", "log", "lst", "text", "txt"];

/// What an output holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    Sound,
    Table,
    Pitch,
    Epochs,
    Notes,
    Model,
    Preset,
    Picture,
}

impl Content {
    /// Refuses a `path` that promises another format, by its own name or by that of the file it links to.
    pub fn check_name(self, path: &Path) -> io::Result<()> {
        let names = [Some(path.to_owned()), path.canonicalize().ok()];
        let Some(other) = names.iter().flatten().map(|name| extension(name)).find(|found| !self.takes(found)) else {
            return Ok(());
        };
        let advice = match self {
            Self::Sound => ".wav or .flac",
            Self::Table => ".csv",
            Self::Pitch => ".PitchTier or .csv",
            Self::Epochs => ".PointProcess or .csv",
            Self::Notes => ".mid or .csv",
            Self::Model => ".json",
            Self::Preset => ".toml",
            Self::Picture => ".png",
        };
        Err(io::Error::other(format!("this output cannot be a .{other} file; end its name in {advice}")))
    }

    /// Whether this content may go under `extension`, which is in lower case.
    fn takes(self, extension: &str) -> bool {
        let own: &[&str] = match self {
            Self::Sound => &["wav", "wave", "bwf", "rf64", "flac"],
            Self::Table => &["csv"],
            Self::Pitch => &["csv", "pitchtier"],
            Self::Epochs => &["csv", "pointprocess"],
            Self::Notes => &["csv", "mid", "midi"],
            Self::Model => &["json"],
            Self::Preset => &["toml"],
            Self::Picture => &["png"],
        };
        let is_text = !matches!(self, Self::Sound | Self::Picture);
        own.contains(&extension) || is_text && PLAIN_TEXT.contains(&extension) || !promises_a_format(extension)
    }
}

/// Whether the extension of `path` is that of a sound or video format, be it one that Epiglot reads or not.
pub fn is_named_as_recording(path: &Path) -> bool {
    let extension = extension(path);
    let is_media = mime_guess::from_ext(&extension).first().is_some_and(|kind| {
        matches!(kind.type_().as_str(), "audio" | "video") && !SCORES_AND_PLAYLISTS.contains(&extension.as_str())
    });
    promises_a_format(&extension) && (is_media || MORE_RECORDINGS.contains(&extension.as_str()))
}

fn promises_a_format(extension: &str) -> bool {
    let is_known = !mime_guess::from_ext(extension).is_empty()
        || MORE_RECORDINGS.contains(&extension)
        || MORE_FORMATS.contains(&extension);
    // `take.a` and `take.123` count takes.
    let is_count = extension.len() == 1 || extension.bytes().all(|byte| byte.is_ascii_digit());
    is_known && !is_count && !PLAIN_WORDS.contains(&extension)
}

/// Whether the extension of `path` is the `wanted` one, in either case.
pub(crate) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
