//! Tells the host of edits. A whole drag is one gesture, and so one undo step and one automation pass.

use egui::Response;
use nice_plug::prelude::{Param, ParamSetter};

/// Call in every frame, with the normalised value if the widget changed it.
pub fn report(response: &Response, param: &impl Param, setter: &ParamSetter, changed: Option<f32>) {
    let key = response.id.with(("gesture", param.name()));
    let was_open = response.ctx.data(|data| data.get_temp(key)).unwrap_or(false);
    let open = was_open || response.dragged() || changed.is_some();
    if open && !was_open {
        setter.begin_set_parameter(param);
    }
    if let Some(normalized) = changed {
        setter.set_parameter_normalized(param, normalized);
    }
    if open && !response.dragged() {
        setter.end_set_parameter(param);
    }
    response.ctx.data_mut(|data| data.insert_temp(key, response.dragged()));
}
