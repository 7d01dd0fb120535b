//! Puts one *mark* (an [`Epoch`]) on each pitch period, near its glottal closure. The synthesis centres pulses there.
//!
//! The marks of one unbroken stretch of voice are a *run*. A run grows both ways from a *seed*, one period a step:
//!
//! ```text
//! tracker   . . . v v v v v v v v v v v v v v v v v . . . . . . .
//! marks           |<----|<----S---->|---->|---->|---->|
//!               first        seed                    tip, the newest mark
//! ```
//!
//! 1. While no run is open, `seed.rs` chooses a place in the tracker's voicing, and the seed goes on the closure there.
//! 2. The run grows backward at once, until the voicing ends, the level drops steeply, or the run before is near. For
//!    files the seed may lie far into the voicing, so voicing that this leaves unmarked gets a run of its own, first.
//! 3. The run grows forward as the input arrives, until `voicing.rs` hears the voice end or a stop's burst come.
//!
//! In each step, `similarity.rs` finds where the waveform repeats, which is smooth but drifts. `closure.rs` finds the
//! closure there, which is true but jitters. `steering.rs` moves the mark gently from the first toward the second.
//!
//! Call [`Marker::reset`] before use, and [`Marker::process`] once a tick, after the frames and the bursts. Marks are
//! appended in order and never moved, so each is placed as late as the synthesis can bear, when the pitch is surest.
//! Positions and lengths are in input samples.

use super::bands::Band;
use super::bursts::CORE_SECONDS;
use super::closure::ClosureFinder;
use super::epochs::{Epoch, Epochs};
use super::range::{HIGHEST_HZ, longest_period};
use super::seed::{first_likely_place, steadiest_place};
use super::similarity::Matcher;
use super::steering::{Shift, Steering, Step};
use super::voicing::{Ending, Heard, NextPeriod};
use crate::dsp::vector::energy;
use crate::{Latency, Setup};

/// For files, the seed is the steadiest frame within this long of the voicing's start.
const SEED_SECONDS: f64 = 1.0;
/// A run may start as far before the newest input as the look-ahead is long, and at least this far.
const LEAST_LOOK_BACK_SECONDS: f64 = 0.04;
/// For files, frames this much older than the input are settled.
const SETTLED_SECONDS: f64 = 0.6;
/// At Studio, a mark is placed this long before the synthesis needs it.
const SPARE_SECONDS: f64 = 0.007;
/// A run does not reach back into a period with less of the next one's energy than this, or it would sound early.
const FAINTEST_BEFORE_POWER_RATIO: f32 = 0.02;
/// More voicing than this before a run's first period gets a run of its own. Less is the tracker's blur of the onset.
const UNMARKED_SECONDS: f64 = 0.02;
/// A period with this many times the energy of the last is an onset.
const ONSET_POWER_RATIO: f32 = 2.0;
/// A period's energy is taken up to this share of it after its mark, which has been heard at any latency.
const PULSE_PERIODS: f64 = 0.3;
/// The least distance from the last mark of one run to the first mark of the next.
const RUN_GAP_PERIODS: f64 = 0.7;
/// Where a burst has ended a run, the next run may reach back to this long before that burst.
const RESTART_BEFORE_BURST_PERIODS: f64 = 0.5;
/// Farther than this from a mark, a burst is too faint in its window to be heard.
const BURST_PERIODS: f64 = 0.7;
/// A stop among this many first marks of a run comes before the voice.
const OPENING_MARKS: usize = 2;
/// No period is shorter than that of the Nyquist frequency.
const SHORTEST_PERIOD_SAMPLES: f64 = 2.0;
/// The two directions in which a run grows, as the sign of a step.
const FORWARD: f64 = 1.0;
const BACKWARD: f64 = -1.0;

/// The growing end of a run.
#[derive(Clone, Copy, Default)]
struct Tip {
    epoch: Epoch,
    steering: Steering,
    ending: Ending,
    /// The position before which this run must end, because the next run starts there.
    barrier: Option<f64>,
}

impl Tip {
    fn is_before_barrier(&self) -> bool {
        self.barrier.is_none_or(|barrier| self.epoch.position < barrier)
    }
}

pub struct Marker {
    matcher: Matcher,
    closures: ClosureFinder,
    /// How long after its position a mark is placed, unless the match must wait longer for its input.
    mark_delay: f64,
    /// How far back from the newest input a run may start.
    look_back: f64,
    /// How much of the voicing is awaited before a run is seeded. It is zero except for files.
    seed_span: f64,
    longest_period: f64,
    burst_length: f64,
    /// The open run's newest mark, or `None` between runs.
    tip: Option<Tip>,
    /// The position before which the next run may not start.
    free_from: f64,
    /// The marks of a backward growth, from the seed back to the run's second mark.
    earlier: Vec<Epoch>,
}

impl Marker {
    pub fn new(setup: &Setup, band: &Band) -> Self {
        let look_ahead = setup.look_ahead_samples() as f64;
        let seed_span = if setup.latency == Latency::Offline { SEED_SECONDS * setup.rate } else { 0.0 };
        let look_back = look_ahead.max(LEAST_LOOK_BACK_SECONDS * setup.rate);
        Self {
            matcher: Matcher::new(band),
            closures: ClosureFinder::new(band),
            mark_delay: 0.0,
            look_back,
            seed_span,
            longest_period: longest_period(setup.rate) as f64,
            burst_length: CORE_SECONDS * setup.rate,
            tip: None,
            free_from: 0.0,
            earlier: Vec::with_capacity((2.0 * HIGHEST_HZ * look_back / setup.rate) as usize),
        }
    }

    pub fn reset(&mut self, setup: &Setup, band: &Band) {
        self.mark_delay = match setup.latency {
            Latency::Offline => SETTLED_SECONDS * setup.rate,
            Latency::Studio => setup.look_ahead_samples() as f64 - SPARE_SECONDS * setup.rate,
            Latency::Live | Latency::Instant => 0.0,
        };
        self.matcher.reset(setup, band);
        self.closures.reset();
        self.tip = None;
        self.free_from = 0.0;
    }

    /// Appends to `epochs` every mark that has become due.
    pub fn process(&mut self, heard: &Heard, epochs: &mut Epochs) {
        let now = heard.band.heard();
        if self.tip.is_none() {
            self.tip = self.seed(heard, epochs, now);
        }
        while let Some(tip) = self.tip {
            if let Some(burst) = heard.release_after(&tip.epoch) {
                return self.end_run(epochs, burst - RESTART_BEFORE_BURST_PERIODS * f64::from(tip.epoch.period));
            }
            let period = self.expected_period(heard, &tip, FORWARD).unwrap_or(tip.epoch.period.into());
            let wait = self.matcher.reach(heard.band, period).max(self.mark_delay - period);
            if tip.epoch.position + wait > now {
                break;
            }
            self.tip = self.grow(heard, tip, FORWARD).filter(Tip::is_before_barrier);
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

    /// Starts a run if one is due: appends its marks up to the seed, and gives its tip. `now` is the input's end.
    fn seed(&mut self, heard: &Heard, epochs: &mut Epochs, now: f64) -> Option<Tip> {
        let (Heard { band, frames, .. }, free_from) = (*heard, self.free_from);
        let earliest = free_from.max(now - self.look_back);
        let due = frames.number_at(now - self.mark_delay - self.seed_span);
        let (is_live, mut barrier) = (self.seed_span == 0.0, None);
        let (seed, first) = loop {
            let (around, period) = if is_live {
                first_likely_place(heard, due, now)?
            } else {
                steadiest_place(frames, due, free_from, barrier.unwrap_or(now - self.mark_delay))?
            };
            // The closure may lie half a period before `around`, and the match from there must have its input.
            let around = around.min(now - self.matcher.reach(band, period) + 0.5 * period);
            if around - 0.5 * period < earliest {
                return None;
            }
            let position = around + self.closures.find(band, around, period).offset;
            let is_in_hiss = epochs.journal.newest().is_some_and(|last| heard.is_hiss_after(last, position, period));
            if is_live && (is_in_hiss || self.hears_stop(heard, position, period)) {
                return None;
            }
            let seed = Epoch { position, period: period as f32, ..Epoch::default() };
            let first = self.grow_back(heard, seed, earliest);
            let start = first.position - f64::from(first.period);
            if is_live || start - earliest.max(frames.position_of(due)) < UNMARKED_SECONDS * heard.setup.rate {
                break (seed, first);
            }
            // Unmarked voicing lies before this run. It is seeded instead, and this run is found again afterwards.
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

    /// Grows a run from `seed` back toward `earliest`. Gives its first mark, and leaves the rest in `earlier`.
    fn grow_back(&mut self, heard: &Heard, seed: Epoch, earliest: f64) -> Epoch {
        self.earlier.clear();
        let mut tip = Tip { epoch: seed, ..Tip::default() };
        while self.earlier.len() < self.earlier.capacity()
            && let Some(grown) = self.grow(heard, tip, BACKWARD).filter(|grown| grown.epoch.position > earliest)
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

    /// Whether a stop's burst would be heard in the window of a pulse at `mark`.
    fn hears_stop(&self, heard: &Heard, mark: f64, period: f64) -> bool {
        let reach = BURST_PERIODS * period;
        heard.bursts.has_stop(mark - reach - self.burst_length..mark + reach, heard.frames)
    }

    /// The tip after one more step in `direction`, or `None` where the voicing ends.
    fn grow(&mut self, heard: &Heard, mut tip: Tip, direction: f64) -> Option<Tip> {
        let (band, tracked) = (heard.band, self.expected_period(heard, &tip, direction));
        let expected = tracked.unwrap_or(tip.epoch.period.into());
        let (period, correlation) = self.matcher.find(band, tip.epoch.position, direction * expected);
        let matched = tip.epoch.position + direction * period;
        let samples_at = |mark: f64| band.before((mark + PULSE_PERIODS * period) as i64, period as usize);
        let energy_at = |mark: f64| energy(samples_at(mark));
        let has_ended = if direction == FORWARD {
            let (samples, seconds) = (samples_at(matched), period / heard.setup.rate);
            tip.ending.comes_before(heard, &NextPeriod { samples, seconds, correlation, is_tracked: tracked.is_some() })
        } else {
            tracked.is_none() || energy_at(matched) < FAINTEST_BEFORE_POWER_RATIO * energy_at(tip.epoch.position)
        };
        if has_ended {
            return None;
        }
        let closure = self.closures.find(band, matched, period);
        let swells = direction == FORWARD
            && energy_at(matched + closure.offset) > ONSET_POWER_RATIO * energy_at(tip.epoch.position);
        let step = Step {
            period,
            hertz: heard.setup.rate / period,
            correlation,
            swells,
            last_offset: tip.epoch.to_closure.into(),
        };
        let Shift { steer, leap } = tip.steering.shift(&closure, &step);
        tip.epoch = Epoch {
            position: matched + steer + leap,
            period: (period + direction * steer).clamp(SHORTEST_PERIOD_SAMPLES, self.longest_period) as f32,
            total_leap: tip.epoch.total_leap + leap,
            to_closure: (tip.steering.closure_offset(&closure, period, leap, correlation) - steer) as f32,
            stop: self.hears_stop(heard, matched, period),
            last: false,
        };
        Some(tip)
    }
}
