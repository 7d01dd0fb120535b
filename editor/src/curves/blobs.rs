//! The syllables as controls: a click chooses one, and a drag or the arrow keys move it.

use egui::{CursorIcon, EventFilter, Key, PointerButton, Rect, Response, Sense, Ui, WidgetInfo, pos2};
use epiglot_editing::edit::{Action, Draft, Edits, Forecast, Scene};
use epiglot_editing::take::{Syllable, slot_at};

use super::state::CurveEditor;
use super::tool::Tool;
use crate::help::Explained;

/// Syllables are controls only while each has this much room on average.
const LEAST_WIDTH_POINTS: f32 = 5.0;
const LEAST_HEIGHT_POINTS: f32 = 16.0;
/// The step by which a syllable moves while Shift is held.
const FINE_SEMITONES: f32 = 0.1;
const HELP: &str = "Drag up or down; Shift for fine steps. Shift-click another to choose a whole word";

/// A syllable's box on the piano roll.
pub struct Blob {
    pub rect: Rect,
    pub is_chosen: bool,
    pub is_lit: bool,
}

impl CurveEditor {
    /// Applies the input on the syllables in view, and gives their boxes, or `None` if there are too many to show.
    pub(super) fn blobs(
        &mut self,
        ui: &Ui,
        ground: &Response,
        draft: &mut Draft,
        scene: &Scene,
        edits: &Edits,
    ) -> Option<Vec<Blob>> {
        let (plot, per_second) = (ground.rect, scene.heard.per_second);
        let syllables = scene.heard.take.syllables(self.view.times().map(|time| time / per_second));
        if syllables.len() as f32 * LEAST_WIDTH_POINTS > plot.width() {
            return None;
        }
        let are_live = self.tool(scene) == Tool::Syllables;
        let mut blobs = Vec::new();
        for (number, syllable) in (1..).zip(syllables) {
            let rect = self.place_of(syllable, plot, draft, scene);
            let mut is_lit = false;
            if are_live {
                // A syllable that has left the plot stays a control at its edge, so that its drag goes on.
                let reach = Rect::from_min_max(plot.clamp(rect.min), plot.clamp(rect.max));
                let id = ground.id.with(("syllable", slot_at(syllable.span[0])));
                let response = ui.interact(reach, id, Sense::click_and_drag());
                let shift = draft.shift_of(syllable, scene);
                response.widget_info(|| WidgetInfo::slider(true, shift.into(), format!("Syllable {number}")));
                is_lit = response.hovered();
                self.handle_syllable(
                    &response.on_hover_cursor(CursorIcon::ResizeVertical).explained(HELP),
                    syllable,
                    plot,
                    draft,
                    scene,
                    edits,
                );
            }
            blobs.push(Blob { rect, is_lit, is_chosen: are_live && self.is_chosen(syllable) });
        }
        Some(blobs)
    }

    fn is_chosen(&self, syllable: &Syllable) -> bool {
        self.chosen.is_some_and(|[start, end]| (start..end).contains(&syllable.span[0].midpoint(syllable.span[1])))
    }

    fn place_of(&self, syllable: &Syllable, plot: Rect, draft: &Draft, scene: &Scene) -> Rect {
        let heard = &scene.heard;
        let note = Forecast::new(scene, &draft.curves).syllable_note(syllable, heard);
        let [left, right] = syllable.span.map(|seconds| self.view.place_note(plot, seconds * heard.per_second, note));
        let reach = (plot.height() / self.view.height_span).max(LEAST_HEIGHT_POINTS) / 2.0;
        Rect::from_min_max(pos2(left.x + 0.5, left.y - reach), pos2(right.x - 0.5, right.y + reach))
    }

    fn handle_syllable(
        &mut self,
        response: &Response,
        syllable: &Syllable,
        plot: Rect,
        draft: &mut Draft,
        scene: &Scene,
        edits: &Edits,
    ) {
        let is_fine = response.ctx.input(|input| input.modifiers.shift);
        let is_taken = response.drag_started() || response.secondary_clicked() || response.gained_focus();
        if response.clicked() || is_taken && !self.is_chosen(syllable) {
            let [start, end] = self.chosen.filter(|_| is_fine && response.clicked()).unwrap_or(syllable.span);
            self.chosen = Some([start.min(syllable.span[0]), end.max(syllable.span[1])]);
            self.view.scrolls = false;
        }
        if (response.clicked() || response.drag_started()) && !response.has_focus() {
            response.request_focus();
        }
        let Some(span) = self.chosen.filter(|_| self.is_chosen(syllable)) else { return };
        let step_semitones = if is_fine { FINE_SEMITONES } else { 1.0 };
        let mut steps = 0.0;
        if let Some(moved) = response.total_drag_delta().filter(|_| response.dragged_by(PointerButton::Primary)) {
            self.rewind(draft);
            steps = (-moved.y / plot.height() * self.view.height_span / step_semitones).round();
        } else if response.has_focus() {
            let arrows = EventFilter { vertical_arrows: true, ..Default::default() };
            response.ctx.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
            steps = response
                .ctx
                .input(|input| input.num_presses(Key::ArrowUp) as f32 - input.num_presses(Key::ArrowDown) as f32);
        }
        if steps != 0.0 {
            perform(Action::Shift(steps * step_semitones), span, draft, scene, edits);
        }
        response.context_menu(|ui| action_buttons(ui, span, draft, scene, edits));
    }
}

pub fn action_buttons(ui: &mut Ui, span: [f64; 2], draft: &mut Draft, scene: &Scene, edits: &Edits) {
    for (action, name, help) in Action::NAMED {
        if crate::controls::button(ui, true, name, help) {
            perform(action, span, draft, scene, edits);
        }
    }
}

/// Does `action` to the syllables in `span`, or tells the user why not.
pub fn perform(action: Action, span: [f64; 2], draft: &mut Draft, scene: &Scene, edits: &Edits) {
    draft.perform(action, span, scene).unwrap_or_else(|problem| edits.warn(problem));
}
