//! Cuts from one recording to another, with a short cross-fade where their waveforms are most alike.

use std::f32::consts::FRAC_PI_2;

use super::edge::Edge;
use crate::recording::Recording;

/// The cross-fade where a side is unvoiced: just enough to hide a step in noise or silence.
const UNVOICED_FADE_SECONDS: f64 = 0.002;
/// The period of a low voice.
const LONGEST_PERIOD_SECONDS: f64 = 0.016;

/// Joins two voiced edges. It cuts `left` at its last pitch mark that has half a period on either side, and enters
/// `right` at the same phase.
pub fn near_marks(left: Recording, end: Edge, right: &Recording, start: Edge) -> Recording {
    let period = end.period_frames.round() as usize;
    let mut cuts = std::iter::successors(end.mark.checked_sub(period / 2), |cut| cut.checked_sub(period));
    let Some(cut) = cuts.find(|cut| cut + period <= left.frames()) else { return at_ends(left, right) };
    // A whole period of candidates holds every phase, however the two sides' marks sit in their pulses.
    let span = start.period_frames.ceil() as usize;
    let first = start.mark.saturating_sub(span);
    match best_correlated(left.span(cut, period), right, first..=first + span) {
        Some(entry) => cross_fade(left, cut, right, entry, period),
        None => at_ends(left, right),
    }
}

/// Joins two recordings by a brief overlap of their very ends.
pub fn at_ends(left: Recording, right: &Recording) -> Recording {
    let fade = left.frames_in(UNVOICED_FADE_SECONDS).min(left.frames() / 2).min(right.frames() / 2);
    let cut = left.frames() - fade;
    cross_fade(left, cut, right, 0, fade)
}

/// Goes from a changed copy of the start of `original` back to it, at about frame `cut`.
pub fn rejoin(changed: Recording, cut: usize, original: &Recording) -> Recording {
    let period = changed.frames_in(LONGEST_PERIOD_SECONDS);
    let nearest_first = (0..=period / 2).flat_map(|distance| [cut + distance, cut - distance]);
    let entry = best_correlated(changed.span(cut, period), original, nearest_first).unwrap_or(cut);
    cross_fade(changed, cut, original, entry, period)
}

/// The first of the frames `entries` from which `recording` correlates best with `pattern`.
fn best_correlated(pattern: &[f32], recording: &Recording, entries: impl Iterator<Item = usize>) -> Option<usize> {
    let frames = pattern.len() / recording.channels();
    let dot = |one: &[f32], other: &[f32]| one.iter().zip(other).map(|(one, other)| one * other).sum::<f32>();
    let scored = entries.filter(|entry| entry + frames <= recording.frames()).map(|entry| {
        let candidate = recording.span(entry, frames);
        (entry, dot(pattern, candidate) / dot(candidate, candidate).sqrt().max(1e-9))
    });
    scored.min_by(|one, other| other.1.total_cmp(&one.1)).map(|(entry, _)| entry)
}

/// `left` up to frame `cut`, and then `right` from frame `entry`, with a raised-cosine fade of `frames` between.
fn cross_fade(mut left: Recording, cut: usize, right: &Recording, entry: usize, frames: usize) -> Recording {
    let channels = left.channels();
    left.samples.truncate((cut + frames) * channels);
    for (index, (sample, next)) in left.samples[cut * channels..].iter_mut().zip(right.span(entry, frames)).enumerate()
    {
        let share = (FRAC_PI_2 * ((index / channels) as f32 + 0.5) / frames as f32).sin().powi(2);
        *sample += share * (next - *sample);
    }
    left.samples.extend_from_slice(right.span(entry + frames, right.frames()));
    left
}
