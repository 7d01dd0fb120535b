//! All that edits, and the views over them, know of the program around them.

use std::sync::Arc;

use epiglot_engine::{CurveError, Curves, Latency, Parameter, Settings};

use crate::deck::Deck;
use crate::monitor::MonitorFrame;
use crate::take::Take;

/// How one kind of host differs from another.
#[derive(Clone, Copy, Debug)]
pub struct Capabilities {
    /// The host plays a song, along whose timeline curves can run. Without one they start again with each phrase.
    pub has_song: bool,
    /// The host makes up for the engine's latency, which Look Ahead needs.
    pub compensates_latency: bool,
    /// The window has a frame of its own to resize it by. Without one it draws a corner to drag.
    pub has_window_frame: bool,
    /// The voice may be going to a call while nobody watches the window. So stepping through presets and undoing never
    /// uncover the real voice, a sound that is left is saved first, and a voice that trails is told of.
    pub is_on_air: bool,
}

impl Capabilities {
    /// A plugin in a DAW.
    pub const PLUGIN: Self =
        Self { has_song: true, compensates_latency: true, has_window_frame: false, is_on_air: false };
    /// The app on a recording.
    pub const RECORDING: Self =
        Self { has_song: true, compensates_latency: false, has_window_frame: true, is_on_air: false };
    /// The app on a microphone.
    pub const APP: Self = Self { has_song: false, compensates_latency: false, has_window_frame: true, is_on_air: true };
}

/// A plugin or an app that holds the parameters and the curves, and runs the engine. It is never called on the
/// audio thread.
///
/// Values are as [`Parameter::set`] takes them.
pub trait Host {
    /// The settings that the engine is playing with.
    fn settings(&self) -> Settings;

    /// Where the parameter's control stands. That differs from the setting only while a host modulates it.
    fn value(&self, parameter: &Parameter) -> f32 {
        parameter.get(&self.settings())
    }

    /// Starts one edit, such as a whole drag.
    fn begin_gesture(&self, parameter: &Parameter);

    /// Sets a parameter, perhaps with effect only later. It is called only within a gesture, with a value in range.
    fn set_value(&self, parameter: &Parameter, value: f32);

    /// Ends the edit that [`begin_gesture`](Self::begin_gesture) started.
    fn end_gesture(&self, parameter: &Parameter);

    /// How far the engine looks ahead.
    fn latency(&self) -> Latency;

    /// Sets how far the engine looks ahead. It is never called with [`Latency::Offline`].
    fn set_latency(&self, latency: Latency);

    /// The present curves.
    fn curves(&self) -> Curves;

    /// Replaces the curves, unless the new ones fail [`Curves::check`].
    fn set_curves(&self, curves: Curves) -> Result<(), CurveError>;

    /// Tells the host that the user has completed an edit of a curve, so there is something to save.
    fn end_curve_edit(&self);

    /// Hands over the frames that have come since the last call, the oldest first.
    fn take_frames(&self, take: &mut dyn FnMut(MonitorFrame));

    /// The song's take, with all that has been played. A host without a song has an empty one.
    fn take(&self) -> Arc<Take> {
        Arc::default()
    }

    /// The recording that is being edited, if the voice is not live. A recording has none of the live limits on time.
    fn deck(&self) -> Option<&Arc<Deck>> {
        None
    }

    /// The name of the loaded preset, if the host saves that with the song.
    fn preset_name(&self) -> Option<String> {
        None
    }

    /// Tells the host the name of the loaded preset.
    fn set_preset_name(&self, _name: &str) {}

    /// What this kind of program can do.
    fn capabilities(&self) -> Capabilities;

    /// What devices and other stages add to the engine's delay, where that is known.
    fn outer_delay_seconds(&self) -> f32 {
        0.0
    }
}
