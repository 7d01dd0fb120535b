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
mod state;
mod tool;
mod toolbar;
mod view;

use egui::{Ui, Vec2, vec2};
use epiglot_editing::edit::{Draft, Edits, Lane, Scene};
use epiglot_editing::take::{Heard, Take, TimeAxis, Trace};

pub use self::state::CurveEditor;
use crate::files::Files;

const SMALLEST_PLOT_POINTS: Vec2 = vec2(100.0, 60.0);

impl CurveEditor {
    /// Draws the toolbar, the plot and the inspector over all of `ui`.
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
        let size = (ui.available_size() - vec2(0.0, footer)).max(SMALLEST_PLOT_POINTS);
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
}
