//! The curves, shared between the window, the saved state and the audio thread.
//!
//! A triple buffer carries them. The audio thread only swaps an index, and the next writer frees the old curves.

use std::sync::Mutex;

use epiglot_editing::lock;
use epiglot_engine::{CurveError, Curves};
use epiglot_offline::Preset;
use triple_buffer::{Input, Output, triple_buffer};

/// The audio thread's end: `read` gives the newest curves without waiting.
pub type CurveFeed = Output<Curves>;

/// The curves as every thread but the audio one reaches them. All methods lock and allocate.
#[derive(Default)]
pub struct CurveStore(Mutex<Shared>);

#[derive(Default)]
struct Shared {
    curves: Curves,
    /// Saved curves that could not be read, such as a later version's. They are saved again until others replace them.
    unread: Option<String>,
    /// The triple buffer's writing end. Absent until the plugin is first activated.
    sender: Option<Input<Curves>>,
}

impl CurveStore {
    pub fn get(&self) -> Curves {
        lock(&self.0).curves.clone()
    }

    /// Sets the curves, which the audio thread takes up at its next block. Refuses any that could not be loaded again.
    pub fn replace(&self, curves: Curves) -> Result<(), CurveError> {
        curves.check()?;
        let mut shared = lock(&self.0);
        if let Some(sender) = &mut shared.sender {
            sender.write(curves.clone());
        }
        shared.curves = curves;
        shared.unread = None;
        Ok(())
    }

    /// The text to save: a preset that holds only the curves, so that it carries the presets' version.
    pub fn text(&self) -> String {
        let shared = lock(&self.0);
        shared.unread.clone().unwrap_or_else(|| {
            let mut preset = Preset::default();
            preset.curves = shared.curves.clone();
            without_settings(&preset.to_text())
        })
    }

    /// Loads what [`text`](Self::text) gave. Text that cannot be read clears the curves, and is kept to be saved again.
    pub fn read(&self, text: &str) {
        let is_read = Preset::from_text(text).is_ok_and(|preset| self.replace(preset.curves).is_ok());
        if !is_read && self.replace(Curves::default()).is_ok() {
            lock(&self.0).unread = Some(text.to_owned());
        }
    }

    /// A feed that starts with the present curves. An earlier feed gets no more changes.
    pub fn feed(&self) -> CurveFeed {
        let mut shared = lock(&self.0);
        let (sender, feed) = triple_buffer(&shared.curves);
        shared.sender = Some(sender);
        feed
    }
}

/// A preset's text, cut down to its version line and its tables. The parameters between those are left out, since a
/// release that lacked one of them would refuse the whole text.
fn without_settings(preset: &str) -> String {
    let version = preset.lines().next().unwrap_or_default();
    format!("{version}\n{}", preset.find("\n[").map_or("", |tables| &preset[tables..]))
}
