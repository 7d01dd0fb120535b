//! A layer between a VST3 host and the framework's wrapper, for the calls that would make that wrapper abort the host,
//! or break the rules of VST3. Every other call is passed on.

mod announced;
mod channels;
mod cues;
mod factory;
mod instance;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::sync::Arc;

use nice_plug::wrapper::vst3::Wrapper;

use crate::Epiglot;
use crate::shared::params::EpiglotParams;

mod api {
    pub use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
    pub use nice_plug::wrapper::vst3::vst3::Steinberg::*;
    pub use nice_plug::wrapper::vst3::vst3::{Class, ComRef, ComWrapper};
}

thread_local! {
    /// The wrapper makes its plugin with `Default` and never shows it, so this is the only way in.
    static OFFERED: Cell<Option<Arc<EpiglotParams>>> = const { Cell::new(None) };
}

fn wrap(params: Arc<EpiglotParams>) -> Wrapper<Epiglot> {
    OFFERED.set(Some(params));
    Wrapper::new()
}

/// The parameters for a new plugin, if it is being made for this layer.
pub fn offered_params() -> Option<Arc<EpiglotParams>> {
    OFFERED.take()
}
