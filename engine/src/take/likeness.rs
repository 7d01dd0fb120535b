//! Whether what is heard is a saved sound: the evidence that each slot gives, and the belief that adds it up.
//!
//! The evidence rests on what a fader, an equaliser or a compressor before the plugin hardly changes: the pitch, and how
//! the level and the brightness move within 20 ms. The same recording repeats those closely. The same singer, singing
//! the same words again, does not. Evidence is about 1 for a slot of voice that agrees, and negative for one that does
//! not.

use super::sound::SlotSound;
use crate::dsp::note::between;

/// A movement is the change over this many slots.
const MOVEMENT_SLOTS: i64 = 2;

/// Where playback starts in mid-sound, this many slots are measured on half a window, and the tracker has not locked.
pub const WARM_UP_SLOTS: i64 = 6;

/// How one feature counts.
struct Rule {
    /// The error at which the feature tells nothing, where it holds still.
    tolerance: f32,
    /// What is added to that, as a share of the feature's movement.
    movement_share: f32,
    /// The evidence of no error where the feature holds still, which other sound does too.
    still_gain: f32,
    /// The movement at which no error gives the evidence `full_gain`.
    telling_movement: f32,
    full_gain: f32,
    /// The most evidence against.
    most_loss: f32,
}

/// The rules of the pitch in semitones, the level in decibels, and the brightness in semitones.
const PITCH: Rule = Rule {
    tolerance: 0.06,
    movement_share: 0.35,
    still_gain: 0.3,
    telling_movement: 0.2,
    full_gain: 1.0,
    most_loss: 1.5,
};
const LEVEL: Rule = Rule {
    tolerance: 1.3,
    movement_share: 0.35,
    still_gain: 0.1,
    telling_movement: 4.0,
    full_gain: 0.7,
    most_loss: 0.6,
};
const BRIGHTNESS: Rule = Rule {
    tolerance: 1.6,
    movement_share: 0.4,
    still_gain: 0.05,
    telling_movement: 4.0,
    full_gain: 0.5,
    most_loss: 0.3,
};
/// What is added to each rule's share of the movement, while the two sounds may lie half a slot apart.
const NEAREST_SLOT_SHARE: f32 = 0.25;
/// The evidence against, where only one of the two is surely voiced.
const VOICING_LOSS: f32 = 0.4;

/// A sound is believed to be the saved one at first, with this much credit. More lets edits touch other sound.
const FIRST_CREDIT: f32 = 3.0;
/// The most credit that agreement builds up. Less drops the edits at a slip of the tracker.
const MOST_CREDIT: f32 = 20.0;
/// The evidence that proves a sound which was not believed, or only at first sight.
const PROOF: f32 = 20.0;

/// How closely the two sounds can be expected to agree.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    /// The sounds are lined up to a millisecond or two.
    Exact,
    /// The sounds are lined up to the nearest slot.
    NearestSlot,
    /// One of them is in its [warm-up](WARM_UP_SLOTS), where only a sure pitch counts.
    WarmUp,
}

/// What is compared of one moment.
#[derive(Clone, Copy, Default)]
pub struct Features {
    /// The nearest slot's sound.
    pub sound: SlotSound,
    /// The pitch as a MIDI note number, where it is voiced.
    pub note: Option<f32>,
    pitch_movement: f32,
    level_movement: f32,
    brightness_movement: f32,
}

impl Features {
    /// The features at `slot`, of the sound that `sound_at` gives for each slot.
    pub fn of(sound_at: impl Fn(i64) -> SlotSound, slot: i64) -> Self {
        let (sound, earlier) = (sound_at(slot), sound_at(slot - MOVEMENT_SLOTS));
        let note = sound.tracked_note();
        Self {
            sound,
            note,
            pitch_movement: note.zip(earlier.tracked_note()).map_or(1.0, |(now, earlier)| now - earlier),
            level_movement: sound.level_db() - earlier.level_db(),
            brightness_movement: sound.brightness_note() - earlier.brightness_note(),
        }
    }

    /// The features at a `place` between two slots.
    pub fn between(sound_at: impl Fn(i64) -> SlotSound, place: f64) -> Self {
        let (slot, share) = (place.floor() as i64, (place - place.floor()) as f32);
        let (from, to) = (Self::of(&sound_at, slot), Self::of(&sound_at, slot + 1));
        let (nearer, mix) = (if share < 0.5 { from } else { to }, |from: f32, to: f32| from + share * (to - from));
        Self {
            note: between(from.note, to.note, share),
            level_movement: mix(from.level_movement, to.level_movement),
            brightness_movement: mix(from.brightness_movement, to.brightness_movement),
            ..nearer
        }
    }
}

impl Rule {
    fn evidence(&self, error: f32, movement: f32, precision: Precision) -> f32 {
        let share = self.movement_share + if precision == Precision::Exact { 0.0 } else { NEAREST_SLOT_SHARE };
        let agreement = 1.0 - error.abs() / (self.tolerance + share * movement.abs());
        let telling = (movement.abs() / self.telling_movement).min(1.0);
        let gain = self.still_gain + telling * (self.full_gain - self.still_gain);
        if agreement > 0.0 { gain * agreement } else { (self.full_gain * agreement).max(-self.most_loss) }
    }
}

/// The evidence that `heard` is the `saved` sound. Silence gives none either way, as a muted clip is not another one.
pub fn evidence(heard: &Features, saved: &Features, precision: Precision) -> f32 {
    if heard.sound.is_silent() || heard.sound.is_quiet() && saved.sound.is_quiet() {
        return 0.0;
    }
    let is_sure = |features: &Features| features.sound.is(SlotSound::SURE);
    let by_pitch = match heard.note.zip(saved.note) {
        Some((one, other)) if is_sure(heard) && is_sure(saved) => {
            PITCH.evidence(one - other, saved.pitch_movement, precision)
        }
        _ if precision == Precision::WarmUp => 0.0,
        None if is_sure(heard) || is_sure(saved) => -VOICING_LOSS,
        _ => 0.0,
    };
    if precision == Precision::WarmUp {
        return by_pitch;
    }
    let of = |rule: &Rule, heard: f32, saved: f32| rule.evidence(heard - saved, saved, precision);
    by_pitch
        + of(&LEVEL, heard.level_movement, saved.level_movement)
        + of(&BRIGHTNESS, heard.brightness_movement, saved.brightness_movement)
}

/// Whether a sound is taken for the saved one, slot by slot. It is at first, until the evidence has used up its credit.
#[derive(Clone, Copy)]
pub struct Belief {
    /// Whether the sound is taken for the saved one.
    pub holds: bool,
    /// While the belief holds, the evidence that it can still lose. Otherwise the evidence toward a proof.
    credit: f32,
    /// The most credit that there has been since the belief began to hold.
    best_credit: f32,
    /// The sum of the evidence since then.
    total: f32,
    /// How many of the latest slots have spoken against the present verdict.
    contrary_slots: i64,
}

impl Default for Belief {
    fn default() -> Self {
        Self { holds: true, credit: FIRST_CREDIT, best_credit: FIRST_CREDIT, total: 0.0, contrary_slots: 0 }
    }
}

impl Belief {
    /// The belief in a sound that has been proved.
    pub const PROVED: Self =
        Self { holds: true, credit: MOST_CREDIT, best_credit: MOST_CREDIT, total: PROOF, contrary_slots: 0 };
    /// The belief in a sound that has been refuted.
    pub const REFUTED: Self = Self { holds: false, credit: 0.0, best_credit: 0.0, total: 0.0, contrary_slots: 0 };

    /// Whether the belief rests on more than a first sight.
    pub fn is_proved(&self) -> bool {
        self.holds && self.total >= PROOF
    }

    /// Takes one slot's `evidence`. If the verdict turns, gives the count of the latest slots for which it does.
    pub fn next(&mut self, evidence: f32) -> Option<i64> {
        self.credit = (self.credit + evidence).clamp(0.0, if self.holds { MOST_CREDIT } else { PROOF });
        self.total += evidence;
        self.best_credit = self.best_credit.max(self.credit);
        // A pause between a refutation and a proof goes with the proof, so that the first note is whole.
        let is_contrary =
            if self.holds { self.credit < self.best_credit } else { self.credit > 0.0 || evidence == 0.0 };
        self.contrary_slots = if is_contrary { self.contrary_slots + 1 } else { 0 };
        let (turns, slots) = (self.credit == if self.holds { 0.0 } else { PROOF }, self.contrary_slots);
        if turns {
            *self = if self.holds { Self::REFUTED } else { Self::PROVED };
        }
        turns.then_some(slots)
    }
}
