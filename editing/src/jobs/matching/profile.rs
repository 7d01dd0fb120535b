//! What is the same in a voice whatever it says: medians and means over its voiced sound.

use std::f64::consts::PI;

use epiglot_engine::internal::note_of;
use epiglot_engine::{Findings, PitchFrame};
use realfft::RealFftPlanner;

use crate::jobs::envelope::{BANDS, true_envelope};
use crate::progress::to_the_end;
use crate::recording::{Recording, level_db};

pub const RATE: u32 = 16_000;
/// Every so many frames give an envelope, from a window of so many periods.
const STEP_FRAMES: usize = 4;
const WINDOW_PERIODS: f64 = 4.0;
/// A frame this far under the loud ones is left out.
const FAINT_DB: f32 = 20.0;
/// A frame this many semitones under the usual pitch is fry.
const FRY_SEMITONES: f32 = 8.0;

#[derive(Clone)]
pub struct Profile {
    pub voiced_seconds: f64,
    /// The median MIDI note, and the semitones that hold the middle 80 % of the melody.
    pub note: f32,
    pub range: f32,
    pub formants: [f32; 3],
    /// Decibels, from 0 Hz to half the rate.
    envelope: Vec<f32>,
    /// The median decibels of the noise against the harmonics.
    pub noise_db: f32,
    /// The median share by which a period differs from the mean of its neighbours.
    pub jitter: f32,
    pub fry_share: f32,
}

/// Zero of no values.
fn quantile(values: impl IntoIterator<Item = f32>, share: f32) -> f32 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f32::total_cmp);
    values.get((share * values.len() as f32) as usize).copied().unwrap_or(0.0)
}

impl Profile {
    /// `recording` is mono, at [`RATE`].
    pub fn of(recording: &Recording) -> Self {
        let Findings { mut pitch, epochs, formants, .. } =
            to_the_end(|progress| recording.analyze_with_formants(progress));
        leave_out_faint(recording, &mut pitch);
        let notes: Vec<f32> = pitch.iter().filter_map(|frame| frame.hertz).map(note_of).collect();
        let note = quantile(notes.iter().copied(), 0.5);
        let melody = || notes.iter().copied().filter(|other| *other > note - FRY_SEMITONES);

        let (mut planner, mut envelope, mut noises) = (RealFftPlanner::new(), vec![0.0; BANDS + 1], Vec::new());
        for (samples, period) in pitch.iter().step_by(STEP_FRAMES).filter_map(|frame| periods_at(recording, frame)) {
            let taper = |index: usize| (PI * (index as f64 + 0.5) / samples.len() as f64).sin().powi(2);
            let windowed =
                Vec::from_iter(samples.iter().enumerate().map(|(at, sample)| f64::from(*sample) * taper(at)));
            if let Ok(levels) = true_envelope(&mut planner, &windowed, period) {
                envelope.iter_mut().zip(levels).for_each(|(sum, level)| *sum += level as f32);
                noises.push(noise_db(samples, period));
            }
        }
        envelope.iter_mut().for_each(|sum| *sum /= noises.len().max(1) as f32);

        let jitters = epochs.array_windows().filter_map(|marks: &[_; 4]| {
            let [before, period, after] = [0, 1, 2].map(|first| marks[first + 1].seconds - marks[first].seconds);
            let is_one_run = before.max(period).max(after) < 1.5 * marks[1].period_seconds;
            is_one_run.then(|| (0.5 * (before + after) / period - 1.0).abs() as f32)
        });
        Self {
            voiced_seconds: recording.seconds() * notes.len() as f64 / pitch.len().max(1) as f64,
            note,
            range: quantile(melody(), 0.9) - quantile(melody(), 0.1),
            formants: [0, 1, 2].map(|at| quantile(formants.iter().filter_map(|frame| Some(frame.hertz?[at])), 0.5)),
            envelope,
            noise_db: quantile(noises, 0.5),
            jitter: quantile(jitters, 0.5),
            fry_share: 1.0 - melody().count() as f32 / notes.len().max(1) as f32,
        }
    }

    /// The mean envelope's decibels.
    pub fn envelope_at(&self, hertz: f32) -> f32 {
        let place = (hertz / (0.5 * RATE as f32) * BANDS as f32).min(BANDS as f32 - 1.0);
        let [below, above] = [0, 1].map(|step| self.envelope[place as usize + step]);
        below + (above - below) * place.fract()
    }
}

/// Whether faint sound is found voiced is much a matter of chance.
fn leave_out_faint(recording: &Recording, pitch: &mut [PitchFrame]) {
    let level = |frame: &PitchFrame| Some(level_db(periods_at(recording, frame)?.0));
    let least = quantile(pitch.iter().filter_map(level), 0.9) - FAINT_DB;
    pitch
        .iter_mut()
        .filter(|frame| level(frame).is_none_or(|level| level < least))
        .for_each(|frame| frame.hertz = None);
}

/// The samples about a voiced frame, and their period.
fn periods_at<'a>(recording: &'a Recording, frame: &PitchFrame) -> Option<(&'a [f32], f64)> {
    let period = recording.rate() / f64::from(frame.hertz?);
    let length = (WINDOW_PERIODS * period) as usize;
    let start = recording.frames_in(frame.seconds).checked_sub(length / 2)?;
    Some((recording.samples.get(start..start + length)?, period))
}

fn noise_db(samples: &[f32], period: f64) -> f32 {
    let dot = |one: &[f32], other: &[f32]| one.iter().zip(other).map(|(one, other)| one * other).sum::<f32>();
    let likeness = |lag: usize| {
        let (early, late) = (&samples[..samples.len() - lag], &samples[lag..]);
        dot(early, late) / (dot(early, early) * dot(late, late)).sqrt().max(1e-20)
    };
    let best = (period as usize - 1..=period as usize + 2).map(likeness).fold(0.01, f32::max).min(0.999);
    10.0 * ((1.0 - best) / best).log10()
}
