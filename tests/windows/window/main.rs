//! The editor of the built plugin, in a window of Windows. It needs OpenGL, so only `tests/windows/run` asks for it.
//!
//! The hosts here answer the plugin as rudely as real ones do: before they return, they size it, paint it and run
//! their message loop. A fault then aborts the process.
#![cfg(windows)]

mod clap;
mod frame;
mod vst3;
mod vst3_host;
