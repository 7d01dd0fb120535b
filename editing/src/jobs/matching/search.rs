//! Analysis by synthesis: sets one trait after another, and each time renders the voice and measures what is missing.
//!
//! The measures have errors of their own, which depend on the pitch. Measuring the rendered voice makes those errors
//! the same on both sides. Pitch and tract come first for that reason, as the engine measures them. The voice's
//! qualities, Effort and the single formants follow, unless a poor line would be taken for them.

use epiglot_engine::internal::{SHORTEST_TRACT_CM, effort_db};
use epiglot_engine::{Curves, Settings};

use super::excerpt::Excerpt;
use super::profile::Profile;
use crate::jobs::learn::{MainVoice, settings_for};
use crate::progress::{Cancelled, Progress, to_the_end};

/// The number of frequencies at which envelopes are compared, spread evenly in pitch.
const PLACES: usize = 64;
/// The band in which envelopes are compared. Microphones differ most outside it.
const LOWEST_HZ: f32 = 250.0;
const HIGHEST_HZ: f32 = 4000.0;

/// A difference in the melody's range that the words alone can make, and that is left as it is.
const CHANCE_RANGE_SHARE: f32 = 0.08;
/// A difference in Effort that the words alone can make.
const CHANCE_EFFORT_PERCENT: f32 = 8.0;
/// A difference in a formant that the words alone can make.
const CHANCE_FORMANT_SEMITONES: f32 = 0.7;

/// Added to both melodies' ranges before they are compared, so that a monotone does not ask for a boundless widening.
const RANGE_FLOOR_SEMITONES: f32 = 1.0;
/// The flattest and the liveliest that Intonation is set.
const LEAST_INTONATION_PERCENT: f32 = 50.0;
const MOST_INTONATION_PERCENT: f32 = 170.0;

/// Target Tract is rounded to millimetres, and ends at this length.
const TRACT_STEPS_A_CM: f32 = 10.0;
const LONGEST_TRACT_CM: f32 = 25.0;
/// The furthest that Effort is set. A greater tilt is likelier a microphone's than a voice's.
const MOST_EFFORT_PERCENT: f32 = 60.0;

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
    let places =
        std::array::from_fn(|place| LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ).powf(place as f32 / (PLACES - 1) as f32));
    let (mut settings, goal) = (settings_for(&own.speaker.voice), settings_for(&other.speaker.voice));
    (settings.target, settings.target_tract) = (goal.usual_pitch, goal.usual_tract);
    settings.intonation = intonation(&own.profile, &other.profile);
    settings.target_tract = target_tract(own, &settings, &mut |_| progress(0.0))?;
    if own.fault.or(other.fault).is_none() {
        let mut search = Search { own, goal: &other.profile, places, settings, reached: own.profile.clone() };
        let steps = [Search::start, Search::qualities, Search::effort, Search::formants, Search::effort];
        for (step, done) in steps.iter().zip(1..) {
            step(&mut search);
            progress(f64::from(done) / steps.len() as f64)?;
        }
        settings = search.settings;
    }
    progress(1.0)?;
    // The speaker was fixed only for the trials. The engine is to find them anew on each day.
    (settings.usual_pitch, settings.usual_tract, settings.usual_tone) = Default::default();
    Ok(settings)
}

/// The Target Tract with which `own` measures as long as `settings` ask. A tract reads a little shorter at a higher
/// pitch, so that is not quite the length itself.
fn target_tract(own: &Excerpt, settings: &Settings, progress: Progress) -> Result<f32, Cancelled> {
    let reached = MainVoice::of(&own.recording.render(settings, Curves::default(), progress)?, progress)?;
    let lack = reached.map_or(1.0, |reached| settings.target_tract / reached.voice.tract_cm);
    Ok(rounded(settings.target_tract * lack, TRACT_STEPS_A_CM).clamp(SHORTEST_TRACT_CM, LONGEST_TRACT_CM))
}

/// The Intonation that gives the melody of `own` the range of that of `goal`.
fn intonation(own: &Profile, goal: &Profile) -> f32 {
    let widening = (goal.range + RANGE_FLOOR_SEMITONES) / (own.range + RANGE_FLOOR_SEMITONES);
    let believed = if (widening - 1.0).abs() > CHANCE_RANGE_SHARE { widening } else { 1.0 };
    (100.0 * believed).round().clamp(LEAST_INTONATION_PERCENT, MOST_INTONATION_PERCENT)
}

/// `value` at its nearest step. Adding zero turns -0 into 0.
fn rounded(value: f32, steps_in_one: f32) -> f32 {
    (value * steps_in_one).round() / steps_in_one + 0.0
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

    /// The decibels that `profile` lacks at each place.
    fn lack(&self, profile: &Profile) -> [f32; PLACES] {
        centred(self.places.map(|hertz| self.goal.envelope_at(hertz) - profile.envelope_at(hertz)))
    }

    /// Takes `settings` if they bring the envelope nearer to the goal's.
    fn keep_if_nearer(&mut self, settings: Settings) {
        if settings != self.settings {
            let tried = self.trial(&settings);
            let [before, after] = [&self.reached, &tried].map(|profile| self.lack(profile));
            if dot(&after, &after) < dot(&before, &before) {
                self.settings = settings;
                self.reached = tried;
            }
        }
    }

    /// Measures the voice at its new pitch and tract.
    fn start(&mut self) {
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
        let (mut settings, shape) = (self.settings, centred(self.places.map(effort_db)));
        let more = 100.0 * dot(&self.lack(&self.reached), &shape) / dot(&shape, &shape);
        if more.abs() > CHANCE_EFFORT_PERCENT {
            settings.effort = (settings.effort + more).round().clamp(-MOST_EFFORT_PERCENT, MOST_EFFORT_PERCENT);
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
