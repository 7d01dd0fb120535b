//! A key that goes down or comes up, as it is sent on to the host.

use egui::{Key, Modifiers};

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(target_os = "macos", allow(dead_code, reason = "nothing is sent there"))]
pub struct Stroke {
    pub key: Key,
    pub is_down: bool,
    pub modifiers: Modifiers,
}
