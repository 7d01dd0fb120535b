//! Spectral tables with a row for each pitch mark, and one every 10 ms where there are no marks.

use std::collections::VecDeque;
use std::f64::consts::TAU;
use std::io::{self, Write};
use std::path::Path;

use epiglot_editing::jobs::envelope::{BANDS, true_envelope};
use realfft::RealFftPlanner;

use super::prediction::{cepstrum, predict};
use crate::Error;
use crate::survey::{Excerpts, Survey};
use crate::writer::Outputs;

/// The time between rows in unvoiced sound, where it also stands in for the period.
const UNVOICED_SECONDS: f64 = 0.01;
/// The window's length: the shortest Hamming window that tells harmonics apart.
const WINDOW_PERIODS: f64 = 3.0;
/// The share of the previous sample that is subtracted before prediction, to level the voice's falling spectrum.
const PRE_EMPHASIS: f64 = 0.95;
/// The delta cepstrum is the slope of the line through the rows this near.
const DELTA_SECONDS: f64 = 0.025;
/// The default order has a pole for each kilohertz of the sample rate, for the formants, and this many for the tilt.
const EXTRA_POLES: usize = 2;
const HIGHEST_DEFAULT_ORDER: usize = 50;
const HIGHEST_ORDER: usize = 100;

/// The kinds of spectral table.
#[derive(Clone, Copy, PartialEq)]
pub enum Table {
    Prediction,
    Cepstrum,
    DeltaCepstrum,
    Envelope,
}

/// The time of one row, and the voice's period there.
#[derive(Clone, Copy)]
struct Frame {
    seconds: f64,
    period_seconds: Option<f64>,
}

type Row = (Frame, Vec<f64>);

impl Table {
    /// Reads `input` again, and writes this table to `path`.
    pub fn write(
        self,
        outputs: &mut Outputs,
        path: &Path,
        input: &Path,
        survey: &Survey,
        order: Option<usize>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<(), Error> {
        let rate = f64::from(survey.format.sample_rate);
        let order =
            order.unwrap_or(((rate / 1e3) as usize + EXTRA_POLES).min(HIGHEST_DEFAULT_ORDER)).clamp(1, HIGHEST_ORDER);
        let (mut excerpts, mut planner) = (Excerpts::open(input, survey.loudest_channel)?, RealFftPlanner::new());
        let rows = frames(survey).into_iter().map(|frame| {
            progress(frame.seconds / survey.seconds());
            let period = frame.period_seconds.unwrap_or(UNVOICED_SECONDS) * rate;
            let length = (WINDOW_PERIODS * period) as usize | 1;
            let samples = excerpts.around(frame.seconds, length).map_err(io::Error::other)?;
            let values = match self {
                Self::Prediction => predict(&emphasised(&samples), order),
                Self::Cepstrum | Self::DeltaCepstrum => cepstrum(&predict(&emphasised(&samples), order)),
                Self::Envelope => true_envelope(&mut planner, &levelled(&samples), period).map_err(io::Error::other)?,
            };
            Ok((frame, values))
        });
        outputs.write(path, |file| {
            writeln!(file, "time_s,f0_hz,{}", self.columns(order, rate).join(","))?;
            match self {
                Self::DeltaCepstrum => write_slopes(file, rows),
                _ => rows.into_iter().try_for_each(|row| self.write_row(file, &row?)),
            }
        })
    }

    fn columns(self, order: usize, rate: f64) -> Vec<String> {
        let name = |index: usize| match self {
            Self::Prediction if index == 0 => "gain".to_owned(),
            Self::Prediction => format!("a{index}"),
            Self::Cepstrum => format!("c{index}"),
            Self::DeltaCepstrum => format!("d{index}"),
            Self::Envelope => format!("db_{:.0}_hz", index as f64 * rate / 2.0 / BANDS as f64),
        };
        (0..=if self == Self::Envelope { BANDS } else { order }).map(name).collect()
    }

    fn write_row(self, file: &mut dyn Write, (frame, values): &Row) -> io::Result<()> {
        write!(file, "{:.6},{:.2}", frame.seconds, frame.period_seconds.map_or(0.0, f64::recip))?;
        let decimals = match self {
            Self::Prediction => 9,
            Self::Cepstrum => 5,
            Self::DeltaCepstrum => 3,
            Self::Envelope => 1,
        };
        values.iter().try_for_each(|value| write!(file, ",{value:.decimals$}"))?;
        writeln!(file)
    }
}

/// A frame at each pitch mark, and evenly spaced ones in the gaps.
fn frames(survey: &Survey) -> Vec<Frame> {
    let marks = survey.findings.epochs.iter().map(|mark| (mark.seconds, Some(mark.period_seconds)));
    let (mut frames, mut next) = (Vec::new(), 0.0);
    for (seconds, period_seconds) in marks.chain([(survey.seconds(), None)]) {
        // The gap between two marks of a low voice is not unvoiced.
        while next < seconds - period_seconds.unwrap_or(0.0) {
            frames.push(Frame { seconds: next, period_seconds: None });
            next += UNVOICED_SECONDS;
        }
        frames.extend(period_seconds.map(|_| Frame { seconds, period_seconds }));
        next = seconds + UNVOICED_SECONDS;
    }
    frames
}

fn hamming(length: usize) -> Vec<f64> {
    (0..length).map(|index| 0.54 - 0.46 * (TAU * (index as f64 + 0.5) / length as f64).cos()).collect()
}

/// `samples` pre-emphasised and windowed, and scaled so that their energy is the signal's mean power.
fn emphasised(samples: &[f64]) -> Vec<f64> {
    let window = hamming(samples.len() - 1);
    let scale = window.iter().map(|weight| weight * weight).sum::<f64>().sqrt().recip();
    samples
        .array_windows()
        .zip(window)
        .map(|([last, now], weight)| (now - PRE_EMPHASIS * last) * weight * scale)
        .collect()
}

/// `samples` windowed, and scaled so that a sinusoid's peak in the transform is its amplitude.
fn levelled(samples: &[f64]) -> Vec<f64> {
    let window = hamming(samples.len());
    let scale = 2.0 / window.iter().sum::<f64>();
    samples.iter().zip(window).map(|(sample, weight)| sample * weight * scale).collect()
}

/// Writes the delta cepstrum of `rows`. Each slope is a regression on time, as rows are unevenly spaced.
fn write_slopes(file: &mut dyn Write, rows: impl Iterator<Item = io::Result<Row>>) -> io::Result<()> {
    let (mut rows, mut recent, mut next) = (rows.fuse(), VecDeque::<Row>::new(), 0);
    loop {
        while recent.get(next).is_none_or(|row| recent[recent.len() - 1].0.seconds <= row.0.seconds + DELTA_SECONDS)
            && let Some(row) = rows.next()
        {
            recent.push_back(row?);
        }
        let Some((frame, values)) = recent.get(next) else { return Ok(()) };
        let near = recent.iter().filter(|row| (row.0.seconds - frame.seconds).abs() <= DELTA_SECONDS);
        let centre = near.clone().map(|row| row.0.seconds).sum::<f64>() / near.clone().count() as f64;
        let spread = near.clone().map(|row| (row.0.seconds - centre).powi(2)).sum::<f64>().max(f64::EPSILON);
        let slope = |column| near.clone().map(|row| (row.0.seconds - centre) * row.1[column] / spread).sum();
        Table::DeltaCepstrum.write_row(file, &(*frame, (0..values.len()).map(slope).collect()))?;
        let stale = recent.iter().take_while(|row| row.0.seconds < frame.seconds - DELTA_SECONDS).count();
        recent.drain(..stale);
        next = next + 1 - stale;
    }
}
