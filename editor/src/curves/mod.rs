//! The four curves, drawn over the pitch just heard.
//!
//! Each frame takes the curves from the host, lets the controls change that copy, and puts it back if it differs. A
//! preset or a host that replaces the curves therefore needs to tell the editor nothing.

mod canvas;
mod chooser;
mod clock;
mod draft;
mod heard;
mod history;
mod inspector;
mod melody;
mod paint;
mod scale;
#[cfg(test)]
mod tests;
mod toolbar;
mod view;

use egui::{Ui, vec2};

use self::chooser::Chooser;
use self::clock::Clock;
use self::draft::{Draft, Lane};
use self::heard::Heard;
use self::history::History;
use self::melody::MelodyTask;
use self::view::View;
use super::trace::Trace;
use crate::host::Host;

#[derive(Default)]
pub struct CurveEditor {
    lane: Lane,
    /// An index into the lane's points.
    selected: Option<usize>,
    view: View,
    snap: Snap,
    history: History,
    /// Shown in place of the curve while it is open.
    chooser: Chooser,
    task: Option<MelodyTask>,
    /// Whether the drag under way has changed anything.
    edited: bool,
    /// What the latest task or edit had to say.
    notice: Option<Result<String, String>>,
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

impl CurveEditor {
    /// Fills the space that is left in `ui`.
    pub fn show(&mut self, ui: &mut Ui, host: &dyn Host, trace: &Trace) {
        let mut draft = Draft { curves: host.curves(), lane: self.lane };
        if self.history.record(&draft.curves, false) {
            self.start_afresh();
        }
        let stored = draft.curves.clone();
        self.take_melody(ui, &mut draft);

        self.toolbar(ui, &mut draft, trace);
        self.lane = draft.lane;
        self.selected = self.selected.filter(|&index| index < draft.points().len());
        if self.chooser.is_open {
            if let Some(path) = self.chooser.show(ui) {
                self.task = Some(MelodyTask::load(path));
            }
        } else {
            let clock = Clock::new(draft.timebase(), trace, self.snap.beats_a_bar);
            let footer = self.view.footer_height.max(ui.spacing().interact_size.y) + ui.spacing().item_spacing.y;
            let size = (ui.available_size() - vec2(0.0, footer)).max(vec2(100.0, 60.0));
            self.canvas(ui, size, &mut draft, &clock, &Heard::new(trace, &clock));
            self.view.footer_height = ui.horizontal(|ui| self.inspector(ui, &mut draft)).response.rect.height();
        }

        let dragging = ui.ctx().dragged_id().is_some();
        if draft.curves != stored {
            self.edited = true;
            match host.set_curves(draft.curves.clone()) {
                Ok(()) => drop(self.history.record(&draft.curves, dragging)),
                Err(error) => self.notice = Some(Err(error.to_string())),
            }
        }
        if !dragging {
            self.history.end_drag();
            if std::mem::take(&mut self.edited) {
                host.end_curve_edit();
            }
        }
    }

    fn take_melody(&mut self, ui: &Ui, draft: &mut Draft) {
        let Some(task) = &mut self.task else { return };
        let Some(outcome) = task.outcome() else { return ui.ctx().request_repaint() };
        self.task = None;
        self.start_afresh();
        self.notice = Some(outcome.map(|melody| {
            draft.lane = Lane::Pitch;
            draft.curves.pitch = melody.curve;
            draft.curves.absolute_pitch = true;
            melody.summary
        }));
    }

    /// For other points than were on show.
    fn start_afresh(&mut self) {
        self.selected = None;
        self.notice = None;
        self.view.forget();
    }
}
