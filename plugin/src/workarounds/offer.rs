//! Fault: a wrapper makes its plugin with `Default` and never shows it, so the layer in front of it could not reach
//! the parameters. So the layer makes them, and offers them to the plugin while that is made.

use std::cell::Cell;
use std::sync::Arc;

use crate::shared::params::EpiglotParams;

thread_local! {
    static OFFERED: Cell<Option<Arc<EpiglotParams>>> = const { Cell::new(None) };
}

/// Offers `params` to the next plugin that this thread makes.
pub fn give(params: Arc<EpiglotParams>) {
    OFFERED.set(Some(params));
}

/// The parameters for a new plugin, if it is being made for the CLAP or VST3 layer.
pub fn take() -> Option<Arc<EpiglotParams>> {
    OFFERED.take()
}
