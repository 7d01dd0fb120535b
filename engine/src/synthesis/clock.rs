//! Decides when each output pulse falls, and which source periods it is made of.
//!
//! A pulse is decided in the tick where its window starts, which is as late as can be.

use super::engines::Needs;
use crate::Setup;
use crate::analysis::{Bracket, Epochs};
use crate::prosody::Plan;

const OUTPUT_HZ: std::ops::RangeInclusive<f64> = 12.0..=6000.0;
/// Back at neutral, pulses are eased onto the source's by this share of a period each: 9 cents out of tune.
const ALIGNING: f64 = 0.005;
/// This near, the tape takes over.
const ALIGNED: f64 = 0.03;
/// A pulse follows the last by at least this share of its period, however the pitch leaps.
const LEAST_SPACING: f64 = 0.4;
/// Room before a pulse's window for what a fractional delay spreads there.
pub const LEAD_IN_SECONDS: f64 = 0.0002;

/// One output pulse. Times and lengths are in output samples.
pub struct Pulse {
    pub time: f64,
    pub period: f64,
    /// Half of its window: the shorter of the output period and the resampled source period.
    pub half: f64,
    /// How many source periods pass from one pulse to the next.
    pub stride: f32,
    /// The first of a run.
    pub first: bool,
    pub bracket: Bracket,
    /// Which voice of a harmony it belongs to.
    pub voice: usize,
    pub gain: f32,
}

pub enum Event {
    Pulse(Pulse),
    /// The pulses have ended, and the tape fades in.
    Release {
        time: f64,
        length: f64,
    },
}

#[derive(Clone, Copy)]
struct Last {
    time: f64,
    period: f64,
    half: f64,
    epoch: i64,
    slipped: f64,
}

pub struct Clock {
    needs: Needs,
    voice: usize,
    rate: f64,
    tick: f64,
    lead_in: f64,
    last: Option<Last>,
    /// No run starts before this.
    rest_until: f64,
}

impl Clock {
    pub fn new(setup: &Setup, voice: usize) -> Self {
        let lead_in = setup.samples(LEAD_IN_SECONDS) as f64 + 2.0;
        Self {
            needs: Needs::default(),
            voice,
            rate: setup.rate,
            tick: setup.tick_samples() as f64,
            lead_in,
            last: None,
            rest_until: f64::MIN,
        }
    }

    pub fn reset(&mut self) {
        (self.last, self.rest_until) = (None, f64::MIN);
    }

    pub fn is_running(&self) -> bool {
        self.last.is_some()
    }

    /// The next event that begins within the plan's tick.
    pub fn next(&mut self, plan: &Plan, needs: Needs, epochs: &Epochs) -> Option<Event> {
        self.needs = needs;
        let earliest = plan.timing.time as f64 + self.lead_in;
        let pulse = match self.last {
            None if self.is_idle(plan) || plan.parts[self.voice].gain == 0.0 => return None,
            Some(last) if plan.parts[self.voice].gain == 0.0 => {
                self.last = None;
                return Some(Event::Release { time: earliest, length: last.half });
            }
            None => self.first(plan, epochs, earliest.max(self.rest_until))?,
            Some(last) => match self.following(plan, epochs, last, earliest)? {
                Event::Pulse(pulse) => pulse,
                release @ Event::Release { time, length } => {
                    (self.last, self.rest_until) = (None, time + 0.5 * length);
                    return Some(release);
                }
            },
        };
        if pulse.time - pulse.half >= earliest + self.tick {
            return None;
        }
        let (epoch, slipped) = (pulse.bracket.number, pulse.bracket.nearest().slipped);
        self.last = Some(Last { time: pulse.time, period: pulse.period, half: pulse.half, epoch, slipped });
        Some(Event::Pulse(pulse))
    }

    /// A run starts on a source pulse, so that it is in phase with the tape that it takes over from.
    fn first(&self, plan: &Plan, epochs: &Epochs, earliest: f64) -> Option<Pulse> {
        let mut number = epochs.first_after(plan.timing.position_at(earliest)) - 1;
        loop {
            let unfinished = number + 1 == epochs.journal.end();
            if let Some(epoch) = epochs.journal.get(number) {
                let source_period = f64::from(epoch.period);
                let period = self.output_period(plan, source_period, earliest + source_period);
                let half = self.half(plan, period, source_period);
                let mut time = plan.timing.time_at(epoch.position);
                if unfinished && !epoch.last {
                    time += ((earliest + half - time) / source_period).ceil().max(0.0) * source_period;
                }
                if time - half >= earliest {
                    let bracket = Bracket { number, epochs: [*epoch; 2], weight: 0.0 };
                    return Some(Pulse {
                        time,
                        period,
                        half,
                        stride: 1.0,
                        first: true,
                        bracket,
                        voice: self.voice,
                        gain: plan.parts[self.voice].gain,
                    });
                }
            }
            if unfinished {
                return None;
            }
            number += 1;
        }
    }

    /// `None` while it is too early to tell.
    fn following(&self, plan: &Plan, epochs: &Epochs, last: Last, earliest: f64) -> Option<Event> {
        let release = |time: f64, length: f64| Some(Event::Release { time: time.max(earliest), length });
        let period_at = |time: f64| {
            let source_period = epochs.period_at(last.epoch, plan.timing.position_at(time));
            source_period.map_or(last.period, |source_period| self.output_period(plan, source_period, time))
        };
        // The mean frequency from the last pulse to this one, by two-point Gaussian quadrature.
        let rough = period_at(last.time + 0.5 * last.period);
        let period =
            2.0 / [0.2113, 0.7887].map(|share| period_at(last.time + share * rough).recip()).iter().sum::<f64>();
        let mut time = last.time + period;

        let Some(bracket) = epochs.bracket(plan.timing.position_at(time)) else {
            let ended = earliest >= last.time && epochs.bracket(plan.timing.position_at(earliest)).is_none();
            return if ended || time - last.half < earliest + self.tick {
                release(earliest.max(last.time), last.half)
            } else {
                None
            };
        };
        let source = bracket.nearest();
        let source_period = f64::from(source.period);
        let [before, after] = bracket.epochs.map(|epoch| f64::from(epoch.period));
        let half = self.half(plan, period, before + (after - before) * f64::from(bracket.weight));
        // A mark that has leapt sits elsewhere in its waveform, and the output pulse must leap with it.
        let leap = (source.slipped - last.slipped) * self.needs.resampling(plan);
        time += leap - period * (leap / period).round();
        if self.is_idle(plan) {
            let early = plan.timing.time_at(source.position) - time;
            let early = early - source_period * (early / source_period).round();
            if early.abs() < ALIGNED * period {
                return if time - half < earliest + self.tick { release(time - half, half) } else { None };
            }
            time += (ALIGNING * period).copysign(early);
        }
        let stride = (period * plan.timing.speed / source_period) as f32;
        // News that comes too late shortens the window rather than delay the pulse.
        let time = time.max(earliest + 0.5 * half).max(last.time + LEAST_SPACING * period);
        Some(Event::Pulse(Pulse {
            time,
            period,
            half: half.min(time - plan.timing.time as f64),
            stride,
            first: false,
            voice: self.voice,
            gain: plan.parts[self.voice].gain,
            bracket,
        }))
    }

    fn is_idle(&self, plan: &Plan) -> bool {
        self.needs.transparent && plan.is_neutral()
    }

    fn half(&self, plan: &Plan, period: f64, source_period: f64) -> f64 {
        let resampled = source_period * self.needs.resampling(plan);
        if self.needs.wide_windows { resampled } else { resampled.min(period) }
    }

    fn output_period(&self, plan: &Plan, source_period: f64, time: f64) -> f64 {
        let melody = &plan.parts[self.voice].melody;
        let ratio =
            melody.ratio((self.rate / source_period) as f32, ((time - plan.timing.time as f64) / self.rate) as f32);
        (if self.needs.pitchless { source_period } else { source_period / ratio })
            .clamp(self.rate / OUTPUT_HZ.end(), self.rate / OUTPUT_HZ.start())
            .max(2.5)
    }
}
