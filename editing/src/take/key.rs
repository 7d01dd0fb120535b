//! The key and the tuning of a melody, from the notes that it holds.
//!
//! The tuning is where those notes gather between two semitones. The key is the one whose profile of degrees, after
//! Krumhansl and Kessler, best fits the time spent on each note, among those whose scale leaves least of it out.

use std::f32::consts::TAU;
use std::fmt;

use epiglot_engine::internal::{NOTE_NAMES, note_of};
use epiglot_engine::{Key, NotesFrom, Parameter, Scale, Settings};

/// How well each semitone above the tonic fits a major key, as Krumhansl and Kessler's listeners rated it.
const MAJOR_PROFILE: [f32; 12] = [6.35, 2.23, 3.48, 2.33, 4.38, 4.09, 2.52, 5.19, 2.39, 3.66, 2.29, 2.88];
/// How well each semitone above the tonic fits a minor key.
const MINOR_PROFILE: [f32; 12] = [6.33, 2.68, 3.52, 5.38, 2.60, 3.53, 2.54, 4.75, 3.98, 2.69, 3.34, 3.17];
/// The scales that are tried, each with its profile and its notes in semitones above the tonic.
const SCALES: [(Scale, [f32; 12], [usize; 7]); 3] = [
    (Scale::Major, MAJOR_PROFILE, [0, 2, 4, 5, 7, 9, 11]),
    (Scale::Minor, MINOR_PROFILE, [0, 2, 3, 5, 7, 8, 10]),
    (Scale::HarmonicMinor, MINOR_PROFILE, [0, 2, 3, 5, 7, 8, 11]),
];
/// The time over which the pitch is averaged: one cycle of vibrato.
const MEAN_SECONDS: f64 = 0.18;
/// A note is held while its averaged pitch moves more slowly than this.
const MOST_HELD_SEMITONES_A_SECOND: f32 = 3.5;
/// Pitches that lie this far apart in time belong to different runs of voice.
const RUN_GAP_SECONDS: f64 = 0.05;
/// With less time in held notes than this, the key is unsure.
const ENOUGH_SECONDS: f32 = 2.0;
/// With less time in held notes than this, there is no guess.
const LEAST_SECONDS: f32 = 0.1 * ENOUGH_SECONDS;
/// How closely the notes must gather about the tuning, from 0 to 1. Speech and many traditions' scales do not.
const LEAST_CONCENTRATION: f32 = 0.45;
/// The share of the time that may lie outside the scale.
const MOST_OUTSIDE_SHARE: f32 = 0.12;
/// A scale of other notes must leave out this much more of the time than the best, or the melody fits both.
const CLEAR_LEAD_SHARE: f32 = 0.025;
/// What leaving out all of the time would cost, against a perfect fit of the profile.
const OUTSIDE_COST: f32 = 5.0;

/// The likeliest key of a melody. It displays as "F# minor, A4 = 441 Hz".
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct KeyGuess {
    /// The tonic.
    pub key: Key,
    /// Major, minor or harmonic minor.
    pub scale: Scale,
    /// The pitch of A4, within a quarter tone of 440 Hz.
    pub tuning_hertz: f32,
    /// Why the guess is unsure, if it is. The words are for display, and may change.
    pub doubt: Option<String>,
}

/// A key that is tried. Notes are counted in semitones above C.
struct Candidate {
    tonic: usize,
    scale: Scale,
    /// Whether each note is in the scale.
    allowed: [bool; 12],
    /// The share of the time that is spent on notes outside the scale.
    outside: f32,
    /// The correlation with the scale's profile, less the cost of the time outside.
    score: f32,
}

impl KeyGuess {
    /// Guesses from pairs of seconds and hertz, at even steps of time. Gives `None` if next to no note is held.
    pub fn of(pitch: impl IntoIterator<Item = (f64, Option<f32>)>) -> Option<Self> {
        let held = held_notes(&pitch.into_iter().collect::<Vec<_>>());
        let seconds: f32 = held.iter().map(|(_, seconds)| seconds).sum();
        if seconds < LEAST_SECONDS {
            return None;
        }
        // The tuning is the circular mean of the notes' fractions, on a circle of one semitone.
        let mean = |wave: fn(f32) -> f32| {
            held.iter().map(|(note, time)| wave(TAU * note.fract()) * time / seconds).sum::<f32>()
        };
        let (sine, cosine) = (mean(f32::sin), mean(f32::cos));
        let is_gathered = sine.hypot(cosine) >= LEAST_CONCENTRATION;
        let offset = if is_gathered { sine.atan2(cosine) / TAU } else { 0.0 };
        let mut shares = [0.0; 12];
        held.iter()
            .for_each(|(note, time)| shares[(note - offset).round().rem_euclid(12.0) as usize % 12] += time / seconds);

        let mut candidates: Vec<_> =
            (0..12).flat_map(|tonic| SCALES.map(|scale| Candidate::new(tonic, scale, &shares))).collect();
        candidates.sort_by(|one, other| other.score.total_cmp(&one.score));
        let best = &candidates[0];
        let rival = candidates
            .iter()
            .find(|other| other.allowed != best.allowed && other.outside < best.outside + CLEAR_LEAD_SHARE);
        let doubt = if seconds < ENOUGH_SECONDS {
            Some("too few notes are held".to_owned())
        } else if !is_gathered {
            Some("the notes lie between the piano's".to_owned())
        } else if best.outside > MOST_OUTSIDE_SHARE {
            Some("many notes lie outside it".to_owned())
        } else {
            rival.map(|rival| format!("{} fits too", name(rival.tonic, rival.scale)))
        };
        let mut settings = Settings::default();
        Parameter::find("key")?.set(&mut settings, best.tonic as f32);
        Some(Self {
            key: settings.key,
            scale: best.scale,
            tuning_hertz: (440.0 * (offset / 12.0).exp2()).round(),
            doubt,
        })
    }

    /// Sets Key, Scale and Tuning, and takes the notes from them.
    pub fn apply(&self, settings: &mut Settings) {
        settings.key = self.key;
        settings.scale = self.scale;
        settings.tuning = self.tuning_hertz;
        settings.notes_from = NotesFrom::Scale;
    }
}

impl fmt::Display for KeyGuess {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}, A4 = {} Hz", name(self.key as usize, self.scale), self.tuning_hertz)
    }
}

fn name(tonic: usize, scale: Scale) -> String {
    let scale = match scale {
        Scale::Major => "major",
        Scale::Minor => "minor",
        _ => "harmonic minor",
    };
    format!("{} {scale}", NOTE_NAMES[tonic])
}

impl Candidate {
    fn new(tonic: usize, (scale, profile, steps): (Scale, [f32; 12], [usize; 7]), shares: &[f32; 12]) -> Self {
        let degree = |note: usize| (note + 12 - tonic) % 12;
        let allowed: [bool; 12] = std::array::from_fn(|note| steps.contains(&degree(note)));
        let outside = (0..12).filter(|note| !allowed[*note]).map(|note| shares[note]).sum();
        let centred = |values: [f32; 12]| {
            let values = values.map(|value| value - values.iter().sum::<f32>() / 12.0);
            values.map(|value| value / (values.iter().map(|value| value * value).sum::<f32>() + 1e-12).sqrt())
        };
        let (profile, shares) = (centred(profile), centred(*shares));
        let correlation: f32 = (0..12).map(|note| shares[note] * profile[degree(note)]).sum();
        Self { tonic, scale, allowed, outside, score: correlation - OUTSIDE_COST * outside }
    }
}

/// The pitch wherever it is held, as MIDI note numbers, each with the seconds that it stands for.
fn held_notes(pitch: &[(f64, Option<f32>)]) -> Vec<(f32, f32)> {
    let mut held = Vec::new();
    for run in pitch
        .chunk_by(|one, next| one.1.is_some() && next.1.is_some() && (0.0..RUN_GAP_SECONDS).contains(&(next.0 - one.0)))
    {
        let notes: Vec<f32> =
            run.iter().filter_map(|(_, hertz)| hertz.filter(|hertz| *hertz > 0.0).map(note_of)).collect();
        let step = (run[run.len() - 1].0 - run[0].0) / (run.len() as f64 - 1.0);
        if step.is_nan() || step <= 0.0 {
            continue;
        }
        let count = ((MEAN_SECONDS / step) as usize).max(2);
        let means: Vec<f32> = notes.windows(count).map(|notes| notes.iter().sum::<f32>() / count as f32).collect();
        for near in means.windows(count / 4 + 2) {
            let speed = (near[near.len() - 1] - near[0]) / ((near.len() - 1) as f64 * step) as f32;
            held.extend((speed.abs() < MOST_HELD_SEMITONES_A_SECOND).then_some((near[near.len() / 2], step as f32)));
        }
    }
    held
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each of `keys` for half a second, with a vibrato.
    fn guess(keys: &[f32], tuning_hertz: f32) -> Option<KeyGuess> {
        KeyGuess::of((0..keys.len() * 50).map(|step| {
            let note = keys[step / 50] + 0.6 * (TAU * 0.056 * step as f32).sin();
            (step as f64 / 100.0, Some(tuning_hertz * ((note - 69.0) / 12.0).exp2()))
        }))
    }

    #[test]
    fn a_tune_gives_its_key_and_tuning_in_every_key() {
        let major = [0, 0, 4, 7, 9, 7, 5, 4, 2, -1, 0, 2, 4, 7, 0, 0];
        let minor = [0, 0, 3, 7, 8, 7, 5, 3, 2, -2, 0, 2, 3, 7, 0, 0];
        for (tonic, name) in (0..).zip(NOTE_NAMES) {
            for (tune, scale, tuning) in [(major, "major", 432.0), (minor, "minor", 446.0)] {
                let found = guess(&tune.map(|step| (55 + 5 + tonic + step) as f32), tuning).unwrap();
                assert_eq!((found.to_string(), found.doubt), (format!("{name} {scale}, A4 = {tuning} Hz"), None));
            }
        }
    }

    #[test]
    fn too_little_to_go_on_is_said() {
        let doubt = |keys: &[f32]| guess(keys, 440.0).unwrap().doubt.unwrap();
        assert!(doubt(&[60.0, 62.0]).contains("too few"));
        assert!(doubt(&[60.0, 64.0, 67.0].repeat(5)).contains("fits too"));
        assert!(doubt(&[60.0, 61.5, 63.25, 64.75].repeat(4)).contains("between"));
        assert!(doubt(&(48..72_u8).map(f32::from).collect::<Vec<_>>()).contains("outside"));
        assert_eq!(guess(&[], 440.0), None);
    }
}
