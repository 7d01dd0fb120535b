//! What each action does.

use epiglot_engine::internal::{HarmonyEdit, NoteEdit};

use super::action::Action;
use super::desk::Desk;
use super::handle::Handle;
use super::speech::{FALL, RISE};

/// What Flatten and Deepen multiply a syllable's movement in pitch by.
const FLATTEN_RATIO: f32 = 0.5;
const DEEPEN_RATIO: f32 = 1.5;
/// What Louder adds, and Softer takes away.
const LOUDER_DB: f32 = 3.0;

impl Desk<'_> {
    /// Does `action`, as far as it can be done. An error is a sentence on why not in full.
    pub fn perform(&mut self, action: Action) -> Result<(), String> {
        match action {
            Action::Shift(semitones) => self.place_each(|_, centre| centre + semitones, |_| {})?,
            Action::Snap(semitones) => {
                self.place_each(|desk, centre| desk.scale_note(centre + semitones, 0), |_| {})?
            }
            Action::Step(steps) => self.place_each(|desk, centre| desk.scale_note(centre, steps), |_| {})?,
            Action::Correct(share) => {
                self.place_each(|desk, centre| centre + share * (desk.scale_note(centre, 0) - centre), |_| {})?;
            }
            Action::Set(handle, value) => self.turn(handle, |_| value)?,
            Action::Adjust(handle, by) => self.turn(handle, |value| value + by)?,
            Action::Move(delays) => self.move_edges(delays)?,
            Action::Split(seconds) => self.split(seconds)?,
            Action::Merge => self.merge()?,
            Action::ShiftHarmony(voice, semitones) => self.each_harmony(voice, |desk, old, centre| {
                let steps = centre.map_or(0, |centre| desk.rung(centre + semitones) - desk.rung(centre));
                HarmonyEdit { steps: old.steps.saturating_add(i8::try_from(steps).unwrap_or(0)), ..old }
            }),
            Action::StepHarmony(voice, steps) => {
                self.each_harmony(voice, |_, old, _| HarmonyEdit { steps: old.steps.saturating_add(steps), ..old });
            }
            Action::SilenceHarmony(voice, is_silent) => {
                self.each_harmony(voice, |_, old, _| HarmonyEdit { is_silent, ..old })
            }
            Action::ResetHarmony(voice) => self.each_harmony(voice, |_, _, _| HarmonyEdit::default()),
            Action::Stress => {
                // A syllable without a pitch is stressed by its length and level alone.
                _ = self.accent();
                self.perform(Action::Louder)?;
                self.lengthen()?;
            }
            Action::Accent => self.accent()?,
            Action::Question => self.end_phrases(RISE)?,
            Action::Statement => self.end_phrases(FALL)?,
            Action::Flatten => self.scale_movement(FLATTEN_RATIO)?,
            Action::Deepen => self.scale_movement(DEEPEN_RATIO)?,
            Action::Longer => self.lengthen()?,
            Action::Shorter => self.shorten()?,
            Action::Louder => self.turn(Handle::Level, |db| db + LOUDER_DB)?,
            Action::Softer => self.turn(Handle::Level, |db| db - LOUDER_DB)?,
            Action::Reset => {
                self.release_edges();
                self.each(|edit| *edit = NoteEdit::default());
            }
        }
        Ok(())
    }

    /// Gives `handle` the value that `new` makes of its old one. A handle of the pitch leaves the centre where it is.
    fn turn(&mut self, handle: Handle, new: impl Fn(f32) -> f32) -> Result<(), String> {
        let change = |edit: &mut NoteEdit| handle.set(edit, new(handle.get(*edit)));
        if handle.is_of_pitch() {
            return self.place_each(|_, centre| centre, change);
        }
        self.each(change);
        Ok(())
    }

    /// Multiplies the movement in pitch by `ratio`, about each syllable's own centre so that notes stay in tune.
    fn scale_movement(&mut self, ratio: f32) -> Result<(), String> {
        self.turn(Handle::Drift, |percent| ratio * percent)?;
        self.turn(Handle::Vibrato, |percent| ratio * percent)
    }
}
