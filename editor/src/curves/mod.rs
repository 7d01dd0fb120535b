//! The four curves, over the take.
//!
//! Each frame takes the curves from the host, lets the controls change that copy, and puts it back if it differs. A
//! preset or a host that replaces the curves therefore needs to tell the editor nothing.

mod blobs;
mod canvas;
mod group;
mod handles;
mod inspector;
mod paint;
mod pencil;
mod roll;
mod toolbar;
mod view;

use std::sync::Arc;

use egui::{Ui, vec2};
use epiglot_editing::edit::{Draft, Edits, Lane, Scene, Stroke, ValueScale};
use epiglot_editing::take::{Heard, Recent, Take, TimeAxis, Trace};
use epiglot_engine::{Curves, Point};

use self::view::View;
use crate::files::Files;

#[derive(Default)]
pub struct CurveEditor {
    lane: Lane,
    /// Until one is chosen or used: Syllables if there are any, and otherwise Points.
    tool: Option<Tool>,
    /// Indices into the lane's points, ascending.
    selected: Vec<usize>,
    /// The seconds that the chosen syllables cover.
    chosen: Option<[f64; 2]>,
    /// Where a paste goes.
    cursor: Option<f64>,
    /// With times from the first.
    copied: Option<(ValueScale, Vec<Point>)>,
    /// The curves as the drag under way found them. Each frame of it starts from these, so no error adds up.
    grabbed: Option<Curves>,
    /// What the pencil has drawn in the drag under way.
    stroke: Stroke,
    /// The curves as this page last left them.
    seen: Arc<Curves>,
    recent: Recent,
    view: View,
    snap: Snap,
}

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    Syllables,
    Points,
    Pencil,
    Select,
}

struct Snap {
    to_notes: bool,
    to_beats: bool,
    beats_a_bar: u8,
}

impl Default for Snap {
    fn default() -> Self {
        Self { to_notes: false, to_beats: false, beats_a_bar: TimeAxis::USUAL_BEATS_A_BAR }
    }
}

impl CurveEditor {
    /// Fills `ui`.
    pub fn show(&mut self, ui: &mut Ui, edits: &Edits, trace: &Trace, take: &Take, files: &mut Files) {
        if edits.curves() != self.seen {
            self.selected.clear();
        }
        if files.take_new_melody() {
            self.lane = Lane::Pitch;
            self.view.forget();
        }
        let mut draft =
            Draft { curves: (*edits.curves()).clone(), lane: self.lane, has_song: edits.host.capabilities().has_song };
        let mut recent = std::mem::take(&mut self.recent);
        let axis = TimeAxis::new(draft.timebase(), trace, self.snap.beats_a_bar);
        let scene = Scene { heard: Heard::new(take, &mut recent, trace, &axis), axis, settings: &edits.settings };

        self.toolbar(ui, &mut draft, &scene, edits, trace, files);
        let footer = ui.spacing().interact_size.y + ui.spacing().item_spacing.y;
        let size = (ui.available_size() - vec2(0.0, footer)).max(vec2(100.0, 60.0));
        if draft.timebase() != scene.axis.timebase {
            ui.ctx().request_discard("another axis");
        } else {
            self.canvas(ui, size, &mut draft, &scene, edits);
            ui.horizontal(|ui| self.inspector(ui, &mut draft, &scene, edits));
        }

        self.lane = draft.lane;
        self.recent = recent;
        self.grabbed.take_if(|_| ui.ctx().dragged_id().is_none());
        edits.set_curves(draft.curves);
        self.seen = edits.curves();
    }

    fn tool(&self, scene: &Scene) -> Tool {
        self.tool.unwrap_or(if scene.heard.take.extent().is_some() { Tool::Syllables } else { Tool::Points })
    }

    /// Takes `draft` back to where the drag under way began.
    fn rewind(&mut self, draft: &mut Draft) {
        draft.curves = self.grabbed.get_or_insert_with(|| draft.curves.clone()).clone();
        self.view.scrolls = false;
    }
}
