//! A numeric parameter as a knob, a slider or the pad sees it: a position from 0 to 1.

use egui::{PointerButton, Response};
use epiglot_editing::edit::Edits;
use epiglot_editing::number;
use epiglot_engine::internal::FILE_DURATION;
use epiglot_engine::{Parameter, ParameterKind, Quantity};

use super::names;

#[derive(Clone, Copy)]
pub struct Continuous<'a> {
    pub parameter: &'static Parameter,
    pub quantity: &'static Quantity,
    pub edits: &'a Edits<'a>,
}

impl<'a> Continuous<'a> {
    /// The numeric parameter with this id, if there is one.
    pub fn find(id: &str, edits: &'a Edits<'a>) -> Option<Self> {
        let parameter = Parameter::find(id)?;
        let ParameterKind::Number(quantity) = &parameter.kind else { return None };
        let is_of_file = id == "duration" && edits.host.deck().is_some();
        Some(Self { parameter, quantity: if is_of_file { &FILE_DURATION } else { quantity }, edits })
    }

    /// The name on screen.
    pub fn name(self) -> &'static str {
        names::of(self.parameter)
    }

    /// Whether the parameter has no effect at the present settings.
    pub fn is_idle(self) -> bool {
        self.parameter.unmet_need(&self.edits.settings).is_some()
    }

    pub fn value(self) -> f32 {
        self.edits.host.value(self.parameter)
    }

    pub fn position(self) -> f32 {
        self.position_of(self.value())
    }

    pub fn default_position(self) -> f32 {
        self.position_of(self.parameter.default_value())
    }

    /// Where the bar or the arc starts: at no change for what goes both ways from there, and otherwise at the left.
    pub fn origin_position(self) -> f32 {
        let is_amount =
            matches!(self.parameter.id, "glide" | "slack" | "vibrato-rate") || self.default_position() == 1.0;
        if is_amount { 0.0 } else { self.default_position() }
    }

    pub fn position_of(self, value: f32) -> f32 {
        let position = number::position(self.quantity, value);
        if self.is_speed() { 1.0 - position.sqrt() } else { position }
    }

    /// Whether the parameter is a time that is shown as a speed: its knob turns up toward 0, and gives short times room.
    fn is_speed(self) -> bool {
        self.parameter.id == "glide"
    }

    /// Whether the parameter moves by whole numbers. Pitch does unless Shift is held.
    pub fn snaps(self, is_fine: bool) -> bool {
        self.quantity.whole || self.parameter.id == "pitch" && !is_fine
    }

    /// Passes a widget's edit to the host, with a whole drag as one gesture. Call it in every frame, with the position
    /// if the widget changed it. A touch turns on what the parameter needs.
    pub fn report(self, response: &Response, changed: Option<f32>) {
        if response.clicked() || response.drag_started_by(PointerButton::Primary) || changed.is_some() {
            self.edits.meet_need(self.parameter);
        }
        if response.dragged() {
            self.edits.hold(self.parameter);
        }
        if let Some(position) = changed {
            let value =
                number::value_at(self.quantity, if self.is_speed() { (1.0 - position).powi(2) } else { position });
            let snaps = self.snaps(response.ctx.input(|input| input.modifiers.shift));
            self.set(if snaps { value.round() } else { value });
        }
    }

    pub fn set(self, value: f32) {
        let held = value.clamp(*self.quantity.range.start(), *self.quantity.range.end());
        self.edits.set(self.parameter, number::exact(self.quantity, held, self.parameter.default_value()));
    }
}
