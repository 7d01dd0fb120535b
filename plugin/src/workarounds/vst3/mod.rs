//! Fault: some calls make the framework's VST3 wrapper abort the host or break the rules of VST3.
//!
//! This layer stands between the two, and passes every other call on. It runs on whichever thread the host calls from.

mod announced;
mod automation;
mod channels;
mod factory;
mod instance;
#[cfg(test)]
mod tests;

mod api {
    pub use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
    pub use nice_plug::wrapper::vst3::vst3::Steinberg::*;
    pub use nice_plug::wrapper::vst3::vst3::{Class, ComRef, ComWrapper};
}
