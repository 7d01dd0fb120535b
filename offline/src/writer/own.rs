//! How a job knows its own earlier text or picture from one that somebody made.
//!
//! A picture, a preset and a MIDI file have room for a stamp. A table or a model has none that other programs would pass over, so
//! it is known by its exact layout, which does not outlast being saved by Praat, a spreadsheet or a script.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

/// The name of an empty PNG chunk. Its last capital tells a program that edits the picture to leave the chunk out.
pub const PICTURE_STAMP: [u8; 4] = *b"epIG";
/// Where the stamp lies in a picture: after the signature, the header chunk and the stamp's length.
const PICTURE_STAMP_START: usize = 37;
/// The first event of a MIDI file's track: the id for non-commercial use, and a name. An editor drops or moves it.
pub const MIDI_STAMP: &[u8] = b"\x7dEpiglot";
/// Where the stamp lies in a MIDI file: after the header chunk, the track's own header and the event's.
const MIDI_STAMP_START: usize = 26;
/// The first line of a table of notes.
pub const NOTES_HEADINGS: &str = "start_s,end_s,midi_note,name,cents,f0_hz,level_db\n";
const PRESET_STAMP: &str = "# The match's checksum, by which Epiglot knows whether it has been edited: ";
const MODEL_START: &str = "{\n  \"version\": 1,\n  \"model\": ";
/// The first headings of each table that a job writes.
const TABLE_STARTS: [&str; 5] =
    [NOTES_HEADINGS, "time_s\n", "time_s,f0_hz\n", "time_s,f0_hz,", "time_s,f1_hz,f2_hz,f3_hz\n"];
/// The column of a table of notes that holds a name, and no number.
const NAME_COLUMN: usize = 3;
/// The decimals of every time in such a table.
const TIME_DECIMALS: usize = 6;
/// How much of a file is looked at: far more than a matched preset, which has no curves.
const START_BYTES: usize = 1 << 16;

/// The text of a preset, with a last line that holds its checksum.
pub fn stamped_preset(text: &str) -> String {
    format!("{text}{PRESET_STAMP}{:08x}\n", crc32fast::hash(text.as_bytes()))
}

/// The start of a Praat file as a job writes it, up to its end time. Praat itself ends each line of a number with a
/// space.
pub fn praat_start(class: &str) -> String {
    format!("File type = \"ooTextFile\"\nObject class = \"{class}\"\n\nxmin = 0\nxmax = ")
}

/// Whether a job wrote the file at `path`, and it shows no sign of an edit.
pub(super) fn is_own(path: &Path) -> bool {
    let attempt = || {
        let mut file = BufReader::with_capacity(START_BYTES, File::open(path)?);
        let start = file.fill_buf()?;
        let has_stamp = |at: usize, stamp: &[u8]| start.get(at..).is_some_and(|rest| rest.starts_with(stamp));
        if has_stamp(PICTURE_STAMP_START, &PICTURE_STAMP) || has_stamp(MIDI_STAMP_START, MIDI_STAMP) {
            return Ok(true);
        }
        let start = String::from_utf8_lossy(start).into_owned();
        if TABLE_STARTS.iter().any(|headings| start.starts_with(headings)) {
            let name_column = start.starts_with(NOTES_HEADINGS).then_some(NAME_COLUMN);
            return file
                .lines()
                .skip(1)
                .try_fold(true, |all, row| io::Result::Ok(all && is_own_row(&row?, name_column)));
        }
        Ok(start.starts_with(MODEL_START)
            || ["PitchTier", "PointProcess"].iter().any(|class| start.starts_with(&praat_start(class)))
            || start.rsplit_once(PRESET_STAMP).is_some_and(|(text, _)| start == stamped_preset(text)))
    };
    attempt().unwrap_or(false)
}

fn is_own_row(row: &str, name_column: Option<usize>) -> bool {
    let time = row.split(',').next().unwrap_or_default();
    time.split_once('.').is_some_and(|(_, decimals)| decimals.len() == TIME_DECIMALS)
        && row.split(',').enumerate().all(|(column, cell)| Some(column) == name_column || cell.parse::<f64>().is_ok())
}
