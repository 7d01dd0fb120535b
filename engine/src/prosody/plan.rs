//! All that the synthesis is told about one tick. Pitches are MIDI note numbers.

use super::timbre::Timbre;
use crate::dsp::note::note_of;

/// The most notes that the lead sings at once.
pub const VOICES: usize = 4;
/// How many harmonies can sing beside the lead.
pub const HARMONIES: usize = 3;
/// The voices beside the lead: the harmonies, and then two doubles.
pub const BACKING_VOICES: usize = HARMONIES + 2;
/// Every voice: the lead's, and then the backing's.
pub const ALL_VOICES: usize = VOICES + BACKING_VOICES;

/// Where a tick of output is in the source.
#[derive(Clone, Copy)]
pub struct Timing {
    /// The tick's first output sample.
    pub time: i64,
    /// The source position that is heard at `time`.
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

/// The output's pitch as a straight-line function of the source's, so that each pulse can use its own source period.
#[derive(Clone, Copy, PartialEq)]
pub struct Melody {
    /// The factor on the source's note: 1 keeps the source's intervals, and 0 flattens them.
    pub scale: f32,
    /// The semitones that are added after scaling.
    pub offset: f32,
    /// How the offset moves, in semitones a second.
    pub slope: f32,
}

impl Melody {
    pub const UNCHANGED: Self = Self { scale: 1.0, offset: 0.0, slope: 0.0 };

    pub fn note(&self, source_note: f32) -> f32 {
        self.scale * source_note + self.offset
    }

    /// The melody that lies this `share` of the way to `other`.
    pub fn toward(self, other: Self, share: f32) -> Self {
        let mix = |from: f32, to: f32| (1.0 - share) * from + share * to;
        Self {
            scale: mix(self.scale, other.scale),
            offset: mix(self.offset, other.offset),
            slope: mix(self.slope, other.slope),
        }
    }

    /// Output frequency over source frequency, `seconds` after the tick's start.
    pub fn ratio(&self, source_hertz: f32, seconds: f32) -> f64 {
        let reshaped = if self.scale == 1.0 { 0.0 } else { (self.scale - 1.0) * note_of(source_hertz) };
        f64::from((reshaped + self.offset + self.slope * seconds) / 12.0).exp2()
    }
}

/// One voice of the output.
#[derive(Clone, Copy, PartialEq)]
pub struct Part {
    pub melody: Melody,
    /// The gain of the voice's pulses. Zero is a rest.
    pub gain: f32,
}

impl Part {
    pub const UNCHANGED: Self = Self { melody: Melody::UNCHANGED, gain: 1.0 };
    pub const REST: Self = Self { gain: 0.0, ..Self::UNCHANGED };
}

impl Default for Part {
    fn default() -> Self {
        Self::REST
    }
}

/// What one voice, or the lead with its chord, does in one tick.
#[derive(Clone, Copy)]
pub struct Plan {
    pub timing: Timing,
    pub parts: [Part; VOICES],
    /// The vocal tract's length, as a ratio to the source's.
    pub tract: f64,
    /// `None` while the timbre is the source's own.
    pub timbre: Option<Timbre>,
    /// The power curve's gain, for all of the changed sound.
    pub power_db: f32,
    /// Whether a scale corrects the pitch. The correction is zero for a moment in every slide, which is not neutral.
    pub is_tuned: bool,
    /// Whether a note's edit has touched the voice since it last broke. Easing the pulses back onto the source's would
    /// put the next note 9 cents out of tune, so that waits for a break.
    pub follows_edit: bool,
}

impl Plan {
    /// The source as it is, on this timing.
    pub fn unchanged(timing: Timing) -> Self {
        let mut parts = [Part::REST; VOICES];
        parts[0] = Part::UNCHANGED;
        Self { timing, parts, tract: 1.0, timbre: None, power_db: 0.0, is_tuned: false, follows_edit: false }
    }

    /// Whether unvoiced sound can be copied.
    pub fn keeps_time_and_tract(&self) -> bool {
        self.tract == 1.0 && self.timing.speed == 1.0
    }

    /// Whether the pulses of `part` come as often and as evenly as the source's.
    pub fn keeps_pulse_rate(&self, part: usize) -> bool {
        self.parts[part].melody == Melody::UNCHANGED
            && !self.is_tuned
            && self.timbre.is_none_or(|timbre| timbre.roughness == 0.0 && timbre.fry == 0.0)
    }

    /// Whether all sound can be copied.
    pub fn is_neutral(&self) -> bool {
        self.keeps_time_and_tract()
            && !self.is_tuned
            && !self.follows_edit
            && self.timbre.is_none()
            && self.parts.iter().filter(|part| part.gain > 0.0).eq([&Part::UNCHANGED])
    }
}
