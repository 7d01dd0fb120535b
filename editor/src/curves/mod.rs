//! The four curves, over the take.
//!
//! Each frame takes the curves from the host, lets the controls change that copy, and puts it back if it differs. A
//! preset or a host that replaces the curves therefore needs to tell the editor nothing.

mod blobs;
mod canvas;
#[path = "../../../editing/src/take/time_axis.rs"]
mod clock;
#[path = "../../../editing/src/edit/draft.rs"]
mod draft;
#[path = "../../../editing/src/edit/forecast.rs"]
mod forecast;
mod group;
mod handles;
#[path = "../../../editing/src/take/heard.rs"]
mod heard;
mod inspector;
mod paint;
mod pencil;
#[path = "../../../editing/src/edit/phrasing.rs"]
mod phrasing;
mod roll;
#[path = "../../../editing/src/edit/value_scale.rs"]
mod scale;
#[path = "../../../editing/src/edit/splice.rs"]
mod splice;
#[path = "../../../editing/src/edit/tiers.rs"]
mod tiers;
mod toolbar;
mod view;

use std::sync::Arc;

use egui::{Ui, vec2};
use epiglot_engine::{Curves, Point};

use self::clock::Clock;
use self::draft::{Draft, Lane};
use self::heard::{Heard, Recent};
use self::scale::Scale;
use self::view::View;
use crate::edits::Edits;
use crate::files::Files;
use crate::take::Take;
use crate::trace::Trace;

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
    copied: Option<(Scale, Vec<Point>)>,
    /// The curves as the drag under way found them. Each frame of it starts from these, so no error adds up.
    grabbed: Option<Curves>,
    /// Times and heights of the pencil's stroke, in order of time.
    stroke: Vec<(f64, f32)>,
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
        Self { to_notes: false, to_beats: false, beats_a_bar: 4 }
    }
}

/// What lies under the curve.
struct Scene<'a> {
    edits: &'a Edits<'a>,
    clock: Clock,
    heard: Heard<'a>,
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
        let mut draft = Draft { curves: (*edits.curves()).clone(), lane: self.lane, has_song: edits.host.is_plugin() };
        let mut recent = std::mem::take(&mut self.recent);
        let clock = Clock::new(draft.timebase(), trace, self.snap.beats_a_bar);
        let scene = Scene { heard: Heard::new(take, &mut recent, trace, &clock), clock, edits };

        self.toolbar(ui, &mut draft, &scene, trace, files);
        let footer = ui.spacing().interact_size.y + ui.spacing().item_spacing.y;
        let size = (ui.available_size() - vec2(0.0, footer)).max(vec2(100.0, 60.0));
        if draft.timebase() != scene.clock.timebase {
            ui.ctx().request_discard("another axis");
        } else {
            self.canvas(ui, size, &mut draft, &scene);
            ui.horizontal(|ui| self.inspector(ui, &mut draft, &scene));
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
