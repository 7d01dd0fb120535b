//! Fault: the framework has no call that tells the host of a change that is no parameter's, so it would not offer to
//! save. Each format's layer leaves its own call in the parameters' `Announcer`.

use nice_plug::prelude::{GuiContextInner, Param};

use crate::shared::announcer::Call;
use crate::shared::control::HostParam;
use crate::shared::params::EpiglotParams;

/// Tells the host that the song has changed, through `on_host_thread`. A host with no call for that has Slack set to
/// the value that it has: of the controls that every host heeds, Slack is the least likely to be automated.
pub fn mark(params: &EpiglotParams, gui: &dyn GuiContextInner, on_host_thread: &dyn Fn(Call)) {
    if let Some(call) = params.announcer.get() {
        on_host_thread(call);
    } else if let Some(slack) = params.control("slack")
        && let HostParam::Number(param, _) = &slack.param
    {
        slack.set_in_one_gesture(param.unmodulated_normalized_value(), gui);
    }
}
