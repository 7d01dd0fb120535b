//! What the Take page remembers between frames. Each tool and row is a file of methods on it.

use std::sync::Arc;

use epiglot_editing::edit::{Draft, Lane, Scene, Stroke, ValueScale};
use epiglot_editing::take::{Recent, TimeAxis};
use epiglot_engine::{Curves, Point};

use super::tool::Tool;
use super::view::View;

#[derive(Default)]
pub struct CurveEditor {
    pub(super) lane: Lane,
    /// Until one is chosen or used: Syllables if there are any, and otherwise Points.
    pub(super) tool: Option<Tool>,
    /// Indices into the lane's points, ascending.
    pub(super) selected: Vec<usize>,
    /// The seconds that the chosen syllables cover.
    pub(super) chosen: Option<[f64; 2]>,
    /// Where a paste goes.
    pub(super) cursor: Option<f64>,
    /// With times from the first.
    pub(super) copied: Option<(ValueScale, Vec<Point>)>,
    /// The curves as the drag under way found them. Each frame of it starts from these, so no error adds up.
    pub(super) grabbed: Option<Curves>,
    /// What the pencil has drawn in the drag under way.
    pub(super) stroke: Stroke,
    /// The curves as this page last left them.
    pub(super) seen: Arc<Curves>,
    pub(super) recent: Recent,
    pub(super) view: View,
    pub(super) snap: Snap,
}

pub(super) struct Snap {
    pub to_notes: bool,
    pub to_beats: bool,
    pub beats_a_bar: u8,
}

impl Default for Snap {
    fn default() -> Self {
        Self { to_notes: false, to_beats: false, beats_a_bar: TimeAxis::USUAL_BEATS_A_BAR }
    }
}

impl CurveEditor {
    pub(super) fn tool(&self, scene: &Scene) -> Tool {
        self.tool.unwrap_or(if scene.heard.take.extent().is_some() { Tool::Syllables } else { Tool::Points })
    }

    /// Takes `draft` back to where the drag under way began.
    pub(super) fn rewind(&mut self, draft: &mut Draft) {
        draft.curves = self.grabbed.get_or_insert_with(|| draft.curves.clone()).clone();
        self.view.scrolls = false;
    }
}
