//! The host's handler, for the two calls that the wrapper does not make.

use std::sync::{Arc, Mutex};

use epiglot_editing::lock;

use super::api::*;
use crate::shared::announcer::Call;

#[derive(Default)]
pub struct Handler(Mutex<Option<ComPtr<IComponentHandler>>>);

impl Handler {
    /// Keeps the host's handler. Gives the call that marks the song as changed, if the host has one.
    pub fn set(&self, handler: Option<ComPtr<IComponentHandler>>) -> Option<Call> {
        lock(&self.0).clone_from(&handler);
        let second = handler?.cast::<IComponentHandler2>()?;
        // SAFETY: the pointer holds a reference, and the relay makes the call on the host's thread.
        Some(Arc::new(move || _ = unsafe { second.setDirty(1) }))
    }

    pub fn latency_has_changed(&self) {
        let handler = lock(&self.0).clone();
        // SAFETY: the pointer holds a reference, and the host is calling on its own thread.
        handler.map(|handler| unsafe { handler.restartComponent(RestartFlags_::kLatencyChanged) });
    }
}
