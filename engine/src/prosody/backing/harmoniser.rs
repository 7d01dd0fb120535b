//! The harmonies' melodies. Each sings the note that lies its steps from the lead's, with the lead's vibrato and
//! inflection but not its error. All take their note from one decision, so they change together.
//!
//! A harmony is the sung melody, tuned in full, plus an interval, and so it slides where the singer does. Under a
//! lead that is played on keys, it glides from note to note as the lead does.

use crate::Settings;
use crate::dsp::ramp::Ramp;
use crate::prosody::notes::follower::LeadNote;
use crate::prosody::notes::note_finder::{HeardPitch, NoteFinder};
use crate::prosody::notes::note_mean::{DETAIL_SECONDS, NoteMean};
use crate::prosody::notes::note_set::NoteSet;
use crate::prosody::notes::tuner::{SungNote, Tuner, TunerSettings};
use crate::prosody::plan::{HARMONIES, Melody};
use crate::take::Change;

/// Under a played note, a pitch that is farther than this from where it was has leapt, and is no inflection.
const WIDEST_INFLECTION_SEMITONES: f32 = 2.0;
/// A pitch this far from its note is a slip of the tracker, which a harmony must not copy. No slide gets so far before
/// the note changes.
const SLIP_SEMITONES: f32 = 6.0;
/// The longest that an interval takes to change, as from a major third to a minor. Meanwhile it is out of the scale.
const INTERVAL_SECONDS: f32 = 0.02;

/// What the lead does in one tick.
pub struct Lead {
    pub source: HeardPitch,
    /// The lead's melody before Follow, and after.
    pub free: Melody,
    pub followed: Melody,
    pub note: Option<LeadNote>,
    /// What the notes' edits do, to the harmonies too.
    pub change: Change,
}

#[derive(Clone, Default)]
pub struct Harmoniser {
    finder: NoteFinder,
    tuner: Tuner,
    /// The rung of the lead's note.
    rung: Option<i64>,
    /// The note that the intervals count from. `None` under a played note.
    root: Option<f32>,
    /// Where the voice is singing, which a played note takes the place of.
    centre: NoteMean,
    /// What each harmony adds to the melody that they share: its interval, or under a played note its own note.
    targets: [Option<Ramp>; HARMONIES],
}

impl Harmoniser {
    /// Each harmony's melody for the next tick; `None` for one that rests.
    pub fn next(
        &mut self,
        lead: &Lead,
        notes: Option<&NoteSet>,
        settings: &Settings,
        tick_seconds: f32,
    ) -> [Option<Melody>; HARMONIES] {
        let (melody, kept) = lead.note.map_or((lead.followed, 1.0), |held| (lead.free, held.kept));
        let heard = lead.source.through(melody);
        self.finder.next(heard, tick_seconds);
        let note = lead.note.map(|held| held.note).or_else(|| self.finder.degree(heard, notes?, tick_seconds));
        let Some((notes, note)) = notes.zip(note) else {
            self.targets = [None; HARMONIES];
            return [None; HARMONIES];
        };
        let (rung, bend) = (notes.rung(note), lead.note.and_then(|held| held.bend));
        let has_moved = self.rung.replace(rung) != Some(rung);
        let centre_moved = self.follow_centre(heard, has_moved, tick_seconds);
        let glide_ticks = 0.001 * settings.glide / tick_seconds;

        // The melody that all harmonies share, the rung that their steps count from, and the time of a change of note.
        let (shared, rung, change_ticks) = if let Some(bend) = bend {
            self.tuner = Tuner::default();
            // The glide to a key starts where the harmony is, and the slide so far was taken for inflection.
            let start = self.root.take().unwrap_or(0.0) + if has_moved { kept * centre_moved } else { 0.0 };
            for target in self.targets.iter_mut().flatten().filter(|_| has_moved || start != 0.0) {
                *target = Ramp::at(target.value + start);
            }
            let offset = bend + kept * (melody.offset - self.centre.value);
            (Melody { scale: kept * melody.scale, offset, slope: kept * melody.slope }, rung, glide_ticks)
        } else {
            let is_leaving = lead.note.map_or(self.finder.is_leaving(), |held| held.is_leaving);
            let sung = SungNote { is_leaving, ..SungNote::new(heard, &self.finder, Some((note, notes))) };
            let tuned =
                self.tuner.next(melody, sung, TunerSettings { amount: 1.0, detail: kept, glide_ticks }, tick_seconds);
            let (shared, rung) = match heard.coming.and(heard.now) {
                // The tracker has slipped, and the harmony keeps its note.
                Some(now) if (now - note).abs() > SLIP_SEMITONES && notes.rung(now) != rung => {
                    (Melody { scale: 0.0, offset: note, slope: 0.0 }, rung)
                }
                // The tuner has let go, so the interval is that of the note which is being passed.
                Some(now) if is_leaving && glide_ticks > 0.0 => (tuned, notes.rung(sung.middle.unwrap_or(now))),
                _ => (tuned, rung),
            };
            if self.root.replace(notes.note(rung)).is_none() {
                self.targets = [None; HARMONIES];
            }
            (shared, rung, glide_ticks.min(INTERVAL_SECONDS / tick_seconds))
        };

        let change_ticks = if heard.now.is_some() && !self.finder.is_voice_onset() { change_ticks } else { 0.0 };
        std::array::from_fn(|index| {
            let (harmony, target) = (settings.harmonies[index], &mut self.targets[index]);
            if !harmony.is_on() {
                *target = None;
                return None;
            }
            let goal = notes.note(rung + harmony.steps as i64 + i64::from(lead.change.harmony_steps[index]))
                - self.root.unwrap_or(0.0);
            let offset = target.get_or_insert(Ramp::at(goal)).next(goal, change_ticks) + shared.offset;
            Some(Melody { offset, ..shared })
        })
    }

    /// Follows where the voice is singing, and gives how far that has moved in this tick.
    fn follow_centre(&mut self, heard: HeardPitch, is_new_note: bool, tick_seconds: f32) -> f32 {
        let before = self.centre.value;
        let sung = heard.now.map(|now| self.finder.middle().unwrap_or(now));
        if is_new_note
            || self.finder.is_voice_onset()
            || sung.is_some_and(|sung| (sung - before).abs() > WIDEST_INFLECTION_SEMITONES)
        {
            self.centre.restart();
        }
        if let Some(sung) = sung {
            self.centre.next(sung, DETAIL_SECONDS, tick_seconds);
        }
        self.centre.value - before
    }
}
