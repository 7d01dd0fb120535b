//! Plays the edits of the passage that is being heard: it moves the place in the source, and gives the rest to prosody.

use super::recogniser::Recogniser;
use crate::Setup;
use crate::dsp::ramp::Ramp;
use crate::prosody::{Timing, Transport};
use crate::take::{Change, NoteEdits, Passage, SLOT_SECONDS};

/// A verdict holds for this long after its slot, which bridges what the shortest look-ahead has not heard yet.
const VERDICT_SECONDS: f64 = 0.04;
/// How long the edits take to come in or to go, where the verdict turns in mid-sound.
const FADE_SECONDS: f64 = 0.015;
/// The least and the most that the edits multiply the speed by. The most is also the highest speed that they give.
const SLOWEST_RATIO: f64 = 0.2;
const FASTEST_RATIO: f64 = 5.0;
/// How far ahead the level and the formants are read, since the output and the tract follow them that late.
const SMOOTHING_SECONDS: f64 = 0.007;

/// What tells which passage is being heard.
#[derive(Clone, Copy)]
pub enum Locator<'a> {
    /// The recogniser's verdicts.
    Sound(&'a Recogniser),
    /// The edits' own places on the timeline, for a recording that is known to be the edited one.
    Places(&'a Transport),
}

#[derive(Clone, Copy, Default)]
pub struct EditPlayer {
    /// How much later than its place the source is heard, for the edits' timing.
    pub delay_samples: f64,
    /// The id of the passage that is being played and the slot in it, unless the input is silent.
    pub playing: Option<(u64, i64)>,
    /// The latest change of a passage, and how much of it is applied.
    change: Change,
    presence: Ramp,
}

impl EditPlayer {
    /// The tick that has this `timing` without the edits: its timing with them, and what they do to it.
    ///
    /// The source can be played at most `spare_samples` early.
    pub fn next(
        &mut self,
        setup: &Setup,
        locator: Locator,
        edits: &NoteEdits,
        timing: Timing,
        spare_samples: f64,
    ) -> (Timing, Change) {
        if edits.is_empty() && self.delay_samples == 0.0 && self.presence.value == 0.0 {
            return (timing, Change::default());
        }
        let (position, tick) = (timing.position - self.delay_samples, setup.tick_samples() as f64);
        let heard = match locator {
            Locator::Sound(recogniser) => self.locate(setup, recogniser, edits, position),
            Locator::Places(transport) => placed_at(edits, transport.playhead(position).seconds),
        };
        if let Some((passage, seconds)) = heard {
            let Change { level_db, formant_semitones, .. } = passage.change_at(seconds + SMOOTHING_SECONDS);
            self.change = Change { level_db, formant_semitones, ..passage.change_at(seconds) };
        }
        let presence = self.presence.next(f32::from(heard.is_some()), (FADE_SECONDS / setup.tick_seconds()) as f32);

        let until_next = (self.delay_samples + timing.speed * tick) / setup.rate;
        let wanted = heard.map_or(0.0, |(passage, seconds)| passage.delay_at(seconds + until_next) * setup.rate);
        let fastest = (FASTEST_RATIO * timing.speed).min(FASTEST_RATIO).max(timing.speed);
        let [least, most] = [fastest, SLOWEST_RATIO * timing.speed].map(|speed| (timing.speed - speed) * tick);
        let delay = wanted.clamp(self.delay_samples + least, self.delay_samples + most).max(-spare_samples);
        let speed = timing.speed - (delay - std::mem::replace(&mut self.delay_samples, delay)) / tick;
        let change = Change { is_retimed: delay != 0.0, ..Change::default().toward(self.change, presence) };
        (Timing { position, speed, ..timing }, change)
    }

    /// The passage that is heard at input `position`, and the seconds within it.
    fn locate<'a>(
        &mut self,
        setup: &Setup,
        recogniser: &Recogniser,
        edits: &'a NoteEdits,
        position: f64,
    ) -> Option<(&'a Passage, f64)> {
        self.playing = None;
        let verdict = recogniser.verdicts.before(position + SLOT_SECONDS * setup.rate)?;
        let since = (position - verdict.heard.position) / setup.rate;
        let found = verdict.found.filter(|found| since < VERDICT_SECONDS && !edits.is_declined(*found))?;
        let place = found.place_of(verdict.heard.slot);
        self.playing = (!verdict.heard.sound.is_silent()).then_some((found.passage, place.round() as i64));
        Some((edits.passage(found.passage)?, place * SLOT_SECONDS + since))
    }
}

/// The passage that lies at these `seconds` of the timeline, and the seconds within it.
fn placed_at(edits: &NoteEdits, seconds: f64) -> Option<(&Passage, f64)> {
    let found = edits.place_at((seconds / SLOT_SECONDS).round() as i64)?.found;
    Some((edits.passage(found.passage)?, seconds - found.shift_seconds))
}
