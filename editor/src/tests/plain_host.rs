//! The least that a host must be: plain values, with a log of the edits.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use epiglot_editing::edit::{Capabilities, Host};
use epiglot_editing::monitor::{Moment, MonitorFrame};
use epiglot_editing::take::Take;
use epiglot_engine::{CurveError, Curves, Latency, Parameter, Settings};

#[derive(Default)]
pub struct PlainHost {
    pub frames: RefCell<Vec<MonitorFrame>>,
    pub moments: RefCell<Vec<Moment>>,
    pub preset_name: RefCell<Option<String>>,
    pub is_app: Cell<bool>,
    /// `(` for a gesture's start, `=` for a value, `)` for its end, and `~` for an edit of a curve.
    pub log: RefCell<String>,
    settings: Cell<Settings>,
    latency: Cell<Option<Latency>>,
    curves: RefCell<Curves>,
    take: RefCell<Arc<Take>>,
}

impl PlainHost {
    /// Sets a parameter as a DAW's automation would.
    pub fn automate(&self, parameter: &Parameter, value: f32) {
        let mut settings = self.settings.get();
        parameter.set(&mut settings, value);
        self.settings.set(settings);
    }
}

impl Host for PlainHost {
    fn settings(&self) -> Settings {
        self.settings.get()
    }

    fn begin_gesture(&self, _parameter: &Parameter) {
        self.log.borrow_mut().push('(');
    }

    fn set_value(&self, parameter: &Parameter, value: f32) {
        self.log.borrow_mut().push('=');
        self.automate(parameter, value);
    }

    fn end_gesture(&self, _parameter: &Parameter) {
        self.log.borrow_mut().push(')');
    }

    fn latency(&self) -> Latency {
        self.latency.get().unwrap_or(Latency::Studio)
    }

    fn set_latency(&self, latency: Latency) {
        self.latency.set(Some(latency));
    }

    fn curves(&self) -> Curves {
        self.curves.borrow().clone()
    }

    fn set_curves(&self, curves: Curves) -> Result<(), CurveError> {
        curves.check()?;
        self.curves.replace(curves);
        Ok(())
    }

    fn end_curve_edit(&self) {
        self.log.borrow_mut().push('~');
    }

    fn take_frames(&self, take: &mut dyn FnMut(MonitorFrame)) {
        self.frames.take().into_iter().for_each(take);
    }

    fn take(&self) -> Arc<Take> {
        let mut shared = self.take.borrow_mut();
        let take = Arc::make_mut(&mut shared);
        self.moments.take().into_iter().filter(|_| !self.is_app.get()).for_each(|moment| take.push(moment));
        take.settle();
        shared.clone()
    }

    fn preset_name(&self) -> Option<String> {
        self.preset_name.borrow().clone()
    }

    fn set_preset_name(&self, name: &str) {
        self.preset_name.replace(Some(name.to_owned()));
    }

    fn capabilities(&self) -> Capabilities {
        if self.is_app.get() { Capabilities::APP } else { Capabilities::PLUGIN }
    }
}
