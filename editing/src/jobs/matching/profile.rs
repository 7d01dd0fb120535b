//! What is the same in a voice whatever it says: medians and means over its voiced sound.

use std::f64::consts::PI;

use epiglot_engine::internal::note_of;
use epiglot_engine::{Findings, PitchFrame};
use realfft::RealFftPlanner;

use crate::jobs::envelope::{BANDS, true_envelope};
use crate::progress::to_the_end;
use crate::recording::{Recording, level_db};

/// The sample rate at which voices are compared.
pub const RATE_HZ: u32 = 16_000;
/// One pitch frame in this many gives an envelope and a measure of noise.
const STEP_FRAMES: usize = 4;
/// The length of the window about a frame.
const WINDOW_PERIODS: f64 = 4.0;
/// A frame this far under the loud ones is left out.
const FAINT_DB: f32 = 20.0;
/// A frame this many semitones under the usual pitch is fry.
const FRY_SEMITONES: f32 = 8.0;
/// The quantile of the frames' levels that stands for the loud ones.
const LOUD_QUANTILE: f32 = 0.9;
/// The melody's range is measured between these quantiles of its notes.
const LOW_NOTE_QUANTILE: f32 = 0.1;
const HIGH_NOTE_QUANTILE: f32 = 0.9;
/// Pitch marks that lie this far apart belong to different runs of voice.
const RUN_GAP_PERIODS: f64 = 1.5;
/// The correlation of neighbouring periods is held within these, which keeps the noise between +20 and −30 dB.
const LEAST_CORRELATION: f32 = 0.01;
const MOST_CORRELATION: f32 = 0.999;

/// The measures by which two voices are compared.
#[derive(Clone)]
pub struct Profile {
    /// How much voice the measures come from.
    pub voiced_seconds: f64,
    /// The semitones that hold the middle 80 % of the melody, without fry.
    pub range: f32,
    /// The median hertz of each of the first three formants.
    pub formants: [f32; 3],
    /// The mean spectral envelope in decibels, from 0 Hz to half the rate.
    envelope: Vec<f32>,
    /// The median decibels of the noise against the harmonics.
    pub noise_db: f32,
    /// The median share by which a period differs from the mean of its neighbours.
    pub jitter: f32,
    /// The share of the voiced frames that are fry.
    pub fry_share: f32,
}

/// The value below which this `share` of the `values` lie, or zero if there are none.
pub fn quantile(values: impl IntoIterator<Item = f32>, share: f32) -> f32 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f32::total_cmp);
    values.get((share * values.len() as f32) as usize).copied().unwrap_or(0.0)
}

impl Profile {
    /// Measures a `recording` that is mono, at [`RATE_HZ`].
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
            let is_one_run = before.max(period).max(after) < RUN_GAP_PERIODS * marks[1].period_seconds;
            is_one_run.then(|| (0.5 * (before + after) / period - 1.0).abs() as f32)
        });
        Self {
            voiced_seconds: recording.seconds() * notes.len() as f64 / pitch.len().max(1) as f64,
            range: quantile(melody(), HIGH_NOTE_QUANTILE) - quantile(melody(), LOW_NOTE_QUANTILE),
            formants: [0, 1, 2].map(|at| quantile(formants.iter().filter_map(|frame| Some(frame.hertz?[at])), 0.5)),
            envelope,
            noise_db: quantile(noises, 0.5),
            jitter: quantile(jitters, 0.5),
            fry_share: 1.0 - melody().count() as f32 / notes.len().max(1) as f32,
        }
    }

    /// The mean envelope's decibels at this frequency.
    pub fn envelope_at(&self, hertz: f32) -> f32 {
        let place = (hertz / (0.5 * RATE_HZ as f32) * BANDS as f32).min(BANDS as f32 - 1.0);
        let [below, above] = [0, 1].map(|step| self.envelope[place as usize + step]);
        below + (above - below) * place.fract()
    }
}

/// Marks faint frames as unvoiced, since whether the tracker finds a pitch in them is much a matter of chance.
fn leave_out_faint(recording: &Recording, pitch: &mut [PitchFrame]) {
    let level = |frame: &PitchFrame| Some(level_db(periods_at(recording, frame)?.0));
    let least = quantile(pitch.iter().filter_map(level), LOUD_QUANTILE) - FAINT_DB;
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

/// The noise's power against the harmonics', from how well `samples` correlate with themselves a period later.
fn noise_db(samples: &[f32], period: f64) -> f32 {
    let dot = |one: &[f32], other: &[f32]| one.iter().zip(other).map(|(one, other)| one * other).sum::<f32>();
    let correlation = |lag: usize| {
        let (early, late) = (&samples[..samples.len() - lag], &samples[lag..]);
        dot(early, late) / (dot(early, early) * dot(late, late)).sqrt().max(1e-20)
    };
    let best = (period as usize - 1..=period as usize + 2)
        .map(correlation)
        .fold(LEAST_CORRELATION, f32::max)
        .min(MOST_CORRELATION);
    10.0 * ((1.0 - best) / best).log10()
}
