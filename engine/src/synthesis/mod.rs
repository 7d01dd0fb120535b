//! Renders the plan. Voiced sound is a train of pulses, added where they overlap; everything else is played from tape.

mod air;
mod ceiling;
mod crossfade;
mod engines;
pub mod output;
mod pulse;
mod tape;

use self::ceiling::Ceiling;
use self::crossfade::{Fade, Gate};
use self::pulse::clock::{Clock, Event};
use self::pulse::engine::Voicer;
use self::pulse::overlap::Overlap;
use self::pulse::period_cache::Periods;
use self::pulse::request::Job;
use self::pulse::shaper::Workbench;
use self::tape::{Offset, Tape};
use crate::analysis::Analysis;
use crate::dsp::ring::Ring;
use crate::prosody::{Plan, VOICES};
use crate::{Settings, Setup};

pub struct Synthesis {
    clocks: [Clock; VOICES],
    periods: Periods,
    engines: Vec<Box<dyn Voicer>>,
    bench: Workbench,
    overlap: Overlap,
    gate: Gate,
    tape: Tape,
    offset: Offset,
    ceiling: Ceiling,
}

impl Synthesis {
    pub fn new(setup: &Setup) -> Self {
        Self {
            clocks: std::array::from_fn(|voice| Clock::new(setup, voice)),
            periods: Periods::new(setup),
            engines: engines::all(setup),
            bench: Workbench::new(setup),
            overlap: Overlap::new(setup),
            gate: Gate::new(setup),
            tape: Tape::new(setup),
            offset: Offset::new(setup),
            ceiling: Ceiling::new(setup),
        }
    }

    /// `setup` may have changed from one live latency to another.
    pub fn reset(&mut self, setup: &Setup) {
        self.clocks.iter_mut().for_each(|clock| clock.reset(setup));
        self.periods.reset();
        self.engines.iter_mut().for_each(|engine| engine.reset());
        self.bench.reset();
        self.overlap.reset();
        self.gate.reset();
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
        let needs = engine.needs(settings);
        let mut has_time = true;
        for index in 0..VOICES {
            while let Some(event) = self.clocks[index].next(plan, self.tape.timing(plan), needs, &analysis.epochs) {
                let (fade, closes) = match event {
                    Event::Pulse(pulse) => {
                        has_time = false;
                        let resampling = needs.resampling(plan);
                        let blend = self.periods.blend(voice, &analysis.epochs, &pulse, resampling, needs.least_reach);
                        if !blend.is_empty() {
                            let job = Job { pulse: &pulse, shares: &blend, tract: plan.tract, settings };
                            engine.render(&job, &mut self.bench, &mut self.overlap);
                        }
                        (Fade { time: pulse.time - pulse.window.rise, length: pulse.window.rise }, true)
                    }
                    Event::Takeover(fade) => (fade, true),
                    Event::Release(fade) => {
                        self.bench.balance.release(index, fade, &mut self.overlap);
                        (fade, self.clocks.iter().any(Clock::is_running))
                    }
                };
                if closes != self.gate.is_closing() {
                    let (fade, step) = (self.gate.turn(fade), if closes { -1.0 } else { 1.0 });
                    let period = self.clocks[index].source_period;
                    self.bench.balance.cut(voice, self.tape.timing(plan), period, fade, step, &mut self.overlap);
                }
            }
        }
        if has_time {
            self.periods.work_ahead(voice, &analysis.epochs, needs.resampling(plan));
        }
        self.overlap.take(plan.timing.time, output);
        self.tape.is_leaving = self.gate.is_closing();
        match self.gate.next(plan.timing.time) {
            Some(gains) => self.tape.add(voice, analysis, plan, gains, output),
            None => self.tape.park(),
        }
        self.offset.process(voice, plan.timing.position, &self.tape, output);
        let allowance = plan.parts.iter().fold(1.0, |most: f32, part| most.max(part.gain)) * needs.added_gain;
        self.ceiling.process(voice, plan.timing.position, allowance, output);
    }
}
