//! Tags under one set of names, those of Vorbis comments, and the names that other formats have for them.

/// The comment in which a FLAC file states a speaker layout.
pub(super) const SPEAKERS: &str = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";
/// Joins the values of one name, for a format that holds only one.
pub(super) const SEPARATOR: &str = "; ";

/// A name, its ID in a WAV file's `INFO` list, its ID3 frame, and what else it is called.
type Names = (&'static str, &'static str, &'static str, &'static [&'static str]);

const NAMES: &[Names] = &[
    ("TITLE", "INAM", "TIT2", &["©nam"]),
    ("ARTIST", "IART", "TPE1", &["©ART"]),
    ("ALBUM", "IPRD", "TALB", &["©alb"]),
    ("COMMENT", "ICMT", "COMM", &["©cmt", "©des", "COMMENTS"]),
    ("DATE", "ICRD", "TDRC", &["©day", "TYER", "YEAR", "DATE_RECORDED"]),
    ("GENRE", "IGNR", "TCON", &["©gen", "gnre"]),
    ("COPYRIGHT", "ICOP", "TCOP", &["©cpy", "cprt"]),
    ("TRACKNUMBER", "IPRT", "TRCK", &["trkn", "ITRK", "TRACK", "PART_NUMBER"]),
    ("LANGUAGE", "ILNG", "TLAN", &[]),
    ("ENCODED_BY", "ITCH", "TENC", &["©enc"]),
    ("MEDIA", "IMED", "TMED", &[]),
    ("ENCODER", "ISFT", "TSSE", &["©too", "©swr"]),
    ("ARCHIVAL_LOCATION", "IARL", "", &[]),
    ("COMMISSIONED", "ICMS", "", &[]),
    ("ENGINEER", "IENG", "", &[]),
    ("KEYWORDS", "IKEY", "", &["keyw"]),
    ("SUBJECT", "ISBJ", "", &[]),
    ("SOURCE_FORM", "ISRF", "", &[]),
    ("TIMECODE", "ISMP", "", &[]),
    // In an INFO list, ISRC is the source and not the recording code.
    ("SOURCE", "ISRC", "", &[]),
    ("ISRC", "", "TSRC", &["©isr"]),
    ("ALBUMARTIST", "", "TPE2", &["aART", "ALBUM_ARTIST"]),
    ("COMPOSER", "", "TCOM", &["©wrt", "©com"]),
    ("CONDUCTOR", "", "TPE3", &["©con"]),
    ("REMIXER", "", "TPE4", &[]),
    ("LYRICIST", "", "TEXT", &[]),
    ("LYRICS", "", "USLT", &["©lyr"]),
    ("DISCNUMBER", "", "TPOS", &["disk", "DISC"]),
    ("GROUPING", "", "TIT1", &["©grp"]),
    ("SUBTITLE", "", "TIT3", &[]),
    ("PUBLISHER", "", "TPUB", &["©pub"]),
    ("COMPILATION", "", "TCMP", &["cpil"]),
    ("ORIGINALDATE", "", "TDOR", &["TORY"]),
    ("RELEASEDATE", "", "TDRL", &["DATE_RELEASED"]),
    ("TITLESORT", "", "TSOT", &["sonm"]),
    ("ARTISTSORT", "", "TSOP", &["soar"]),
    ("ALBUMSORT", "", "TSOA", &["soal"]),
    ("AUTHOR", "", "", &["©aut"]),
    ("NARRATOR", "", "", &["©nrt"]),
    ("DESCRIPTION", "", "", &["desc"]),
    ("SYNOPSIS", "", "", &["ldes"]),
];

/// Names of what measures the input's sound, or describes its encoding. `*` stands for any ending.
const STALE: &[&str] = &[
    // Loudness
    "REPLAYGAIN_*",
    "R128_*",
    "MP3GAIN_*",
    "LOUDNESS*",
    "ITUNNORM",
    "RVA2",
    "RVAD",
    "RGAD",
    // Length, places, tempo and key
    "DURATION*",
    "LENGTH",
    "TLEN",
    "TSIZ",
    "ITUNSMPB",
    "CUESHEET",
    "LOOPSTART",
    "LOOPEND",
    "LOOPLENGTH",
    "BPM",
    "TBPM",
    "TMPO",
    "INITIALKEY",
    "TKEY",
    // Checksums
    "MD5*",
    "IMD5",
    "ACOUSTID*",
    "ACCURATERIP*",
    // The encoder and the container
    "ENCODER*",
    "ENCODING PARAMS",
    "TFLT",
    "BPS*",
    "NUMBER_OF_*",
    "_STATISTICS_*",
    "MAJOR_BRAND",
    "MINOR_VERSION",
    "COMPATIBLE_BRANDS",
    "HANDLER_NAME",
    "VENDOR_ID",
];

/// The name for a key of any format but an `INFO` list.
pub(super) fn name_of(key: &str) -> String {
    let is_key = |other: &&str| !other.is_empty() && other.eq_ignore_ascii_case(key);
    let known = NAMES.iter().find(|(_, _, frame, others)| is_key(frame) || others.iter().any(is_key));
    let is_allowed = |letter: &char| (' '..='}').contains(letter) && *letter != '=';
    known.map_or_else(|| key.to_ascii_uppercase().chars().filter(is_allowed).collect(), |&(name, ..)| name.to_owned())
}

/// The name for an ID of an `INFO` list.
pub(super) fn name_of_info(id: &str) -> String {
    NAMES.iter().find(|&&(_, info, ..)| info == id).map_or_else(|| name_of(id), |&(name, ..)| name.to_owned())
}

pub(super) fn info_id(name: &str) -> Option<&'static str> {
    row(name).map(|&(_, id, ..)| id).filter(|id| !id.is_empty())
}

pub(super) fn id3_frame(name: &str) -> Option<&'static str> {
    row(name).map(|&(_, _, frame, _)| frame).filter(|frame| !frame.is_empty())
}

fn row(name: &str) -> Option<&'static Names> {
    NAMES.iter().find(|&&(known, ..)| known == name)
}

/// Whether a render makes the tag of this name false.
pub(super) fn is_stale(name: &str) -> bool {
    STALE.iter().any(|stale| stale.strip_suffix('*').map_or(name == *stale, |start| name.starts_with(start)))
}
