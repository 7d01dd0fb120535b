//! The speaker's usual pitch, for Target: the median of all that they have said lately.
//!
//! It is followed quickly while little is known, then mostly in pauses, so that it does not move with the melody. A
//! phrase that lies farther from it than a melody would stray is another speaker's, and starts it afresh.

use super::mean_pitch::{BACKGROUND, UNSETTLED_FRAMES};
use crate::Setup;
use crate::analysis::Frames;
use crate::dsp::note::note_of;

const LOWEST_NOTE: f32 = 24.0;
const BINS_A_SEMITONE: f32 = 4.0;
const BINS: usize = 320;
/// Older voice than this fades from memory.
const MEMORY_SECONDS: f32 = 20.0;
/// So long without a voice may be a change of speakers.
const PAUSE_SECONDS: f32 = 0.3;
/// A phrase tells of its speaker after this much voice.
const TELLING_SECONDS: f32 = 0.35;
/// How many semitones away another speaker is: at least, and more after only a second of the phrase, or of the past.
const OTHER: [f32; 3] = [3.0, 2.2, 1.5];
/// Semitones a second at which it is followed within a phrase: after a second of voice, and at least.
const DRIFT: [f32; 2] = [8.0, 0.1];
/// A gap of this many semitones is closed at this many a second.
const LEAP: [f32; 2] = [3.0, 40.0];

#[derive(Clone, Copy)]
struct Histogram {
    bins: [f32; BINS],
    seconds: f32,
}

impl Default for Histogram {
    fn default() -> Self {
        Self { bins: [0.0; BINS], seconds: 0.0 }
    }
}

impl Histogram {
    fn add(&mut self, note: f32, seconds: f32) {
        self.bins[(((note - LOWEST_NOTE) * BINS_A_SEMITONE) as usize).min(BINS - 1)] += seconds;
        self.seconds += seconds;
    }

    /// With the older, `self`, faded so that both fit the memory.
    fn and(&self, newer: &Self) -> Self {
        let kept = ((MEMORY_SECONDS - newer.seconds) / self.seconds.max(1e-3)).clamp(0.0, 1.0);
        let bins = std::array::from_fn(|bin| kept * self.bins[bin] + newer.bins[bin]);
        Self { bins, seconds: kept * self.seconds + newer.seconds }
    }

    fn median(&self) -> Option<f32> {
        let mut left = 0.5 * self.seconds;
        let bin = self.bins.iter().position(|seconds| {
            left -= seconds;
            left < 0.0
        })?;
        Some(LOWEST_NOTE + (bin as f32 + 1.0 + left / self.bins[bin]) / BINS_A_SEMITONE)
    }
}

#[derive(Clone, Copy, Default)]
pub struct UsualPitch {
    /// As it is applied. `None` before any voice.
    pub note: Option<f32>,
    /// As it has been found, and from how many seconds of voice.
    found: Option<(f32, f32)>,
    earlier: Histogram,
    phrase: Histogram,
    /// In the pause before it.
    phrase_start: f64,
    /// Whether the phrase is another speaker's, and where the latest such phrase started.
    is_other: bool,
    other_start: f64,
    is_leaping: bool,
    loudest: f32,
    silent_seconds: f32,
    next_frame: i64,
}

impl UsualPitch {
    /// Takes in all the look-ahead there is.
    pub fn listen(&mut self, setup: &Setup, frames: &Frames) {
        let (end, seconds) = (frames.journal.end() - UNSETTLED_FRAMES, (frames.hop / setup.rate) as f32);
        // Of the time in which it was off, it takes in only what is still to be played.
        let first = self.next_frame.max(end - frames.number_at(setup.look_ahead_samples() as f64) - UNSETTLED_FRAMES);
        self.next_frame = first.max(end);
        for (number, frame) in (first..end).map(|number| (number, frames.get(number))) {
            if !frame.is_surely_voiced() || frame.faint {
                self.silent_seconds += seconds;
                continue;
            }
            if self.loudest < BACKGROUND * frame.power && self.earlier.seconds < MEMORY_SECONDS / 2.0 {
                self.earlier = Histogram::default();
                self.phrase = Histogram::default();
            }
            self.loudest = self.loudest.max(frame.power);
            if std::mem::take(&mut self.silent_seconds) > PAUSE_SECONDS || self.phrase.seconds > MEMORY_SECONDS / 2.0 {
                self.earlier = self.speaker();
                self.phrase = Histogram::default();
                self.phrase_start = frames.position_of(number) - f64::from(0.5 * PAUSE_SECONDS) * setup.rate;
            }
            self.phrase.add(note_of(setup.rate as f32 / frame.period), seconds);
            self.weigh();
        }
    }

    fn weigh(&mut self) {
        let (phrase, earlier) = (&self.phrase, &self.earlier);
        let far = OTHER[0] + OTHER[1] / phrase.seconds.sqrt() + OTHER[2] / earlier.seconds.sqrt();
        let apart = phrase.median().zip(earlier.median()).map_or(0.0, |(now, before)| (now - before).abs());
        self.is_other = phrase.seconds > TELLING_SECONDS && apart > far;
        if self.is_other {
            self.other_start = self.phrase_start;
        }
        let speaker = self.speaker();
        self.found = speaker.median().map(|note| (note, speaker.seconds));
    }

    fn speaker(&self) -> Histogram {
        if self.is_other { self.phrase } else { self.earlier.and(&self.phrase) }
    }

    /// Whether more of a recording would tell no more of its first speaker.
    pub fn is_known(&self) -> bool {
        self.is_other || self.earlier.seconds + self.phrase.seconds >= MEMORY_SECONDS
    }

    /// For playing the recording from its start, with its first speaker known.
    pub fn rewound(self) -> Self {
        Self { note: if self.is_other { self.earlier.median() } else { self.speaker().median() }, ..self }
    }

    /// For more of the same speaker, in frames that are counted from zero again.
    pub fn restarted(self) -> Self {
        Self { next_frame: 0, phrase_start: 0.0, other_start: 0.0, ..self }
    }

    /// `sounding` is the source's pitch at `position`, which is being played.
    pub fn next(&mut self, sounding: Option<f32>, in_phrase: bool, position: f64, tick_seconds: f32) -> Option<f32> {
        self.note = match (self.note, self.found) {
            (note, None) => sounding.or(note),
            (Some(note), _) if position < self.other_start => Some(note),
            (Some(note), Some((found, seconds))) if in_phrase && sounding.is_some() => {
                self.is_leaping = (found - note).abs() > if self.is_leaping { LEAP[1] * tick_seconds } else { LEAP[0] };
                let drift = if self.is_leaping { LEAP[1] } else { 0.0 };
                let most = drift.max(DRIFT[0] / (seconds * seconds)).max(DRIFT[1]) * tick_seconds;
                Some(note + (found - note).clamp(-most, most))
            }
            (_, Some((found, _))) => Some(found),
        };
        self.note
    }
}
