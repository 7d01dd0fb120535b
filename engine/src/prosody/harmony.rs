//! The harmonies' melodies. Each sings the note that lies its steps from the lead's, with the lead's vibrato and
//! inflection but not its error. All take their note from one decision, so they change together.

use super::follow::Pull;
use super::notes::NoteSet;
use super::plan::{HARMONIES, Melody};
use super::scale::{Heard, MEAN_SECONDS, Mean, NoteFinder};
use crate::Settings;
use crate::dsp::ramp::Ramp;

/// In semitones. A pitch farther from its note is a leap or a slip of the tracker, which a harmony must not copy.
const WIDEST_INFLECTION: f32 = 2.0;

/// What the lead does in one tick.
pub struct Lead {
    pub source: Heard,
    /// Its melody before Follow, and after.
    pub free: Melody,
    pub followed: Melody,
    pub pull: Option<Pull>,
}

#[derive(Default)]
pub struct Harmoniser {
    finder: NoteFinder,
    /// The lead's note.
    rung: Option<i64>,
    /// Where that note is being sung.
    centre: Mean,
    targets: [Option<Ramp>; HARMONIES],
}

impl Harmoniser {
    /// `None` for a voice that rests.
    pub fn next(
        &mut self,
        lead: &Lead,
        notes: Option<&NoteSet>,
        settings: &Settings,
        tick_seconds: f32,
    ) -> [Option<Melody>; HARMONIES] {
        let (melody, kept, bend) =
            lead.pull.map_or((lead.followed, 1.0, 0.0), |pull| (lead.free, pull.kept, pull.bend));
        let heard = lead.source.through(melody);
        self.finder.next(heard, tick_seconds);
        let note = lead.pull.map(|pull| pull.note).or_else(|| self.finder.degree(heard, notes?, tick_seconds));
        let Some((notes, note)) = notes.zip(note) else {
            self.targets = [None; HARMONIES];
            return [None; HARMONIES];
        };
        let rung = notes.rung(note);
        let has_moved = self.rung.replace(rung) != Some(rung);
        let before = self.centre.value;
        let sung = heard.now.map(|now| self.finder.middle().unwrap_or(now));
        if has_moved || self.finder.is_new() || sung.is_some_and(|sung| (sung - before).abs() > WIDEST_INFLECTION) {
            self.centre.restart();
        }
        if let Some(sung) = sung {
            self.centre.next(sung, MEAN_SECONDS, tick_seconds);
        }
        let is_sounding = heard.now.is_some() && !self.finder.is_new();
        let glide_ticks = if is_sounding { 0.001 * settings.glide / tick_seconds } else { 0.0 };

        std::array::from_fn(|index| {
            let (harmony, target) = (settings.harmonies[index], &mut self.targets[index]);
            if !harmony.is_on() {
                *target = None;
                return None;
            }
            let goal = notes.note(rung + harmony.steps as i64);
            let target = target.get_or_insert(Ramp::at(goal));
            if has_moved {
                // The slide so far was taken for inflection, and the glide goes on from where that has led.
                *target = Ramp::at(target.value + kept * (self.centre.value - before));
            }
            let offset = target.next(goal, glide_ticks) + bend + kept * (melody.offset - self.centre.value);
            Some(Melody { scale: kept * melody.scale, offset, slope: kept * melody.slope })
        })
    }
}
