//! Undo and redo. A step holds only what the user changed, so undoing it leaves the host's automation alone.

use std::collections::VecDeque;
use std::sync::Arc;

use epiglot_engine::{Curves, Latency, Parameter};

use crate::preset::{Entry, Preset};

const MOST_STEPS: usize = 200;

/// The two ways through the history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Undo,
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

/// What stood before an edit.
#[derive(Default)]
pub struct Step {
    /// Each with the value that it had, and the value that it was given.
    pub values: Vec<(&'static Parameter, f32, f32)>,
    pub curves: Option<Arc<Curves>>,
    pub latency: Option<Latency>,
    pub selection: Option<Selection>,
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
            && self.selection.is_none()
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

    /// A full stack loses its oldest step.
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
