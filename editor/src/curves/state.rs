//! What the Take page remembers between frames. Each tool and row is a file of methods on it.

use std::sync::Arc;

use epiglot_editing::edit::{Draft, Lane, Snap, Stroke, ValueScale};
use epiglot_editing::jobs::align::Label;
use epiglot_editing::sheet::Sheet;
use epiglot_editing::take::TakeCache;
use epiglot_engine::{Curves, Point};

use super::align::Aligner;
use super::notes::NoteEditor;
use super::timing::Timing;
use super::tool::Tool;
use super::view::View;

#[derive(Default)]
pub struct CurveEditor {
    /// The curve that is being edited.
    pub(super) lane: Lane,
    pub(super) tool: Tool,
    /// The selected points, as ascending indices into the lane's.
    pub(super) selected: Vec<usize>,
    pub(super) notes: NoteEditor,
    pub(super) sheet: Sheet,
    pub(super) aligner: Aligner,
    /// The words over the syllables, in order.
    pub(super) words: Vec<Label>,
    /// What is known of a recording's time.
    pub(super) timing: Timing,
    /// Whether the timeline's ruler counts bars, and not seconds.
    pub(super) counts_bars: bool,
    /// The time at which a paste goes.
    pub(super) cursor: Option<f64>,
    /// The clipboard: the copied points, with times counted from the first, and the scale of their values.
    pub(super) copied: Option<(ValueScale, Vec<Point>)>,
    /// The curves as the drag under way found them. Each frame of the drag starts from these, so no error adds up.
    pub(super) grabbed: Option<Curves>,
    /// What the pencil has drawn in the drag under way.
    pub(super) stroke: Stroke,
    /// The curves as this page last left them.
    pub(super) seen: Arc<Curves>,
    pub(super) recent: TakeCache,
    pub(super) view: View,
    pub(super) snap: Snap,
}

impl CurveEditor {
    /// Takes `draft` back to where the drag under way began.
    pub(super) fn rewind(&mut self, draft: &mut Draft) {
        draft.curves = self.grabbed.get_or_insert_with(|| draft.curves.clone()).clone();
        self.view.hold();
    }
}
