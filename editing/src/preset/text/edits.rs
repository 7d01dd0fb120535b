//! The `[edits]` table of a preset: the edited passages, each with its sound, its notes and its places in the song.
//!
//! The table has a version of its own. Times are counted in slots of 10 ms, and shifts in seconds.

use std::sync::Arc;

use epiglot_engine::NoteEdits;
use epiglot_engine::internal::{Match, Move, Note, Passage, Place};
use serde::Deserialize;
use toml::Value;

use super::error::PresetError;
use super::note::{NoteTable, note_line};
use crate::take::packing::{pack, row_of, sound_in, unpack};

/// The version of the table that is written, and the newest that is read.
const VERSION: i64 = 1;
/// The farthest that a passage can be shifted: more than a year.
const MOST_SHIFT_SECONDS: f64 = 5e7;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with version and passages")]
struct EditsTable {
    #[serde(rename = "version")]
    _version: i64,
    #[serde(default)]
    moves: Vec<MoveTable>,
    passages: Vec<PassageTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MoveTable {
    by: f64,
    followed: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PassageTable {
    /// The number of the first slot.
    from: u32,
    sound: String,
    places: Vec<PlaceTable>,
    notes: Vec<NoteTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PlaceTable {
    /// The song's first slot, and the one after the last.
    at: [i64; 2],
    by: f64,
    #[serde(default)]
    seam: bool,
}

/// Reads the value of the key `edits`.
pub fn read(value: Value) -> Result<NoteEdits, PresetError> {
    let refuse = |problem: String| PresetError::value("edits", problem);
    if let Some(newer) = value.get("version").and_then(Value::as_integer).filter(|version| *version > VERSION) {
        return Err(refuse(format!(
            "they have version {newer}, and this Epiglot reads up to {VERSION}; update Epiglot"
        )));
    }
    let table: EditsTable = value.try_into().map_err(|cause| refuse(cause.to_string()))?;
    let mut edits = NoteEdits::default();
    for (number, passage) in (1..).zip(&table.passages) {
        passage.add_to(&mut edits).map_err(|problem| refuse(format!("in passage {number}, {problem}")))?;
    }
    table.moves.iter().for_each(|known| edits.set_move(Move { shift_seconds: known.by, is_followed: known.followed }));
    Ok(edits)
}

impl PassageTable {
    fn add_to(&self, edits: &mut NoteEdits) -> Result<(), String> {
        let rows = unpack(&self.sound).ok_or("the sound is damaged")?;
        let passage = Passage::new(self.from.into(), rows.into_iter().map(sound_in).collect());
        let notes: Vec<Note> = self.notes.iter().map(NoteTable::note).collect::<Result<_, _>>()?;
        let (slots, bounds) = (passage.slots(), notes.iter().flat_map(|note| [note.slots.start, note.slots.end]));
        if !([slots.start].into_iter().chain(bounds).chain([slots.end])).is_sorted()
            || notes.iter().any(|note| note.slots.is_empty())
        {
            return Err("the notes are out of order, or outside the sound".to_owned());
        }
        let id = passage.id();
        edits.insert(Arc::new(passage.with_notes(notes)));
        for &PlaceTable { at: [start, end], by, seam } in &self.places {
            let found = Match { passage: id, shift_seconds: by };
            if !(-MOST_SHIFT_SECONDS..MOST_SHIFT_SECONDS).contains(&by) {
                return Err(format!("a place cannot be shifted by {by} s"));
            }
            edits.lay(Place { slots: start..end, found, is_seam: seam });
        }
        Ok(())
    }
}

/// The tables of `edits`, if there are any.
pub fn tables(edits: &NoteEdits) -> String {
    if edits.is_empty() {
        return String::new();
    }
    let moves = edits
        .moves()
        .iter()
        .map(|known| format!("{{ by = {:?}, followed = {} }}", known.shift_seconds, known.is_followed));
    let mut passages = edits.passages().to_vec();
    passages.sort_by_key(|passage| passage.slots().start);
    let passages: String = passages.iter().map(|passage| table(passage, edits)).collect();
    format!("\n[edits]\nversion = {VERSION}\nmoves = [{}]\n{passages}", Vec::from_iter(moves).join(", "))
}

fn table(passage: &Passage, edits: &NoteEdits) -> String {
    let place_line = |Place { slots, found, is_seam }: &Place| {
        let seam = if *is_seam { ", seam = true" } else { "" };
        format!("{{ at = [{}, {}], by = {:?}{seam} }},\n", slots.start, slots.end, found.shift_seconds)
    };
    let places: String =
        edits.places().iter().filter(|place| place.found.passage == passage.id()).map(place_line).collect();
    let notes: String = passage.notes().iter().map(note_line).collect();
    let (from, sound) = (passage.slots().start, pack(&Vec::from_iter(passage.sounds().iter().copied().map(row_of))));
    format!("\n[[edits.passages]]\nfrom = {from}\nplaces = [\n{places}]\nnotes = [\n{notes}]\nsound = \"{sound}\"\n")
}
