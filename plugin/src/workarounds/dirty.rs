//! Fault: the framework has no call that tells the host of a change that is no parameter's, so it would not offer to
//! save.

use nice_plug::prelude::{GuiContextInner, Param};

use crate::shared::control::HostParam;
use crate::shared::params::EpiglotParams;

/// Sets Slack to the value that it has. Of the controls that every host heeds, it is the least likely to be automated.
pub fn mark(params: &EpiglotParams, gui: &dyn GuiContextInner) {
    if let Some(slack) = params.control("slack")
        && let HostParam::Number(param, _) = &slack.param
    {
        slack.set_in_one_gesture(param.unmodulated_normalized_value(), gui);
    }
}
