//! The row under the plot: what is selected, and what can be done with it.

use egui::Ui;
use epiglot_editing::edit::{Action, Draft, Edits, Scene, ValueScale};
use epiglot_engine::{Shape, Timebase};

use super::blobs::{action_buttons, perform};
use super::state::CurveEditor;
use super::tool::Tool;
use crate::controls::{Wanted, inline_field, remark};
use crate::help::Explained;

/// The latest time that can be typed for a point, in seconds or bars. In seconds it is a day.
const LATEST_TIME: f32 = 86_400.0;
/// The largest shift, up or down, that can be typed for a syllable.
const MOST_SHIFT_SEMITONES: f32 = 24.0;

impl CurveEditor {
    pub(super) fn inspector(&mut self, ui: &mut Ui, draft: &mut Draft, scene: &Scene, edits: &Edits) {
        let tool = self.tool(scene);
        let chosen = self.chosen.filter(|span| !scene.heard.take.syllables(*span).is_empty());
        match (tool, chosen, &self.selected[..]) {
            (Tool::Syllables, Some(span), _) => syllables(ui, span, draft, scene, edits),
            (Tool::Points | Tool::Select, _, &[index]) => {
                point(ui, draft, index, edits);
                self.group_buttons(ui, draft, scene);
            }
            (Tool::Points | Tool::Select, _, selected) if !selected.is_empty() || tool == Tool::Select => {
                ui.label(format!("{} points selected", selected.len()));
                self.group_buttons(ui, draft, scene);
                remark(ui, tool.help());
            }
            _ => remark(ui, tool.help()),
        }
    }
}

fn syllables(ui: &mut Ui, span: [f64; 2], draft: &mut Draft, scene: &Scene, edits: &Edits) {
    let syllables = scene.heard.take.syllables(span);
    ui.label(if syllables.len() == 1 { "Syllable".to_owned() } else { format!("{} syllables", syllables.len()) });
    let shift = draft.shift_of(&syllables[0], scene);
    let wanted = Wanted::new("Shift", "st", -MOST_SHIFT_SEMITONES..=MOST_SHIFT_SEMITONES);
    if let Some(typed) = inline_field(ui, &format!("{shift:+.1} st"), &wanted, edits) {
        perform(Action::Shift(typed as f32 - shift), span, draft, scene, edits);
    }
    action_buttons(ui, span, draft, scene, edits);
}

fn point(ui: &mut Ui, draft: &mut Draft, index: usize, edits: &Edits) {
    let (scale, mut point) = (draft.scale(), draft.points()[index]);
    ui.label(format!("Point {} of {}", index + 1, draft.points().len()));
    let unit = if matches!(draft.timebase(), Timebase::Bars(_)) { "bars" } else { "s" };
    let time = |index: usize| draft.points().get(index).map(|point| point.time);
    let range = time(index.wrapping_sub(1)).unwrap_or(0.0)..=time(index + 1).unwrap_or(LATEST_TIME.into());
    let wanted = Wanted { range, ..Wanted::new("Time", unit, 0.0..=LATEST_TIME) };
    point.time = inline_field(ui, &format!("{:.3} {unit}", point.time), &wanted, edits).unwrap_or(point.time);
    let wanted = Wanted::new("Point", scale.unit().trim_matches('×'), scale.range());
    let wanted = Wanted { is_tract: scale == ValueScale::Tract, ..wanted };
    let typed = inline_field(ui, &format!("{:.2} {}", point.value, scale.unit()), &wanted, edits);
    point.value = typed.map_or(point.value, |value| value as f32);
    if index + 1 < draft.points().len() {
        ui.selectable_value(&mut point.shape, Shape::Straight, "Straight").explained("To the next point: a line");
        ui.selectable_value(&mut point.shape, Shape::Eased, "Eased")
            .explained("To the next point: a rise or a fall, level at both ends");
    }
    if point != draft.points()[index] {
        draft.set(index, point);
    }
    ui.separator();
}
