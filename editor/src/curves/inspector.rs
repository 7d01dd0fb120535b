//! The row under the curve: a message, the selected point's numbers and shape, or how to begin.

use egui::{DragValue, Label, RichText, Ui};
use epiglot_engine::{Shape, Timebase};

use super::CurveEditor;
use super::draft::Draft;
use super::toolbar::{Explained, button, named};
use crate::theme::{DIM_TEXT, TEXT, WARNING};

const HELP: &str = "Select a point to type its time and value, or to shape the element that leaves it.";

impl CurveEditor {
    pub(super) fn inspector(&mut self, ui: &mut Ui, draft: &mut Draft) {
        let (text, colour) = match (&self.task, &self.notice, self.selected) {
            (Some(_), ..) => ("Finding the melody...", TEXT),
            (_, Some(Ok(summary)), _) => (summary.as_str(), TEXT),
            (_, Some(Err(problem)), _) => (problem.as_str(), WARNING),
            (.., Some(index)) if index < draft.points().len() => return self.point(ui, draft, index),
            _ => (HELP, DIM_TEXT),
        };
        ui.add(Label::new(RichText::new(text).color(colour)).wrap());
    }

    fn point(&mut self, ui: &mut Ui, draft: &mut Draft, index: usize) {
        let (scale, mut point) = (draft.scale(), draft.points()[index]);
        ui.label(format!("Point {} of {}", index + 1, draft.points().len()));
        let unit = if matches!(draft.timebase(), Timebase::Bars(_)) { " bars" } else { " s" };
        let time = DragValue::new(&mut point.time).speed(0.005).max_decimals(3).suffix(unit);
        named(ui.add(time.update_while_editing(false)), "Time of the point").explained("Drag, or click and type");
        let height = scale.height(point.value);
        let speed = scale.value(height + 0.05) - scale.value(height);
        let value = DragValue::new(&mut point.value).speed(speed).max_decimals(2).suffix(scale.unit());
        named(ui.add(value.update_while_editing(false)), "Value of the point").explained("Drag, or click and type");
        if index + 1 < draft.points().len() {
            ui.separator();
            ui.label("To the next");
            ui.selectable_value(&mut point.shape, Shape::Straight, "Straight").explained("A connection: a line");
            ui.selectable_value(&mut point.shape, Shape::Eased, "Eased")
                .explained("A rise or a fall, level at both ends");
        }
        if point != draft.points()[index] {
            draft.set(index, point);
        }
        ui.separator();
        if button(ui, true, "Delete point", "Deletes the selected point (Delete)") {
            draft.remove(index);
            self.selected = None;
        }
    }
}
