//! A numeric parameter as a knob, a slider or the pad sees it: a position from 0 to 1.

use egui::Response;
use epiglot_engine::{Parameter, ParameterKind, Quantity};

use super::gesture;
use crate::host::Host;
use crate::number;

#[derive(Clone, Copy)]
pub struct Continuous<'a> {
    pub parameter: &'static Parameter,
    pub quantity: &'static Quantity,
    host: &'a dyn Host,
}

impl<'a> Continuous<'a> {
    /// `None` if no number has this id.
    pub fn find(id: &str, host: &'a dyn Host) -> Option<Self> {
        let parameter = Parameter::find(id)?;
        let ParameterKind::Number(quantity) = &parameter.kind else { return None };
        Some(Self { parameter, quantity, host })
    }

    pub fn value(self) -> f32 {
        self.host.value(self.parameter)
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

    pub fn value_at(self, position: f32) -> f32 {
        number::exact(self.quantity, number::value_at(self.quantity, position), self.parameter.default_value())
    }

    /// Call in every frame, with the position if the widget changed it.
    pub fn report(self, response: &Response, changed: Option<f32>) {
        gesture::report(response, self.parameter, self.host, changed.map(|position| self.value_at(position)));
    }
}
