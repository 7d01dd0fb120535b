//! Where the median pitch of a speaker will end up, from the little that has been heard.
//!
//! The median so far is a poor guess. People start high, and a lively voice has two registers, between which its median
//! leaps. So the quartiles count too, and while the guess is unsure it leans toward the pitch that suits the tract.

use super::histogram::Histogram;
use super::typical::expected_note;

/// The quartiles' share in the guess at first. It falls to nothing over this much voice.
const QUARTILES_SHARE: f32 = 0.7;
const QUARTILES_SECONDS: f32 = 20.0;
/// The share of the way to the tract's pitch that the guess goes, if it is unsure enough.
const LEANING_SHARE: f32 = 0.8;
/// How unsure the first syllable leaves the guess, and the time in which that falls by 1/e.
const FIRST_DOUBT_SEMITONES: f32 = 4.0;
const FIRST_DOUBT_SECONDS: f32 = 0.7;
/// A voice is lively if its quartiles lie further apart than this.
const CALM_SPREAD_SEMITONES: f32 = 4.0;
/// The share of a spread beyond that which stays in doubt after one second of voice.
const LIVELY_DOUBT_SHARE: f32 = 0.5;

/// The likely median of a speaker with these `notes` so far and this tract.
pub fn likely_median(notes: &Histogram, tract_cm: f32) -> Option<f32> {
    let (low, median, high, seconds) = (notes.quantile(0.25)?, notes.median()?, notes.quantile(0.75)?, notes.seconds);
    let quartiles_share = QUARTILES_SHARE * (1.0 - seconds / QUARTILES_SECONDS).max(0.0);
    let guess = median + quartiles_share * (0.5 * (low + high) - median);
    let doubt = FIRST_DOUBT_SEMITONES * (-seconds / FIRST_DOUBT_SECONDS).exp() + lively_doubt(notes)?;
    Some(guess + (LEANING_SHARE * (expected_note(tract_cm) - guess)).max(-doubt).min(doubt))
}

/// The semitones by which the median of these `notes` is in doubt because the voice is lively.
pub fn lively_doubt(notes: &Histogram) -> Option<f32> {
    let spread = notes.quantile(0.75)? - notes.quantile(0.25)?;
    Some(LIVELY_DOUBT_SHARE * (spread - CALM_SPREAD_SEMITONES).max(0.0) / notes.seconds.sqrt())
}
