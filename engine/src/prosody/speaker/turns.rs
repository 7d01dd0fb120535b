//! Sorts what is heard into the turns of speakers, and keeps the best estimate of each.
//!
//! The latest phrase has evidence of its own. While it grows it is compared with the speaker's past, and at its end it
//! joins that past. If it is another speaker's, a new turn starts at the pause before it. The last few speakers are
//! remembered, so one who speaks again is known at once, and a false alarm is soon undone.

use arrayvec::ArrayVec;

use super::change::{log_odds_of_other, was_background};
use super::evidence::{Evidence, Voice};
use super::held_notes::HeldNotes;
use super::pause::{PauseTimer, TURN_PAUSE_SECONDS};
use super::settled_frames::SettledFrame;
use crate::analysis::envelope::{Envelope, STEP_FRAMES};
use crate::analysis::tract::LENGTHS;
use crate::dsp::note::hertz_of;

/// Older voice than this fades from memory.
const MEMORY_SECONDS: f32 = 20.0;
/// A past with this much voice is the speaker's, however much louder a later voice is.
const TRUSTED_SECONDS: f32 = MEMORY_SECONDS / 2.0;
/// A phrase with more voice than this ends at any gap, and one with twice as much ends without. So a speaker who cuts
/// in is not long taken for the one before.
const LONG_PHRASE_SECONDS: f32 = 2.5;
/// A phrase with less voice than this goes on past a pause, if it may be another speaker's.
const SHORT_PHRASE_SECONDS: f32 = 0.5;
/// How much voice a phrase needs before it tells of its speaker.
const TELLING_SECONDS: f32 = 0.15;
/// The log odds at which a phrase is another speaker's. Lower follows them sooner, and takes more shouts for them.
const OTHER_LOG_ODDS: f32 = 5.2;
/// The log odds under which a new speaker is an earlier one.
const RECALLED_LOG_ODDS: f32 = -1.0;
/// How much voice an earlier speaker counts for when they are recalled. It is little, as they may only be alike.
const RECALLED_SECONDS: f32 = 3.0;
/// Sound above this note, 880 Hz, is likelier a whistled breath than anyone's usual voice, and has this weight.
const HIGHEST_USUAL_NOTE: f32 = 81.0;
const WHISTLE_WEIGHT: f32 = 0.05;
const EARLIER_SPEAKERS: usize = 3;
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
    /// The latest speaker's evidence: before their latest phrase, and in it.
    past: Evidence,
    phrase: Evidence,
    /// The evidence of the speakers before, the latest last.
    earlier: ArrayVec<Evidence, EARLIER_SPEAKERS>,
    /// A source position in the latest pause.
    pause_position: f64,
    /// Whether the latest phrase sounds more like another speaker's than not.
    is_doubtful: bool,
    loudest_power: f32,
    voiceless: PauseTimer<f32>,
    held_notes: HeldNotes,
    /// How many more frames of voice come before the next envelope is measured.
    frames_to_wait: i64,
}

impl Turns {
    /// Takes in a frame. For one in every few, `measure` is given the pitch, and asked for its envelope and scores.
    pub fn add(&mut self, frame: SettledFrame, rate: f64, measure: impl FnOnce(f32) -> (Envelope, [f32; LENGTHS])) {
        let (note, gap) = (frame.note.filter(|_| frame.is_sure), self.voiceless);
        self.voiceless.next(note.is_none(), frame.seconds);
        let weight = if frame.note.is_some_and(|note| note > HIGHEST_USUAL_NOTE) { WHISTLE_WEIGHT } else { 1.0 };
        self.phrase.held_seconds += weight * self.held_notes.next(frame.note, frame.seconds);
        let Some(note) = note else { return };
        if was_background(self.loudest_power, frame.power) && self.past.seconds() < TRUSTED_SECONDS {
            (self.past, self.phrase, self.frames_to_wait) = Default::default();
        }
        self.loudest_power = self.loudest_power.max(frame.power);
        let longest_seconds = if gap.exceeds(0.0) { LONG_PHRASE_SECONDS } else { 2.0 * LONG_PHRASE_SECONDS };
        if gap.exceeds(TURN_PAUSE_SECONDS) || self.phrase.seconds() > longest_seconds {
            self.pause_position = frame.position - f64::from(0.5 * gap.seconds().min(TURN_PAUSE_SECONDS)) * rate;
            if !self.is_doubtful || self.phrase.seconds() > SHORT_PHRASE_SECONDS {
                (self.past, self.phrase) = (self.latest(), Evidence::default());
            }
        }
        self.phrase.notes.add(note, weight * frame.seconds);

        self.frames_to_wait -= 1;
        if self.frames_to_wait <= 0 {
            let (hertz, seconds) = (hertz_of(note), STEP_FRAMES as f32 * weight * frame.seconds);
            let (envelope, scores) = measure(hertz);
            self.phrase.lengths.add(&scores, seconds);
            self.phrase.long_term.add(&envelope, hertz, seconds);
            self.frames_to_wait = STEP_FRAMES;
            self.decide();
        }
    }

    /// Decides whose the latest phrase is, and brings their turn up to date.
    fn decide(&mut self) {
        let odds = log_odds_of_other(&self.phrase, &self.past).unwrap_or(0.0);
        self.is_doubtful = odds > 0.0;
        let mut starts_turn = false;
        if self.phrase.seconds() > TELLING_SECONDS {
            starts_turn = odds > OTHER_LOG_ODDS;
            if starts_turn {
                self.set_past_aside();
            }
            if self.past.seconds() == 0.0 {
                self.recall();
            }
        }
        let Some(voice) = self.latest().voice() else { return };
        match self.turns.last_mut() {
            Some(turn) if !starts_turn => turn.voice = voice,
            last => {
                let number = last.map_or(0, |turn| turn.number + 1);
                push_newest(&mut self.turns, Turn { number, start: self.pause_position, voice });
            }
        }
    }

    /// Ends the latest turn before the latest phrase.
    fn set_past_aside(&mut self) {
        if let Some((turn, voice)) = self.turns.last_mut().zip(self.past.voice()) {
            turn.voice = voice;
        }
        push_newest(&mut self.earlier, std::mem::take(&mut self.past));
    }

    /// Gives a new speaker the past of the earlier one whom they sound like, if there is one.
    fn recall(&mut self) {
        let odds = self.earlier.iter().map(|earlier| log_odds_of_other(&self.phrase, earlier).unwrap_or(0.0));
        let likeliest = odds.enumerate().min_by(|one, other| one.1.total_cmp(&other.1));
        if let Some((index, _)) = likeliest.filter(|(_, odds)| *odds < RECALLED_LOG_ODDS) {
            self.past = Evidence::default().with(&self.earlier.remove(index), RECALLED_SECONDS);
        }
    }

    /// All that is remembered of the person who spoke the latest phrase.
    fn latest(&self) -> Evidence {
        self.phrase.with(&self.past, MEMORY_SECONDS - self.phrase.seconds())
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
        self.latest().voice().into_iter().chain(self.earlier.iter().rev().filter_map(Evidence::voice))
    }

    /// Whether more of a recording would tell no more of its first speaker.
    pub fn knows_first(&self) -> bool {
        self.turns.len() > 1 || self.past.seconds() + self.phrase.seconds() >= MEMORY_SECONDS
    }

    /// The turns for source positions that are counted from zero again.
    pub fn restarted(&self) -> Self {
        Self { turns: self.turns.last().copied().into_iter().collect(), pause_position: 0.0, ..self.clone() }
    }
}

/// Appends `item`. A full list drops its first.
fn push_newest<T, const LENGTH: usize>(list: &mut ArrayVec<T, LENGTH>, item: T) {
    if list.is_full() {
        list.remove(0);
    }
    list.push(item);
}
