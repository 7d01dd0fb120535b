//! What the voice should do: for each tick of output, where in the source it is, and at what pitch and tract length.

mod file_time;
mod live_time;

pub use file_time::FileTime;
pub use live_time::LiveTime;

use crate::dsp::glide::Glide;
use crate::{Settings, Setup};

/// The time constant with which Pitch and Tract follow their knobs.
const KNOB_SECONDS: f64 = 0.008;

/// Where a tick of output is in the source.
#[derive(Clone, Copy)]
pub struct Timing {
    /// The tick's first output sample.
    pub time: i64,
    /// The source position of that sample.
    pub position: f64,
    /// Source samples for each output sample.
    pub speed: f64,
}

impl Timing {
    pub fn position_at(&self, time: f64) -> f64 {
        self.position + (time - self.time as f64) * self.speed
    }

    pub fn time_at(&self, position: f64) -> f64 {
        self.time as f64 + (position - self.position) / self.speed
    }
}

/// The output's pitch, given the source's.
#[derive(Clone, Copy, PartialEq)]
pub struct Melody {
    octaves: f32,
}

impl Melody {
    pub const UNCHANGED: Self = Self { octaves: 0.0 };

    pub fn period(&self, source_period: f64) -> f64 {
        source_period * f64::from(-self.octaves).exp2()
    }
}

/// All that the synthesis is told about one tick.
#[derive(Clone, Copy)]
pub struct Plan {
    pub timing: Timing,
    pub melody: Melody,
    pub tract: f64,
}

impl Plan {
    /// The source as it is, on this timing.
    pub fn unchanged(timing: Timing) -> Self {
        Self { timing, melody: Melody::UNCHANGED, tract: 1.0 }
    }

    /// Whether unvoiced sound can be copied.
    pub fn keeps_time_and_tract(&self) -> bool {
        self.tract == 1.0 && self.timing.speed == 1.0
    }

    /// Whether all sound can be copied.
    pub fn is_neutral(&self) -> bool {
        self.keeps_time_and_tract() && self.melody == Melody::UNCHANGED
    }
}

pub struct Prosody {
    knob_pace: f32,
    pitch: Glide,
    tract: Glide,
}

impl Prosody {
    pub fn new(setup: &Setup) -> Self {
        Self { knob_pace: setup.pace(KNOB_SECONDS), pitch: Glide::default(), tract: Glide::default() }
    }

    pub fn reset(&mut self) {
        (self.pitch, self.tract) = Default::default();
    }

    pub fn next(&mut self, timing: Timing, settings: &Settings) -> Plan {
        let melody = Melody { octaves: self.pitch.next(settings.pitch, self.knob_pace) / 12.0 };
        Plan { timing, melody, tract: self.tract.next(settings.tract, self.knob_pace).into() }
    }
}
