//! The latest slots of the input, each with the passage that it is taken for.
//!
//! A verdict may be revised until its sound is played, so an engine that looks further ahead knows better.

use std::ops::Range;

use super::listener::HeardSlot;
use crate::dsp::journal::Journal;
use crate::take::likeness::Features;
use crate::take::{Match, SLOT_SECONDS, SlotSound};

/// The most slots that are revised at once.
const MOST_REVISED_SLOTS: i64 = 1000;

#[derive(Clone, Copy, Default)]
pub struct Verdict {
    pub heard: HeardSlot,
    pub features: Features,
    pub found: Option<Match>,
}

/// The verdicts, under numbers that count on across the leaps of the playhead.
pub struct Verdicts {
    journal: Journal<Verdict>,
    /// The number of the first verdict since playback last started or leapt.
    run_start: i64,
}

impl Verdicts {
    /// Verdicts for sound that is played up to `lag_seconds` after it is heard.
    pub fn new(lag_seconds: f64) -> Self {
        let kept = (lag_seconds / SLOT_SECONDS) as usize + 2 * MOST_REVISED_SLOTS as usize;
        Self { journal: Journal::new(kept), run_start: 0 }
    }

    pub fn reset(&mut self) {
        self.journal.reset();
        self.run_start = 0;
    }

    /// Adds a slot that is taken for no passage yet. Tells whether it goes on from the one before.
    pub fn push(&mut self, heard: HeardSlot) -> bool {
        let goes_on = self.journal.newest().is_some_and(|newest| newest.heard.slot + 1 == heard.slot);
        let number = self.journal.end();
        self.run_start = if goes_on { self.run_start } else { number };
        let sound_at = |at: i64| -> SlotSound {
            self.journal.get(at.max(self.run_start)).map_or(heard.sound, |verdict| verdict.heard.sound)
        };
        self.journal.push(Verdict { heard, features: Features::of(sound_at, number), found: None });
        goes_on
    }

    /// The numbers of the verdicts that can still be revised, which all belong to one run of playback.
    pub fn revisable(&self) -> Range<i64> {
        self.run_start.max(self.journal.end() - MOST_REVISED_SLOTS)..self.journal.end()
    }

    pub fn get(&self, number: i64) -> Verdict {
        self.journal.get(number).copied().unwrap_or_default()
    }

    pub fn newest(&self) -> Verdict {
        self.get(self.journal.end() - 1)
    }

    /// Takes the latest `count` slots for `found`, as far as they can be revised.
    pub fn revise(&mut self, count: i64, found: Option<Match>) {
        for number in self.revisable().rev().take(count as usize) {
            self.journal.get_mut(number).into_iter().for_each(|verdict| verdict.found = found);
        }
    }

    /// The latest verdict on a slot whose centre is no later than input `position`.
    pub fn before(&self, position: f64) -> Option<&Verdict> {
        self.journal.get(self.journal.partition_point(|verdict| verdict.heard.position <= position) - 1)
    }
}
