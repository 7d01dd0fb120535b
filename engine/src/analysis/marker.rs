//! Puts one mark on each pitch period. A run of marks grows both ways from a seed on a glottal closure.
//!
//! Each mark follows from its neighbour by waveform similarity, which is smooth but drifts, and is steered gently
//! toward the closure, which is true but jitters. Marks are placed as late as the synthesis can bear, when the pitch is
//! surest.

use super::bands::Band;
use super::bursts::{Bursts, CORE_SECONDS};
use super::closure::ClosureFinder;
use super::epochs::{Epoch, Epochs};
use super::frames::Frames;
use super::similarity::Matcher;
use super::steering::Steering;
use super::{HIGHEST_HZ, longest_period};
use crate::{Latency, Setup};

/// For files, the seed is the steadiest frame of a run's first so many seconds.
const SEED_SECONDS: f64 = 1.0;
/// For files, frames this much older than the input are settled.
const SETTLED_SECONDS: f64 = 0.6;
/// How long before the synthesis needs a mark it is placed.
const SPARE_SECONDS: f64 = 0.007;
/// The share of a period after a mark that is compared where waiting costs latency.
const LIVE_MATCH: f64 = 0.6;
/// A run is started this long before its first voiced frame is due.
const SEED_LEAD_PERIODS: f64 = 1.5;
/// A run keeps this clear of the last mark of the one before.
const RUN_GAP_PERIODS: f64 = 0.7;
/// Its seed lies this far into it, past the weak first pulse.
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
}

pub struct Marker {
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
    earlier: Vec<Epoch>,
}

impl Marker {
    pub fn new(setup: &Setup, band: &Band) -> Self {
        let look_ahead = setup.look_ahead_samples() as f64;
        let (seed_span, ahead) =
            if setup.latency == Latency::Offline { (SEED_SECONDS * setup.rate, 1.0) } else { (0.0, LIVE_MATCH) };
        let memory = look_ahead.max(0.04 * setup.rate);
        Self {
            matcher: Matcher::new(band, ahead),
            closures: ClosureFinder::new(band),
            patience: 0.0,
            memory,
            seed_span,
            longest_period: longest_period(setup.rate) as f64,
            burst_length: CORE_SECONDS * setup.rate,
            tip: None,
            earlier: Vec::with_capacity((2.0 * HIGHEST_HZ * memory / setup.rate) as usize),
        }
    }

    pub fn reset(&mut self, setup: &Setup) {
        self.patience = match setup.latency {
            Latency::Offline => SETTLED_SECONDS * setup.rate,
            Latency::Studio => setup.look_ahead_samples() as f64 - SPARE_SECONDS * setup.rate,
            Latency::Live | Latency::Instant => 0.0,
        };
        self.closures.reset();
        self.tip = None;
    }

    pub fn process(&mut self, band: &Band, frames: &Frames, bursts: &Bursts, epochs: &mut Epochs) {
        let now = (band.signal.end() * band.step as i64) as f64;
        if self.tip.is_none() {
            self.tip = self.seed(band, frames, bursts, epochs, now);
        }
        while let Some(tip) = self.tip {
            let period = self.expected_period(frames, &tip, 1.0).unwrap_or(tip.epoch.period.into());
            let wait = self.matcher.reach(band, period).max(self.patience - period);
            if tip.epoch.position + wait > now {
                break;
            }
            self.tip = self.grow(band, frames, bursts, tip, 1.0);
            match (self.tip, epochs.journal.get_mut(epochs.journal.end() - 1)) {
                (Some(tip), _) => epochs.journal.push(tip.epoch),
                (None, Some(newest)) => newest.last = true,
                (None, None) => {}
            }
        }
    }

    /// Starts a run if one is due, with the marks up to its seed.
    fn seed(&mut self, band: &Band, frames: &Frames, bursts: &Bursts, epochs: &mut Epochs, now: f64) -> Option<Tip> {
        let free_from =
            epochs.journal.newest().map_or(0.0, |last| last.position + RUN_GAP_PERIODS * f64::from(last.period));
        let earliest = free_from.max(now - self.memory);
        let (around, period) = self.seed_place(frames, now)?;
        let around = around.min(now - self.matcher.reach(band, period) + 0.5 * period);
        if around - 0.5 * period < earliest {
            return None;
        }
        let position = around + self.closures.find(band, around, period).offset;
        let seed = Epoch { position, period: period as f32, ..Epoch::default() };

        if self.seed_span == 0.0 && self.hears_stop(frames, bursts, position, period) {
            return None;
        }

        self.earlier.clear();
        let mut tip = Tip { epoch: seed, ..Tip::default() };
        while self.earlier.len() < self.earlier.capacity()
            && let Some(grown) =
                self.grow(band, frames, bursts, tip, -1.0).filter(|grown| grown.epoch.position > earliest)
        {
            // Growing backward measures the period that ends at the later mark.
            self.earlier.push(Epoch { period: grown.epoch.period, ..tip.epoch });
            tip = grown;
        }
        // A stop that opens the run is left to the tape.
        let opening = self.earlier.iter().rev().take(OPENING_MARKS).rposition(|epoch| epoch.stop);
        self.earlier.truncate(self.earlier.len() - opening.map_or(0, |last| last + 1));
        if opening.is_none() && (!tip.epoch.stop || self.earlier.is_empty()) {
            epochs.journal.push(tip.epoch);
        }
        self.earlier.iter().rev().for_each(|&epoch| epochs.journal.push(epoch));
        Some(Tip { epoch: *self.earlier.first().unwrap_or(&seed), ..Tip::default() })
    }

    /// The position and period at which to start a run.
    fn seed_place(&self, frames: &Frames, now: f64) -> Option<(f64, f64)> {
        let due = frames.number_at(now - self.patience - self.seed_span);
        let place = |number: i64| (frames.position_of(number), f64::from(frames.get(number).period));
        if self.seed_span == 0.0 {
            let (position, period) = (due..=frames.number_at(now)).map(place).find(|(_, period)| *period > 0.0)?;
            let urgent = position - SEED_LEAD_PERIODS * period <= frames.position_of(due);
            return urgent.then_some((position + SEED_PERIODS * period, period));
        }
        let run = (due..frames.number_at(now - self.patience)).take_while(|&number| frames.get(number).is_voiced());
        let steadiness = |number: i64| {
            let frame = frames.get(number);
            frame.power.powf(0.25) / (1.05 - frame.clarity)
        };
        run.max_by(|&one, &other| steadiness(one).total_cmp(&steadiness(other))).map(place)
    }

    /// The tracker's period for the next step in `direction`, unless it is unvoiced there.
    fn expected_period(&self, frames: &Frames, tip: &Tip, direction: f64) -> Option<f64> {
        let frame = frames.at(tip.epoch.position + direction * 0.5 * f64::from(tip.epoch.period));
        frame.is_voiced().then(|| f64::from(frame.period).min(self.longest_period))
    }

    fn hears_stop(&self, frames: &Frames, bursts: &Bursts, mark: f64, period: f64) -> bool {
        bursts.has_stop(mark - BURST_PERIODS * period - self.burst_length..mark + BURST_PERIODS * period, frames)
    }

    /// The next mark in `direction`, or `None` where the voicing ends.
    fn grow(&mut self, band: &Band, frames: &Frames, bursts: &Bursts, mut tip: Tip, direction: f64) -> Option<Tip> {
        let expected = self.expected_period(frames, &tip, direction)?;
        let period = self.matcher.find(band, tip.epoch.position, direction * expected);
        let matched = tip.epoch.position + direction * period;
        let closure = self.closures.find(band, matched, period);
        let (steer, slip) = tip.steering.correction(&closure, period);
        tip.epoch = Epoch {
            position: matched + steer + slip,
            period: (period + direction * steer).clamp(2.0, self.longest_period) as f32,
            slipped: tip.epoch.slipped + slip,
            to_closure: (tip.steering.closure_offset(&closure, period, slip) - steer) as f32,
            stop: self.hears_stop(frames, bursts, matched, period),
            last: false,
        };
        Some(tip)
    }
}
