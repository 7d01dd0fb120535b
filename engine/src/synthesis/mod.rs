//! Renders the plan. Voiced sound is a train of pulses, added where they overlap; everything else is played from tape.

mod air;
mod ceiling;
mod crossfade;
mod engines;
pub mod output;
mod pulse;
mod tape;

use self::ceiling::Ceiling;
use self::crossfade::{Crossfade, Fade};
use self::pulse::clock::{Clock, Event};
use self::pulse::engine::PulseEngine;
use self::pulse::overlap::Overlap;
use self::pulse::period_cache::PeriodCache;
use self::pulse::request::PulseRequest;
use self::pulse::shaper::PulseShaper;
use self::tape::{Offset, Tape};
use crate::analysis::Analysis;
use crate::dsp::ring::Ring;
use crate::prosody::{Plan, VOICES};
use crate::{Settings, Setup};

pub struct Synthesis {
    clocks: [Clock; VOICES],
    cache: PeriodCache,
    engines: Vec<Box<dyn PulseEngine>>,
    shaper: PulseShaper,
    overlap: Overlap,
    crossfade: Crossfade,
    tape: Tape,
    offset: Offset,
    ceiling: Ceiling,
}

impl Synthesis {
    pub fn new(setup: &Setup) -> Self {
        Self {
            clocks: std::array::from_fn(|voice| Clock::new(setup, voice)),
            cache: PeriodCache::new(setup),
            engines: engines::all(setup),
            shaper: PulseShaper::new(setup),
            overlap: Overlap::new(setup),
            crossfade: Crossfade::new(setup),
            tape: Tape::new(setup),
            offset: Offset::new(setup),
            ceiling: Ceiling::new(setup),
        }
    }

    /// `setup` may have changed from one live latency to another.
    pub fn reset(&mut self, setup: &Setup) {
        self.clocks.iter_mut().for_each(|clock| clock.reset(setup));
        self.cache.reset();
        self.engines.iter_mut().for_each(|engine| engine.reset());
        self.shaper.reset();
        self.overlap.reset();
        self.crossfade.reset();
        self.tape.reset();
        self.offset.reset();
        self.ceiling.reset();
    }

    /// Fills one tick of `output` for each channel of `voice`.
    pub fn process(
        &mut self,
        voice: &[Ring],
        analysis: &Analysis,
        plan: &Plan,
        settings: &Settings,
        output: &mut [Vec<f32>],
    ) {
        let engine = &mut self.engines[settings.method as usize];
        let requirements = engine.requirements(settings);
        let mut has_time = true;
        for index in 0..VOICES {
            while let Some(event) =
                self.clocks[index].next(plan, self.tape.timing(plan), requirements, &analysis.epochs)
            {
                let (fade, to_pulses) = match event {
                    Event::Pulse(pulse) => {
                        has_time = false;
                        let resampling = requirements.resampling(plan);
                        let blend =
                            self.cache.blend(voice, &analysis.epochs, &pulse, resampling, requirements.least_reach);
                        if !blend.is_empty() {
                            let request = PulseRequest { pulse: &pulse, periods: &blend, tract: plan.tract, settings };
                            engine.render(&request, &mut self.shaper, &mut self.overlap);
                        }
                        (Fade { time: pulse.time - pulse.window.rise, length: pulse.window.rise }, true)
                    }
                    Event::Takeover(fade) => (fade, true),
                    Event::Release(fade) => {
                        self.shaper.balance.release(index, fade, &mut self.overlap);
                        (fade, self.clocks.iter().any(Clock::is_running))
                    }
                };
                if to_pulses != self.crossfade.is_toward_pulses() {
                    let (fade, step) = (self.crossfade.turn(fade), if to_pulses { -1.0 } else { 1.0 });
                    let period = self.clocks[index].source_period;
                    self.shaper.balance.cut(voice, self.tape.timing(plan), period, fade, step, &mut self.overlap);
                }
            }
        }
        if has_time {
            self.cache.work_ahead(voice, &analysis.epochs, requirements.resampling(plan));
        }
        self.overlap.take(plan.timing.time, output);
        self.tape.is_leaving = self.crossfade.is_toward_pulses();
        match self.crossfade.next(plan.timing.time) {
            Some(gains) => self.tape.add(voice, analysis, plan, gains, output),
            None => self.tape.park(),
        }
        self.offset.process(voice, plan.timing.position, &self.tape, output);
        let allowance = plan.parts.iter().fold(1.0, |most: f32, part| most.max(part.gain)) * requirements.added_gain;
        self.ceiling.process(voice, plan.timing.position, allowance, output);
    }
}
