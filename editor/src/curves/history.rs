//! Undo and redo. A step is a whole copy of the curves, and a drag is one step.

use std::collections::VecDeque;

use epiglot_engine::Curves;

const MOST_STEPS: usize = 200;

#[derive(Default)]
pub struct History {
    past: VecDeque<Curves>,
    /// Absent until the curves are first seen.
    present: Option<Curves>,
    future: Vec<Curves>,
    /// Whether the latest step belongs to a drag that goes on.
    in_drag: bool,
}

impl History {
    /// Tells whether `curves` are new.
    pub fn record(&mut self, curves: &Curves, dragging: bool) -> bool {
        if self.present.as_ref() == Some(curves) {
            return false;
        }
        let before = self.present.replace(curves.clone());
        if !std::mem::replace(&mut self.in_drag, dragging) {
            self.past.extend(before);
        }
        if self.past.len() > MOST_STEPS {
            self.past.pop_front();
        }
        self.future.clear();
        true
    }

    pub fn end_drag(&mut self) {
        self.in_drag = false;
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, curves: &mut Curves) {
        if let Some(earlier) = self.past.pop_back() {
            curves.clone_from(&earlier);
            self.future.extend(self.present.replace(earlier));
        }
    }

    pub fn redo(&mut self, curves: &mut Curves) {
        if let Some(later) = self.future.pop() {
            curves.clone_from(&later);
            self.past.extend(self.present.replace(later));
        }
    }
}
