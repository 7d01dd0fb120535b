//! The pitch at which a note is heard.
//!
//! It is a mean over the note's middle, under a bell. A median would wander by a tenth of a semitone in a wide vibrato,
//! with the cycles that happen to fit, and so would a mean without the bell.

use std::f32::consts::PI;
use std::ops::Range;

/// The most slots that are left out at each edge of a note, which is also at most a quarter of it.
const EDGE_SLOTS: i64 = 8;
/// A pitch counts as at most this far from the median, so that a scoop or a slip does not pull the centre along.
const FARTHEST_SEMITONES: f32 = 1.0;

/// The slots from which a note's centre is taken: all but its edges, where it may be on its way in or out.
pub fn middle_of(slots: &Range<i64>) -> Range<i64> {
    let edge = ((slots.end - slots.start) / 4).min(EDGE_SLOTS);
    slots.start + edge..slots.end - edge
}

/// The centre of these `notes`, which are in order of time. `None` if there are none.
pub fn centre_of(notes: &[f32]) -> Option<f32> {
    let mut sorted = notes.to_vec();
    let median = *sorted.select_nth_unstable_by(notes.len().checked_sub(1)? / 2, f32::total_cmp).1;
    let (mut sum, mut weights) = (0.0, 0.0);
    for (index, note) in notes.iter().enumerate() {
        let weight = (PI * (index as f32 + 0.5) / notes.len() as f32).sin();
        sum += weight * (note - median).clamp(-FARTHEST_SEMITONES, FARTHEST_SEMITONES);
        weights += weight;
    }
    Some(median + sum / weights)
}

#[test]
fn a_vibratos_centre_holds_within_five_cents_whatever_its_phase_and_length() {
    for (slots, phase) in (36..90).flat_map(|slots| (0..7).map(move |phase| (slots, phase))) {
        let notes =
            Vec::from_iter((0..slots).map(|slot: u8| 60.0 + 0.6 * (0.35 * f32::from(slot) + phase as f32).sin()));
        assert!((centre_of(&notes).unwrap() - 60.0).abs() < 0.05, "{slots} slots from phase {phase}");
    }
}
