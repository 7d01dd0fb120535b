//! Fault: the framework has no call that tells the host of a change that is no parameter's, so it would not offer to
//! save. Each format's layer leaves its own call here.

use std::sync::{Arc, Mutex};

use epiglot_editing::lock;
use nice_plug::prelude::{GuiContextInner, Param};

use crate::shared::control::HostParam;
use crate::shared::params::EpiglotParams;

pub type Call = Arc<dyn Fn() + Send + Sync>;

/// Empty while the host has no such call.
#[derive(Default)]
pub struct Announcer(Mutex<Option<Call>>);

impl Announcer {
    pub fn set(&self, call: Option<Call>) {
        *lock(&self.0) = call;
    }
}

/// `on_host_thread` makes the call. A host without one has Slack set to the value that it has: of the controls that
/// every host heeds, that is the least likely to be automated.
pub fn mark(params: &EpiglotParams, gui: &dyn GuiContextInner, on_host_thread: &dyn Fn(Call)) {
    let call = lock(&params.announcer.0).clone();
    if let Some(call) = call {
        on_host_thread(call);
    } else if let Some(slack) = params.control("slack")
        && let HostParam::Number(param, _) = &slack.param
    {
        slack.set_in_one_gesture(param.unmodulated_normalized_value(), gui);
    }
}
