//! Fault: some calls make the framework's VST3 wrapper abort the host or break the rules of VST3.
//!
//! This layer stands between the two, and passes every other call on. It runs on whichever thread the host calls from.

/// Methods that go to the wrapper as they are.
macro_rules! pass_on {
    ($interface:ident { $(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)* }) => {$(
        unsafe fn $name(&self, $($argument: $type),*) -> $result {
            // SAFETY: the host's own arguments, under the same contract.
            unsafe { $interface::$name(&self.wrapper, $($argument),*) }
        }
    )*};
}

mod announced;
mod automation;
mod channels;
mod controller;
mod factory;
mod handler;
mod instance;
mod ramps;
#[cfg(test)]
mod tests;

/// The VST3 bindings, under one name.
mod api {
    pub use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
    pub use nice_plug::wrapper::vst3::vst3::Steinberg::*;
    pub use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComRef, ComWrapper};
}
