//! A numeric parameter as a knob, a slider or the pad sees it: a position from 0 to 1.

use egui::Response;
use epiglot_editing::edit::Edits;
use epiglot_editing::number;
use epiglot_engine::{Parameter, ParameterKind, Quantity};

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
        Some(Self { parameter, quantity, edits })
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

    pub fn position_of(self, value: f32) -> f32 {
        number::position(self.quantity, value)
    }

    /// Whether the parameter moves by whole numbers. Pitch does unless Shift is held.
    pub fn snaps(self, is_fine: bool) -> bool {
        self.quantity.whole || self.parameter.id == "pitch" && !is_fine
    }

    /// Passes a widget's edit to the host, with a whole drag as one gesture. Call it in every frame, with the position
    /// if the widget changed it.
    pub fn report(self, response: &Response, changed: Option<f32>) {
        if response.dragged() {
            self.edits.hold(self.parameter);
        }
        if let Some(position) = changed {
            let value = number::value_at(self.quantity, position);
            let snaps = self.snaps(response.ctx.input(|input| input.modifiers.shift));
            self.set(if snaps { value.round() } else { value });
        }
    }

    pub fn set(self, value: f32) {
        self.edits.set(self.parameter, number::as_held(self.parameter, value));
    }
}
