//! Fault: the VST3 wrapper makes its plugin with `Default` and never shows it, so the layer in front of it could not
//! reach the parameters. They are offered to the plugin while it is made.

use std::cell::Cell;
use std::sync::Arc;

use crate::shared::params::EpiglotParams;

thread_local! {
    static OFFERED: Cell<Option<Arc<EpiglotParams>>> = const { Cell::new(None) };
}

/// The next plugin that this thread makes takes these.
pub fn give(params: Arc<EpiglotParams>) {
    OFFERED.set(Some(params));
}

/// The parameters for a new plugin, if it is being made for the VST3 layer.
pub fn take() -> Option<Arc<EpiglotParams>> {
    OFFERED.take()
}
