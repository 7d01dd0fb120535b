//! What the window, the hotkeys and the service thread share. It is also the editor's host.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};
use epiglot_editor::monitor::{Moment, MonitorFrame};
use epiglot_editor::{Editor, Host, lock};
use epiglot_engine::{CurveError, Curves, Latency, Parameter, Settings};
use epiglot_offline::Preset;

use crate::choices::Quality;
use crate::devices::System;
use crate::devices::keeper::{Status, Wanted};
use crate::flags::Flags;
use crate::mailbox::Mailbox;
use crate::memory::Memory;
use crate::sound::{Controls, DENOISER_SECONDS, Remote};

pub struct App {
    state: Mutex<State>,
    /// Lock it before any other.
    pub editor: Mutex<Editor>,
    pub remote: Remote,
    pub status: Mutex<Status>,
    /// What went wrong once, until it is dismissed.
    pub messages: Mutex<Vec<String>>,
    /// The hotkeys that work, in words.
    pub hotkeys: Mutex<String>,
    /// Absent in a second app, which leaves the settings and the virtual microphone to the first.
    pub mailbox: Option<Mailbox>,
    pub is_second: bool,
    pub is_ending: AtomicBool,
}

#[derive(Clone, PartialEq)]
pub struct State {
    pub memory: Memory,
    /// What flags have set for this run only, until the window sets otherwise.
    pub system: Option<System>,
    pub jack_inputs: Option<String>,
    pub plays: bool,
    pub zoom: Option<f32>,
    /// See [`Controls::rehearsal`].
    pub rehearsal: Option<u32>,
    pub listing: u32,
}

impl State {
    pub fn hears_self(&self) -> bool {
        self.plays || self.memory.hear_myself
    }

    fn controls(&self) -> Controls {
        let memory = &self.memory;
        Controls {
            settings: memory.voice.settings,
            latency: memory.latency.latency(),
            is_muted: memory.mute,
            hears_self: self.hears_self(),
            gate_db: memory.gate.then_some(memory.gate_db),
            suppresses_noise: memory.noise_suppression,
            limits: memory.limiter,
            rehearsal: self.rehearsal,
        }
    }
}

impl App {
    pub fn start(flags: &Flags, folder: Option<PathBuf>) -> Result<Self> {
        let mut messages = Vec::new();
        let claimed = folder.as_deref().context("this user has no settings folder").and_then(Mailbox::claim);
        let is_second = matches!(claimed, Ok(None));
        let mailbox = claimed.unwrap_or_else(|error| {
            messages.push(format!("Nothing will be remembered: {error:#}"));
            None
        });
        messages.extend(
            is_second.then(|| "Another Epiglot is running, so this one's settings will not be remembered".to_owned()),
        );
        let mut memory = folder.as_deref().map_or(Ok(Memory::default()), Memory::load).unwrap_or_else(|error| {
            // The remembered voice is lost, and the real one must not take its place in a call.
            let mute = flags.preset.is_none() && (flags.virtual_microphone || flags.output_device.is_some());
            messages.push(format!("{error:#}"));
            Memory { mute, ..Memory::default() }
        });
        memory.virtual_microphone |= flags.virtual_microphone;
        memory.latency = flags.latency.unwrap_or(memory.latency);
        memory.microphone = flags.input_device.clone().or(memory.microphone);
        memory.output = flags.output_device.clone().or(memory.output);
        memory.midi_input = flags.midi_input.clone().or(memory.midi_input);
        let state = State {
            memory,
            system: flags.system(),
            jack_inputs: flags.connect_jack_inputs.clone().filter(|_| flags.system() == Some(System::Jack)),
            plays: flags.output_device.is_some(),
            zoom: flags.dpi_scale.map(|scale| scale as f32),
            rehearsal: None,
            listing: 0,
        };
        let app = Self {
            remote: Remote::new(&state.controls(), &state.memory.voice.curves, &flags.shape())?,
            state: state.into(),
            editor: Editor::new(folder.map(|folder| folder.join("presets"))).into(),
            status: Mutex::default(),
            messages: messages.into(),
            hotkeys: Mutex::default(),
            mailbox,
            is_second,
            is_ending: AtomicBool::default(),
        };
        flags.preset.as_deref().map(|name| app.load_preset(name)).transpose()?;
        Ok(app)
    }

    pub fn read<T>(&self, read: impl FnOnce(&State) -> T) -> T {
        read(&lock(&self.state))
    }

    /// The sound follows at its next block.
    pub fn change<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let state = &mut *lock(&self.state);
        let outcome = change(state);
        lock(&self.remote.controls).write(state.controls());
        outcome
    }

    /// By its name or its file. Gives the name.
    pub fn load_preset(&self, name: &str) -> Result<String> {
        let editor = &mut *lock(&self.editor);
        if let Some(name) = self.at_once(|| editor.load_preset(name, self)) {
            return Ok(name);
        }
        let names = || Vec::from_iter(Preset::built_in().into_iter().map(|preset| preset.name)).join(", ");
        let path = Some(Path::new(name)).filter(|path| path.is_file());
        let preset = Preset::load(path.with_context(|| {
            format!("'{name}' is no preset and no file. The built-in ones are Natural, {}", names())
        })?)?;
        let name = preset.name.clone();
        self.at_once(|| editor.load_sound(preset, self));
        Ok(name)
    }

    /// Has the sound wait for all that `edit` sets, since half of a preset may be the real voice.
    pub fn at_once<T>(&self, edit: impl FnOnce() -> T) -> T {
        let outcome = edit();
        self.change(|_| outcome)
    }

    pub fn wanted(&self) -> Wanted {
        self.read(|state| {
            let (memory, is_dummy) = (&state.memory, state.system == Some(System::Dummy));
            Wanted {
                system: state.system.unwrap_or(memory.system),
                microphone: state.jack_inputs.clone().or(memory.microphone.clone()).filter(|_| !is_dummy),
                usual_microphone: memory.usual_microphone.clone(),
                output: memory.output.clone().filter(|_| !is_dummy),
                needs_output: state.hears_self() || state.rehearsal.is_some(),
                virtual_microphone: memory.virtual_microphone && !is_dummy,
                owns_virtual_microphone: !self.is_second,
                listing: state.listing,
            }
        })
    }

    pub fn remember_usual(&self, microphone: &str) {
        lock(&self.state).memory.usual_microphone = Some(microphone.to_owned());
    }

    pub fn warn(&self, message: String) {
        let messages = &mut *lock(&self.messages);
        if !messages.contains(&message) {
            messages.push(message);
        }
    }
}

impl Host for App {
    fn settings(&self) -> Settings {
        self.read(|state| state.memory.voice.settings)
    }

    fn begin_gesture(&self, _parameter: &Parameter) {}

    /// It is heard at the end of [`App::at_once`].
    fn set_value(&self, parameter: &Parameter, value: f32) {
        parameter.set(&mut lock(&self.state).memory.voice.settings, value);
    }

    fn end_gesture(&self, _parameter: &Parameter) {}

    fn latency(&self) -> Latency {
        self.read(|state| state.memory.latency.latency())
    }

    fn set_latency(&self, latency: Latency) {
        self.change(|state| state.memory.latency = Quality::of(latency));
    }

    fn curves(&self) -> Curves {
        self.read(|state| state.memory.voice.curves.clone())
    }

    fn set_curves(&self, curves: Curves) -> Result<(), CurveError> {
        curves.check()?;
        lock(&self.remote.curves).write(curves.clone());
        lock(&self.state).memory.voice.curves = curves;
        Ok(())
    }

    fn end_curve_edit(&self) {}

    fn take_frames(&self, take: &mut dyn FnMut(MonitorFrame)) {
        self.remote.monitor.drain(take);
    }

    fn take_moments(&self, _take: &mut dyn FnMut(Moment)) {}

    fn is_plugin(&self) -> bool {
        false
    }

    /// To the call, or else to the ears.
    fn outer_delay_seconds(&self) -> f32 {
        let denoiser = if self.read(|state| state.memory.noise_suppression) { DENOISER_SECONDS } else { 0.0 };
        let status = lock(&self.status);
        let ends = [status.microphone.as_ref(), status.call.as_ref().or(status.ears.as_ref())];
        denoiser + ends.into_iter().flatten().map(|(_, health)| health.delay_seconds()).sum::<f32>()
    }
}
