//! Renders the plan. Voiced sound is a train of pulses, added where they overlap; everything else is played from tape.

mod air;
mod clock;
mod correction;
mod gate;
mod overlap;
mod period;
mod periods;
mod scatter;
mod spectrum;
mod splice;
mod tape;
mod tipw;

use self::clock::{Clock, Event};
use self::gate::Gate;
use self::overlap::Overlap;
use self::periods::Periods;
use self::tape::Tape;
use self::tipw::Tipw;
use crate::Setup;
use crate::analysis::{Analysis, longest_period};
use crate::dsp::ring::Ring;
use crate::prosody::{Plan, VOICES};

/// The longest that a source period becomes, at the longest tract.
fn longest_half(setup: &Setup) -> usize {
    2 * longest_period(setup.rate) + 1
}

pub struct Synthesis {
    clocks: [Clock; VOICES],
    periods: Periods,
    tipw: Tipw,
    overlap: Overlap,
    gate: Gate,
    tape: Tape,
}

impl Synthesis {
    pub fn new(setup: &Setup) -> Self {
        Self {
            clocks: std::array::from_fn(|voice| Clock::new(setup, voice)),
            periods: Periods::new(setup),
            tipw: Tipw::new(setup),
            overlap: Overlap::new(setup),
            gate: Gate::new(setup),
            tape: Tape::new(setup),
        }
    }

    pub fn reset(&mut self) {
        self.clocks.iter_mut().for_each(Clock::reset);
        self.periods.reset();
        self.tipw.reset();
        self.overlap.reset();
        self.gate.reset();
        self.tape.reset();
    }

    /// Fills one tick of `output` for each channel of `voice`.
    pub fn process(&mut self, voice: &[Ring], analysis: &Analysis, plan: &Plan, output: &mut [Vec<f32>]) {
        for index in 0..VOICES {
            while let Some(event) = self.clocks[index].next(plan, &analysis.epochs) {
                match event {
                    Event::Pulse(pulse) => {
                        self.gate.close(pulse.time - pulse.half, pulse.half);
                        let blend = self.periods.blend(voice, &analysis.epochs, &pulse, plan.tract);
                        self.tipw.render(&pulse, &blend, &mut self.overlap);
                    }
                    Event::Release { .. } if self.clocks.iter().any(Clock::is_running) => {}
                    Event::Release { time, length } => self.gate.open(time, length),
                }
            }
        }
        self.overlap.take(plan.timing.time, output);
        match self.gate.next(plan.timing.time) {
            Some(gains) => self.tape.add(voice, &analysis.frames, plan, gains, output),
            None => self.tape.park(),
        }
    }
}
