//! The app as the document's host. Edits work on a draft of the voice, which is heard and saved only once it is whole:
//! half of a preset may be the real voice.

use std::cell::{Cell, RefCell};

use epiglot_editing::edit::{Capabilities, Host};
use epiglot_editing::monitor::{Monitor, MonitorFrame};
use epiglot_engine::{CurveError, Curves, Latency, Parameter, Settings};
use epiglot_offline::Preset;

use crate::choices::Quality;

/// A copy of the voice and the latency, for the length of one edit.
pub struct AppHost<'a> {
    pub voice: RefCell<Preset>,
    pub quality: Cell<Quality>,
    pub monitor: &'a Monitor,
    /// Measures the delay outside the engine.
    pub outer_delay_seconds: &'a dyn Fn() -> f32,
}

impl Host for AppHost<'_> {
    fn settings(&self) -> Settings {
        self.voice.borrow().settings
    }

    fn begin_gesture(&self, _parameter: &Parameter) {}

    fn set_value(&self, parameter: &Parameter, value: f32) {
        parameter.set(&mut self.voice.borrow_mut().settings, value);
    }

    fn end_gesture(&self, _parameter: &Parameter) {}

    fn latency(&self) -> Latency {
        self.quality.get().latency()
    }

    fn set_latency(&self, latency: Latency) {
        self.quality.set(Quality::of(latency));
    }

    fn curves(&self) -> Curves {
        self.voice.borrow().curves.clone()
    }

    fn set_curves(&self, curves: Curves) -> Result<(), CurveError> {
        curves.check()?;
        self.voice.borrow_mut().curves = curves;
        Ok(())
    }

    fn end_curve_edit(&self) {}

    fn take_frames(&self, take: &mut dyn FnMut(MonitorFrame)) {
        self.monitor.drain(take);
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities::APP
    }

    fn outer_delay_seconds(&self) -> f32 {
        (self.outer_delay_seconds)()
    }
}
