//! Where the voice falls into fry: toward the end of a phrase first, and in patches.
//!
//! A file shows where its phrases end. Live, an end is guessed from a pitch below the speaker's usual one, late in the
//! phrase.

use crate::Setup;
use crate::analysis::Frames;
use crate::prosody::speaker::Speaker;

/// The last part of a phrase, over which the end draws near.
const ENDING_SECONDS: f64 = 0.7;
/// So long without a voice is the end.
const PAUSE_SECONDS: f64 = 0.2;
/// A pitch this many semitones under the usual one is as low as at an end, and a phrase this long is as late.
const LOW: f32 = 3.0;
const LATE_SECONDS: f64 = 2.5;
const PATCH_SECONDS: f64 = 0.14;
/// Its multiples spread the patches' chances evenly, and never repeat.
const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
/// The share of the patches far from an end that full Creak reaches, and the amount that reaches every end.
const REACH: f32 = 0.9;
const EVERY_END: f32 = 0.4;

/// `amount` is from 0 to 1.
pub fn is_fry(setup: &Setup, frames: &Frames, speaker: &Speaker, position: f64, amount: f32) -> bool {
    let below = speaker.centre.note.zip(speaker.note).map_or(0.0, |(centre, note)| centre - note);
    let late = (speaker.into_phrase(position) / setup.rate / LATE_SECONDS).min(1.0) as f32;
    let guess = 0.6 * (0.3 + below / LOW).clamp(0.0, 1.0) + 0.4 * late;
    let ending = seen_ending(setup, frames, position).map_or(guess, |seen| seen.max(0.5 * guess));
    let chance = ((position / setup.rate / PATCH_SECONDS).floor() * GOLDEN_RATIO).rem_euclid(1.0) as f32;
    let (elsewhere, at_an_end) = (REACH * amount * amount, (amount / EVERY_END).min(1.0));
    1.0 - chance < elsewhere + ending * ending * (at_an_end - elsewhere)
}

/// From 0, far from the end, to 1 at it. `None` if the engine does not look that far ahead.
fn seen_ending(setup: &Setup, frames: &Frames, position: f64) -> Option<f32> {
    let [ending, pause] = [ENDING_SECONDS, PAUSE_SECONDS].map(|seconds| frames.number_at(seconds * setup.rate));
    if (setup.look_ahead_samples() as f64) < frames.position_of(ending + pause) {
        return None;
    }
    let (here, mut last_voiced) = (frames.number_at(position), 0);
    for ahead in 0..ending + pause {
        if frames.get(here + ahead).is_voiced() {
            last_voiced = ahead;
        } else if ahead - last_voiced >= pause {
            return Some(1.0 - last_voiced as f32 / ending as f32);
        }
    }
    Some(0.0)
}
