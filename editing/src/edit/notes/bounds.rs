//! Splits and merges notes.

use epiglot_engine::internal::{Note, NoteEdit, NoteTiming, Passage};

use super::desk::{Desk, kept};
use crate::take::{seconds_of, slot_at};

/// The shortest note that a split may leave: the time in which an edit eases in and out.
const SHORTEST_SLOTS: i64 = 4;

impl Desk<'_> {
    /// Parts each chosen note at these `seconds` of the song. Both parts keep its edits.
    pub fn split(&mut self, seconds: f64) -> Result<(), String> {
        let mut outcome = Ok(());
        for chosen in latest_first(self.choice.notes.iter(), |chosen| chosen.index) {
            let (passage, note) = (self.passage(chosen), self.notes(chosen)[chosen.index].clone());
            if note.slots.end - note.slots.start < 2 * SHORTEST_SLOTS {
                outcome = Err("This note is too short to be split".to_owned());
                continue;
            }
            let played = seconds - chosen.found.shift_seconds;
            let slot = slot_at(played - passage.delay_at(played));
            let slot = slot.clamp(note.slots.start + SHORTEST_SLOTS, note.slots.end - SHORTEST_SLOTS);
            self.notes(chosen).splice(chosen.index..=chosen.index, parts(&note, slot, passage));
        }
        outcome
    }

    /// Makes one note of each run, with the edits of its longest note that has any.
    pub fn merge(&mut self) -> Result<(), String> {
        let runs = latest_first(self.choice.runs().filter(|run| run.len() > 1), |run| run[0].index);
        for run in &runs {
            let (passage, indices) = (self.passage(&run[0]), run[0].index..run[0].index + run.len());
            let parts = &passage.notes()[indices.clone()];
            let (first, last) = (&parts[0], &parts[parts.len() - 1]);
            let main = parts.iter().max_by_key(|part| (!part.edit.is_none(), part.slots.end - part.slots.start));
            let slots = first.slots.start..last.slots.end;
            let timing = parts.iter().any(|part| part.edit.timing.is_some()).then(|| NoteTiming {
                delay_seconds: [slots.start, slots.end].map(|slot| passage.delay_of(seconds_of(slot)) as f32),
                repay_seconds: last.edit.timing.map_or(0.0, |timing| timing.repay_seconds),
            });
            let main = main.unwrap_or(first).edit;
            let edit =
                NoteEdit { timing, slide_ratio: if main.is_by_hand { last.edit.slide_ratio } else { 1.0 }, ..main };
            self.notes(&run[0]).splice(indices, [Note { slots, edit }]);
        }
        if runs.is_empty() {
            Err("Choose two or more notes in a row, with no long pause between them".to_owned())
        } else {
            Ok(())
        }
    }
}

/// The `items` with the highest `index` first, so that a change to one leaves the indices of the rest true.
fn latest_first<T>(items: impl Iterator<Item = T>, index: impl Fn(&T) -> usize) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_by_key(|item| std::cmp::Reverse(index(item)));
    items
}

/// The two parts of `note` about `slot`, which together sound as it does. An accent stays with the longer one.
fn parts(Note { slots, edit }: &Note, slot: i64, passage: &Passage) -> [Note; 2] {
    let (share, delay) =
        ((slot - slots.start) as f32 / (slots.end - slots.start) as f32, passage.delay_of(seconds_of(slot)));
    let part = |share: f32, side: f32| NoteEdit {
        shift_semitones: kept(
            edit.shift_semitones + side * 0.5 * (1.0 - share) * edit.tilt_semitones,
            NoteEdit::SEMITONES,
        ),
        tilt_semitones: kept(share * edit.tilt_semitones, NoteEdit::SEMITONES),
        ..*edit
    };
    let (mut first, mut second) = (NoteEdit { slide_ratio: 1.0, ..part(share, -1.0) }, part(1.0 - share, 1.0));
    let shorter = if share < 0.5 { &mut first } else { &mut second };
    shorter.accent_semitones = 0.0;
    if let Some(timing @ NoteTiming { delay_seconds: [start, end], .. }) = edit.timing {
        first.timing = Some(NoteTiming { delay_seconds: [start, delay as f32], repay_seconds: 0.0 });
        second.timing = Some(NoteTiming { delay_seconds: [delay as f32, end], ..timing });
    }
    [Note { slots: slots.start..slot, edit: first }, Note { slots: slot..slots.end, edit: second }]
}
