//! A recording as the document's host. Edits work on a draft of the sound, which is played once it is whole.

use std::cell::RefCell;
use std::sync::Arc;

use epiglot_editing::deck::{Deck, Sound};
use epiglot_editing::edit::{Capabilities, Host};
use epiglot_editing::monitor::MonitorFrame;
use epiglot_editing::take::Take;
use epiglot_engine::{CurveError, Curves, Latency, Parameter, Settings};

/// A copy of the recording's sound, for the length of one edit.
pub struct RecordingHost<'a> {
    pub deck: &'a Arc<Deck>,
    pub sound: RefCell<Sound>,
}

impl Host for RecordingHost<'_> {
    fn settings(&self) -> Settings {
        self.sound.borrow().settings
    }

    fn begin_gesture(&self, _parameter: &Parameter) {}

    fn set_value(&self, parameter: &Parameter, value: f32) {
        parameter.set(&mut self.sound.borrow_mut().settings, value);
    }

    fn end_gesture(&self, _parameter: &Parameter) {}

    fn latency(&self) -> Latency {
        Latency::Offline
    }

    fn set_latency(&self, _latency: Latency) {}

    fn curves(&self) -> Curves {
        self.sound.borrow().curves.clone()
    }

    fn set_curves(&self, curves: Curves) -> Result<(), CurveError> {
        curves.check().map(|()| self.sound.borrow_mut().curves = curves)
    }

    fn end_curve_edit(&self) {}

    fn take_frames(&self, take: &mut dyn FnMut(MonitorFrame)) {
        self.deck.monitor.drain(take);
    }

    fn take(&self) -> Arc<Take> {
        self.deck.take.clone()
    }

    fn deck(&self) -> Option<&Arc<Deck>> {
        Some(self.deck)
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities::RECORDING
    }
}
