//! The curves, shared between the editor, the saved state and the audio thread.
//!
//! They travel through a triple buffer. The audio thread only swaps an index; whoever writes next frees what it left.

use std::sync::Mutex;

use epiglot_editing::lock;
use epiglot_engine::{CurveError, Curves};
use epiglot_offline::Preset;
use triple_buffer::{Input, Output, triple_buffer};

/// The audio thread's end: `read` gives the newest curves without waiting.
pub type CurveFeed = Output<Curves>;

/// Every other thread's end. All its methods lock and allocate.
#[derive(Default)]
pub struct CurveStore(Mutex<Shared>);

#[derive(Default)]
struct Shared {
    curves: Curves,
    /// Saved curves that could not be read, such as a later version's. They are saved again until others replace them.
    unread: Option<String>,
    /// Absent until the plugin is first activated.
    sender: Option<Input<Curves>>,
}

impl CurveStore {
    pub fn get(&self) -> Curves {
        lock(&self.0).curves.clone()
    }

    /// The audio thread takes these up at its next block. Curves that could not be loaded again are refused.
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

    /// A preset that holds only the curves, so that it carries that format's version.
    pub fn text(&self) -> String {
        let shared = lock(&self.0);
        shared.unread.clone().unwrap_or_else(|| {
            let mut preset = Preset::default();
            preset.curves = shared.curves.clone();
            without_settings(&preset.to_text())
        })
    }

    /// Takes what [`text`](Self::text) gave. After any other text there are no curves.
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

/// The version and the tables. A release that lacked one of the parameters between them would refuse the whole text.
fn without_settings(preset: &str) -> String {
    let version = preset.lines().next().unwrap_or_default();
    format!("{version}\n{}", preset.find("\n[").map_or("", |tables| &preset[tables..]))
}
