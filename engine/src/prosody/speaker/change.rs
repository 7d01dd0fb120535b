//! When an estimate of the speaker's pitch is out of date: what it heard was background, or another person is speaking.
//!
//! The mean and the median share the rule for background. Each has its own rule for another speaker, because they see
//! different things:
//!
//! - The mean keeps no phrases apart, and slides to a new speaker by itself. Only the applied pitch, which creeps after
//!   it, must be told to jump. A fixed distance decides that, and nothing is forgotten.
//! - The median would stay with the old speaker until the new one had said as much. So each phrase is compared with the
//!   past, which is then dropped. A false alarm transposes the voice, so the distance grows while little is known.

/// −20 dB: sound with less than this share of a later voice's power was hum or talk in the background.
const BACKGROUND_POWER_RATIO: f32 = 0.01;

/// How far the mean must be from the applied pitch: in a pause, and within a phrase, where a jump is heard.
const MEAN_PAUSE_SEMITONES: f32 = 3.0;
const MEAN_PHRASE_SEMITONES: f32 = 6.0;

/// How much voice a phrase needs before its median tells of its speaker.
const TELLING_SECONDS: f32 = 0.35;
/// How far a phrase's median must be from the past's, however much of both is known.
const MEDIAN_LEAST_SEMITONES: f32 = 3.0;
/// The margins that are added for a phrase, and for a past, of one second. Each shrinks with the root of its length.
const SHORT_PHRASE_SEMITONES: f32 = 2.2;
const SHORT_PAST_SEMITONES: f32 = 1.5;

/// Whether sound of `earlier_power` was only background to a voice of `power`.
pub fn was_background(earlier_power: f32, power: f32) -> bool {
    earlier_power < BACKGROUND_POWER_RATIO * power
}

/// Whether a mean that is `apart_semitones` from the applied pitch is another speaker's.
pub fn is_other_by_mean(apart_semitones: f32, in_phrase: bool) -> bool {
    apart_semitones >= if in_phrase { MEAN_PHRASE_SEMITONES } else { MEAN_PAUSE_SEMITONES }
}

/// Whether a phrase whose median is `apart_semitones` from the past's is another speaker's. The seconds count voice
/// only.
pub fn is_other_by_median(apart_semitones: f32, phrase_seconds: f32, past_seconds: f32) -> bool {
    let least_semitones = MEDIAN_LEAST_SEMITONES
        + SHORT_PHRASE_SEMITONES / phrase_seconds.sqrt()
        + SHORT_PAST_SEMITONES / past_seconds.sqrt();
    phrase_seconds > TELLING_SECONDS && apart_semitones > least_semitones
}
