//! The melodies of speech: an accent, and the two ends of a phrase.

use epiglot_engine::internal::NoteEdit;

use super::choice::Chosen;
use super::desk::{Desk, kept};
use crate::statistics::median;

/// The height of the arch that Accent adds.
const ACCENT_SEMITONES: f32 = 3.5;
/// A phrase's end is its last syllables with a pitch, until they are this long together.
const ENDING_SECONDS: f64 = 0.2;
/// What is left of an ending's own quick movement, so that it does not sound like a machine.
const ENDING_VIBRATO_RATIO: f32 = 0.3;

/// The line of a phrase's end, in semitones from the phrase's usual pitch.
#[derive(Clone, Copy)]
pub struct Ending {
    from_semitones: f32,
    to_semitones: f32,
}

/// The endings of a question and of a statement.
pub const RISE: Ending = Ending { from_semitones: -1.0, to_semitones: 8.0 };
pub const FALL: Ending = Ending { from_semitones: 1.0, to_semitones: -5.0 };

impl Desk<'_> {
    /// Lays an arch on the loudest chosen syllable that has a pitch.
    pub fn accent(&mut self) -> Result<(), String> {
        let level = |chosen: &&Chosen| {
            let passage = self.passage(chosen);
            passage.notes()[chosen.index].slots.clone().map(|slot| passage.sound(slot).level).max()
        };
        let loudest = self.choice.notes.iter().filter(|chosen| chosen.centre.is_some()).max_by_key(level);
        let edit = loudest.and_then(|chosen| self.place(chosen, |_, centre| centre));
        let edit = edit.ok_or("A creaky or whispered syllable has no pitch to accent")?;
        edit.accent_semitones = kept(edit.accent_semitones + ACCENT_SEMITONES, NoteEdit::SEMITONES);
        Ok(())
    }

    /// Gives each chosen phrase this `ending`, in place of its own.
    pub fn end_phrases(&mut self, ending: Ending) -> Result<(), String> {
        let mut outcome = Ok(());
        for phrase in self.choice.notes.chunk_by(|_, next| !next.starts_phrase) {
            outcome = outcome.and(self.end_phrase(phrase, ending));
        }
        outcome
    }

    fn end_phrase(&mut self, phrase: &[Chosen], ending: Ending) -> Result<(), String> {
        let pitched: Vec<&Chosen> = phrase.iter().filter(|chosen| chosen.centre.is_some()).collect();
        let end = pitched.last().ok_or("This phrase is creaky or whispered, and has no pitch to change")?.block.span[1];
        let first = pitched.iter().rposition(|chosen| end - chosen.block.span[0] >= ENDING_SECONDS).unwrap_or(0);
        let (body, tail) = pitched.split_at(first);
        // The ending's own shift is left out, so that a second click does not add to the first.
        let unshifted = |chosen: &&Chosen| Some(chosen.untuned_centre? - chosen.block.edit.shift_semitones);
        let usual = median(body.iter().filter_map(|chosen| chosen.centre).chain(tail.iter().filter_map(unshifted)));
        let start = tail[0].block.span[0];
        let line = |seconds: f64| {
            let along = ((seconds - start) / (end - start)) as f32;
            usual.unwrap_or(0.0) + ending.from_semitones + along * (ending.to_semitones - ending.from_semitones)
        };
        for chosen in tail {
            let [from, to] = chosen.block.span.map(line);
            let Some(edit) = self.place(chosen, |_, _| from.midpoint(to)) else { continue };
            edit.tilt_semitones = kept(to - from, NoteEdit::SEMITONES);
            (edit.drift_ratio, edit.vibrato_ratio) = (0.0, ENDING_VIBRATO_RATIO);
        }
        Ok(())
    }
}
