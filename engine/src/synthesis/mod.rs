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
use crate::history::History;
use crate::prosody::Plan;

/// The longest that a source period becomes, at the longest tract.
fn longest_half(setup: &Setup) -> usize {
    2 * longest_period(setup.rate) + 1
}

pub struct Synthesis {
    clock: Clock,
    periods: Periods,
    tipw: Tipw,
    overlap: Overlap,
    gate: Gate,
    tape: Tape,
}

impl Synthesis {
    pub fn new(setup: &Setup) -> Self {
        Self {
            clock: Clock::new(setup),
            periods: Periods::new(setup),
            tipw: Tipw::new(setup),
            overlap: Overlap::new(setup),
            gate: Gate::new(setup),
            tape: Tape::new(setup),
        }
    }

    pub fn reset(&mut self) {
        self.clock.reset();
        self.periods.reset();
        self.tipw.reset();
        self.overlap.reset();
        self.gate.reset();
        self.tape.reset();
    }

    /// Fills one tick of each channel.
    pub fn process(&mut self, history: &History, analysis: &Analysis, plan: &Plan, output: &mut [Vec<f32>]) {
        while let Some(event) = self.clock.next(plan, &analysis.epochs) {
            match event {
                Event::Pulse(pulse) => {
                    self.gate.close(pulse.time - pulse.half, pulse.half);
                    let blend = self.periods.blend(history, &analysis.epochs, &pulse, plan.tract);
                    self.tipw.render(&pulse, &blend, &mut self.overlap);
                }
                Event::Release { time, length } => self.gate.open(time, length),
            }
        }
        self.overlap.take(plan.timing.time, output);
        match self.gate.next(plan.timing.time) {
            Some(gains) => self.tape.add(history, &analysis.frames, plan, gains, output),
            None => self.tape.park(),
        }
    }
}
