//! The voices beside the lead: three harmonies and two doubles. Each has a plan of its own, which trails the lead's by
//! a delay that wanders, at a pitch that wanders apart from it. [`harmoniser`] gives the harmonies their notes.

pub mod harmoniser;

use arrayvec::ArrayVec;

use self::harmoniser::{Harmoniser, Lead};
use crate::control::parameters::{TRACTS, within};
use crate::dsp::decibels::amplitude;
use crate::dsp::glide::Glide;
use crate::dsp::journal::Journal;
use crate::dsp::wander::wander;
use crate::prosody::notes::note_set::NoteSet;
use crate::prosody::plan::{BACKING_VOICES, HARMONIES, Part, Plan, Timing, VOICES};
use crate::{Settings, Setup};

/// How many ticks of parts are kept: more than the longest delay.
const KEPT_TICKS: usize = 128;
/// The time constant of a level, a pan or a tract. A quicker change of sides ticks.
const LEVEL_SECONDS: f64 = 0.015;
/// The time constant of Humanise, which is slower because it moves a delay.
const HUMANISE_SECONDS: f64 = 0.1;
/// The time from one turn of a wandering delay to the next, and of a wandering pitch.
const DELAY_TURN_SECONDS: f64 = 0.9;
const PITCH_TURN_SECONDS: f64 = 0.4;
/// How far apart the delays and pitches read the one random path, so that no two move or turn together.
const PATH_SPACING: f64 = 1000.37;
/// A growing delay slows a voice to no less than this share of the lead's speed.
const LEAST_SPEED_SHARE: f64 = 0.5;
/// The share of the power that the lead gives up at full Double.
const LEAD_CEDED_POWER_SHARE: f32 = 0.35;
/// The share of the power that the two takes bring at full Double. More is wider, and the sum in mono beats more
/// deeply.
const DOUBLES_POWER_SHARE: f32 = 0.4;
/// The share of all voices' peaks that the output's ceiling makes room for. The ceiling's own margin holds the rest.
const COINCIDING_SHARE: f32 = 0.6;

/// A value that wanders up to `reach` either side of `middle`.
#[derive(Clone, Copy)]
struct Spread {
    middle: f64,
    reach: f64,
}

/// How a voice drifts from the lead.
struct Drift {
    delay_seconds: Spread,
    semitones: Spread,
}

/// A harmony's drift at full Humanise.
const HARMONY_DRIFT: Drift =
    Drift { delay_seconds: Spread { middle: 0.015, reach: 0.014 }, semitones: Spread { middle: 0.0, reach: 0.16 } };
/// The drifts of the left and the right double. Neither ever reaches the lead's pitch, where it would stand still
/// against the lead and make a comb filter.
const DOUBLE_DRIFTS: [Drift; 2] = [
    Drift { delay_seconds: Spread { middle: 0.017, reach: 0.008 }, semitones: Spread { middle: 0.09, reach: 0.06 } },
    Drift { delay_seconds: Spread { middle: 0.025, reach: 0.008 }, semitones: Spread { middle: -0.1, reach: 0.06 } },
];

pub struct BackingVoice {
    /// Which of the backing voices this is. The harmonies come first.
    pub number: usize,
    /// The voice's own plan, in which only the first part sounds.
    pub plan: Plan,
    pub level: f32,
    /// The voice's place, from −1, left, to 1, right.
    pub pan: f32,
}

#[derive(Clone, Copy, Default)]
struct Controls {
    level: Glide,
    pan: Glide,
    tract: Glide,
}

pub struct Backing {
    /// The voices that are heard in this tick.
    pub voices: ArrayVec<BackingVoice, BACKING_VOICES>,
    /// The lead's gain, which makes room for its doubles.
    pub lead_level: f32,
    /// How much of the lead is heard: 1, or 0 under Mute Lead.
    pub lead_share: f32,
    lead_share_glide: Glide,
    harmoniser: Harmoniser,
    /// The parts of the last ticks, from which each voice reads at its delay.
    parts: Journal<[Part; BACKING_VOICES]>,
    controls: [Controls; BACKING_VOICES],
    humanise: Glide,
}

impl Default for Backing {
    fn default() -> Self {
        let (harmoniser, controls, humanise) = Default::default();
        Self {
            voices: ArrayVec::new(),
            lead_level: 1.0,
            lead_share: 1.0,
            lead_share_glide: Glide::default(),
            harmoniser,
            parts: Journal::new(KEPT_TICKS),
            controls,
            humanise,
        }
    }
}

impl Backing {
    pub fn reset(&mut self) {
        self.voices.clear();
        (self.lead_level, self.lead_share, self.lead_share_glide) = (1.0, 1.0, Glide::default());
        self.parts.reset();
        self.controls = Default::default();
        self.humanise = Glide::default();
    }

    /// How many times the lead's peak the harmonies are likely to bring the sum to.
    pub fn added_gain(&self) -> f32 {
        let harmonies = self.voices.iter().filter(|voice| voice.number < HARMONIES);
        (COINCIDING_SHARE * harmonies.fold(1.0, |sum, voice| sum + voice.level * voice.pan.hypot(1.0))).max(1.0)
    }

    /// What the voices would sing in step with the lead, whose own part is `lead_part`. `None` while none is heard.
    pub fn sing(
        &mut self,
        lead: &Lead,
        lead_part: Part,
        notes: Option<&NoteSet>,
        settings: &Settings,
        tick_seconds: f32,
    ) -> Option<[Part; BACKING_VOICES]> {
        if self.voices.is_empty() && self.lead_share == 1.0 {
            if !settings.has_backing() {
                return None;
            }
            self.harmoniser = Harmoniser::default();
        }
        let mut parts = [lead_part; BACKING_VOICES];
        let melodies = self.harmoniser.next(lead, notes, settings, tick_seconds);
        for ((part, melody), rest) in parts.iter_mut().zip(melodies).zip(lead.change.harmony_rest) {
            *part = melody.map_or(Part::REST, |melody| Part { melody, gain: (1.0 - rest).max(0.0) });
        }
        Some(parts)
    }

    /// Passes a tick with no voices, after which they fade in.
    pub fn rest(&mut self) {
        if self.parts.end() > 0 || self.controls[0].level.value().is_none() {
            self.reset();
            self.controls.iter_mut().for_each(|controls| controls.level = Glide::ZERO);
            self.lead_share_glide = Glide::ONE;
        }
    }

    /// Plans each voice for the next tick. `parts` are what the voices would sing in step with `lead`.
    pub fn next(&mut self, setup: &Setup, lead: &Plan, parts: [Part; BACKING_VOICES], settings: &Settings) {
        self.parts.push(parts);
        self.voices.clear();
        let humanise = self.humanise.next(0.01 * settings.humanise, setup.pace(HUMANISE_SECONDS));
        let (pace, full_double) = (setup.pace(LEVEL_SECONDS), (0.5 * DOUBLES_POWER_SHARE).sqrt());
        self.lead_share = self.lead_share_glide.next(f32::from(!settings.mute_lead), pace);
        for number in 0..BACKING_VOICES {
            let (level, pan, tract, drift, amount) = match settings.harmonies.get(number) {
                Some(harmony) => {
                    let level = if harmony.is_on() { amplitude(harmony.level) } else { 0.0 };
                    (level, 0.01 * harmony.pan, harmony.tract, &HARMONY_DRIFT, humanise)
                }
                None => {
                    let side = number - HARMONIES;
                    (0.01 * settings.double * full_double, [-1.0, 1.0][side], 1.0, &DOUBLE_DRIFTS[side], 1.0)
                }
            };
            let controls = &mut self.controls[number];
            let (level, pan) = (controls.level.next(level, pace), controls.pan.next(pan, pace));
            let tract = within(lead.tract as f32 * controls.tract.next(tract, pace), TRACTS).into();
            if number == HARMONIES {
                self.lead_level = (1.0 - LEAD_CEDED_POWER_SHARE * (level / full_double).powi(2)).sqrt();
            }
            if level > 0.0 {
                let plan = Plan { tract, ..self.drifted(setup, lead, number, drift, amount.into()) };
                self.voices.push(BackingVoice { number, plan, level, pan });
            }
        }
    }

    /// The plan of voice `number`: the lead's, delayed and detuned by `amount` times the `drift`.
    fn drifted(&self, setup: &Setup, lead: &Plan, number: usize, drift: &Drift, amount: f64) -> Plan {
        let value_at = |time: f64, spread: Spread, turn_seconds: f64, path: usize| {
            let place = time / setup.rate / turn_seconds + PATH_SPACING * path as f64;
            amount * (spread.middle + spread.reach * wander(place))
        };
        let (delay_path, pitch_path) = (2 * number + 1, 2 * number + 2);
        let (time, tick) = (lead.timing.time as f64, setup.tick_samples() as f64);
        let [delay, next_delay] = [time, time + tick]
            .map(|time| value_at(time, drift.delay_seconds, DELAY_TURN_SECONDS, delay_path) * setup.rate);
        let timing = Timing {
            position: lead.timing.position - delay,
            speed: (lead.timing.speed - (next_delay - delay) / tick).max(LEAST_SPEED_SHARE * lead.timing.speed),
            ..lead.timing
        };
        let then = (self.parts.end() - 1 - (delay / tick) as i64).max(self.parts.numbers().start);
        let mut parts = [Part::REST; VOICES];
        parts[0] = self.parts.get(then).map_or(Part::REST, |parts| parts[number]);
        parts[0].melody.offset += value_at(time, drift.semitones, PITCH_TURN_SECONDS, pitch_path) as f32;
        Plan { timing, parts, ..*lead }
    }
}
