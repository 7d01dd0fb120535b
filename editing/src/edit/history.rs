//! Undo and redo. A step holds only what the user changed, so undoing it leaves the host's automation alone.

use std::collections::VecDeque;
use std::sync::Arc;

use epiglot_engine::internal::Move;
use epiglot_engine::{Curves, Latency, Parameter};

use crate::preset::{Entry, Preset};

/// How many steps can be undone.
const MOST_STEPS: usize = 200;

/// The two ways through the history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Back to before the latest edit.
    Undo,
    /// Forward again over an edit that was undone.
    Redo,
}

impl Direction {
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Undo => Self::Redo,
            Self::Redo => Self::Undo,
        }
    }
}

/// Which preset, and which side of A/B, is in use. An undo brings this back with the sound.
#[derive(Clone)]
pub struct Selection {
    pub loaded: Arc<Entry>,
    pub on_b: bool,
    /// The other side's sound, and the preset that it came from. Absent until A/B is first used.
    pub other_side: Option<(Arc<Preset>, Arc<Entry>)>,
}

/// One parameter's part in a step.
pub struct ValueChange {
    pub parameter: &'static Parameter,
    pub before: f32,
    pub after: f32,
}

/// What stood before an edit. A part that the edit left alone is absent.
#[derive(Default)]
pub struct Step {
    pub values: Vec<ValueChange>,
    pub curves: Option<Arc<Curves>>,
    pub latency: Option<Latency>,
    pub selection: Option<Selection>,
    /// A move of a clip, with whether the edits followed it.
    pub moved: Option<Move>,
}

impl Step {
    /// Notes that a parameter has changed. Bypass is no edit: an undo must never uncover the real voice.
    pub fn note_value(&mut self, parameter: &'static Parameter, before: f32, after: f32) {
        match self.values.iter_mut().find(|noted| noted.parameter.id == parameter.id) {
            Some(noted) => noted.after = after,
            None if parameter.id == "bypass" => {}
            None => self.values.push(ValueChange { parameter, before, after }),
        }
    }

    /// Whether the step changes nothing.
    pub fn is_empty(&self) -> bool {
        self.values.iter().all(|change| change.before == change.after)
            && self.curves.is_none()
            && self.latency.is_none()
            && self.selection.is_none()
            && self.moved.is_none()
    }
}

/// The steps that can be undone, and those that can be redone. The newest of each is last.
#[derive(Default)]
pub struct History {
    undo: VecDeque<Step>,
    redo: VecDeque<Step>,
}

impl History {
    /// Adds a new edit, after which nothing can be redone. Tells whether the step changed anything.
    pub fn record(&mut self, step: Step) -> bool {
        if step.is_empty() {
            return false;
        }
        self.redo.clear();
        self.push(Direction::Undo, step);
        true
    }

    pub fn has_step(&self, direction: Direction) -> bool {
        match direction {
            Direction::Undo => !self.undo.is_empty(),
            Direction::Redo => !self.redo.is_empty(),
        }
    }

    pub fn pop(&mut self, direction: Direction) -> Option<Step> {
        self.stack(direction).pop_back()
    }

    /// Adds a step to be taken in `direction`. A full stack loses its oldest step.
    pub fn push(&mut self, direction: Direction, step: Step) {
        let stack = self.stack(direction);
        if stack.len() == MOST_STEPS {
            stack.pop_front();
        }
        stack.push_back(step);
    }

    fn stack(&mut self, direction: Direction) -> &mut VecDeque<Step> {
        match direction {
            Direction::Undo => &mut self.undo,
            Direction::Redo => &mut self.redo,
        }
    }
}
