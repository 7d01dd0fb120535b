//! Parts a voice into syllables and notes: at its gaps, at the dips in its level, and where it steps to another note.

use std::ops::Range;

use super::slot::seconds_of;
use crate::statistics::median;

/// A syllable's bounds lie this far outside its voice, so that an edit has eased in before the voice starts.
const MARGIN_SLOTS: usize = 2;
/// A gap this long is a pause, across which two syllables do not share a bound and their edits cannot meet.
pub const PAUSE_SLOTS: i64 = 4 * MARGIN_SLOTS as i64;
/// The shortest gap in the voice that parts two syllables.
const GAP_SLOTS: usize = 3;
/// The shortest syllable that a dip may part off. A piece of voice may be one slot shorter, or else is dropped.
const SHORTEST_SLOTS: usize = 6;
/// A dip this deep parts two syllables. Less would part a note at its tremolo.
const DIP_DB: f32 = 3.0;
/// The time over which the notes on each side of a step are averaged: one cycle of vibrato.
const NOTE_SLOTS: usize = 18;
/// The shortest note that a step may part off.
const SHORTEST_NOTE_SLOTS: usize = 12;
/// The smallest step in pitch that parts two notes.
const STEP_SEMITONES: f32 = 0.75;
/// At a step, the pitch moves at least this many times as fast as it would in a steady glide.
const SUDDEN_SLOPE_RATIO: f32 = 1.4;
/// The slope at a step is taken between the mean notes on its two sides, from this near it to this far from it.
const SLOPE_NEAR_SLOTS: usize = 2;
const SLOPE_FAR_SLOTS: usize = 4;

/// A spoken syllable or a sung note.
#[derive(Clone, Copy, Debug)]
pub struct Syllable {
    /// The syllable's start and end, in seconds of the take.
    pub span: [f64; 2],
    /// The median pitch, as a MIDI note number.
    pub note: f32,
    /// The highest level, as a root mean square.
    pub level: f32,
}

/// The syllables, in order, of `notes` and `levels` that start at the slot `first`. Each run of voice is cut at its
/// deepest dip, or else at its largest step, and so are the pieces until none has either.
pub fn find(first: i64, notes: &[Option<f32>], levels: &[f32]) -> Vec<Syllable> {
    let voiced: Vec<usize> = (0..notes.len()).filter(|&index| notes[index].is_some()).collect();
    let mut pieces = Vec::new();
    for run in voiced.chunk_by(|one, next| next - one <= GAP_SLOTS) {
        let mut pending = Vec::from([Range { start: run[0], end: run[run.len() - 1] + 1 }]);
        while let Some(piece) = pending.pop() {
            match dip(&levels[piece.clone()]).or_else(|| step(&notes[piece.clone()])) {
                Some(at) => pending.extend([piece.start + at..piece.end, piece.start..piece.start + at]),
                None if piece.len() >= SHORTEST_SLOTS - 1 => pieces.push(piece),
                None => {}
            }
        }
    }
    let is_near = |one: &Range<usize>, next: &Range<usize>| ((next.start - one.end) as i64) < PAUSE_SLOTS;
    let syllable = |(number, piece): (usize, &Range<usize>)| {
        let before = pieces[..number].last().filter(|before| is_near(before, piece));
        let after = pieces.get(number + 1).filter(|after| is_near(piece, after));
        let start = before.map_or(piece.start.saturating_sub(MARGIN_SLOTS), |before| before.end.midpoint(piece.start));
        let end = after.map_or(notes.len().min(piece.end + MARGIN_SLOTS), |after| piece.end.midpoint(after.start));
        Some(Syllable {
            span: [start, end].map(|index| seconds_of(first + index as i64)),
            note: median(notes[piece.clone()].iter().flatten().copied())?,
            level: levels[piece.clone()].iter().copied().fold(0.0, f32::max),
        })
    };
    pieces.iter().enumerate().filter_map(syllable).collect()
}

/// The index at which the level lies deepest below the peaks on both sides, if that parts two syllables.
fn dip(levels: &[f32]) -> Option<usize> {
    let smooth = |at: usize| {
        let near = &levels[at.saturating_sub(1)..levels.len().min(at + 2)];
        near.iter().sum::<f32>() / near.len() as f32
    };
    let mut later: Vec<f32> = (0..levels.len()).map(smooth).collect();
    (1..later.len()).rev().for_each(|at| later[at - 1] = later[at - 1].max(later[at]));
    let mut earlier = 0.0_f32;
    let depths = later.iter().enumerate().map(|(at, later)| {
        earlier = earlier.max(smooth(at));
        (at, 20.0 * (earlier.min(*later) / smooth(at).max(1e-9)).log10())
    });
    let inner =
        depths.filter(|&(at, depth)| depth >= DIP_DB && at >= SHORTEST_SLOTS && at + SHORTEST_SLOTS <= levels.len());
    inner.max_by(|one, other| one.1.total_cmp(&other.1)).map(|(at, _)| at)
}

/// The index at which the pitch makes its largest sudden step, if it makes one.
fn step(notes: &[Option<f32>]) -> Option<usize> {
    let mean = |from: usize, to: usize| {
        let voiced = notes[from..to.min(notes.len())].iter().flatten();
        voiced.clone().sum::<f32>() / voiced.count() as f32
    };
    let steps = (SHORTEST_NOTE_SLOTS..=notes.len().checked_sub(SHORTEST_NOTE_SLOTS)?).filter_map(|at| {
        let size = mean(at, at + NOTE_SLOTS) - mean(at.saturating_sub(NOTE_SLOTS), at);
        let glide = size / (at.min(NOTE_SLOTS) as f32).midpoint((notes.len() - at).min(NOTE_SLOTS) as f32);
        let rise =
            mean(at + SLOPE_NEAR_SLOTS, at + SLOPE_FAR_SLOTS) - mean(at - SLOPE_FAR_SLOTS, at - SLOPE_NEAR_SLOTS);
        let slope = rise / (SLOPE_NEAR_SLOTS + SLOPE_FAR_SLOTS) as f32;
        (size.abs() >= STEP_SEMITONES && slope / glide >= SUDDEN_SLOPE_RATIO).then_some((at, size.abs()))
    });
    steps.max_by(|one, other| one.1.total_cmp(&other.1)).map(|(at, _)| at)
}

#[test]
fn notes_part_at_steps_and_dips_but_not_in_a_vibrato_or_a_glide() {
    let count = |note: fn(f32) -> f32, level: fn(f32) -> f32| {
        let times = (0..150).map(|slot| slot as f32 / 100.0);
        find(0, &Vec::from_iter(times.clone().map(note).map(Some)), &Vec::from_iter(times.map(level))).len()
    };
    assert_eq!(count(|time| 60.0 + 0.7 * (35.0 * time).sin(), |_| 0.1), 1);
    assert_eq!(count(|time| 50.0 + 8.0 * time, |_| 0.1), 1);
    assert_eq!(count(|time| 60.0 + (2.0 * time).floor() + 0.3 * (35.0 * time).sin(), |_| 0.1), 3);
    assert_eq!(count(|_| 60.0, |time| 0.1 - 0.04 * (std::f32::consts::TAU * 4.0 * time).cos()), 6);
}
