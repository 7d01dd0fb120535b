//! One singer's sound: pulses from the source's periods at the singer's own tract and time, and tape between them.

use std::ops::Range;

use super::crossfade::{Crossfade, Fade};
use super::engines;
use super::pulse::clock::{Clock, Event};
use super::pulse::engine::PulseEngine;
use super::pulse::lock::Original;
use super::pulse::overlap::Overlap;
use super::pulse::period_cache::PeriodCache;
use super::pulse::request::PulseRequest;
use super::pulse::shaper::PulseShaper;
use super::pulse::transient;
use super::tape::{Offset, Tape};
use crate::analysis::{Analysis, Bursts};
use crate::dsp::ring::Ring;
use crate::prosody::{Plan, Timing};
use crate::{Settings, Setup};

/// What all tracks share.
pub struct Instruments {
    pub engines: Vec<Box<dyn PulseEngine>>,
    pub shaper: PulseShaper,
}

impl Instruments {
    pub fn new(setup: &Setup) -> Self {
        Self { engines: engines::all(setup), shaper: PulseShaper::new(setup) }
    }

    pub fn reset(&mut self) {
        self.engines.iter_mut().for_each(|engine| engine.reset());
        self.shaper.reset();
    }
}

/// What a tick is made from.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub voice: &'a [Ring],
    pub analysis: &'a Analysis,
    pub settings: &'a Settings,
    /// The time of the original voice's latest pulse, while it is made anew at another rate.
    pub original_pulse: Option<f64>,
}

pub struct Track {
    /// One clock for each part of the track's plan.
    clocks: Vec<Clock>,
    /// Whether the track plays unvoiced sound too. Without tape it sings the voiced sound alone.
    has_tape: bool,
    cache: PeriodCache,
    overlap: Overlap,
    crossfade: Crossfade,
    tape: Tape,
    offset: Offset,
}

impl Track {
    /// A track whose parts have the numbers `voices` among all voices.
    pub fn new(setup: &Setup, instruments: &Instruments, voices: Range<usize>, has_tape: bool) -> Self {
        Self {
            clocks: voices.enumerate().map(|(part, voice)| Clock::new(setup, part, voice)).collect(),
            has_tape,
            cache: PeriodCache::new(setup, instruments.shaper.transforms.clone()),
            overlap: Overlap::new(setup),
            crossfade: Crossfade::new(setup),
            tape: Tape::new(setup),
            offset: Offset::new(setup),
        }
    }

    pub fn reset(&mut self, setup: &Setup) {
        self.clocks.iter_mut().for_each(|clock| clock.reset(setup));
        self.cache.reset();
        self.overlap.reset();
        self.crossfade.reset();
        self.tape.reset();
        self.offset.reset();
    }

    /// The time of the first part's latest pulse, while that part is voiced.
    pub fn latest_pulse(&self) -> Option<f64> {
        self.clocks[0].latest_time()
    }

    /// Fills one tick of `output`.
    pub fn process(&mut self, instruments: &mut Instruments, source: Source, plan: &Plan, output: &mut [Vec<f32>]) {
        self.add_pulses(instruments, source, plan);
        self.overlap.take(plan.timing.time, output);
        if !self.has_tape {
            return;
        }
        self.tape.is_leaving = self.crossfade.is_toward_pulses();
        match self.crossfade.next(plan.timing.time) {
            Some(gains) => self.tape.add(source.voice, source.analysis, plan, gains, output),
            None => self.tape.park(),
        }
        self.offset.process(source.voice, plan.timing.position, &self.tape, output);
    }

    /// Acts on every clock's events for this tick: makes the pulses, and turns the cross-fade with the tape.
    fn add_pulses(&mut self, Instruments { engines, shaper }: &mut Instruments, source: Source, plan: &Plan) {
        let (Source { voice, settings, .. }, epochs) = (source, &source.analysis.epochs);
        let engine = &mut engines[settings.method as usize];
        let mut requirements = engine.requirements(settings);
        requirements.transparent &= self.has_tape;
        if settings.mix < 100.0 {
            requirements.original = source.original_pulse.map_or(Original::Copied, Original::Pulsed);
        }
        let (resampling, mut is_spare_tick) = (requirements.resampling(plan), true);
        for index in 0..self.clocks.len() {
            while let Some(event) = self.clocks[index].next(plan, self.tape.timing(plan), requirements, epochs) {
                let (fade, to_pulses) = match event {
                    Event::Pulse(pulse) => {
                        is_spare_tick = false;
                        let mut blend = self.cache.blend(voice, epochs, &pulse, resampling, requirements.least_reach);
                        if !blend.is_empty() {
                            let (tract, timbre) = (plan.tract, plan.timbre.as_ref());
                            let power = transient::follow(&mut blend, voice, &pulse, shaper.rate);
                            let request =
                                PulseRequest { pulse: &pulse, periods: &blend, power, tract, timbre, settings };
                            engine.render(&request, shaper, &mut self.overlap);
                        }
                        (Fade { time: pulse.time - pulse.window.rise, length: pulse.window.rise }, true)
                    }
                    Event::Takeover(fade) => (fade, true),
                    Event::Release(fade) => {
                        let fade = before_burst(fade, plan.timing, &source.analysis.bursts);
                        shaper.balance.release(self.clocks[index].voice, fade, &mut self.overlap);
                        (fade, self.clocks.iter().any(Clock::is_running))
                    }
                };
                if self.has_tape && to_pulses != self.crossfade.is_toward_pulses() {
                    let (fade, step) = (self.crossfade.turn(fade), if to_pulses { -1.0 } else { 1.0 });
                    let period = self.clocks[index].source_period;
                    shaper.balance.cut(voice, self.tape.timing(plan), period, fade, step, &mut self.overlap);
                }
            }
        }
        if is_spare_tick {
            self.cache.work_ahead(voice, epochs, resampling);
        }
    }
}

/// Shortens the tape's fade-in so that it ends before a burst, which would otherwise be half lost in it.
fn before_burst(fade: Fade, timing: Timing, bursts: &Bursts) -> Fade {
    let burst = bursts.within(timing.position_at(fade.time)..timing.position_at(fade.time + fade.length)).next();
    burst.map_or(fade, |burst| Fade { length: timing.time_at(burst) - fade.time, ..fade })
}
