//! All that the editor knows of the program around it.

use std::path::Path;

use epiglot_engine::{CurveError, Curves, Latency, Parameter, Settings};

use crate::monitor::{Moment, MonitorFrame};

/// A plugin or an app that holds the parameters and the curves, and runs the engine. It is called on the window's
/// thread.
///
/// Values are as [`Parameter::set`] takes them.
pub trait Host {
    /// What the engine is playing with.
    fn settings(&self) -> Settings;

    /// Where the control stands. That differs from the setting only while a host modulates it.
    fn value(&self, parameter: &Parameter) -> f32 {
        parameter.get(&self.settings())
    }

    /// Starts one edit, such as a whole drag.
    fn begin_gesture(&self, parameter: &Parameter);

    /// Comes only within a gesture, with a value in range. It may take effect later.
    fn set_value(&self, parameter: &Parameter, value: f32);

    /// Ends the edit.
    fn end_gesture(&self, parameter: &Parameter);

    /// How far the engine looks ahead.
    fn latency(&self) -> Latency;

    /// Never with [`Latency::Offline`].
    fn set_latency(&self, latency: Latency);

    /// The present curves.
    fn curves(&self) -> Curves;

    /// Replaces them, unless they fail [`Curves::check`].
    fn set_curves(&self, curves: Curves) -> Result<(), CurveError>;

    /// The user has completed an edit of a curve, so there is something to save.
    fn end_curve_edit(&self);

    /// Hands over the frames that have come since the last call, the oldest first.
    fn take_frames(&self, take: &mut dyn FnMut(MonitorFrame));

    /// The same for what the song has played, which may include the time that the window was closed.
    fn take_moments(&self, take: &mut dyn FnMut(Moment));

    /// False for an app, which has no song, cannot look ahead, and has a window with a frame of its own.
    fn is_plugin(&self) -> bool {
        true
    }

    /// What devices and other stages add to the engine's delay, where that is known.
    fn outer_delay_seconds(&self) -> f32 {
        0.0
    }

    /// Opens a folder in the system's file manager.
    fn reveal(&self, folder: &Path) -> std::io::Result<()> {
        open::that_detached(folder)
    }
}
