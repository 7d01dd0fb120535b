//! A scale of any steps, as a Scala file gives them.

/// A scale must not repeat sooner than this, or there would be no notes to tell apart.
const SHORTEST_PERIOD_CENTS: f64 = 1.0;
/// Degrees nearer than this are one.
const SAME_SEMITONES: f32 = 1e-4;
/// No pitch may be farther from the root, either way.
const FARTHEST_CENTS: f64 = 1e6;
const OCTAVE_CENTS: f64 = 1200.0;

/// Pitches that make no scale.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ScalaError {
    /// More pitches than [`Scala::MOST_PITCHES`], with their count.
    #[error("{0} pitches are more than the {most} that a scale can have", most = Scala::MOST_PITCHES)]
    TooManyPitches(usize),
    /// A pitch that is too far from the root or no number, with its place, counted from 1.
    #[error("pitch {0} is not a number within a million cents")]
    OutOfRange(usize),
}

/// A scale that starts on Key, in the octave of middle C, and repeats at its last pitch.
#[derive(Clone, Debug, PartialEq)]
pub struct Scala {
    name: String,
    cents: Vec<f64>,
    /// Semitones above the root, ascending from 0 and below the period.
    pub(crate) degrees: Vec<f32>,
    /// The semitones after which the scale repeats.
    pub(crate) period: f32,
}

impl Scala {
    /// The most pitches that a scale can have: far more than any published scale has.
    pub const MOST_PITCHES: usize = 20_000;

    /// `cents` are the pitches without the root, in any order but for the last. If that is the root again, the scale
    /// repeats at its widest pitch, and with no pitches at the octave.
    pub fn new(name: String, cents: Vec<f64>) -> Result<Self, ScalaError> {
        if cents.len() > Self::MOST_PITCHES {
            return Err(ScalaError::TooManyPitches(cents.len()));
        }
        if let Some(index) = cents.iter().position(|cents| !(-FARTHEST_CENTS..=FARTHEST_CENTS).contains(cents)) {
            return Err(ScalaError::OutOfRange(index + 1));
        }
        let sizes = || cents.iter().map(|cents| cents.abs());
        let periods = [sizes().next_back(), sizes().reduce(f64::max)];
        let period =
            periods.into_iter().flatten().find(|period| *period >= SHORTEST_PERIOD_CENTS).unwrap_or(OCTAVE_CENTS);
        let mut degrees: Vec<f32> = cents.iter().map(|cents| (cents.rem_euclid(period) / 100.0) as f32).collect();
        let period = (period / 100.0) as f32;
        degrees.push(0.0);
        degrees.retain(|degree| *degree < period - SAME_SEMITONES);
        degrees.sort_by(f32::total_cmp);
        degrees.dedup_by(|later, earlier| *later - *earlier < SAME_SEMITONES);
        Ok(Self { name, cents, degrees, period })
    }

    /// The name that the scale's file gives it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The pitches in cents, as they were given.
    pub fn cents(&self) -> &[f64] {
        &self.cents
    }
}
