//! Undo and redo. A step holds only what the user changed, so undoing it leaves the host's automation alone.

use std::collections::VecDeque;
use std::sync::Arc;

use epiglot_engine::{Curves, Latency, Parameter};

use crate::presets::Place;

const MOST_STEPS: usize = 200;

/// What stood before an edit.
#[derive(Default)]
pub struct Step {
    /// Each with the value that it had, and the value that it was given.
    pub values: Vec<(&'static Parameter, f32, f32)>,
    pub curves: Option<Arc<Curves>>,
    pub latency: Option<Latency>,
    pub place: Option<Place>,
}

impl Step {
    /// Bypass is no edit: an undo must never uncover the real voice.
    pub fn note_value(&mut self, parameter: &'static Parameter, before: f32, after: f32) {
        match self.values.iter_mut().find(|(noted, ..)| noted.id == parameter.id) {
            Some(noted) => noted.2 = after,
            None if parameter.id == "bypass" => {}
            None => self.values.push((parameter, before, after)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.values.iter().all(|(_, before, after)| before == after)
            && self.curves.is_none()
            && self.latency.is_none()
            && self.place.is_none()
    }
}

#[derive(Default)]
pub struct History {
    past: VecDeque<Step>,
    future: VecDeque<Step>,
}

impl History {
    /// Tells whether the step changed anything.
    pub fn record(&mut self, step: Step) -> bool {
        if step.is_empty() {
            return false;
        }
        self.future.clear();
        self.keep(true, step);
        true
    }

    pub fn can_travel(&self) -> [bool; 2] {
        [!self.past.is_empty(), !self.future.is_empty()]
    }

    pub fn take(&mut self, from_past: bool) -> Option<Step> {
        self.side(from_past).pop_back()
    }

    pub fn keep(&mut self, in_past: bool, step: Step) {
        let side = self.side(in_past);
        if side.len() == MOST_STEPS {
            side.pop_front();
        }
        side.push_back(step);
    }

    fn side(&mut self, past: bool) -> &mut VecDeque<Step> {
        if past { &mut self.past } else { &mut self.future }
    }
}
