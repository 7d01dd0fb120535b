//! Decides when each output pulse of one voice falls, under which window, and from which place in the source.
//!
//! The analysis puts a *mark* on each source period, and the marks of one unbroken stretch of voice are a *run*. The
//! clock answers it with a run of *pulses*, one for each output period. Between runs the *tape* plays the source. A
//! *time* counts output samples and a *position* source samples; a [`Timing`] maps one to the other.
//!
//! ```text
//! marks            |       |       |       |       |       |      source periods
//! pulses                 ^     ^     ^     ^     ^     ^          output periods, here at a higher pitch
//! tape     ────────╮                                   ╭────────
//!               Takeover                            Release
//! ```
//!
//! - A run starts on a source mark, in phase with the tape. If the tape has played that mark already, as it often has
//!   with little look-ahead, that counts as the first pulse, and the run opens with [`Event::Takeover`].
//! - Each further pulse comes one output period after the last: the source's period at that place, over the plan's
//!   pitch ratio. It then moves with any leap of the marks, and toward the original's pulses where the two are mixed.
//! - A run ends with [`Event::Release`] where the marks end, where the part rests, or where nothing is left to change
//!   and the pulses have been eased onto the source's, so that the tape can go on in phase.
//!
//! The next pulse is planned anew in every tick, and given out only in the tick where its window starts, which is as
//! late as can be. So call [`Clock::next`] each tick until it gives `None`, and act on every event: none comes twice.

use super::lock::{ALIGNED_PERIODS, ALIGNING_PERIODS, Lock, Original};
use super::placement::{LEAD_IN_SECONDS, Pulse, Window};
use super::requirements::Requirements;
use super::unevenness::Unevenness;
use crate::Setup;
use crate::analysis::{Bracket, Epochs};
use crate::prosody::{Plan, Timing};
use crate::synthesis::crossfade::{Fade, SHORTEST_FADE_SECONDS};

/// The range of the output's pitch.
const OUTPUT_HZ: std::ops::RangeInclusive<f64> = 12.0..=6000.0;
/// No output period is shorter, so that at a low sample rate the pitch stays under the Nyquist frequency.
const SHORTEST_PERIOD_SAMPLES: f64 = 2.5;
/// A pulse follows the last by at least this share of its period, however the pitch leaps.
const LEAST_SPACING_PERIODS: f64 = 0.4;
/// The two nodes of Gaussian quadrature, as shares of the interval.
const GAUSS_NODES: [f64; 2] = [0.2113, 0.7887];

pub enum Event {
    /// A pulse is to be made.
    Pulse(Pulse),
    /// The tape has played a run's first pulse, and fades out before its second.
    Takeover(Fade),
    /// The pulses have ended, and the tape fades in.
    Release(Fade),
}

/// The latest pulse of a run.
#[derive(Clone, Copy)]
struct LastPulse {
    time: f64,
    period: f64,
    window: Window,
    /// The number of the earlier mark in the pulse's bracket.
    epoch: i64,
    /// The sum of the marks' leaps that the pulses have followed so far.
    total_leap: f64,
    /// Whether the tape played this pulse.
    taped: bool,
    lock: Lock,
}

pub struct Clock {
    /// The period of the source at the latest pulse.
    pub source_period: f64,
    requirements: Requirements,
    /// The index of this clock's part in the plan.
    part: usize,
    /// The number of this clock's voice, among all voices.
    pub voice: usize,
    rate: f64,
    /// The lengths of a tick, of the room before a window, of the look-ahead and of the shortest fade, in samples.
    tick: f64,
    lead_in: f64,
    look_ahead: f64,
    shortest_fade: f64,
    /// The latest pulse, or `None` between runs.
    last: Option<LastPulse>,
    /// The lock that the planned pulse will have, once it is given out.
    coming_lock: Lock,
    unevenness: Unevenness,
    /// The time before which no run starts.
    rest_until: f64,
}

impl Clock {
    pub fn new(setup: &Setup, part: usize, voice: usize) -> Self {
        Self {
            source_period: 1.0,
            requirements: Requirements::default(),
            part,
            voice,
            rate: setup.rate,
            tick: setup.tick_samples() as f64,
            lead_in: setup.samples(LEAD_IN_SECONDS) as f64 + 2.0,
            look_ahead: setup.look_ahead_samples() as f64,
            shortest_fade: SHORTEST_FADE_SECONDS * setup.rate,
            last: None,
            coming_lock: Lock::Opening,
            unevenness: Unevenness::new(voice),
            rest_until: f64::MIN,
        }
    }

    pub fn reset(&mut self, setup: &Setup) {
        *self = Self::new(setup, self.part, self.voice);
    }

    pub fn is_running(&self) -> bool {
        self.last.is_some()
    }

    /// The time of the latest pulse of the present run.
    pub fn latest_time(&self) -> Option<f64> {
        self.last.map(|last| last.time)
    }

    /// The next event that begins within the plan's tick. `tape` is where the tape is playing.
    pub fn next(&mut self, plan: &Plan, tape: Timing, requirements: Requirements, epochs: &Epochs) -> Option<Event> {
        self.requirements = requirements;
        // Nothing can start before `earliest`, and what starts a tick or more after it can wait.
        let earliest = plan.timing.time as f64 + self.lead_in;
        let event = match self.last {
            None if self.is_idle(plan) || plan.parts[self.part].gain == 0.0 => return None,
            Some(last) if plan.parts[self.part].gain == 0.0 => {
                self.last = None;
                return Some(Event::Release(Fade { time: earliest, length: last.window.half }));
            }
            None if self.rest_until >= earliest + self.tick => return None,
            None => self.first(plan, tape, epochs, earliest.max(self.rest_until))?,
            Some(last) => self.following(plan, epochs, last, earliest)?,
        };
        match &event {
            Event::Pulse(pulse) if pulse.time - pulse.window.rise >= earliest + self.tick => return None,
            &Event::Pulse(Pulse { time, period, window, bracket, .. }) => {
                let (epoch, total_leap) = (bracket.number, bracket.nearest().total_leap);
                if plan.timbre.is_some() {
                    self.unevenness.next();
                }
                self.source_period = bracket.nearest().period.into();
                self.last =
                    Some(LastPulse { time, period, window, epoch, total_leap, taped: false, lock: self.coming_lock });
            }
            Event::Release(fade) => {
                self.last = None;
                // The next run never starts within this tick, which bounds the tick's events.
                self.rest_until = (fade.time + 0.5 * fade.length).max(earliest + self.tick);
            }
            Event::Takeover(_) => {}
        }
        Some(event)
    }

    /// The event that starts a run, if one can start. A run starts on a source pulse, so that it is in phase with the
    /// tape. Where the tape has played that pulse by the time it is known, the run goes on from there, and so the very
    /// next pulse is at the new pitch.
    fn first(&mut self, plan: &Plan, tape: Timing, epochs: &Epochs, earliest: f64) -> Option<Event> {
        self.coming_lock = Lock::Opening;
        let next = epochs.first_after(tape.position_at(earliest));
        let played = epochs.journal.get(next - 1).filter(|epoch| !epoch.last);
        let coming = epochs.journal.get(next);
        let (epoch, voice) = (played.or(coming)?, self.voice);
        let source_period = f64::from(epoch.period);
        let period = self.output_period(plan, source_period, earliest + source_period);
        let (time, window) = (tape.time_at(epoch.position), self.window(plan, period, source_period));
        let pulse_at = |time: f64| {
            let bracket = Bracket::alone(if coming.is_some() { next } else { next - 1 }, *coming.unwrap_or(epoch));
            let window = Window { rise: window.rise.min(time - earliest + self.lead_in), ..window };
            let gain = plan.parts[self.part].gain;
            Event::Pulse(Pulse { time, period, window, stride: 1.0, first: true, bracket, voice, gain })
        };
        if played.is_none() {
            return (time - earliest + self.lead_in >= self.shortest_fade.min(window.rise)).then(|| pulse_at(time));
        }

        // The tape has played a mark. The run goes on from the tape's latest pulse, if there is room to fade after it.
        let spacing = coming.map_or(source_period / tape.speed, |later| tape.time_at(later.position) - time).max(1.0);
        let time = time + ((earliest - time) / spacing).floor() * spacing;
        let has_room = |length: f64| time + length - earliest >= self.shortest_fade.min(0.5 * length);
        if !has_room(spacing) {
            return None;
        }
        if !has_room(period) {
            return Some(pulse_at(time + spacing));
        }
        self.source_period = source_period;
        self.last = Some(LastPulse {
            time,
            period,
            window,
            epoch: next - 1,
            total_leap: epoch.total_leap,
            taped: true,
            lock: Lock::Opening,
        });
        let start = time.max(earliest);
        Some(Event::Takeover(Fade { time: start, length: time + window.half.min(spacing) - start }))
    }

    /// The output period that follows the `last` pulse, with any roughness or fry.
    fn period_after(&self, plan: &Plan, epochs: &Epochs, last: &LastPulse) -> f64 {
        let period_at = |time: f64| {
            let source_period = epochs.period_at(last.epoch, plan.timing.position_at(time));
            source_period.map_or(last.period, |source_period| self.output_period(plan, source_period, time))
        };
        // The mean frequency from the last pulse to the next, by two-point Gaussian quadrature.
        let rough = period_at(last.time + 0.5 * last.period);
        let period = 2.0 / GAUSS_NODES.map(|share| period_at(last.time + share * rough).recip()).iter().sum::<f64>();
        plan.timbre.as_ref().map_or(period, |timbre| self.unevenness.period(timbre, period, self.rate))
    }

    /// The pulse after `last`, which may not be due yet, or the run's release. `None` if it is too early to tell.
    fn following(&mut self, plan: &Plan, epochs: &Epochs, last: LastPulse, earliest: f64) -> Option<Event> {
        let release = |time: f64, length: f64| Some(Event::Release(Fade { time: time.max(earliest), length }));
        let period = self.period_after(plan, epochs, &last);
        let mut time = last.time + period;

        // A run starts in step with the tape, which may be ahead of a slow plan.
        let reached =
            epochs.journal.get(last.epoch).filter(|epoch| !epoch.last).map_or(f64::MIN, |epoch| epoch.position);
        let bracket_at = |time: f64| epochs.bracket(plan.timing.position_at(time).max(reached));
        let Some(bracket) = bracket_at(time) else {
            let ended = earliest >= last.time && bracket_at(earliest).is_none();
            let is_due = ended || time - last.window.rise < earliest + self.tick;
            return if is_due { release(last.time, last.window.half) } else { None };
        };
        let source = bracket.nearest();
        let source_period = f64::from(source.period);
        let [before, after] = bracket.epochs.map(|epoch| f64::from(epoch.period));
        let window = self.window(plan, period, before + (after - before) * f64::from(bracket.weight));
        // A mark that has leapt sits elsewhere in its waveform, and the output pulse must leap with it.
        let leap = (source.total_leap - last.total_leap) * self.requirements.resampling(plan);
        time += leap - period * (leap / period).round();

        // How early the pulse is for the nearest of a train that has one pulse at time `other`.
        let early_for = |other: f64, period: f64| other - time - period * ((other - time) / period).round();
        let early = early_for(plan.timing.time_at(source.position), source_period);
        self.coming_lock = Lock::Free;
        if self.is_idle(plan) {
            if early.abs() < ALIGNED_PERIODS * period {
                let start = time - window.rise;
                return if start < earliest + self.tick { release(start, window.half) } else { None };
            }
            time += (ALIGNING_PERIODS * period).copysign(early);
        } else if plan.keeps_pulse_rate(self.part) {
            let (delay, lock) = match self.requirements.original {
                Original::Copied if plan.timing.speed == 1.0 => last.lock.next(early, period),
                Original::Pulsed(other) => last.lock.next(early_for(other, period), period),
                Original::Copied => (0.0, last.lock),
                Original::Unheard => (0.0, Lock::Free),
            };
            (time, self.coming_lock) = (time + delay, lock);
        }

        let stride = (period * plan.timing.speed / source_period) as f32;
        // A pulse that is known too late for its whole rise gets a shorter rise, rather than a later time.
        let soonest = earliest + self.shortest_fade.min(0.5 * window.rise);
        let time = time.max(soonest).max(last.time + LEAST_SPACING_PERIODS * period);
        Some(Event::Pulse(Pulse {
            time,
            period,
            window: Window { rise: window.rise.min(time - plan.timing.time as f64), ..window },
            stride,
            first: last.taped,
            voice: self.voice,
            gain: plan.parts[self.part].gain * plan.timbre.as_ref().map_or(1.0, |timbre| self.unevenness.gain(timbre)),
            bracket,
        }))
    }

    /// Whether pulses would change nothing, so that the tape may play instead.
    fn is_idle(&self, plan: &Plan) -> bool {
        self.requirements.transparent && plan.is_neutral()
    }

    fn window(&self, plan: &Plan, period: f64, source_period: f64) -> Window {
        let resampled = source_period * self.requirements.resampling(plan);
        let half = if self.requirements.wide_windows { resampled } else { resampled.min(period) };
        Window::new(half, source_period, self.look_ahead, self.rate)
    }

    /// The period that the plan gives to a `source_period` at `time`.
    fn output_period(&self, plan: &Plan, source_period: f64, time: f64) -> f64 {
        let melody = &plan.parts[self.part].melody;
        let ratio =
            melody.ratio((self.rate / source_period) as f32, ((time - plan.timing.time as f64) / self.rate) as f32);
        (if self.requirements.pitchless { source_period } else { source_period / ratio })
            .clamp(self.rate / OUTPUT_HZ.end(), self.rate / OUTPUT_HZ.start())
            .max(SHORTEST_PERIOD_SAMPLES)
    }
}
