//! What a hotkey, or `--send`, can have the app do.

use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, bail};
use epiglot_editor::{lock, trailing};

use crate::app::{App, State};

impl App {
    /// Gives a line on how things then stand.
    pub fn obey(&self, command: &str) -> Result<String> {
        let (verb, rest) = command.trim().split_once(' ').unwrap_or((command.trim(), ""));
        Ok(match (verb, rest) {
            ("mute", "" | "on" | "off") => self.switch("Mute", rest, |state| &mut state.memory.mute),
            ("bypass", "" | "on" | "off") => {
                self.switch("Bypass", rest, |state| &mut state.memory.voice.settings.bypass)
            }
            ("next" | "previous", "") => {
                let editor = &mut *lock(&self.editor);
                self.at_once(|| editor.step_preset(if verb == "next" { 1 } else { -1 }, self))
            }
            ("preset", name) if !name.is_empty() => self.load_preset(name)?,
            ("status", "") => {
                let delay = lock(&self.editor).delay_in_words(self);
                [self.report(), vec![delay]].concat().join("\n")
            }
            ("quit", "") => {
                self.is_ending.store(true, Relaxed);
                "Ending".to_owned()
            }
            _ => bail!(
                "'{command}' is none of mute [on|off], bypass [on|off], next, previous, preset NAME, status and quit"
            ),
        })
    }

    /// Without a `word`, it goes to its other side.
    fn switch(&self, name: &str, word: &str, switch: fn(&mut State) -> &mut bool) -> String {
        self.change(|state| {
            let is_on = switch(state);
            *is_on = if word.is_empty() { !*is_on } else { word == "on" };
            format!("{name} is {}", if *is_on { "on" } else { "off" })
        })
    }

    /// What is open, and what is wrong, a line each.
    pub fn report(&self) -> Vec<String> {
        let (status, mut lines) = (lock(&self.status).clone(), Vec::new());
        lines.extend(
            status.microphone.as_ref().map(|(device, _)| format!("Listening to {} on {}", device.name, status.system)),
        );
        lines.extend(status.ears.as_ref().map(|(device, _)| format!("Playing on {}", device.name)));
        lines.extend(
            status.call.as_ref().map(|_| format!("In your call, choose the microphone \"{}\"", status.call_name)),
        );
        if status.microphone.is_some() && status.ears.is_none() && status.call.is_none() && status.problems.is_empty() {
            lines.push("The voice goes nowhere: the virtual microphone and Hear myself are off".to_owned());
        }
        let (is_muted, is_bypassed) = self.read(|state| (state.memory.mute, state.memory.voice.settings.bypass));
        lines.extend(self.read(|state| trailing("This voice", &state.memory.voice)));
        lines.extend(is_muted.then(|| "Muted".to_owned()));
        lines.extend(is_bypassed.then(|| "Bypassed: the real voice is going out".to_owned()));
        lines.extend(status.problems.iter().chain(&*lock(&self.messages)).map(|problem| format!("warning: {problem}")));
        lines
    }
}
