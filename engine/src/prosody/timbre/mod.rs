//! What is done to each pulse besides its pitch and tract: single formants, and the voice's quality.

mod creak;
mod formant_warp;
pub mod leveling;

use self::creak::is_fry;
use self::formant_warp::Warp;
use crate::analysis::Frames;
use crate::analysis::formants::{FormantTracker, Formants, STEP_FRAMES};
use crate::dsp::glide::Glide;
use crate::dsp::note::hertz_of;
use crate::dsp::ring::Ring;
use crate::prosody::speaker::Speaker;
use crate::{Settings, Setup};

const KNOB_SECONDS: f64 = 0.015;
/// How long the voice takes to fall into fry, or to leave it.
const FRY_SECONDS: f64 = 0.012;
/// At full Effort, the decibels by which each octave above the corner is raised, up to the top.
const TILT_DB: f32 = 4.5;
const TILT_HZ: [f32; 2] = [600.0, 5000.0];

/// How far full Effort raises this frequency, before the level is restored.
pub fn effort_db(hertz: f32) -> f32 {
    TILT_DB * (1.0 + hertz.min(TILT_HZ[1]) / TILT_HZ[0]).log2()
}

/// Effort is from −1 to 1, and the others from 0 to 1.
#[derive(Clone, Copy)]
pub struct Timbre {
    pub warp: Option<Warp>,
    pub effort: f32,
    pub breathiness: f32,
    pub roughness: f32,
    pub fry: f32,
}

#[derive(Default)]
struct Memory {
    /// The three formants, and then the four qualities.
    knobs: [Glide; 7],
    fry: Glide,
    /// The latest step of the source in which the formants were measured and the fry chosen.
    step: Option<i64>,
    formants: Option<Formants>,
    is_fry: bool,
}

pub struct Colouring {
    tracker: FormantTracker,
    paces: [f32; 2],
    memory: Memory,
}

impl Colouring {
    pub fn new(setup: &Setup) -> Self {
        let paces = [KNOB_SECONDS, FRY_SECONDS].map(|seconds| setup.pace(seconds));
        Self { tracker: FormantTracker::new(setup.rate), paces, memory: Memory::default() }
    }

    pub fn reset(&mut self) {
        self.tracker.reset();
        self.memory = Memory::default();
    }

    /// `None` while every control is at rest.
    pub fn next(
        &mut self,
        setup: &Setup,
        (voice, frames): (&[Ring], &Frames),
        speaker: &Speaker,
        position: f64,
        settings: &Settings,
    ) -> Option<Timbre> {
        let (memory, [first, second, third]) = (&mut self.memory, settings.formants);
        let asked = [first, second, third, settings.effort, settings.breathiness, settings.roughness, settings.creak];
        if asked == [0.0; 7] && memory.knobs.iter().all(|knob| knob.value() == Some(0.0)) {
            return None;
        }
        let values: [f32; 7] = std::array::from_fn(|index| memory.knobs[index].next(asked[index], self.paces[0]));
        let [first, second, third, qualities @ ..] = values;
        let (semitones, [effort, breathiness, roughness, creak]) =
            ([first, second, third], qualities.map(|percent| 0.01 * percent));

        let step = speaker.note.map(|_| frames.number_at(position).div_euclid(STEP_FRAMES));
        let is_due = std::mem::replace(&mut memory.step, step) != step;
        match speaker.note.filter(|_| semitones != [0.0; 3]) {
            Some(note) if is_due => {
                // The step's pulses lie about its middle.
                memory.formants = Some(self.tracker.next_at(voice, position + frames.hop, hertz_of(note)));
            }
            Some(_) => {}
            None => self.tracker.reset(),
        }
        if is_due && step.is_some() {
            memory.is_fry = creak > 0.0 && is_fry(setup, frames, speaker, position, creak);
        }
        let fry = memory.fry.next(f32::from(memory.is_fry), self.paces[1]);
        let warp = memory.formants.filter(|_| semitones != [0.0; 3]).map(|formants| Warp::new(formants, semitones));
        (values != [0.0; 7]).then_some(Timbre { warp, effort, breathiness, roughness, fry })
    }
}
