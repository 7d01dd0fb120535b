//! Analysis by synthesis: sets one trait after another, and each time renders the voice and measures what is missing.
//!
//! The measures have errors of their own, which depend on the pitch. Measuring the rendered voice makes those errors
//! the same on both sides. Pitch comes first for that reason, then the tract, the voice's qualities, Effort and the
//! single formants.

use std::ops::RangeInclusive;

use epiglot_engine::internal::{effort_db, hertz_of};
use epiglot_engine::{Curves, Settings};

use super::excerpt::Excerpt;
use super::profile::Profile;
use crate::progress::{Cancelled, Progress, to_the_end};

/// The number of frequencies at which envelopes are compared, spread evenly in pitch.
const PLACES: usize = 64;
/// The band in which envelopes are compared.
const LOWEST_HZ: f32 = 200.0;
const HIGHEST_HZ: f32 = 5000.0;
/// The band ends this far below the top of the voice's own recording, since a longer tract brings that top down.
const TOP_MARGIN_RATIO: f32 = 1.2;

/// A difference in the melody's range that the words alone can make, and that is left as it is.
const CHANCE_RANGE_SHARE: f32 = 0.08;
/// A difference in Effort that the words alone can make.
const CHANCE_EFFORT_PERCENT: f32 = 8.0;
/// A difference in a formant that the words alone can make.
const CHANCE_FORMANT_SEMITONES: f32 = 0.7;

/// The furthest that Pitch is set, up or down.
const MOST_PITCH_SEMITONES: f32 = 24.0;
/// Pitch is rounded to steps of 5 cents.
const PITCH_STEPS_A_SEMITONE: f32 = 20.0;
/// Added to both melodies' ranges before they are compared, so that a monotone does not ask for a boundless widening.
const RANGE_FLOOR_SEMITONES: f32 = 1.0;
/// The flattest and the liveliest that Intonation is set.
const LEAST_INTONATION_PERCENT: f32 = 50.0;
const MOST_INTONATION_PERCENT: f32 = 170.0;

/// The values of Tract that are tried, 0.7 to 1.4, in steps of which [`TRACT_STEPS_IN_ONE`] make a ratio of 1.
const TRACT_STEPS: RangeInclusive<u16> = 140..=280;
const TRACT_STEPS_IN_ONE: f32 = 200.0;
/// How much each formant says of the tract's length. The higher ones depend less on the vowel.
const FIRST_FORMANT_WEIGHT: f32 = 0.15;
const SECOND_FORMANT_WEIGHT: f32 = 0.3;
const THIRD_FORMANT_WEIGHT: f32 = 0.55;
/// A tract that is a semitone from what the formants say must fit the envelope better by this share.
const TRACT_PENALTY_SHARE: f32 = 0.04;

/// The share of a formant's difference that is put down to the speaker and not the words.
const FORMANT_TRUST_SHARE: f32 = 0.6;
/// The furthest that a single formant is moved.
const MOST_FORMANT_SEMITONES: f32 = 1.5;
/// A formant's shift is rounded to steps of 10 cents.
const FORMANT_STEPS_A_SEMITONE: f32 = 10.0;

/// The list of amounts in which a quality is tried. What asks for more is likelier a recording's noise than a voice.
const AMOUNTS_PERCENT: [f32; 3] = [10.0, 20.0, 30.0];

/// A quality of the voice that a parameter adds and a profile measures.
struct Quality {
    control: fn(&mut Settings) -> &mut f32,
    measure: fn(&Profile) -> f32,
    /// The least shortfall that is made up, in the measure's unit.
    least_lack: f32,
}

/// The qualities, in the order in which they are set.
const QUALITIES: [Quality; 3] = [
    Quality { control: |settings| &mut settings.creak, measure: |profile| profile.fry_share, least_lack: 0.05 },
    Quality { control: |settings| &mut settings.roughness, measure: |profile| profile.jitter, least_lack: 0.008 },
    Quality { control: |settings| &mut settings.breathiness, measure: |profile| profile.noise_db, least_lack: 3.0 },
];

/// A search under way, which brings the voice in `own` toward `goal`.
struct Search<'a> {
    own: &'a Excerpt,
    goal: &'a Profile,
    /// The hertz at which envelopes are compared.
    places: [f32; PLACES],
    /// The best settings so far.
    settings: Settings,
    /// The profile of the voice as `settings` render it.
    reached: Profile,
}

/// The settings that bring the voice in `own` toward that in `other`.
pub fn settings(own: &Excerpt, other: &Excerpt, progress: Progress) -> Result<Settings, Cancelled> {
    let (low, high) = (LOWEST_HZ, HIGHEST_HZ.min(own.top_hertz / TOP_MARGIN_RATIO).min(other.top_hertz));
    let places = std::array::from_fn(|place| low * (high / low).powf(place as f32 / (PLACES - 1) as f32));
    let mut search =
        Search { own, goal: &other.profile, places, settings: Settings::default(), reached: own.profile.clone() };
    let steps = [
        Search::melody,
        Search::tract,
        Search::refine,
        Search::qualities,
        Search::effort,
        Search::formants,
        Search::effort,
    ];
    for (step, done) in steps.iter().zip(1..) {
        step(&mut search);
        progress(f64::from(done) / steps.len() as f64)?;
    }
    Ok(search.settings)
}

/// `value` at its nearest step. Adding zero turns -0 into 0.
fn rounded(value: f32, steps_in_one: f32) -> f32 {
    (value * steps_in_one).round() / steps_in_one + 0.0
}

/// A shift in semitones, rounded and limited as Pitch is set.
fn pitch_setting(semitones: f32) -> f32 {
    rounded(semitones, PITCH_STEPS_A_SEMITONE).clamp(-MOST_PITCH_SEMITONES, MOST_PITCH_SEMITONES)
}

fn semitones(hertz: f32, against: f32) -> f32 {
    12.0 * (hertz.max(1.0) / against.max(1.0)).log2()
}

fn centred(values: [f32; PLACES]) -> [f32; PLACES] {
    let mean = values.iter().sum::<f32>() / PLACES as f32;
    values.map(|value| value - mean)
}

fn dot(one: &[f32; PLACES], other: &[f32; PLACES]) -> f32 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

impl Search<'_> {
    /// Renders the voice with `settings`, and measures it.
    fn trial(&self, settings: &Settings) -> Profile {
        Profile::of(&to_the_end(|progress| self.own.recording.render(settings, Curves::default(), progress)))
    }

    /// The decibels that `profile` lacks at each place, if its tract is made `tract` times as long.
    fn lack(&self, profile: &Profile, tract: f32) -> [f32; PLACES] {
        centred(self.places.map(|hertz| self.goal.envelope_at(hertz) - profile.envelope_at(hertz * tract)))
    }

    /// The Effort that best makes up for a `lack`, and the sum of the squares that it leaves.
    fn effort_for(&self, lack: &[f32; PLACES]) -> (f32, f32) {
        let shape = centred(self.places.map(effort_db));
        let share = dot(lack, &shape) / dot(&shape, &shape);
        (100.0 * share, dot(lack, lack) - share * dot(lack, &shape))
    }

    /// Takes `settings` if they bring the envelope nearer to the goal's.
    fn keep_if_nearer(&mut self, settings: Settings) {
        if settings != self.settings {
            let tried = self.trial(&settings);
            let [before, after] = [&self.reached, &tried].map(|profile| self.lack(profile, 1.0));
            if dot(&after, &after) < dot(&before, &before) {
                self.settings = settings;
                self.reached = tried;
            }
        }
    }

    /// Sets Pitch from the median notes, and Intonation from the ranges.
    fn melody(&mut self) {
        let own = &self.own.profile;
        self.settings.pitch = pitch_setting(self.goal.note - own.note);
        let widening = (self.goal.range + RANGE_FLOOR_SEMITONES) / (own.range + RANGE_FLOOR_SEMITONES);
        if (widening - 1.0).abs() > CHANCE_RANGE_SHARE {
            self.settings.intonation =
                (100.0 * widening).round().clamp(LEAST_INTONATION_PERCENT, MOST_INTONATION_PERCENT);
            self.settings.centre = hertz_of(own.note).round();
        }
        self.reached = self.trial(&self.settings);
    }

    /// Sets Pitch and Tract again from their first result, since a changed voice is steadier and is found in more
    /// frames.
    fn refine(&mut self) {
        self.settings.pitch = pitch_setting(self.settings.pitch + self.goal.note - self.reached.note);
        self.tract();
    }

    /// Sets Tract to where the envelopes fit best. Their slope is the microphone's and Effort's, so it is left out.
    fn tract(&mut self) {
        let apart = |at: usize| semitones(self.reached.formants[at], self.goal.formants[at]);
        let by_formants =
            FIRST_FORMANT_WEIGHT * apart(0) + SECOND_FORMANT_WEIGHT * apart(1) + THIRD_FORMANT_WEIGHT * apart(2);
        let cost = |tract: &f32| {
            let more = tract / self.settings.tract;
            let left = self.effort_for(&self.lack(&self.reached, more)).1;
            left * (1.0 + TRACT_PENALTY_SHARE * (12.0 * more.log2() - by_formants).powi(2))
        };
        let tracts = TRACT_STEPS.map(|steps| f32::from(steps) / TRACT_STEPS_IN_ONE);
        let best = tracts.min_by(|one, other| cost(one).total_cmp(&cost(other)));
        self.settings.tract = best.unwrap_or(1.0);
        self.reached = self.trial(&self.settings);
    }

    /// Raises Creak, Roughness and Breathiness in turn, while each brings its measure nearer to the goal's.
    fn qualities(&mut self) {
        for Quality { control, measure, least_lack } in QUALITIES {
            for amount in AMOUNTS_PERCENT {
                let lack = measure(self.goal) - measure(&self.reached);
                if lack < least_lack {
                    break;
                }
                let mut settings = self.settings;
                *control(&mut settings) = amount;
                let tried = self.trial(&settings);
                if (measure(self.goal) - measure(&tried)).abs() < lack {
                    self.settings = settings;
                    self.reached = tried;
                }
            }
        }
    }

    /// Sets Effort from the slope that the envelope still lacks.
    fn effort(&mut self) {
        let (mut settings, more) = (self.settings, self.effort_for(&self.lack(&self.reached, 1.0)).0);
        if more.abs() > CHANCE_EFFORT_PERCENT {
            settings.effort = (settings.effort + more).round().clamp(-100.0, 100.0);
        }
        self.keep_if_nearer(settings);
    }

    /// Moves each formant part of the way to the goal's.
    fn formants(&mut self) {
        for number in 0..3 {
            let mut settings = self.settings;
            let apart = semitones(self.goal.formants[number], self.reached.formants[number]);
            if apart.abs() > CHANCE_FORMANT_SEMITONES {
                let shift = rounded(FORMANT_TRUST_SHARE * apart, FORMANT_STEPS_A_SEMITONE);
                settings.formants[number] = shift.clamp(-MOST_FORMANT_SEMITONES, MOST_FORMANT_SEMITONES);
            }
            self.keep_if_nearer(settings);
        }
    }
}
