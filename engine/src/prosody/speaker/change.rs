//! Whether a phrase is another speaker's, and whether what was heard before was only background.
//!
//! Pitch, tract and tone each give the logarithm of the odds for another speaker, and those are added. A lively reader
//! or a singer goes far in pitch with the same tract, so the pitch's say is limited within the range of one voice.

use std::ops::Range;

use super::evidence::Evidence;
use crate::dsp::note::hertz_of;
use crate::dsp::share::share_of;

/// −20 dB: sound with less than this share of a later voice's power was hum or talk in the background.
const BACKGROUND_POWER_RATIO: f32 = 0.01;

/// How far the pitch of one speaker's phrases strays: however long they are, and further for one second of voice.
const PITCH_STRAY_SEMITONES: f32 = 1.5;
const SHORT_PITCH_STRAY_SEMITONES: f32 = 1.5;
/// The pitch's log odds at no distance, and the most that they reach within the range of one voice.
const SAME_PITCH_LOG_ODDS: f32 = -1.5;
const MOST_PITCH_LOG_ODDS: f32 = 3.0;
/// The range of one voice between two phrases: for a singer or in one word, and in a second of speech.
const FULL_RANGE_SEMITONES: f32 = 13.0;
const SPOKEN_RANGE_SEMITONES: f32 = 8.0;
/// The seconds of voice over which a word becomes speech.
const WORD_TO_SPEECH_SECONDS: Range<f32> = 0.15..0.8;
/// What each semitone beyond that range adds.
const LOG_ODDS_PER_FAR_SEMITONE: f32 = 1.5;

/// How far one speaker's tract seems to stray, in steps of 3 %: always, while only a second of them is known, and for
/// each semitone between the two pitches, as the larynx rises with the pitch.
const TRACT_STRAY_STEPS: f32 = 0.8;
const SHORT_TRACT_STRAY_STEPS: f32 = 0.8;
const TRACT_STRAY_STEPS_PER_SEMITONE: f32 = 0.1;

/// How far one speaker's long-term levels stray: always, for one second of voice, and for each semitone between the two
/// pitches, as effort rises with the pitch.
const TONE_STRAY_DB: f32 = 1.4;
const SHORT_TONE_STRAY_DB: f32 = 1.4;
const TONE_STRAY_DB_PER_SEMITONE: f32 = 0.1;
/// The tone's log odds at no distance, and the most that they reach.
const SAME_TONE_LOG_ODDS: f32 = -1.0;
const MOST_TONE_LOG_ODDS: f32 = 3.5;
/// What a singer takes off the log odds. Their tract and tone change with the register, and they dwell on one vowel.
const SINGER_LOG_ODDS: f32 = 3.0;

/// Whether sound of `earlier_power` was only background to a voice of `power`.
pub fn was_background(earlier_power: f32, power: f32) -> bool {
    earlier_power < BACKGROUND_POWER_RATIO * power
}

/// The logarithm of the odds that `phrase` is not the speaker's who gave the `known` evidence.
pub fn log_odds_of_other(phrase: &Evidence, known: &Evidence) -> Option<f32> {
    let (note, known_note) = (phrase.notes.median()?, known.notes.median()?);
    let (apart, brevity) = ((note - known_note).abs(), (phrase.seconds().recip() + known.seconds().recip()).sqrt());

    let is_sung = known.sings() || phrase.sings();
    let spoken = if is_sung { 0.0 } else { share_of(phrase.seconds().min(known.seconds()), WORD_TO_SPEECH_SECONDS) };
    let range = FULL_RANGE_SEMITONES + spoken * (SPOKEN_RANGE_SEMITONES - FULL_RANGE_SEMITONES);
    let pitch_stray = PITCH_STRAY_SEMITONES.hypot(SHORT_PITCH_STRAY_SEMITONES * brevity);
    let by_pitch = (SAME_PITCH_LOG_ODDS + 0.5 * (apart / pitch_stray).powi(2)).min(MOST_PITCH_LOG_ODDS)
        + LOG_ODDS_PER_FAR_SEMITONE * (apart - range).max(0.0);

    let tract_stray = (TRACT_STRAY_STEPS + TRACT_STRAY_STEPS_PER_SEMITONE * apart)
        .hypot(SHORT_TRACT_STRAY_STEPS / known.seconds().sqrt());
    let by_tract = phrase.lengths.log_odds_against(known.lengths.tract_cm(known_note), tract_stray, note);

    let tone_stray = (TONE_STRAY_DB + TONE_STRAY_DB_PER_SEMITONE * apart).hypot(SHORT_TONE_STRAY_DB * brevity);
    let distance = phrase.long_term.square_distance(&known.long_term, hertz_of(note.max(known_note)));
    let by_tone = (SAME_TONE_LOG_ODDS + distance / tone_stray.powi(2)).min(MOST_TONE_LOG_ODDS);
    Some(by_pitch + by_tract + by_tone - if known.sings() { SINGER_LOG_ODDS } else { 0.0 })
}
