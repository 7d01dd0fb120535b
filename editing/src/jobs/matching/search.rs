//! Sets one trait after another, and each time renders the voice and measures what is still missing.
//!
//! So the measures' own errors, which depend on the pitch, are the same on both sides.

use epiglot_engine::internal::{effort_db, hertz_of};
use epiglot_engine::{Curves, Settings};

use super::excerpt::Excerpt;
use super::profile::Profile;
use crate::progress::{Cancelled, Progress, to_the_end};

/// Envelopes are compared at so many places, spread evenly in pitch.
const PLACES: usize = 64;
const BAND_HZ: [f32; 2] = [200.0, 5000.0];
/// What two recordings differ by through their words alone is left: a share of the range, Effort, semitones.
const CHANCE_RANGE: f32 = 0.08;
const CHANCE_EFFORT: f32 = 8.0;
const CHANCE_FORMANT: f32 = 0.7;
/// The share of a formant's difference that is put down to the speaker and not the words, and the most semitones.
const FORMANT_TRUST: [f32; 2] = [0.6, 1.5];
/// A tract that is a semitone from what the formants say must fit the envelope this much better, as a share.
const FORMANT_WEIGHT: f32 = 0.04;
/// The amounts of a quality that are tried. More is a recording's noise sooner than a voice.
const AMOUNTS: [f32; 3] = [10.0, 20.0, 30.0];

/// A quality, its measure, and the least lack that counts.
type Quality = (fn(&mut Settings) -> &mut f32, fn(&Profile) -> f32, f32);
const QUALITIES: [Quality; 3] = [
    (|settings| &mut settings.creak, |profile| profile.fry_share, 0.05),
    (|settings| &mut settings.roughness, |profile| profile.jitter, 0.008),
    (|settings| &mut settings.breathiness, |profile| profile.noise_db, 3.0),
];

struct Search<'a> {
    own: &'a Excerpt,
    goal: &'a Profile,
    places: [f32; PLACES],
    settings: Settings,
    /// What they give.
    reached: Profile,
}

pub fn settings(own: &Excerpt, other: &Excerpt, progress: Progress) -> Result<Settings, Cancelled> {
    let (low, high) = (BAND_HZ[0], BAND_HZ[1].min(own.top_hertz / 1.2).min(other.top_hertz));
    let places = std::array::from_fn(|place| low * (high / low).powf(place as f32 / (PLACES - 1) as f32));
    let mut search =
        Search { own, goal: &other.profile, places, settings: Settings::default(), reached: own.profile.clone() };
    let steps = [
        Search::melody,
        Search::tract,
        Search::correct,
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

    fn melody(&mut self) {
        let own = &self.own.profile;
        self.settings.pitch = rounded(self.goal.note - own.note, 20.0).clamp(-24.0, 24.0);
        // The semitone keeps a monotone from asking for everything.
        let widening = (self.goal.range + 1.0) / (own.range + 1.0);
        if (widening - 1.0).abs() > CHANCE_RANGE {
            self.settings.intonation = (100.0 * widening).round().clamp(50.0, 170.0);
            self.settings.centre = hertz_of(own.note).round();
        }
        self.reached = self.trial(&self.settings);
    }

    /// A changed voice is steadier, and is found in more frames. So the first answers are put right by their result.
    fn correct(&mut self) {
        self.settings.pitch =
            rounded(self.settings.pitch + self.goal.note - self.reached.note, 20.0).clamp(-24.0, 24.0);
        self.tract();
    }

    /// The envelope's slope is the microphone's and Effort's, so the tract is judged without it.
    fn tract(&mut self) {
        let apart = |at: usize| semitones(self.reached.formants[at], self.goal.formants[at]);
        let by_formants = 0.15 * apart(0) + 0.3 * apart(1) + 0.55 * apart(2);
        let cost = |tract: &f32| {
            let more = tract / self.settings.tract;
            let left = self.effort_for(&self.lack(&self.reached, more)).1;
            left * (1.0 + FORMANT_WEIGHT * (12.0 * more.log2() - by_formants).powi(2))
        };
        let tracts = (140..=280_u16).map(|steps| f32::from(steps) / 200.0);
        let best = tracts.min_by(|one, other| cost(one).total_cmp(&cost(other)));
        self.settings.tract = best.unwrap_or(1.0);
        self.reached = self.trial(&self.settings);
    }

    fn qualities(&mut self) {
        for (control, measure, least) in QUALITIES {
            for amount in AMOUNTS {
                let lack = measure(self.goal) - measure(&self.reached);
                if lack < least {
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

    fn effort(&mut self) {
        let (mut settings, more) = (self.settings, self.effort_for(&self.lack(&self.reached, 1.0)).0);
        if more.abs() > CHANCE_EFFORT {
            settings.effort = (settings.effort + more).round().clamp(-100.0, 100.0);
        }
        self.keep_if_nearer(settings);
    }

    fn formants(&mut self) {
        for number in 0..3 {
            let (mut settings, [share, most]) = (self.settings, FORMANT_TRUST);
            let apart = semitones(self.goal.formants[number], self.reached.formants[number]);
            if apart.abs() > CHANCE_FORMANT {
                settings.formants[number] = rounded(share * apart, 10.0).clamp(-most, most);
            }
            self.keep_if_nearer(settings);
        }
    }
}
