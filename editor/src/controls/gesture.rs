//! Tells the host of edits. A whole drag is one gesture, and so one undo step and one automation pass.

use egui::Response;
use epiglot_engine::Parameter;

use crate::host::Host;

/// Call in every frame, with the value if the widget changed it.
pub fn report(response: &Response, parameter: &Parameter, host: &dyn Host, changed: Option<f32>) {
    let key = response.id.with(("gesture", parameter.id));
    let was_open = response.ctx.data(|data| data.get_temp(key)).unwrap_or(false);
    let open = was_open || response.dragged() || changed.is_some();
    if open && !was_open {
        host.begin_gesture(parameter);
    }
    if let Some(value) = changed {
        host.set_value(parameter, value);
    }
    if open && !response.dragged() {
        host.end_gesture(parameter);
    }
    response.ctx.data_mut(|data| data.insert_temp(key, response.dragged()));
}
