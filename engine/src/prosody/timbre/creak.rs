//! Where the voice falls into fry: toward the end of a phrase first, and in patches.
//!
//! A file shows where its phrases end. Live, an end is guessed from a pitch below the speaker's mean, late in the
//! phrase.

use crate::Setup;
use crate::analysis::Frames;
use crate::prosody::speaker::Speaker;
use crate::prosody::speaker::pause::{CREAK_PAUSE_SECONDS, frames_until_pause};

/// The last part of a phrase, over which the end draws near.
const ENDING_SECONDS: f64 = 0.7;
/// A pitch this far under the speaker's mean is as low as at an end.
const LOW_SEMITONES: f32 = 3.0;
/// How low a pitch at the mean itself counts, from 0 to 1.
const LOWNESS_AT_MEAN: f32 = 0.3;
/// A phrase that has lasted this long is as late as at an end.
const LATE_SECONDS: f64 = 2.5;
/// The shares of a low pitch and of a long phrase in the guess at an end.
const LOWNESS_SHARE: f32 = 0.6;
const LATENESS_SHARE: f32 = 0.4;
/// The share of the guess that still counts where the ends can be seen.
const GUESS_SHARE: f32 = 0.5;
/// The length of a patch, which is all fry or none.
const PATCH_SECONDS: f64 = 0.14;
/// Multiples of the golden ratio spread the patches' chances evenly, and never repeat.
const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
/// The share of the patches far from an end that full Creak reaches.
const REACHED_SHARE: f32 = 0.9;
/// The amount of Creak that reaches every end.
const EVERY_END_AMOUNT: f32 = 0.4;

/// Whether the voice is fry at source `position`. `amount` is Creak, from 0 to 1.
pub fn is_fry(setup: &Setup, frames: &Frames, speaker: &Speaker, position: f64, amount: f32) -> bool {
    let below = speaker.mean_note().zip(speaker.note).map_or(0.0, |(mean, note)| mean - note);
    let late = (speaker.samples_into_phrase(position) / setup.rate / LATE_SECONDS).min(1.0) as f32;
    let guess = LOWNESS_SHARE * (LOWNESS_AT_MEAN + below / LOW_SEMITONES).clamp(0.0, 1.0) + LATENESS_SHARE * late;
    let ending = seen_ending(setup, frames, position).map_or(guess, |seen| seen.max(GUESS_SHARE * guess));
    let chance = ((position / setup.rate / PATCH_SECONDS).floor() * GOLDEN_RATIO).rem_euclid(1.0) as f32;
    let (elsewhere, at_an_end) = (REACHED_SHARE * amount * amount, (amount / EVERY_END_AMOUNT).min(1.0));
    1.0 - chance < elsewhere + ending * ending * (at_an_end - elsewhere)
}

/// How near the phrase's end is: from 0, far, to 1 at it. `None` if the engine does not look that far ahead.
fn seen_ending(setup: &Setup, frames: &Frames, position: f64) -> Option<f32> {
    let [ending, pause] = [ENDING_SECONDS, CREAK_PAUSE_SECONDS].map(|seconds| frames.number_at(seconds * setup.rate));
    if (setup.look_ahead_samples() as f64) < frames.position_of(ending + pause) {
        return None;
    }
    let voice_left = frames_until_pause(frames, position, pause, ending + pause);
    Some(voice_left.map_or(0.0, |left| 1.0 - left as f32 / ending as f32))
}
