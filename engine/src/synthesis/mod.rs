//! Renders the plan. Voiced sound is a train of pulses, added where they overlap; everything else is played from tape.

mod air;
mod ceiling;
mod choir;
mod crossfade;
mod engines;
pub mod output;
mod pulse;
mod tape;
mod track;

use self::ceiling::Ceiling;
use self::choir::Choir;
pub use self::track::Source;
use self::track::{Instruments, Track};
use crate::Setup;
use crate::prosody::{Backing, Plan, VOICES};

pub struct Synthesis {
    instruments: Instruments,
    lead: Track,
    choir: Option<Choir>,
    ceiling: Ceiling,
}

impl Synthesis {
    /// A synthesis that plays the lead, and the backing voices too if `has_backing`.
    pub fn new(setup: &Setup, has_backing: bool) -> Self {
        let instruments = Instruments::new(setup);
        Self {
            lead: Track::new(setup, &instruments, 0..VOICES, true),
            choir: has_backing.then(|| Choir::new(setup, &instruments)),
            ceiling: Ceiling::new(setup),
            instruments,
        }
    }

    /// Forgets all sound. `setup` may have changed from one live latency to another.
    pub fn reset(&mut self, setup: &Setup) {
        self.instruments.reset();
        self.lead.reset(setup);
        self.choir.iter_mut().for_each(|choir| choir.reset(setup));
        self.ceiling.reset();
    }

    /// The time of the lead's latest pulse, while it is voiced.
    pub fn latest_pulse(&self) -> Option<f64> {
        self.lead.latest_pulse()
    }

    /// Fills one tick of `output` for each channel of the source's voice.
    pub fn process(&mut self, source: Source, plan: &Plan, backing: &Backing, output: &mut [Vec<f32>]) {
        self.lead.process(&mut self.instruments, source, plan, output);
        if let Some(choir) = &mut self.choir {
            choir.add(&mut self.instruments, source, backing, output);
        }
        let added_gain =
            self.instruments.engines[source.settings.method as usize].requirements(source.settings).added_gain;
        let allowance = plan.parts.iter().fold(1.0, |most: f32, part| most.max(part.gain)) * added_gain;
        self.ceiling.process(source.voice, plan.timing.position, allowance * backing.added_gain(), output);
    }
}
