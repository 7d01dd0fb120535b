//! Takes out of a pitch track what no voice did: brief leaps, mostly of an octave, and specks of voicing.

use crate::statistics::median;

/// From one reading to the next, a voice moves less than this.
const LEAP_SEMITONES: f32 = 2.5;
/// A smooth piece of the track with fewer readings than this is a speck, wherever it lies.
const FEWEST_READINGS: usize = 3;
/// A piece shorter than this is a spike if it lies far from the voice around it. Longer would drop quick notes.
const SPIKE_READINGS: usize = 10;
/// How far a spike lies from the voice on each side of it.
const FAR_SEMITONES: f32 = 5.0;
/// How many readings on each side give the pitch of the voice around a piece.
const AROUND_READINGS: usize = 30;

/// Marks the spikes and specks in `notes` as unvoiced. The notes are MIDI note numbers, 10 ms apart.
pub fn remove(notes: &mut [Option<f32>]) {
    let tracked = notes.to_vec();
    let mut start = 0;
    let is_smooth =
        |one: &Option<f32>, next: &Option<f32>| one.zip(*next).is_some_and(|(a, b)| (a - b).abs() < LEAP_SEMITONES);
    for piece in tracked.chunk_by(is_smooth) {
        let end = start + piece.len();
        if piece[0].is_some() && piece.len() < SPIKE_READINGS {
            let before = &tracked[start.saturating_sub(AROUND_READINGS)..start];
            let after = &tracked[end..tracked.len().min(end + AROUND_READINGS)];
            let note = median(piece.iter().flatten().copied());
            let distances = [before, after].map(|side| Some((median(side.iter().flatten().copied())? - note?).abs()));
            let nearest = distances.into_iter().flatten().reduce(f32::min);
            if piece.len() < FEWEST_READINGS || nearest.is_some_and(|distance| distance > FAR_SEMITONES) {
                notes[start..end].fill(None);
            }
        }
        start = end;
    }
}

#[test]
fn a_brief_octave_goes_and_a_sung_leap_stays() {
    let track =
        |parts: &[(usize, f32)]| Vec::from_iter(parts.iter().flat_map(|&(count, note)| vec![Some(note); count]));
    let mut notes = track(&[(20, 50.0), (6, 62.0), (20, 50.0), (25, 62.0), (2, 40.0)]);
    remove(&mut notes);
    assert_eq!(notes.iter().flatten().copied().map(Some).collect::<Vec<_>>(), track(&[(40, 50.0), (25, 62.0)]));
}
