//! The ways to make a pulse from the source's periods. All work on the same analysis and the same plan.

mod glottal;
mod hybrid;
mod psola;
mod resonant;
mod tipw;

use crate::control::settings::choices;
use crate::prosody::Plan;
use crate::synthesis::pulse::overlap::Overlap;
use crate::synthesis::pulse::shaper::{Job, Workbench};
use crate::{Settings, Setup};

/// What an engine needs of the stages before it.
#[derive(Clone, Copy)]
pub struct Needs {
    /// With nothing to shift it would change nothing, so the tape may play instead.
    pub transparent: bool,
    /// Its periods are resampled for Tract.
    pub resampled: bool,
    /// Its windows are a source period each way even when the output's period is shorter.
    pub wide_windows: bool,
    /// Its sound has no pitch, so its pulses stay at the source's.
    pub pitchless: bool,
    /// The fewest periods each way whose waveforms it wants.
    pub least_reach: f32,
    /// The most by which it was asked to raise the level.
    pub added_gain: f32,
}

impl Default for Needs {
    fn default() -> Self {
        Self {
            transparent: true,
            resampled: true,
            wide_windows: false,
            pitchless: false,
            least_reach: 1.0,
            added_gain: 1.0,
        }
    }
}

impl Needs {
    /// The ratio by which source periods are stretched.
    pub fn resampling(self, plan: &Plan) -> f64 {
        if self.resampled { plan.tract } else { 1.0 }
    }
}

pub trait Voicer: Send {
    fn needs(&self, _settings: &Settings) -> Needs {
        Needs::default()
    }

    fn reset(&mut self) {}

    fn render(&mut self, job: &Job, bench: &mut Workbench, overlap: &mut Overlap);
}

macro_rules! engines {
    ($($module:ident::$name:ident = $text:literal,)*) => {
        choices! {
            /// The engine that makes the voiced sound.
            Method { $($name = $text,)* }
        }

        /// One of each, in the order of [`Method`].
        pub fn all(setup: &Setup) -> Vec<Box<dyn Voicer>> {
            vec![$(Box::new($module::$name::new(setup)),)*]
        }
    };
}

engines! {
    tipw::Tipw = "TIPW",
    psola::Psola = "PSOLA",
    hybrid::Hybrid = "Hybrid",
    glottal::Glottal = "Glottal",
    resonant::Resonant = "Resonant",
}
