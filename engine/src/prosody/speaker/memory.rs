//! What is remembered of the speakers, and whose the latest phrase is.
//!
//! ```text
//! earlier speakers | past | doubted phrases | phrase
//! ```
//!
//! While a phrase grows it is compared with the speaker's past, and at its end it joins that past. Strong odds make it
//! another speaker's at once. Weak odds may be a lively moment, so such phrases are kept apart, and become another
//! speaker's only if they go on. The last few speakers are remembered: one who speaks again is known sooner, and a
//! false alarm is undone.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::change::log_odds_of_other;
use super::evidence::{Evidence, Voice};
use crate::dsp::share::share_of;

/// Older voice than this fades from memory.
pub const MEMORY_SECONDS: f32 = 20.0;
/// How much voice a phrase needs before it tells of its speaker.
const TELLING_SECONDS: f32 = 0.15;
/// The log odds at which voice is another speaker's: at first, and once it has lasted. Lower follows them sooner, and
/// takes more lively moments for them.
const SUDDEN_LOG_ODDS: f32 = 5.2;
const LASTING_LOG_ODDS: f32 = 1.5;
/// The seconds of voice over which the one limit gives way to the other.
const LASTING_SECONDS: Range<f32> = 1.2..4.5;
/// What is added to the limit while nothing is known of the speaker, and the voice after which nothing is. A first word
/// is often unlike the rest.
const UNKNOWN_LOG_ODDS: f32 = 4.0;
const KNOWN_SECONDS: f32 = 1.5;
/// The log odds under which a new speaker is an earlier one.
const RECALLED_LOG_ODDS: f32 = -1.2;
/// With this much voice, it is settled whether a new speaker is an earlier one.
const NEW_SECONDS: f32 = 3.0;
/// How much voice an earlier speaker counts for when they are recalled. It is little, as they may only be alike.
const RECALLED_SECONDS: f32 = 2.0;
const EARLIER_SPEAKERS: usize = 3;

/// Another speaker has begun.
pub struct Change {
    /// The last estimate of the speaker before.
    pub before: Option<Voice>,
    /// A source position in the pause between the two.
    pub position: f64,
}

#[derive(Clone, Default)]
pub struct Memory {
    /// The speakers before the latest, the last one last.
    earlier: ArrayVec<Evidence, EARLIER_SPEAKERS>,
    /// Which earlier speaker the latest speaker sounds like, while that is not settled.
    recalled: Option<usize>,
    /// Whether the latest speaker may yet prove to be an earlier one.
    is_new: bool,
    past: Evidence,
    /// The finished phrases since the past, each of which sounded more like another speaker's than not.
    doubted: Evidence,
    pub phrase: Evidence,
    /// Whether the phrase sounds more like another speaker's than not.
    is_phrase_doubted: bool,
    /// Source positions in the pauses before the doubted phrases, and before the phrase.
    doubted_start: f64,
    phrase_start: f64,
}

impl Memory {
    /// How much of the latest speaker's voice came before the phrase.
    pub fn past_seconds(&self) -> f32 {
        self.past.seconds() + self.doubted.seconds()
    }

    /// Forgets the latest speaker.
    pub fn forget_latest(&mut self) {
        (self.past, self.doubted, self.phrase, self.is_phrase_doubted) = Default::default();
    }

    /// Ends the phrase, in a pause at source `position`.
    pub fn end_phrase(&mut self, position: f64) {
        // A scrap of voice clears no doubt.
        if self.is_phrase_doubted || self.doubted.seconds() > 0.0 && self.phrase.seconds() < TELLING_SECONDS {
            self.doubted = self.phrase.with(&self.doubted, MEMORY_SECONDS);
            if self.doubted.seconds() > LASTING_SECONDS.end {
                self.past = std::mem::take(&mut self.doubted).with(&self.past, MEMORY_SECONDS - LASTING_SECONDS.end);
            }
        } else {
            (self.past, self.doubted) = (self.own(), Evidence::default());
        }
        (self.phrase, self.is_phrase_doubted, self.phrase_start) = (Evidence::default(), false, position);
        if self.doubted.seconds() == 0.0 {
            self.doubted_start = position;
        }
    }

    /// Decides whose the phrase is.
    pub fn decide(&mut self) -> Option<Change> {
        let odds = log_odds_of_other(&self.phrase, &self.past).unwrap_or(0.0);
        self.is_phrase_doubted = odds > 0.0;
        if self.phrase.seconds() < TELLING_SECONDS {
            return None;
        }
        let change = if odds > self.least_log_odds(&self.phrase) {
            Some(self.start_speaker())
        } else if self.is_phrase_doubted && self.doubted.seconds() > 0.0 {
            let run = self.phrase.with(&self.doubted, MEMORY_SECONDS);
            let is_other = log_odds_of_other(&run, &self.past).is_some_and(|odds| odds > self.least_log_odds(&run));
            is_other.then(|| self.start_speaker())
        } else {
            None
        };
        if self.is_new {
            self.recall();
        }
        change
    }

    /// The log odds at which this much `voice` is not the past's speaker.
    fn least_log_odds(&self, voice: &Evidence) -> f32 {
        let lasted = share_of(voice.seconds().min(self.past.seconds()), LASTING_SECONDS);
        let unknown = 1.0 - share_of(self.past.seconds(), 0.0..KNOWN_SECONDS);
        SUDDEN_LOG_ODDS + lasted * (LASTING_LOG_ODDS - SUDDEN_LOG_ODDS) + unknown * UNKNOWN_LOG_ODDS
    }

    /// Sets the past aside as an earlier speaker's. The doubted phrases go to whom they are more like.
    fn start_speaker(&mut self) -> Change {
        let (doubted, mut past) = (std::mem::take(&mut self.doubted), std::mem::take(&mut self.past));
        let [against_old, against_new] = [&past, &self.phrase].map(|known| log_odds_of_other(&doubted, known));
        if against_new < against_old {
            self.past = doubted;
        } else {
            past = doubted.with(&past, MEMORY_SECONDS);
            self.doubted_start = self.phrase_start;
        }
        if let Some(index) = self.recalled.take() {
            past = past.with(&self.earlier.remove(index), RECALLED_SECONDS);
        }
        if self.earlier.is_full() {
            self.earlier.remove(0);
        }
        self.earlier.push(past);
        let position = std::mem::replace(&mut self.doubted_start, self.phrase_start);
        (self.is_new, self.is_phrase_doubted) = (true, false);
        Change { before: past.voice(), position }
    }

    /// Finds the earlier speaker whom a new one sounds like, and makes them one once that is settled.
    fn recall(&mut self) {
        let own = self.own();
        let odds = self.earlier.iter().map(|earlier| log_odds_of_other(&own, earlier).unwrap_or(0.0));
        let likeliest = odds.enumerate().min_by(|one, other| one.1.total_cmp(&other.1));
        self.recalled = likeliest.filter(|(_, odds)| *odds < RECALLED_LOG_ODDS).map(|(index, _)| index);
        self.is_new = own.seconds() < NEW_SECONDS;
        if let Some(index) = self.recalled.take_if(|_| !self.is_new) {
            self.past = self.past.with(&self.earlier.remove(index), RECALLED_SECONDS);
        }
    }

    /// All that is remembered of the latest speaker's turn.
    fn own(&self) -> Evidence {
        let recent = self.phrase.with(&self.doubted, MEMORY_SECONDS);
        recent.with(&self.past, MEMORY_SECONDS - recent.seconds())
    }

    /// The latest speaker. `None` before any voice.
    pub fn latest_voice(&self) -> Option<Voice> {
        let own = self.own();
        self.recalled.map_or(own, |index| own.with(&self.earlier[index], RECALLED_SECONDS)).voice()
    }

    /// The speakers who are remembered, the latest first.
    pub fn voices(&self) -> impl Iterator<Item = Voice> {
        let others = self.earlier.iter().enumerate().rev().filter(|(index, _)| self.recalled != Some(*index));
        self.latest_voice().into_iter().chain(others.filter_map(|(_, evidence)| evidence.voice()))
    }

    /// The memory for source positions that are counted from zero again.
    pub fn restarted(&self) -> Self {
        Self { doubted_start: 0.0, phrase_start: 0.0, ..self.clone() }
    }
}
