//! Changes a voice's pitch, vocal-tract length and speaking rate, one pitch period at a time.
//!
//! [`Engine`] is for a live signal, and [`Renderer`] and [`Analyzer`] for whole recordings.
//!
//! ```
//! use epiglot_engine::{Engine, Latency, Settings, Setup};
//!
//! let mut engine = Engine::new(Setup::new(48_000.0, 1, Latency::Studio)?);
//! let mut child = Settings::default();
//! child.pitch = 6.0;
//! child.tract = 0.8;
//!
//! let mut block = [0.0; 256]; // from the microphone
//! engine.process(&mut [&mut block], &child);
//! assert_eq!(engine.latency_samples(), 1920);
//! # Ok::<(), epiglot_engine::SetupError>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod analysis;
mod analyzer;
mod control;
mod dsp;
mod engine;
mod forecaster;
mod prosody;
mod recognition;
mod renderer;
mod synthesis;
mod take;

pub use analyzer::{Analyzer, Findings, FormantFrame, PitchFrame, PitchMark};
pub use control::curve::{Curve, CurveError, Curves, Point, Shape, Timebase};
pub use control::parameters::{Parameter, ParameterKind, Quantity};
pub use control::parse::ValueError;
pub use control::scala::{Scala, ScalaError};
pub use control::settings::{Excitation, Follow, Harmony, Key, Method, NotesFrom, Scale, Settings};
pub use control::setup::{Latency, Setup, SetupError};
pub use control::table::PARAMETERS;
pub use engine::Engine;
pub use prosody::{Playhead, Reading};
pub use renderer::Renderer;
pub use take::NoteEdits;

/// Formulas and limits that Epiglot's other crates share. They are no part of the API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::formants::{FormantTracker, Formants};
    pub use crate::control::curve::{ABSOLUTE_PITCH_HZ, PITCH_OFFSET_SEMITONES, POWER_DB, progress};
    pub use crate::control::parameters::{FILE_DURATIONS, LIVE_DURATIONS, TRACTS};
    pub use crate::control::settings::{LOWEST_PITCH_HZ, SHORTEST_TRACT_CM};
    pub use crate::control::table::FILE_DURATION;
    pub use crate::dsp::note::{hertz_of, note_of, tuning_semitones};
    pub use crate::dsp::prediction::levinson_durbin;
    pub use crate::engine::{findings, forget_sound, latency_samples, take_heard};
    pub use crate::forecaster::{Forecaster, Foreseen, Script};
    pub use crate::prosody::melody::fujisaki::{
        ACCENT_CEILING, ACCENT_RATE, PHRASE_RATE, accent_response, phrase_response,
    };
    pub use crate::prosody::notes::note_set::NoteSet;
    pub use crate::prosody::timbre::effort_db;
    pub use crate::prosody::{SpeakerMeter, Voice, sound_of};
    pub use crate::recognition::{HeardSlot, TakeMeter};
    pub use crate::renderer::{Audition, finish_with_played_notes};
    pub use crate::take::likeness::{Belief, Features, Precision, WARM_UP_SLOTS, evidence};
    pub use crate::take::{
        Change, Finding, Findings, HarmonyEdit, MOST_DELAY_SECONDS, Match, Move, Note, NoteEdit, NoteTiming, Passage,
        Place, SLOT_SECONDS, SlotSound, centre_of, middle_of,
    };

    /// How many rows of the table release 0.1 had.
    pub const FIRST_ROWS: usize = 28;

    /// The names of the twelve notes from C.
    pub const NOTE_NAMES: &[&str] = crate::Key::NAMES;
}
