//! The row under the plot for the tools of a curve: the selected points, and what can be done with them.

use egui::Ui;
use epiglot_editing::edit::{Draft, Edits, Scene, ValueScale};
use epiglot_engine::{Shape, Timebase};

use super::state::CurveEditor;
use super::tool::Tool;
use crate::controls::{Wanted, inline_field, remark, tidy};
use crate::help::Explained;

/// The latest time that can be typed for a point, in seconds or bars. In seconds it is a day.
const LATEST_TIME: f32 = 86_400.0;

impl CurveEditor {
    pub(super) fn inspector(&mut self, ui: &mut Ui, draft: &mut Draft, scene: &Scene, edits: &Edits) {
        let tool = self.tool;
        match (tool, &self.selected[..]) {
            (Tool::Points | Tool::Select, &[index]) => {
                point(ui, draft, index, edits);
                self.group_buttons(ui, draft, scene);
            }
            (Tool::Points | Tool::Select, selected) if !selected.is_empty() || tool == Tool::Select => {
                ui.label(format!("{} points selected", selected.len()));
                self.group_buttons(ui, draft, scene);
                remark(ui, tool.help());
            }
            _ => remark(ui, tool.help()),
        }
    }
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
    let typed =
        inline_field(ui, &tidy::with_unit(point.value, scale.unit(), *scale.range().start() < 0.0), &wanted, edits);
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
