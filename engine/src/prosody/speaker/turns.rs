//! Sorts what is heard into the turns of speakers, and keeps the best estimate of each.
//!
//! The estimates wait here until their turn is played, so a file changes speaker in the pause before the new one.

use arrayvec::ArrayVec;

use super::change::was_background;
use super::evidence::Voice;
use super::held_notes::HeldNotes;
use super::memory::{MEMORY_SECONDS, Memory};
use super::pause::{PauseTimer, TURN_PAUSE_SECONDS};
use super::settled_frames::SettledFrame;
use crate::analysis::envelope::{Envelope, STEP_FRAMES};
use crate::analysis::tract::LENGTHS;
use crate::dsp::note::hertz_of;

/// A past with this much voice is the speaker's, however much louder a later voice is.
const TRUSTED_SECONDS: f32 = MEMORY_SECONDS / 2.0;
/// A phrase with more voice than this ends at any gap, and one with twice as much ends without. So a speaker who cuts
/// in is not long taken for the one before.
const LONG_PHRASE_SECONDS: f32 = 2.5;
/// Sound above this note, 880 Hz, is likelier a whistled breath than anyone's usual voice, and has this weight.
const HIGHEST_USUAL_NOTE: f32 = 81.0;
const WHISTLE_WEIGHT: f32 = 0.05;
/// How many turns can wait to be played.
const WAITING_TURNS: usize = 8;

/// One speaker's time.
#[derive(Clone, Copy)]
pub struct Turn {
    /// Counts the turns.
    pub number: u64,
    /// A source position in the pause before the turn.
    start: f64,
    pub voice: Voice,
}

#[derive(Clone, Default)]
pub struct Turns {
    /// The turn that is being played, and those that have been heard after it.
    turns: ArrayVec<Turn, WAITING_TURNS>,
    memory: Memory,
    loudest_power: f32,
    voiceless: PauseTimer<f32>,
    held_notes: HeldNotes,
    /// How many more frames of voice come before the next envelope is measured.
    frames_to_wait: i64,
}

impl Turns {
    /// Takes in a frame. For one in every few, `measure` is given the pitch, and asked for its envelope and scores.
    pub fn add(
        &mut self,
        frame: SettledFrame,
        rate: f64,
        measure: impl FnOnce(f32) -> Option<(Envelope, [f32; LENGTHS])>,
    ) {
        let (note, gap) = (frame.note.filter(|_| frame.is_sure), self.voiceless);
        self.voiceless.next(note.is_none(), frame.seconds);
        let weight = if frame.note.is_some_and(|note| note > HIGHEST_USUAL_NOTE) { WHISTLE_WEIGHT } else { 1.0 };
        self.memory.phrase.held_seconds += weight * self.held_notes.next(frame.note, frame.seconds);
        let Some(note) = note else { return };
        if was_background(self.loudest_power, frame.power) && self.memory.past_seconds() < TRUSTED_SECONDS {
            self.memory.forget_latest();
            self.frames_to_wait = 0;
        }
        self.loudest_power = self.loudest_power.max(frame.power);
        let longest_seconds = if gap.exceeds(0.0) { LONG_PHRASE_SECONDS } else { 2.0 * LONG_PHRASE_SECONDS };
        if gap.exceeds(TURN_PAUSE_SECONDS) || self.memory.phrase.seconds() > longest_seconds {
            self.memory.end_phrase(frame.position - f64::from(0.5 * gap.seconds().min(TURN_PAUSE_SECONDS)) * rate);
        }
        self.memory.phrase.notes.add(note, weight * frame.seconds);

        self.frames_to_wait -= 1;
        if self.frames_to_wait <= 0 {
            let (hertz, seconds) = (hertz_of(note), STEP_FRAMES as f32 * weight * frame.seconds);
            if let Some((envelope, scores)) = measure(hertz) {
                self.memory.phrase.lengths.add(&scores, seconds);
                self.memory.phrase.long_term.add(&envelope, hertz, seconds);
            }
            self.frames_to_wait = STEP_FRAMES;
            self.update();
        }
    }

    /// Brings the latest turn up to date, or starts another.
    fn update(&mut self) {
        let change = self.memory.decide();
        let Some(voice) = self.memory.latest_voice() else { return };
        match (self.turns.last_mut(), change) {
            (None, _) => self.turns.push(Turn { number: 0, start: 0.0, voice }),
            (Some(turn), None) => turn.voice = voice,
            (Some(turn), Some(change)) => {
                turn.voice = change.before.unwrap_or(turn.voice);
                let next = Turn { number: turn.number + 1, start: change.position, voice };
                if self.turns.is_full() {
                    self.turns.remove(0);
                }
                self.turns.push(next);
            }
        }
    }

    /// The turn at source `position`, which only goes forward. `None` before any voice.
    pub fn at(&mut self, position: f64) -> Option<&Turn> {
        if self.turns.get(1).is_some_and(|next| next.start <= position) {
            self.turns.remove(0);
        }
        self.turns.first()
    }

    /// The speakers who are remembered, the latest first.
    pub fn voices(&self) -> impl Iterator<Item = Voice> {
        self.memory.voices()
    }

    /// Whether more of a recording would tell no more of its first speaker.
    pub fn knows_first(&self) -> bool {
        self.turns.len() > 1 || self.memory.past_seconds() + self.memory.phrase.seconds() >= MEMORY_SECONDS
    }

    /// The turns for source positions that are counted from zero again.
    pub fn restarted(&self) -> Self {
        Self { turns: self.turns.last().copied().into_iter().collect(), memory: self.memory.restarted(), ..*self }
    }
}
