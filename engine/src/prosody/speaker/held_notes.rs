//! Tells held notes from the gliding pitch of speech.

/// The time constant of each of two smoothings in a row, which take out most of a vibrato.
const SMOOTHING_SECONDS: f32 = 0.045;
/// How far a held note may stray from its mean.
const STRAY_SEMITONES: f32 = 0.45;
/// A pitch that stays this long is a note. Few syllables of speech do.
const NOTE_SECONDS: f32 = 0.25;

#[derive(Clone, Copy, Default)]
pub struct HeldNotes {
    smoothed: Option<[f32; 2]>,
    /// The mean of the smoothed pitch, and the time, since that last strayed.
    mean: f32,
    steady_seconds: f32,
}

impl HeldNotes {
    /// Takes `seconds` of sound at this pitch, and gives the seconds that have newly proved to be a held note.
    pub fn next(&mut self, note: Option<f32>, seconds: f32) -> f32 {
        let Some(note) = note else {
            *self = Self::default();
            return 0.0;
        };
        let ([once, twice], pace) = (self.smoothed.unwrap_or([note; 2]), seconds / SMOOTHING_SECONDS);
        let (once, smoothed) = (once + pace * (note - once), twice + pace * (once - twice));
        let before = if (smoothed - self.mean).abs() < STRAY_SEMITONES { self.steady_seconds } else { 0.0 };
        (self.smoothed, self.steady_seconds) = (Some([once, smoothed]), before + seconds);
        self.mean += (smoothed - self.mean) * seconds / self.steady_seconds;
        let proved = |steady_seconds: f32| if steady_seconds < NOTE_SECONDS { 0.0 } else { steady_seconds };
        proved(self.steady_seconds) - proved(before)
    }
}
