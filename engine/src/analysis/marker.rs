//! Puts one mark on each pitch period. A run of marks grows both ways from a seed on a glottal closure.
//!
//! Each mark follows from its neighbour by waveform similarity, which is smooth but drifts, and is steered gently
//! toward the closure, which is true but jitters. Marks are placed as late as the synthesis can bear, when the pitch is
//! surest.
//!
//! For files the seed may lie far into the voicing, and the way back from it ends at a sudden rise of the level. The
//! voicing before that rise then gets a run of its own, first.

use super::bands::Band;
use super::bursts::CORE_SECONDS;
use super::closure::ClosureFinder;
use super::epochs::{Epoch, Epochs};
use super::frames::Frames;
use super::range::{HIGHEST_HZ, longest_period};
use super::similarity::Matcher;
use super::steering::{Steering, Step};
use super::voicing::{Ending, Heard, NextPeriod};
use crate::dsp::vector::energy;
use crate::{Latency, Setup};

/// For files, the seed is the steadiest frame of a run's first so many seconds.
const SEED_SECONDS: f64 = 1.0;
/// For files, frames this much older than the input are settled.
const SETTLED_SECONDS: f64 = 0.6;
/// How long before the synthesis needs a mark it is placed.
const SPARE_SECONDS: f64 = 0.007;
/// A run does not reach back into a period with less of the next one's energy than this, or it would sound early.
const FAINTEST_BEFORE: f32 = 0.02;
/// More voicing than this before a run's first period gets a run of its own. Less is the tracker's blur of the onset.
const UNMARKED_SECONDS: f64 = 0.02;
/// A period with this many times the energy of the last is an onset.
const ONSET_SWELL: f32 = 2.0;
/// A period's energy is taken up to this share of it after its mark, which has been heard at any latency.
const PULSE_PERIODS: f64 = 0.3;
/// A run is started this long before its first voiced frame is due.
const SEED_LEAD_PERIODS: f64 = 1.5;
/// A run keeps this clear of the last mark of the one before.
const RUN_GAP_PERIODS: f64 = 0.7;
/// A run's seed lies this far into it, past the weak first pulse.
const SEED_PERIODS: f64 = 1.1;
/// Farther than this from a mark, a burst is too faint in its window to be heard.
const BURST_PERIODS: f64 = 0.7;
/// A stop among this many first marks of a run comes before the voice.
const OPENING_MARKS: usize = 2;

/// The growing end of a run.
#[derive(Clone, Copy, Default)]
struct Tip {
    epoch: Epoch,
    steering: Steering,
    ending: Ending,
    /// The position before which it must end, because the next run starts there.
    barrier: Option<f64>,
}

impl Tip {
    fn is_before_barrier(&self) -> bool {
        self.barrier.is_none_or(|barrier| self.epoch.position < barrier)
    }
}

pub struct Marker {
    rate: f64,
    matcher: Matcher,
    closures: ClosureFinder,
    /// How long after its position a mark is due, were its period zero.
    patience: f64,
    /// How far back from the newest input a run may start.
    memory: f64,
    /// How much of a run is awaited before it is seeded.
    seed_span: f64,
    longest_period: f64,
    burst_length: f64,
    tip: Option<Tip>,
    /// The position before which the next run may not start.
    free_from: f64,
    earlier: Vec<Epoch>,
}

impl Marker {
    pub fn new(setup: &Setup, band: &Band) -> Self {
        let look_ahead = setup.look_ahead_samples() as f64;
        let seed_span = if setup.latency == Latency::Offline { SEED_SECONDS * setup.rate } else { 0.0 };
        let memory = look_ahead.max(0.04 * setup.rate);
        Self {
            rate: setup.rate,
            matcher: Matcher::new(band),
            closures: ClosureFinder::new(band),
            patience: 0.0,
            memory,
            seed_span,
            longest_period: longest_period(setup.rate) as f64,
            burst_length: CORE_SECONDS * setup.rate,
            tip: None,
            free_from: 0.0,
            earlier: Vec::with_capacity((2.0 * HIGHEST_HZ * memory / setup.rate) as usize),
        }
    }

    pub fn reset(&mut self, setup: &Setup, band: &Band) {
        self.patience = match setup.latency {
            Latency::Offline => SETTLED_SECONDS * setup.rate,
            Latency::Studio => setup.look_ahead_samples() as f64 - SPARE_SECONDS * setup.rate,
            Latency::Live | Latency::Instant => 0.0,
        };
        self.matcher.reset(setup, band);
        self.closures.reset();
        self.tip = None;
        self.free_from = 0.0;
    }

    pub fn process(&mut self, heard: &Heard, epochs: &mut Epochs) {
        let now = heard.band.heard();
        if self.tip.is_none() {
            self.tip = self.seed(heard, epochs, now);
        }
        while let Some(tip) = self.tip {
            if let Some(burst) = heard.release_after(&tip.epoch) {
                return self.end_run(epochs, burst - 0.5 * f64::from(tip.epoch.period));
            }
            let period = self.expected_period(heard, &tip, 1.0).unwrap_or(tip.epoch.period.into());
            let wait = self.matcher.reach(heard.band, period).max(self.patience - period);
            if tip.epoch.position + wait > now {
                break;
            }
            self.tip = self.grow(heard, tip, 1.0).filter(Tip::is_before_barrier);
            match self.tip {
                Some(grown) => epochs.journal.push(grown.epoch),
                None => self.end_run(epochs, 0.0),
            }
        }
    }

    /// Ends the run at its newest mark. The next one keeps clear of that mark, and starts after position `free_from`.
    fn end_run(&mut self, epochs: &mut Epochs, free_from: f64) {
        self.tip = None;
        if let Some(newest) = epochs.journal.get_mut(epochs.journal.end() - 1) {
            newest.last = true;
            self.free_from = free_from.max(newest.position + RUN_GAP_PERIODS * f64::from(newest.period));
        }
    }

    /// Starts a run if one is due, with the marks up to its seed.
    fn seed(&mut self, heard: &Heard, epochs: &mut Epochs, now: f64) -> Option<Tip> {
        let (Heard { band, frames, .. }, free_from) = (*heard, self.free_from);
        let earliest = free_from.max(now - self.memory);
        let due = frames.number_at(now - self.patience - self.seed_span);
        let mut barrier = None;
        let (seed, first) = loop {
            let (around, period) = if self.seed_span == 0.0 {
                first_likely_place(heard, due, now)?
            } else {
                steadiest_place(frames, due, free_from, barrier.unwrap_or(now - self.patience))?
            };
            let around = around.min(now - self.matcher.reach(band, period) + 0.5 * period);
            if around - 0.5 * period < earliest {
                return None;
            }
            let position = around + self.closures.find(band, around, period).offset;
            let is_in_hiss = epochs.journal.newest().is_some_and(|last| heard.is_hiss_after(last, position, period));
            if self.seed_span == 0.0 && (is_in_hiss || self.hears_stop(heard, position, period)) {
                return None;
            }
            let seed = Epoch { position, period: period as f32, ..Epoch::default() };
            let first = self.grow_back(heard, seed, earliest);
            let start = first.position - f64::from(first.period);
            if self.seed_span == 0.0 || start - earliest.max(frames.position_of(due)) < UNMARKED_SECONDS * self.rate {
                break (seed, first);
            }
            barrier = Some(start.min(around - frames.hop));
        };
        // A stop that opens the run is left to the tape.
        let opening = self.earlier.iter().rev().take(OPENING_MARKS).rposition(|epoch| epoch.stop);
        self.earlier.truncate(self.earlier.len() - opening.map_or(0, |last| last + 1));
        if opening.is_none() && (!first.stop || self.earlier.is_empty()) {
            epochs.journal.push(first);
        }
        self.earlier.iter().rev().for_each(|&epoch| epochs.journal.push(epoch));
        Some(Tip { epoch: *self.earlier.first().unwrap_or(&seed), barrier, ..Tip::default() })
    }

    /// Gives a run's first mark, which lies after `earliest`, and leaves the others up to `seed` in `earlier`.
    fn grow_back(&mut self, heard: &Heard, seed: Epoch, earliest: f64) -> Epoch {
        self.earlier.clear();
        let mut tip = Tip { epoch: seed, ..Tip::default() };
        while self.earlier.len() < self.earlier.capacity()
            && let Some(grown) = self.grow(heard, tip, -1.0).filter(|grown| grown.epoch.position > earliest)
        {
            // Growing backward measures the period that ends at the later mark.
            self.earlier.push(Epoch { period: grown.epoch.period, ..tip.epoch });
            tip = grown;
        }
        tip.epoch
    }

    /// The tracker's period for the next step in `direction`, unless it is unvoiced there.
    fn expected_period(&self, heard: &Heard, tip: &Tip, direction: f64) -> Option<f64> {
        let frame = heard.frames.at(tip.epoch.position + direction * 0.5 * f64::from(tip.epoch.period));
        frame.is_voiced().then(|| f64::from(heard.period_after(tip.epoch.period, frame)).min(self.longest_period))
    }

    fn hears_stop(&self, heard: &Heard, mark: f64, period: f64) -> bool {
        let reach = BURST_PERIODS * period;
        heard.bursts.has_stop(mark - reach - self.burst_length..mark + reach, heard.frames)
    }

    /// The next mark in `direction`, or `None` where the voicing ends.
    fn grow(&mut self, heard: &Heard, mut tip: Tip, direction: f64) -> Option<Tip> {
        let (band, tracked) = (heard.band, self.expected_period(heard, &tip, direction));
        let expected = tracked.unwrap_or(tip.epoch.period.into());
        let (period, likeness) = self.matcher.find(band, tip.epoch.position, direction * expected);
        let matched = tip.epoch.position + direction * period;
        let samples_at = |mark: f64| band.before((mark + PULSE_PERIODS * period) as i64, period as usize);
        let energy_at = |mark: f64| energy(samples_at(mark));
        let has_ended = if direction > 0.0 {
            let (samples, seconds) = (samples_at(matched), period / self.rate);
            tip.ending.comes_before(heard, &NextPeriod { samples, seconds, likeness, is_tracked: tracked.is_some() })
        } else {
            tracked.is_none() || energy_at(matched) < FAINTEST_BEFORE * energy_at(tip.epoch.position)
        };
        if has_ended {
            return None;
        }
        let closure = self.closures.find(band, matched, period);
        let swells =
            direction > 0.0 && energy_at(matched + closure.offset) > ONSET_SWELL * energy_at(tip.epoch.position);
        let step =
            Step { period, hertz: self.rate / period, likeness, swells, last_offset: tip.epoch.to_closure.into() };
        let (steer, slip) = tip.steering.correction(&closure, &step);
        tip.epoch = Epoch {
            position: matched + steer + slip,
            period: (period + direction * steer).clamp(2.0, self.longest_period) as f32,
            slipped: tip.epoch.slipped + slip,
            to_closure: (tip.steering.closure_offset(&closure, period, slip, likeness) - steer) as f32,
            stop: self.hears_stop(heard, matched, period),
            last: false,
        };
        Some(tip)
    }
}

/// Live, the position and period at which to start a run, if one must start now for frame `due`.
fn first_likely_place(heard: &Heard, due: i64, now: f64) -> Option<(f64, f64)> {
    let frames = heard.frames;
    let number = (due..=frames.number_at(now)).find(|&number| heard.may_start_at(frames.get(number)))?;
    let (position, period) = (frames.position_of(number), f64::from(frames.get(number).period));
    let urgent = position - SEED_LEAD_PERIODS * period <= frames.position_of(due);
    urgent.then_some((position + SEED_PERIODS * period, period))
}

/// For files, the position and period at which to start a run: in the voicing from frame `due`, between two positions.
fn steadiest_place(frames: &Frames, due: i64, after: f64, before: f64) -> Option<(f64, f64)> {
    let place = |number: i64| (frames.position_of(number), f64::from(frames.get(number).period));
    let steadiness = |number: i64| {
        let frame = frames.get(number);
        frame.power.powf(0.25) / (1.05 - frame.clarity)
    };
    (due..frames.number_at(before))
        .take_while(|&number| frames.get(number).is_voiced())
        .filter(|&number| frames.position_of(number) - 0.5 * f64::from(frames.get(number).period) >= after)
        .max_by(|&one, &other| steadiness(one).total_cmp(&steadiness(other)))
        .map(place)
}
