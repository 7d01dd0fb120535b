//! What a hotkey, or `--send`, can have the app do.

use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, bail};
use epiglot_editing::lock;
use epiglot_offline::internal::printable;

use crate::app::App;
use crate::devices::keeper::silent_microphone;
use crate::mailbox::MUTED;

impl App {
    /// Runs one command, and gives the answer for its sender. A preset's path is taken from `folder`.
    pub fn run_command(&self, command: &str, folder: &Path) -> Result<String> {
        let (verb, rest) = command.trim().split_once(' ').unwrap_or((command.trim(), ""));
        // Without "on" or "off", a switch toggles.
        let switch = |is_on: &mut bool| {
            *is_on = if rest.is_empty() { !*is_on } else { rest == "on" };
            *is_on
        };
        let answer = match (verb, rest) {
            ("mute", "" | "on" | "off") => {
                if self.change(|state| switch(&mut state.memory.mute)) { MUTED } else { "Mute is off" }.to_owned()
            }
            ("bypass", "" | "on" | "off") => {
                // Without the document's lock, a frame of the window could write its draft over the new bypass.
                let _document = lock(&self.document);
                let is_on = self.change(|state| switch(&mut state.memory.voice.settings.bypass));
                format!("Bypass is {}", if is_on { "on" } else { "off" })
            }
            ("next", "") => self.edit(|document, host| document.step_preset(1, host)),
            ("previous", "") => self.edit(|document, host| document.step_preset(-1, host)),
            ("preset", name) if !name.is_empty() => self.load_preset(name, folder)?,
            ("status", "") => {
                let delay = self.edit(|document, host| document.delay(host).breakdown_text());
                return Ok([self.report(), vec![delay]].concat().join("\n"));
            }
            ("quit", "") => {
                let listeners = lock(&self.status).listeners.clone();
                self.is_ending.store(true, Relaxed);
                silent_microphone(&listeners).map_or("Ending".to_owned(), |left| format!("Ending. {left}"))
            }
            _ => bail!(
                "'{command}' is none of mute [on|off], bypass [on|off], next, previous, preset NAME, status and quit"
            ),
        };
        Ok(printable(&answer).into_owned())
    }
}
