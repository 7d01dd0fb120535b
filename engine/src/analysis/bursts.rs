//! Finds bursts: sudden rises of the upper frequencies, such as the release of a stop. Each is known within a tick.
//!
//! A burst starts in a tick whose second difference has far more energy than that of every tick in the period before. A
//! vowel's first glottal pulse does that too, so [`Bursts::has_stop`] also asks whether the rise comes again.

use std::ops::Range;

use super::bands::Band;
use super::frames::Frames;
use crate::Setup;
use crate::dsp::journal::Journal;
use crate::dsp::vector::{TINY, energy};

/// How long the sharp part of a burst lasts.
pub const CORE_SECONDS: f64 = 0.004;
/// A tick that is +7 dB over each of the earlier ticks starts a burst. Less finds bursts in noise.
const RISE_POWER_RATIO: f32 = 5.0;
/// How many ticks a burst may take to rise, and how many it lasts.
const CORE_TICKS: i64 = 4;
/// How many ticks a burst is compared with: a whole period of the lowest voice, so that a glottal pulse is no burst.
const EARLIER_TICKS: i64 = 28;
/// Sound below −45 dB from the voice's peaks holds no burst.
const FAINTEST_POWER_RATIO: f32 = 3e-5;
/// A burst that comes again a period later, at this share of its power, is the first pulse of a vowel.
const REPEATED_POWER_RATIO: f32 = 0.4;
/// The period at which a burst may repeat is read this many frames after its start.
const PERIOD_DELAY_HOPS: f64 = 2.0;

pub struct Bursts {
    /// For each tick, the power of the signal's second difference.
    sharpness: Journal<f32>,
    /// The ticks in which bursts start.
    starts: Journal<i64>,
    /// A tick's length in input samples.
    tick: f64,
}

impl Bursts {
    pub fn new(setup: &Setup, kept_seconds: f64) -> Self {
        let ticks = (kept_seconds / setup.tick_seconds()) as usize;
        let starts = Journal::new(ticks / CORE_TICKS as usize);
        Self { sharpness: Journal::new(ticks), starts, tick: setup.tick_samples() as f64 }
    }

    pub fn reset(&mut self) {
        self.sharpness.reset();
        self.starts.reset();
    }

    /// Takes in the newest tick of `band`, where the voice's peaks have the power `peak`.
    pub fn process(&mut self, band: &Band, peak: f32) {
        let (now, length) = (self.sharpness.end(), (self.tick as usize).div_ceil(band.step));
        let samples = band.signal.span_or_newest(i64::MAX, length + 2);
        let sharpness: f32 = samples.array_windows().map(|[one, two, three]| (one - 2.0 * two + three).powi(2)).sum();
        self.sharpness.push(sharpness);
        let settled = now - CORE_TICKS + 1;
        let stands_out = |tick: i64| sharpness > RISE_POWER_RATIO * self.sharpness.get(tick).unwrap_or(&TINY);
        if self.starts.newest().is_none_or(|&start| start < settled)
            && (settled - EARLIER_TICKS..settled).rev().all(stands_out)
            && energy(samples) > FAINTEST_POWER_RATIO * peak * length as f32
        {
            self.starts.push(now);
        }
    }

    /// The starts of the bursts within `positions`, in order.
    pub fn within(&self, positions: Range<f64>) -> impl DoubleEndedIterator<Item = f64> {
        let [first, end] = [positions.start, positions.end]
            .map(|position| self.starts.partition_point(|&start| self.position_of(start) < position));
        (first..end).filter_map(|number| self.starts.get(number)).map(|&start| self.position_of(start))
    }

    /// Whether a burst within `positions` is a stop's and no glottal pulse, as far as is known.
    pub fn has_stop(&self, positions: Range<f64>, frames: &Frames) -> bool {
        let peak_from = |position: f64| {
            let first = (position / self.tick) as i64;
            (first..=first + CORE_TICKS)
                .filter_map(|tick| self.sharpness.get(tick))
                .fold(0.0, |most, &one| one.max(most))
        };
        self.within(positions).any(|start| {
            let period = f64::from(frames.at(start + PERIOD_DELAY_HOPS * frames.hop).period);
            period == 0.0
                || peak_from(start + period.max(CORE_TICKS as f64 * self.tick))
                    < REPEATED_POWER_RATIO * peak_from(start)
        })
    }

    /// The input position of a burst that was found in `tick`. The band's filter is late by about half a tick.
    fn position_of(&self, tick: i64) -> f64 {
        (tick as f64 - 0.5) * self.tick
    }
}
