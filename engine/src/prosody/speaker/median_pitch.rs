//! The speaker's usual pitch, for Target: the median of all that they have said lately.
//!
//! The applied pitch follows the median quickly while little is known, then mostly in pauses, so that it does not move
//! with the melody. The latest phrase has a histogram of its own. If that lies farther from the past's than a melody
//! would stray, the phrase is another speaker's, and the past is dropped.

use super::change::{is_other_by_median, was_background};
use super::pause::{PauseTimer, TURN_PAUSE_SECONDS};
use super::settled_frames::SettledFrame;

const LOWEST_NOTE: f32 = 24.0;
const BINS_PER_SEMITONE: f32 = 4.0;
const BINS: usize = 320;
/// Older voice than this fades from memory.
const MEMORY_SECONDS: f32 = 20.0;
/// A phrase with more voice than this joins the past without a pause.
const LONGEST_PHRASE_SECONDS: f32 = MEMORY_SECONDS / 2.0;
/// A past with this much voice is the speaker's, however much louder a later voice is.
const TRUSTED_SECONDS: f32 = MEMORY_SECONDS / 2.0;
/// How fast the median is followed within a phrase, after one second of voice. The pace falls with the square of the
/// time, down to the slowest.
const EARLY_SEMITONES_PER_SECOND: f32 = 8.0;
const SLOWEST_SEMITONES_PER_SECOND: f32 = 0.1;
/// A gap to the median that is wider than this is closed by a leap, even within a phrase, at the pace below.
const LEAP_SEMITONES: f32 = 3.0;
const LEAP_SEMITONES_PER_SECOND: f32 = 40.0;

/// The seconds of voice at each pitch, and in all.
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
        self.bins[(((note - LOWEST_NOTE) * BINS_PER_SEMITONE) as usize).min(BINS - 1)] += seconds;
        self.seconds += seconds;
    }

    /// The sum of this histogram and a `newer` one, with this one faded so that both fit the memory.
    fn merged(&self, newer: &Self) -> Self {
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
        Some(LOWEST_NOTE + (bin as f32 + 1.0 + left / self.bins[bin]) / BINS_PER_SEMITONE)
    }
}

/// The speaker's median, and how many seconds of voice it rests on.
#[derive(Clone, Copy)]
struct Estimate {
    note: f32,
    seconds: f32,
}

#[derive(Clone, Copy, Default)]
pub struct MedianPitch {
    /// The pitch that is applied, which follows the estimate. `None` before any voice.
    note: Option<f32>,
    estimate: Option<Estimate>,
    past: Histogram,
    phrase: Histogram,
    /// A source position in the pause before the latest phrase.
    phrase_start: f64,
    /// Whether the latest phrase is another speaker's.
    is_other: bool,
    /// The start of the latest phrase that was another speaker's. The applied pitch holds until that is played.
    other_start: f64,
    is_leaping: bool,
    loudest_power: f32,
    voiceless: PauseTimer<f32>,
}

impl MedianPitch {
    pub fn add(&mut self, frame: SettledFrame, rate: f64) {
        let (note, follows_pause) = (frame.note.filter(|_| frame.is_sure), self.voiceless.exceeds(TURN_PAUSE_SECONDS));
        self.voiceless.next(note.is_none(), frame.seconds);
        let Some(note) = note else { return };
        if was_background(self.loudest_power, frame.power) && self.past.seconds < TRUSTED_SECONDS {
            self.past = Histogram::default();
            self.phrase = Histogram::default();
        }
        self.loudest_power = self.loudest_power.max(frame.power);
        if follows_pause || self.phrase.seconds > LONGEST_PHRASE_SECONDS {
            self.past = self.speaker_histogram();
            self.phrase = Histogram::default();
            self.phrase_start = frame.position - f64::from(0.5 * TURN_PAUSE_SECONDS) * rate;
        }
        self.phrase.add(note, frame.seconds);
        self.update_estimate();
    }

    fn update_estimate(&mut self) {
        let (phrase, past) = (&self.phrase, &self.past);
        let apart = phrase.median().zip(past.median()).map_or(0.0, |(now, before)| (now - before).abs());
        self.is_other = is_other_by_median(apart, phrase.seconds, past.seconds);
        if self.is_other {
            self.other_start = self.phrase_start;
        }
        let speaker = self.speaker_histogram();
        self.estimate = speaker.median().map(|note| Estimate { note, seconds: speaker.seconds });
    }

    /// All that is remembered of the person who spoke the latest phrase.
    fn speaker_histogram(&self) -> Histogram {
        if self.is_other { self.phrase } else { self.past.merged(&self.phrase) }
    }

    /// Whether more of a recording would tell no more of its first speaker.
    pub fn is_known(&self) -> bool {
        self.is_other || self.past.seconds + self.phrase.seconds >= MEMORY_SECONDS
    }

    /// The estimate with the first speaker's median applied.
    pub fn rewound(&self) -> Self {
        Self { note: if self.is_other { self.past.median() } else { self.speaker_histogram().median() }, ..*self }
    }

    /// The estimate for source positions that are counted from zero again.
    pub fn restarted(&self) -> Self {
        Self { phrase_start: 0.0, other_start: 0.0, ..*self }
    }

    /// Moves the applied pitch on by a tick. `sounding` is the source's pitch at `position`, which is being played.
    pub fn next(&mut self, sounding: Option<f32>, in_phrase: bool, position: f64, tick_seconds: f32) -> Option<f32> {
        self.note = match (self.note, self.estimate) {
            (note, None) => sounding.or(note),
            (Some(note), _) if position < self.other_start => Some(note),
            (Some(note), Some(estimate)) if in_phrase && sounding.is_some() => {
                Some(note + self.step_within_phrase(estimate.note - note, estimate.seconds, tick_seconds))
            }
            (_, Some(estimate)) => Some(estimate.note),
        };
        self.note
    }

    /// How much of the `gap` to an estimate from `known_seconds` of voice is closed in one tick, in semitones.
    fn step_within_phrase(&mut self, gap: f32, known_seconds: f32, tick_seconds: f32) -> f32 {
        let least_gap = if self.is_leaping { LEAP_SEMITONES_PER_SECOND * tick_seconds } else { LEAP_SEMITONES };
        self.is_leaping = gap.abs() > least_gap;
        let leap_pace = if self.is_leaping { LEAP_SEMITONES_PER_SECOND } else { 0.0 };
        let early_pace = EARLY_SEMITONES_PER_SECOND / (known_seconds * known_seconds);
        let most = leap_pace.max(early_pace).max(SLOWEST_SEMITONES_PER_SECOND) * tick_seconds;
        gap.clamp(-most, most)
    }
}
