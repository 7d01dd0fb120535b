//! The speaker that the targets start from. It follows the estimate only where that is not heard.
//!
//! In a gap of the voice it takes the estimate at once. In a vowel it only creeps. If it is far off, as after a change
//! of speaker, it also hurries through a voiced consonant. A singer's pitch stays, since any move would change the key.

use std::ops::Range;

use super::evidence::Voice;
use super::turns::Turn;
use crate::analysis::Frames;
use crate::dsp::share::share_of;
use crate::dsp::vector::TINY;
use crate::{Latency, Setup};

/// A first sound is followed freely for this long, which is still its onset.
const FIRST_SECONDS: f32 = 0.1;
/// A pitch that is this near the estimate, beyond that one's doubt, is left to creep, so that it does not step to and
/// fro. The margin comes in over this much voice.
const SLACK_SEMITONES: f32 = 0.7;
const SLACK_SECONDS: Range<f32> = 2.0..4.0;
/// The paces that are too slow to hear in a vowel.
const CREEP: Paces = Paces { semitones: 0.1, tract_share: 0.01, tone_db: 3.0 };
/// The paces in a voiced consonant, which is over in about 50 ms.
const HURRY: Paces = Paces { semitones: 200.0, tract_share: 4.0, tone_db: 200.0 };
/// A pitch or a tract that is this far from the estimate cannot wait for a gap.
const FAR_SEMITONES: f32 = 2.0;
const FAR_TRACT_SHARE: f32 = 0.06;
/// −8 dB: voice with less than this share of the latest vowel's power is a consonant.
const CONSONANT_POWER_RATIO: f32 = 0.16;
/// The time in which the latest vowel's power is forgotten by 1/e.
const VOWEL_MEMORY_SECONDS: f32 = 0.4;
/// The power is taken over this many frames on either side, which hides a low voice's pulses.
const POWER_REACH_FRAMES: i64 = 2;

/// The most that each trait moves in a second.
struct Paces {
    semitones: f32,
    tract_share: f32,
    tone_db: f32,
}

#[derive(Clone, Copy, Default)]
pub struct Applied {
    /// `None` before any voice.
    pub voice: Option<Voice>,
    /// The number of the turn that `voice` has caught up with.
    pub turn: u64,
    vowel_power: f32,
    is_hurrying: bool,
}

impl Applied {
    /// Moves on by a tick at source `position`. `sounding` is the source's pitch there.
    pub fn next(&mut self, setup: &Setup, turn: Option<&Turn>, sounding: Option<f32>, frames: &Frames, position: f64) {
        let seconds = setup.tick_seconds() as f32;
        let is_consonant = self.is_consonant(frames, position, seconds);
        if sounding.is_none() {
            self.vowel_power = 0.0;
        }
        let Some(turn) = turn else {
            self.voice = sounding.map(Voice::guessed).or(self.voice);
            return;
        };
        let mut wanted = turn.voice;
        let is_first = |voice: &Voice| voice.seconds < FIRST_SECONDS && wanted.seconds < 2.0 * FIRST_SECONDS;
        let Some(voice) = self.voice.as_mut().filter(|voice| !is_first(voice) && voice.seconds > 0.0) else {
            (self.voice, self.turn) = (Some(wanted), turn.number);
            return;
        };
        if wanted.sings && self.turn == turn.number {
            wanted.note = voice.note;
        } else if setup.latency != Latency::Offline {
            wanted.note = wanted.likely_note;
        }
        let is_far = (wanted.note - voice.note).abs() > FAR_SEMITONES
            || (wanted.tract_cm / voice.tract_cm - 1.0).abs() > FAR_TRACT_SHARE;
        self.is_hurrying = is_consonant && (self.is_hurrying || is_far);
        if sounding.is_none() {
            let margin = (SLACK_SEMITONES + wanted.doubt_semitones) * share_of(wanted.seconds, SLACK_SECONDS);
            let slack = if self.turn == turn.number { margin } else { 0.0 };
            wanted.note = voice.note.max(wanted.note - slack).min(wanted.note + slack);
            *voice = wanted;
        } else {
            approach(voice, &wanted, if self.is_hurrying { &HURRY } else { &CREEP }, seconds);
        }
        if voice.note == wanted.note {
            self.turn = turn.number;
        }
    }

    /// Whether the voice at `position` is much fainter than the latest vowel since a gap.
    fn is_consonant(&mut self, frames: &Frames, position: f64, seconds: f32) -> bool {
        let here = frames.number_at(position);
        let power: f32 = (-POWER_REACH_FRAMES..=POWER_REACH_FRAMES).map(|step| frames.get(here + step).power).sum();
        self.vowel_power = power.max(self.vowel_power * (1.0 - seconds / VOWEL_MEMORY_SECONDS)).max(TINY);
        power < CONSONANT_POWER_RATIO * self.vowel_power
    }
}

/// Moves `voice` toward `wanted` for `seconds`.
fn approach(voice: &mut Voice, wanted: &Voice, paces: &Paces, seconds: f32) {
    let toward = |value: f32, goal: f32, pace: f32| goal.max(value - pace * seconds).min(value + pace * seconds);
    *voice = Voice {
        note: toward(voice.note, wanted.note, paces.semitones),
        tract_cm: toward(voice.tract_cm, wanted.tract_cm, paces.tract_share * voice.tract_cm),
        tone: std::array::from_fn(|band| toward(voice.tone[band], wanted.tone[band], paces.tone_db)),
        ..*wanted
    };
}
