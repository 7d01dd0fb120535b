//! What the user has set: the settings that are remembered, and what holds for this run only.

use epiglot_editing::preset::Disguise;

use crate::devices::System;
use crate::flags::Flags;
use crate::memory::Memory;
use crate::sound::{Controls, Playback};
use crate::store::Found;

#[derive(Default)]
pub struct State {
    /// The settings that are saved.
    pub memory: Memory,
    /// The name of the preset that is playing, if the voice is one.
    pub voice_name: Option<String>,
    /// Why the app has muted itself, until it is unmuted.
    pub mute_reason: Option<&'static str>,
    /// A reason to mute, should a call turn out to be listening already. Nothing is sent until that is known.
    pub pending_mute_reason: Option<&'static str>,
    /// Why the settings are not being saved.
    pub save_error: Option<String>,
    /// Whether another app has the virtual microphone and the hotkeys.
    pub is_second: bool,
    /// Whether the user has chosen to remove the virtual microphone on quitting, even from under a call.
    pub removes_microphone_on_quit: bool,
    /// The sound system that a flag chose. Like the next three fields, it holds for this run only, and until the
    /// window sets otherwise.
    pub system: Option<System>,
    /// The JACK ports that a flag named as the microphone.
    pub jack_inputs: Option<String>,
    /// Whether `--output-device` was given, which turns on Hear myself.
    pub has_output_flag: bool,
    /// The zoom that `--dpi-scale` gave.
    pub zoom: Option<f32>,
    /// See [`Controls::rehearsal`].
    pub rehearsal: Option<u32>,
    /// Whether a recording is being edited, or is being opened at the start. The microphone is then closed.
    pub is_editing: bool,
    /// The sound of the recording that is open.
    pub playback: Option<Playback>,
    /// Counts the requests to list the devices afresh.
    pub rescans: u32,
}

impl State {
    /// The settings that the last run left, overridden by the flags. Mutes if the voice or the mute could not be read.
    pub fn new(flags: &Flags, found: Option<Found>) -> Self {
        let mut state = Self {
            system: flags.system(),
            jack_inputs: flags.connect_jack_inputs.clone().filter(|_| flags.system() == Some(System::Jack)),
            has_output_flag: flags.output_device.is_some(),
            zoom: flags.dpi_scale.map(|scale| scale as f32),
            is_editing: flags.file.is_some(),
            ..Self::default()
        };
        if let Some(Found { salvage, .. }) = found {
            state.memory = salvage.memory;
            if !salvage.has_voice && flags.preset.is_none() {
                state.mute("your voice could not be restored from the settings. Choose a voice, then unmute");
            } else if !salvage.knows_mute {
                state.mute("the settings no longer say whether you were muted");
            }
        } else if flags.preset.is_none() {
            state.pending_mute_reason =
                Some("a call is listening, and the settings with your voice are gone. Choose one, then unmute");
        }
        let memory = &mut state.memory;
        memory.virtual_microphone |= flags.virtual_microphone;
        memory.latency = flags.latency.unwrap_or(memory.latency);
        memory.microphone = flags.input_device.clone().or(memory.microphone.take());
        memory.output = flags.output_device.clone().or(memory.output.take());
        memory.cable = flags.cable.clone().or(memory.cable.take()).filter(|name| name != "auto");
        memory.midi_input = flags.midi_input.clone().or(memory.midi_input.take());
        state
    }

    pub fn mute(&mut self, reason: &'static str) {
        self.memory.mute = true;
        self.mute_reason = Some(reason);
    }

    /// Makes this the first app. The one that ended may have been muted or in another voice, so this one mutes if a
    /// call may be listening.
    pub fn take_over(&mut self) {
        const REASON: &str = "it has taken over from the Epiglot that ended";
        self.is_second = false;
        self.pending_mute_reason = Some(REASON);
        // Nothing tells whether a call is listening to a cable.
        let has_cable = self.memory.cable.is_some() || !cfg!(target_os = "linux");
        if has_cable && self.memory.virtual_microphone {
            self.mute(REASON);
        }
    }

    pub fn hears_self(&self) -> bool {
        self.has_output_flag || self.memory.hear_myself
    }

    /// How far the voice hides the speaker.
    pub fn disguise(&self) -> Disguise {
        Disguise::of(&self.memory.voice.settings, &self.memory.voice.curves)
    }

    /// The part of the state that the chain reads.
    pub fn controls(&self) -> Controls {
        let memory = &self.memory;
        Controls {
            settings: memory.voice.settings,
            curves: memory.voice.curves.clone(),
            latency: memory.latency.latency(),
            has_virtual_microphone: memory.virtual_microphone && !self.is_second,
            is_muted: memory.mute || self.is_editing,
            hears_self: self.hears_self(),
            gate_db: memory.gate.then_some(memory.gate_db),
            suppresses_noise: memory.noise_suppression,
            limits: memory.limiter,
            rehearsal: self.rehearsal,
        }
    }
}
