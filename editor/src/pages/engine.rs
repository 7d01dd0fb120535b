//! The page for how the voice is made, and how late it may come.

use egui::{Button, Rect, Ui};
use epiglot_editing::document::Delay;
use epiglot_editing::edit::Edits;
use epiglot_engine::{Parameter, ParameterKind};

use crate::controls::{Rows, choice_button, remark, words};
use crate::help::Explained;
use crate::theme::{GAP, above, card, columns};
use crate::views::Views;

/// The least width of an engine's or a latency's button, which lines up the remarks beside them.
const CHOICE_POINTS: f32 = 84.0;

impl Views<'_> {
    pub(super) fn engine(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (upper, lower) = above(rect, (rect.height() - GAP) / 2.0);
        let [engines, controls] = columns(upper);
        if let Some(parameter @ Parameter { kind: ParameterKind::Choice(names), .. }) = Parameter::find("engine") {
            let mut rows = Rows::new(card(ui, "engines", engines), 5, edits);
            for (index, name) in names.iter().enumerate() {
                let ui = &mut rows.free();
                ui.scope(|ui| {
                    ui.set_min_width(CHOICE_POINTS);
                    choice_button(ui, parameter, index, edits);
                });
                remark(ui, words::for_choice(parameter.id, name));
            }
        }
        Rows::new(card(ui, "controls", controls), 5, edits).add(&[
            "breath",
            "excitation",
            "tension",
            "damping",
            "ring",
        ]);

        let [latencies, timing] = columns(lower);
        let mut rows = Rows::new(card(ui, "latency", latencies), 4, edits);
        rows.free().label("Latency");
        for (latency, name, help) in words::LATENCIES {
            let ui = &mut rows.free();
            ui.scope(|ui| {
                ui.set_min_width(CHOICE_POINTS);
                let response = ui.add(Button::new(name).selected(edits.host.latency() == latency));
                if response.accessible_name(format!("Latency: {name}")).explained(help).clicked() {
                    edits.set_latency(latency);
                }
            });
            remark(ui, help);
        }
        let mut rows = Rows::new(card(ui, "timing", timing), 4, edits);
        rows.free().label("Slower and faster speech");
        rows.add(&["slack"]);
        if edits.host.capabilities().compensates_latency {
            rows.add(&["look-ahead"]);
        } else {
            remark(&mut rows.free(), "Slowed speech trails you, and catches up in your pauses");
        }
        remark(&mut rows.free(), Delay::new(edits, self.trace).breakdown_text());
    }
}
