//! The donor's melody on the input's time, moved to where the input's voice can take it.

use std::f32::consts::LN_2;

use epiglot_engine::PitchFrame;

use crate::jobs::align::TimeMap;
use crate::statistics::median;

/// A shorter run of voiced frames is more often a tracking error than a syllable.
const LEAST_RUN_FRAMES: usize = 5;
/// How far a melody is narrowed or widened at most, so that a monotonous input still gets one.
const MOST_RANGE_RATIO: f32 = 1.5;
/// A melody's spread is measured from this percentile of its pitch.
const LOW_PERCENTILE: usize = 15;
/// A melody's spread is measured up to this percentile of its pitch.
const HIGH_PERCENTILE: usize = 85;
/// The least spread in log pitch, which keeps the ratio of two spreads finite.
const LEAST_SPREAD: f32 = 1e-3;
/// Two voices sing one tune if they mostly lie within this of each other, or of an octave apart.
const SAME_TUNE_SEMITONES: f32 = 1.0;
/// A semitone in natural-log pitch.
pub const SEMITONE: f32 = LN_2 / 12.0;

/// Seconds and natural-log pitch, in order of time, wherever a voice has a pitch.
pub type Contour = Vec<(f64, f32)>;

/// Where the donor's melody is put.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Register {
    /// In the input's range.
    Own,
    /// At the donor's pitch, this many octaves up.
    Donor(i8),
}

/// The pitch of both voices, on the input's time.
#[derive(Default)]
pub struct Melodies {
    /// The input's pitch.
    pub own: Contour,
    /// The donor's pitch.
    pub donor: Contour,
}

impl Melodies {
    /// The melodies in the frames of the input and of the donor.
    pub fn new(pitches: &[Vec<PitchFrame>; 2], map: &TimeMap) -> Self {
        let [own, mut donor] = pitches.each_ref().map(|frames| log_pitch(frames));
        donor.iter_mut().for_each(|(seconds, _)| *seconds = map.input_seconds(*seconds));
        Self { own, donor }
    }

    /// The donor's own notes for a voice that sings its tune, so that a double stays in tune. Otherwise the input's range.
    pub fn fitting_register(&self) -> Register {
        let gaps = Vec::from_iter(self.donor.iter().filter_map(|&(at, pitch)| Some(pitch_at(&self.own, at)? - pitch)));
        let octaves = median(gaps.iter().copied()).map_or(0.0, |gap| (gap / LN_2).round());
        let miss = median(gaps.iter().map(|gap| (gap - octaves * LN_2).abs()));
        let is_same_tune = miss.is_some_and(|miss| miss < SAME_TUNE_SEMITONES * SEMITONE);
        if is_same_tune { Register::Donor(octaves as i8) } else { Register::Own }
    }

    /// The melody that goes this `share` of the way from the input's to the donor's. It is empty if either voice has no
    /// pitch.
    pub fn taken(&self, register: Register, share: f32) -> Contour {
        let (Some(own_range), Some(range)) = (PitchRange::of(&self.own), PitchRange::of(&self.donor)) else {
            return Vec::new();
        };
        let target = match register {
            Register::Own => own_range,
            Register::Donor(octaves) => PitchRange { centre: range.centre + f32::from(octaves) * LN_2, ..range },
        };
        let scale = (target.spread / range.spread).clamp(MOST_RANGE_RATIO.recip(), MOST_RANGE_RATIO);
        let moved = |&(seconds, pitch): &(f64, f32)| (seconds, target.centre + scale * (pitch - range.centre));
        let whole = Vec::from_iter(self.donor.iter().map(moved));
        if share >= 1.0 {
            return whole;
        }
        let partly = |&(seconds, own): &(f64, f32)| Some((seconds, own + share * (pitch_at(&whole, seconds)? - own)));
        self.own.iter().filter_map(partly).collect()
    }
}

/// The pitch of `contour` at these `seconds`: straight across its gaps, and level beyond its ends.
pub fn pitch_at(contour: &[(f64, f32)], seconds: f64) -> Option<f32> {
    let next = contour.partition_point(|(at, _)| *at <= seconds);
    match (contour.get(next.wrapping_sub(1)), contour.get(next)) {
        (Some((start, from)), Some((end, to))) => Some(from + (to - from) * ((seconds - start) / (end - start)) as f32),
        (one, other) => one.or(other).map(|(_, pitch)| *pitch),
    }
}

fn log_pitch(frames: &[PitchFrame]) -> Contour {
    let runs = frames.split(|frame| frame.hertz.is_none()).filter(|run| run.len() >= LEAST_RUN_FRAMES);
    runs.flatten().filter_map(|frame| Some((frame.seconds, frame.hertz?.ln()))).collect()
}

/// A voice's log pitch, by quantiles, which creak and octave errors hardly move.
#[derive(Clone, Copy)]
struct PitchRange {
    centre: f32,
    spread: f32,
}

impl PitchRange {
    fn of(contour: &[(f64, f32)]) -> Option<Self> {
        let mut sorted: Vec<f32> = contour.iter().map(|point| point.1).collect();
        sorted.sort_by(f32::total_cmp);
        let percentile = |percent: usize| sorted.get(sorted.len() * percent / 100);
        let spread = (percentile(HIGH_PERCENTILE)? - percentile(LOW_PERCENTILE)?).max(LEAST_SPREAD);
        Some(Self { centre: *percentile(50)?, spread })
    }
}
