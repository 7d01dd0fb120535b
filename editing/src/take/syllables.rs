//! Parts a voice into syllables and notes: at its gaps, at the dips in its level, and where it steps to another note.
//! A creaky or whispered syllable has no pitch, and is found by its level.

use std::ops::Range;

use epiglot_engine::internal::SlotSound;

use crate::statistics::median;

/// A syllable's bounds lie this far outside its voice, so that an edit has eased in before the voice starts.
const MARGIN_SLOTS: usize = 2;
/// A gap this long is a pause, across which two syllables do not share a bound and their edits cannot meet.
pub const PAUSE_SLOTS: i64 = 4 * MARGIN_SLOTS as i64;
/// The shortest gap in the voice that parts two syllables.
const GAP_SLOTS: usize = 3;
/// The shortest syllable that a dip may part off. A piece of voice may be one slot shorter, or else is dropped.
const SHORTEST_SLOTS: usize = 6;
/// The shortest sound without a pitch that is a syllable. Less would take a stop's breath for one.
const SHORTEST_UNPITCHED_SLOTS: usize = 9;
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
#[derive(Clone, Debug, PartialEq)]
pub struct Syllable {
    /// The syllable's slots.
    pub slots: Range<i64>,
    /// The median pitch, as a MIDI note number. `None` if the syllable is creaky or whispered.
    pub note: Option<f32>,
}

impl Syllable {
    /// The syllable in these `slots`, of the sound that `sound_at` gives for each.
    pub fn new(slots: Range<i64>, sound_at: impl Fn(i64) -> SlotSound) -> Self {
        let notes: Vec<f32> = slots.clone().filter_map(|slot| sound_at(slot).note()).collect();
        Self { note: (notes.len() >= SHORTEST_SLOTS - 1).then(|| median(notes.into_iter())).flatten(), slots }
    }
}

/// Whether the sound, if it has no pitch, may still be a vowel.
pub fn may_be_vowel(sound: SlotSound) -> bool {
    !sound.is_quiet() && !sound.hisses()
}

/// The syllables, in order, of `sounds` that start at the slot `first`. Each run of voice is cut at its deepest dip, or
/// else at its largest step, and so are the pieces until none has either. What is left may hold runs without a pitch.
pub fn find(first: i64, sounds: &[SlotSound]) -> Vec<Syllable> {
    let notes: Vec<_> = sounds.iter().map(|sound| sound.note()).collect();
    let levels_db: Vec<_> = sounds.iter().map(|sound| sound.level_db()).collect();
    let voiced: Vec<usize> = (0..notes.len()).filter(|&index| notes[index].is_some()).collect();
    let cut = |piece: Range<usize>| dip(&levels_db[piece.clone()]).or_else(|| step(&notes[piece]));
    let mut pieces = pieces_of(&voiced, GAP_SLOTS, SHORTEST_SLOTS - 1, cut);

    let mut is_left = Vec::from_iter(sounds.iter().copied().map(may_be_vowel));
    pieces.iter().for_each(|piece| is_left[piece.clone()].fill(false));
    let unpitched: Vec<usize> = (0..sounds.len()).filter(|&index| is_left[index]).collect();
    pieces.extend(pieces_of(&unpitched, 1, SHORTEST_UNPITCHED_SLOTS, |piece| dip(&levels_db[piece])));
    pieces.sort_by_key(|piece| piece.start);

    let is_near = |one: &Range<usize>, next: &Range<usize>| ((next.start - one.end) as i64) < PAUSE_SLOTS;
    let syllable = |(number, piece): (usize, &Range<usize>)| {
        let before = pieces[..number].last().filter(|before| is_near(before, piece));
        let after = pieces.get(number + 1).filter(|after| is_near(piece, after));
        let start = before.map_or(piece.start.saturating_sub(MARGIN_SLOTS), |before| before.end.midpoint(piece.start));
        let end = after.map_or(notes.len().min(piece.end + MARGIN_SLOTS), |after| piece.end.midpoint(after.start));
        Syllable::new(first + start as i64..first + end as i64, |slot| sounds[(slot - first) as usize])
    };
    pieces.iter().enumerate().map(syllable).collect()
}

/// The runs of `indices` that lie at most `step` apart, each cut where `cut` says, and at least `shortest` long.
fn pieces_of(
    indices: &[usize],
    step: usize,
    shortest: usize,
    cut: impl Fn(Range<usize>) -> Option<usize>,
) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    for run in indices.chunk_by(|one, next| next - one <= step) {
        let mut pending = Vec::from([Range { start: run[0], end: run[run.len() - 1] + 1 }]);
        while let Some(piece) = pending.pop() {
            match cut(piece.clone()) {
                Some(at) => pending.extend([piece.start + at..piece.end, piece.start..piece.start + at]),
                None if piece.len() >= shortest => pieces.push(piece),
                None => {}
            }
        }
    }
    pieces
}

/// The index at which the level lies deepest below the peaks on both sides, if that parts two syllables.
fn dip(levels_db: &[f32]) -> Option<usize> {
    let smooth = |at: usize| {
        let near = &levels_db[at.saturating_sub(1)..levels_db.len().min(at + 2)];
        near.iter().sum::<f32>() / near.len() as f32
    };
    let mut later: Vec<f32> = (0..levels_db.len()).map(smooth).collect();
    (1..later.len()).rev().for_each(|at| later[at - 1] = later[at - 1].max(later[at]));
    let mut earlier = f32::MIN;
    let depths = later.iter().enumerate().map(|(at, later)| {
        earlier = earlier.max(smooth(at));
        (at, earlier.min(*later) - smooth(at))
    });
    let inner =
        depths.filter(|&(at, depth)| depth >= DIP_DB && at >= SHORTEST_SLOTS && at + SHORTEST_SLOTS <= levels_db.len());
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
        find(0, &Vec::from_iter(times.map(|time| SlotSound::new(Some(note(time)), level(time), 80.0, 0)))).len()
    };
    assert_eq!(count(|time| 60.0 + 0.7 * (35.0 * time).sin(), |_| 0.1), 1);
    assert_eq!(count(|time| 50.0 + 8.0 * time, |_| 0.1), 1);
    assert_eq!(count(|time| 60.0 + (2.0 * time).floor() + 0.3 * (35.0 * time).sin(), |_| 0.1), 3);
    assert_eq!(count(|_| 60.0, |time| 0.1 - 0.04 * (std::f32::consts::TAU * 4.0 * time).cos()), 6);
}
