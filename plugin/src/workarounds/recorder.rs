//! For tests: a DAW that applies edits and logs them.

use std::sync::Mutex;

use nice_plug::prelude::{GuiContextInner, ParamFlags, ParamPtr, PluginApi, PluginState};

/// Logs `(` for a gesture's start, `=` for a value and `)` for its end. Like Ardour, it applies only what it can
/// automate.
#[derive(Default)]
pub struct Recorder {
    log: Mutex<String>,
    heeds_all: bool,
}

impl Recorder {
    pub fn heeding_all() -> Self {
        Self { heeds_all: true, ..Self::default() }
    }

    pub fn take(&self) -> String {
        std::mem::take(&mut self.log.lock().unwrap())
    }
}

impl GuiContextInner for Recorder {
    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }

    unsafe fn raw_begin_set_parameter(&self, _param: ParamPtr) {
        self.log.lock().unwrap().push('(');
    }

    unsafe fn raw_set_parameter_normalized(&self, param: ParamPtr, normalized: f32) {
        self.log.lock().unwrap().push('=');
        // SAFETY: the caller vouches for the pointer.
        unsafe {
            if self.heeds_all || !param.flags().contains(ParamFlags::NON_AUTOMATABLE) {
                param._internal_set_normalized_value(normalized);
            }
        }
    }

    unsafe fn raw_end_set_parameter(&self, _param: ParamPtr) {
        self.log.lock().unwrap().push(')');
    }

    fn get_state(&self) -> PluginState {
        panic!("the editor read the whole state")
    }

    fn set_state(&self, _state: PluginState) {
        panic!("the editor replaced the whole state")
    }

    fn request_restart(&self) {
        panic!("the editor asked for a restart")
    }
}
