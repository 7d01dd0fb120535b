//! The voices beside the lead: three harmonies and two doubles. Each has a plan of its own, which trails the lead's by
//! a delay that wanders, at a pitch that wanders apart from it.

pub mod harmoniser;

use arrayvec::ArrayVec;

use crate::control::parameters::{TRACTS, within};
use crate::dsp::decibels::amplitude;
use crate::dsp::glide::Glide;
use crate::dsp::journal::Journal;
use crate::dsp::wander::wander;
use crate::prosody::plan::{BACKING_VOICES, HARMONIES, Part, Plan, Timing, VOICES};
use crate::{Settings, Setup};

/// More than the longest delay.
const KEPT_TICKS: usize = 128;
/// The time constant of a level, a pan or a tract. A quicker change of sides ticks.
const LEVEL_SECONDS: f64 = 0.015;
/// Humanise moves a delay, so it follows its knob more slowly.
const HUMANISE_SECONDS: f64 = 0.1;
/// From one turn of a delay to the next, and of a pitch.
const WANDER_SECONDS: [f64; 2] = [0.9, 0.4];
/// At full Double, the share of the power that the lead gives up, and that the two takes bring. More is wider, and
/// the sum in mono beats more deeply.
const DOUBLE_POWER: [f32; 2] = [0.35, 0.4];

/// The share of all voices' peaks that the ceiling makes room for. Its own margin holds the rest.
const COINCIDING: f32 = 0.6;

/// A middle, and how far the value strays from it.
struct Straying {
    delay_seconds: [f64; 2],
    semitones: [f64; 2],
}

/// At full Humanise.
const HARMONY: Straying = Straying { delay_seconds: [0.015, 0.014], semitones: [0.0, 0.16] };
/// Neither take ever reaches the lead's pitch, where it would stand still against it and make a comb.
const DOUBLES: [Straying; 2] = [
    Straying { delay_seconds: [0.017, 0.008], semitones: [0.09, 0.06] },
    Straying { delay_seconds: [0.025, 0.008], semitones: [-0.1, 0.06] },
];

pub struct BackingVoice {
    /// The harmonies come first.
    pub number: usize,
    /// Of its first part alone.
    pub plan: Plan,
    pub level: f32,
    /// From −1, left, to 1.
    pub pan: f32,
}

#[derive(Clone, Copy, Default)]
struct Controls {
    level: Glide,
    pan: Glide,
    tract: Glide,
}

pub struct Backing {
    /// Those that are heard in this tick.
    pub voices: ArrayVec<BackingVoice, BACKING_VOICES>,
    /// The lead makes room for its doubles.
    pub lead_level: f32,
    parts: Journal<[Part; BACKING_VOICES]>,
    controls: [Controls; BACKING_VOICES],
    humanise: Glide,
}

impl Default for Backing {
    fn default() -> Self {
        let (controls, humanise) = Default::default();
        Self { voices: ArrayVec::new(), lead_level: 1.0, parts: Journal::new(KEPT_TICKS), controls, humanise }
    }
}

impl Backing {
    pub fn reset(&mut self) {
        self.voices.clear();
        self.lead_level = 1.0;
        self.parts.reset();
        self.controls = Default::default();
        self.humanise = Glide::default();
    }

    /// How many times the lead's peak the harmonies are likely to bring the sum to.
    pub fn added_gain(&self) -> f32 {
        let harmonies = self.voices.iter().filter(|voice| voice.number < HARMONIES);
        (COINCIDING * harmonies.fold(1.0, |sum, voice| sum + voice.level * voice.pan.hypot(1.0))).max(1.0)
    }

    /// For a tick with no voices, after which they fade in.
    pub fn rest(&mut self) {
        if self.parts.end() > 0 || self.controls[0].level.value().is_none() {
            self.reset();
            self.controls.iter_mut().for_each(|controls| controls.level = Glide::ZERO);
        }
    }

    /// `parts` are what the voices would sing in step with `lead`.
    pub fn next(&mut self, setup: &Setup, lead: &Plan, parts: [Part; BACKING_VOICES], settings: &Settings) {
        self.parts.push(parts);
        self.voices.clear();
        let humanise = self.humanise.next(0.01 * settings.humanise, setup.pace(HUMANISE_SECONDS));
        let (pace, full_double) = (setup.pace(LEVEL_SECONDS), (0.5 * DOUBLE_POWER[1]).sqrt());
        for number in 0..BACKING_VOICES {
            let (level, pan, tract, straying, amount) = match settings.harmonies.get(number) {
                Some(harmony) => {
                    let level = if harmony.is_on() { amplitude(harmony.level) } else { 0.0 };
                    (level, 0.01 * harmony.pan, harmony.tract, &HARMONY, humanise)
                }
                None => {
                    let side = number - HARMONIES;
                    (0.01 * settings.double * full_double, [-1.0, 1.0][side], 1.0, &DOUBLES[side], 1.0)
                }
            };
            let controls = &mut self.controls[number];
            let (level, pan) = (controls.level.next(level, pace), controls.pan.next(pan, pace));
            let tract = within(lead.tract as f32 * controls.tract.next(tract, pace), TRACTS).into();
            if number == HARMONIES {
                self.lead_level = (1.0 - DOUBLE_POWER[0] * (level / full_double).powi(2)).sqrt();
            }
            if level > 0.0 {
                let plan = Plan { tract, ..self.strayed(setup, lead, number, straying, amount.into()) };
                self.voices.push(BackingVoice { number, plan, level, pan });
            }
        }
    }

    fn strayed(&self, setup: &Setup, lead: &Plan, number: usize, straying: &Straying, amount: f64) -> Plan {
        let stray = |[middle, reach]: [f64; 2], path: usize, time: f64| {
            let place = time / setup.rate / WANDER_SECONDS[path] + 1000.37 * (2 * number + path + 1) as f64;
            amount * (middle + reach * wander(place))
        };
        let (time, tick) = (lead.timing.time as f64, setup.tick_samples() as f64);
        let [delay, next_delay] = [time, time + tick].map(|time| stray(straying.delay_seconds, 0, time) * setup.rate);
        let timing = Timing {
            position: lead.timing.position - delay,
            speed: (lead.timing.speed - (next_delay - delay) / tick).max(0.5 * lead.timing.speed),
            ..lead.timing
        };
        let then = (self.parts.end() - 1 - (delay / tick) as i64).max(self.parts.numbers().start);
        let mut parts = [Part::REST; VOICES];
        parts[0] = self.parts.get(then).map_or(Part::REST, |parts| parts[number]);
        parts[0].melody.offset += stray(straying.semitones, 1, time) as f32;
        Plan { timing, parts, ..*lead }
    }
}
