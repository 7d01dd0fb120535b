//! What is done to each pulse besides its pitch and tract: single formants, and the voice's quality.
//!
//! [`formant_warp`] moves the formants, [`tone`] gives the voice another speaker's tone, and [`creak`] chooses where it
//! falls into fry. [`leveling`] evens out the power of the pulses.

mod creak;
mod formant_warp;
pub mod leveling;
mod tone;

use self::creak::is_fry;
use self::formant_warp::Warp;
use self::tone::ToneChange;
use crate::analysis::formants::{FormantTracker, Formants, STEP_FRAMES};
use crate::analysis::front_end::FrontEnd;
use crate::dsp::glide::Glide;
use crate::dsp::note::hertz_of;
use crate::prosody::speaker::Speaker;
use crate::{Settings, Setup};

/// The time constant with which a value follows its knob.
const KNOB_SECONDS: f64 = 0.015;
/// How long the voice takes to fall into fry, or to leave it.
const FRY_SECONDS: f64 = 0.012;
/// Full Effort tilts the spectrum by this much, from the corner up to the top.
const TILT_DB_PER_OCTAVE: f32 = 4.5;
const TILT_CORNER_HZ: f32 = 600.0;
const TILT_TOP_HZ: f32 = 5000.0;

/// How far full Effort raises this frequency, before the level is restored.
pub fn effort_db(hertz: f32) -> f32 {
    TILT_DB_PER_OCTAVE * (1.0 + hertz.min(TILT_TOP_HZ) / TILT_CORNER_HZ).log2()
}

/// One tick's timbre. Effort is from −1 to 1, and the other qualities from 0 to 1.
#[derive(Clone, Copy)]
pub struct Timbre {
    pub warp: Option<Warp>,
    pub tone: Option<ToneChange>,
    pub effort: f32,
    pub breathiness: f32,
    pub roughness: f32,
    pub fry: f32,
}

#[derive(Default)]
struct State {
    /// One smoother for each control: the three formants, Effort, Breathiness, Roughness, Creak and Target Tone.
    knobs: [Glide; 8],
    fry: Glide,
    /// The latest step of the source in which the formants were measured and the fry chosen.
    step: Option<i64>,
    formants: Option<Formants>,
    is_fry: bool,
}

/// Turns the controls into a [`Timbre`] for each tick.
pub struct TimbrePlanner {
    tracker: FormantTracker,
    knob_pace: f32,
    fry_pace: f32,
    state: State,
}

impl TimbrePlanner {
    pub fn new(setup: &Setup) -> Self {
        let (knob_pace, fry_pace) = (setup.pace(KNOB_SECONDS), setup.pace(FRY_SECONDS));
        Self { tracker: FormantTracker::new(setup.rate), knob_pace, fry_pace, state: State::default() }
    }

    pub fn reset(&mut self) {
        self.tracker.reset();
        self.state = State::default();
    }

    /// The timbre at source `position`, for a `tract` of this ratio. `None` while every control is at rest.
    pub fn next(
        &mut self,
        setup: &Setup,
        front_end: &FrontEnd,
        speaker: &Speaker,
        position: f64,
        tract: f32,
        settings: &Settings,
    ) -> Option<Timbre> {
        let (state, [first, second, third]) = (&mut self.state, settings.formants);
        let Settings { effort, breathiness, roughness, creak, target_tone, .. } = *settings;
        let asked = [first, second, third, effort, breathiness, roughness, creak, target_tone];
        if asked == [0.0; 8] && state.knobs.iter().all(|knob| knob.value() == Some(0.0)) {
            return None;
        }
        let values: [f32; 8] = std::array::from_fn(|index| state.knobs[index].next(asked[index], self.knob_pace));
        let [first, second, third, qualities @ ..] = values;
        let (semitones, [effort, breathiness, roughness, creak, tone]) =
            ([first, second, third], qualities.map(|percent| 0.01 * percent));

        let (voice, frames) = (front_end.voice(settings.is_guided()), &front_end.analysis.frames);
        let step = speaker.note.map(|_| frames.number_at(position).div_euclid(STEP_FRAMES));
        let is_due = std::mem::replace(&mut state.step, step) != step;
        match speaker.note.filter(|_| semitones != [0.0; 3]) {
            Some(note) if is_due => {
                // The step's pulses lie about its middle.
                state.formants = Some(self.tracker.next_at(voice, position + frames.hop, hertz_of(note)));
            }
            Some(_) => {}
            None => self.tracker.reset(),
        }
        if is_due && step.is_some() {
            state.is_fry = creak > 0.0 && is_fry(setup, frames, speaker, position, creak);
        }
        let fry = state.fry.next(f32::from(state.is_fry), self.fry_pace);
        let warp = state.formants.filter(|_| semitones != [0.0; 3]).map(|formants| Warp::new(formants, semitones));
        let tone = (tone > 0.0).then(|| ToneChange::new(tone, speaker, tract, settings)).flatten();
        (values != [0.0; 8]).then_some(Timbre { warp, tone, effort, breathiness, roughness, fry })
    }
}
