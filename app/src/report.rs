//! What is going out and what is wrong, in the words that the terminal, `--send status` and the window share.

use std::io::Write;

use epiglot_editing::lock;
use epiglot_editing::preset::{Disguise, lag_remark};
use epiglot_offline::internal::printable;

use crate::app::App;
use crate::devices::keeper::{Status, silent_microphone};
use crate::state::State;

/// What holds while a recording is being edited.
pub const EDITING: &str = "A recording is open, so the microphone is off and a call hears silence";

/// Writes a line to the terminal, if that is still there. A closed terminal is no reason to end a call.
pub fn say(line: &str) {
    drop(writeln!(std::io::stderr(), "{}", printable(line)));
}

impl State {
    /// A sentence on how the speaker can be recognised, if they can.
    pub fn exposure_warning(&self) -> Option<&'static str> {
        let settings = &self.memory.voice.settings;
        match self.disguise() {
            _ if settings.bypass && self.memory.mute => {
                Some("Bypassed: once unmuted, the real voice goes out unchanged")
            }
            _ if settings.bypass => Some("Bypassed: the real voice is going out, unchanged"),
            Disguise::Unchanged => Some("The voice is unchanged: it is your real voice"),
            Disguise::OwnVoice if Disguise::depends_on_speaker(settings) && settings.target_tract == 0.0 => {
                Some("If Target is near your own pitch, your voice is unchanged. Move Tract too")
            }
            Disguise::OwnVoice if Disguise::depends_on_speaker(settings) => {
                Some("If this voice is near your own, yours is unchanged. Speak, and press Learn to know")
            }
            Disguise::OwnVoice => Some("This is still your real voice: its pitch and size are all but unchanged"),
            Disguise::Mixed => Some("Mix is below 100 %, so your real voice is heard too, unchanged"),
            Disguise::Changed => None,
        }
    }

    /// The warnings that last as long as their cause, and that trying again will not mend.
    pub fn lasting_warnings(&self, status: &Status) -> Vec<String> {
        let muted = self.mute_reason.map(|reason| format!("Epiglot has muted itself, as {reason}"));
        let real = |name| format!("{name} records your real microphone. Neither the voice nor Mute acts on that");
        let eavesdroppers = status.eavesdroppers.iter().map(real);
        let left = silent_microphone(&status.listeners).filter(|_| status.is_microphone_left);
        muted.into_iter().chain(eavesdroppers).chain(left).chain(self.save_error.clone()).collect()
    }
}

impl App {
    /// A line for each device that is open, for the voice, and for each warning.
    pub fn report(&self) -> Vec<String> {
        let (status, mut lines) = (lock(&self.status).clone(), Vec::new());
        lines.extend(
            status.microphone.as_ref().map(|(device, _)| format!("Listening to {} on {}", device.name, status.system)),
        );
        lines.extend(status.ears.as_ref().map(|(device, _)| format!("Playing on {}", device.name)));
        if status.call.is_some() {
            lines.push(format!("In your call, choose the microphone \"{}\"", status.call_name));
            lines.extend((!status.listeners.is_empty()).then(|| format!("Heard by {}", status.listeners.join(", "))));
        } else if status.microphone.is_some() && status.ears.is_none() && status.problems.is_empty() {
            lines.push("The voice goes nowhere: the virtual microphone and Hear myself are off".to_owned());
        }
        let lasting = self.read(|state| {
            lines.push(format!("Voice: {}", state.voice_name.as_deref().unwrap_or("your own settings")));
            lines.extend(state.exposure_warning().filter(|_| !state.is_editing).map(str::to_owned));
            lines.extend(lag_remark("This voice", &state.memory.voice.settings, &state.memory.voice.curves));
            lines.extend(state.memory.mute.then(|| "Muted".to_owned()));
            lines.extend(state.rehearsal.map(|_| "Record and loop is on, so a call hears silence".to_owned()));
            lines.extend(state.is_editing.then(|| EDITING.to_owned()));
            state.lasting_warnings(&status)
        });
        let warnings = [lasting, status.problems, lock(&self.messages).clone()].concat();
        lines.extend(warnings.iter().map(|warning| format!("warning: {warning}")));
        lines.iter().map(|line| printable(line).into_owned()).collect()
    }
}
