//! The chosen notes, as they were at one moment.

use std::ops::Range;
use std::sync::Arc;

use epiglot_engine::internal::Match;
use epiglot_engine::{NoteEdits, Timebase};

use super::action::Action;
use super::passages;
use crate::edit::draft::Draft;
use crate::edit::scene::Scene;
use crate::monitor::is_following;
use crate::sheet::{Block, Sheet};

/// A pause this long ends a phrase.
const PHRASE_PAUSE_SECONDS: f64 = 0.25;

/// One chosen note. Its pitches are MIDI note numbers, and `None` if it has no pitch.
#[derive(Clone)]
pub(super) struct Chosen {
    pub block: Block,
    /// The note's passage, and its index among that one's notes.
    pub found: Match,
    pub index: usize,
    /// Whether the note is the first of its phrase.
    pub starts_phrase: bool,
    /// The centre as it comes out, and as it would without the tuner.
    pub centre: Option<f32>,
    pub untuned_centre: Option<f32>,
    /// The centre of each harmony.
    pub harmony_centres: [Option<f32>; 3],
}

/// Some notes to act on, and the edits as they were when the notes were chosen.
#[derive(Clone)]
pub struct Choice {
    /// The edits, in which every chosen note has a passage.
    pub(super) edits: NoteEdits,
    /// The notes, in order. One that is chosen in two copies of a clip is here once.
    pub(super) notes: Vec<Chosen>,
}

impl Choice {
    /// The blocks at `indices`, which are ascending, for `action`. The sheet must be finished up to the end of the
    /// last one's [phrase](Self::phrase_about).
    pub fn new(indices: &[usize], action: Action, draft: &Draft, scene: &Scene) -> Self {
        let (sheet, is_song) = (scene.sheet, scene.axis.timebase == Timebase::Timeline);
        // What MIDI or a guide gives a note is not its own, and is not written into it.
        let is_played = is_following(scene.settings);
        let mut indices = indices.to_vec();
        if action.takes_phrase() {
            indices = indices.into_iter().flat_map(|index| Self::phrase_about(index, sheet)).collect();
            indices.sort_unstable();
        }
        let mut choice = Self {
            edits: if is_song { draft.curves.note_edits.clone() } else { NoteEdits::default() },
            notes: Vec::new(),
        };
        let (mut latest_cut, mut seen) = (None::<(Match, Range<usize>)>, std::collections::HashSet::new());
        for index in indices {
            let block = &sheet.blocks()[index];
            let (found, own_index) = block.owner.unwrap_or_else(|| {
                latest_cut.take_if(|(_, members)| !members.contains(&index));
                let (found, members) = latest_cut.get_or_insert_with(|| choice.cut_about(index, scene));
                (*found, index - members.start)
            });
            // The sheet is a frame old, and its note may have been discarded since.
            let exists = choice.edits.passage(found.passage).is_some_and(|passage| own_index < passage.notes().len());
            if exists && seen.insert((found.passage, own_index)) {
                choice.notes.push(Chosen {
                    block: block.clone(),
                    found,
                    index: own_index,
                    starts_phrase: !joins_phrase(sheet.blocks(), index),
                    centre: sheet
                        .centre(block, |at| if is_played { at.untuned } else { at.result })
                        .or(block.sung_note),
                    untuned_centre: sheet.centre(block, |foreseen| foreseen.untuned).or(block.sung_note),
                    harmony_centres: std::array::from_fn(|voice| {
                        sheet.centre(block, |foreseen| foreseen.harmonies[voice])
                    }),
                });
            }
        }
        choice
    }

    /// The indices of the blocks in the phrase of that at `index`.
    pub fn phrase_about(index: usize, sheet: &Sheet) -> Range<usize> {
        let blocks = sheet.blocks();
        let joins = |next: &usize| joins_phrase(blocks, *next);
        index - (1..=index).rev().take_while(joins).count()
            ..index + 1 + (index + 1..blocks.len()).take_while(joins).count()
    }

    /// The seconds from the first note's start to the last one's end.
    pub(super) fn span(&self) -> [f64; 2] {
        let ends = self.notes.first().zip(self.notes.last());
        ends.map_or([0.0; 2], |(first, last)| [first.block.span[0], last.block.span[1]])
    }

    /// The runs of notes that follow each other in one passage.
    pub(super) fn runs(&self) -> impl Iterator<Item = &[Chosen]> {
        self.notes.chunk_by(|one, next| one.found.passage == next.found.passage && one.index + 1 == next.index)
    }

    /// Adds a passage about the block at `index`. Gives it, and the blocks in it.
    fn cut_about(&mut self, index: usize, scene: &Scene) -> (Match, Range<usize>) {
        let (passage, place, members) = passages::cut_about(index, scene);
        let found = place.found;
        self.edits.insert(Arc::new(passage));
        self.edits.lay(place);
        (found, members)
    }
}

/// Whether the block at `index` goes on with the phrase before it. A block without a pitch that stands apart is a
/// breath, and does not bridge a pause.
fn joins_phrase(blocks: &[Block], index: usize) -> bool {
    let stands_apart = |at: usize| at == 0 || blocks[at - 1].slots.end < blocks[at].slots.start;
    let before = (0..index).rev().find(|&at| blocks[at].sung_note.is_some() || !stands_apart(at));
    before.is_some_and(|before| blocks[index].span[0] - blocks[before].span[1] < PHRASE_PAUSE_SECONDS)
}
