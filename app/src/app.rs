//! What the window, the hotkeys and the service's threads share.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};
use epiglot_editing::document::Document;
use epiglot_editing::lock;
use epiglot_editing::preset::Disguise;
use epiglot_offline::Preset;
use epiglot_offline::internal::PresetFolder;

use crate::devices::System;
use crate::devices::keeper::{Status, Wanted};
use crate::flags::Flags;
use crate::mailbox::{Address, Mailbox};
use crate::memory::Memory;
use crate::sound::{Controls, Remote};
use crate::store::{Found, Store, spare_folder};

pub struct App {
    state: Mutex<State>,
    /// The presets and undo, with or without a window. Lock it before any other.
    pub document: Mutex<Document>,
    pub remote: Remote,
    pub status: Mutex<Status>,
    /// What went wrong once, until it is dismissed.
    pub messages: Mutex<Vec<String>>,
    /// The hotkeys that work, in words.
    pub hotkeys: Mutex<String>,
    pub mailbox: Option<Mutex<Mailbox>>,
    /// Absent in a second app, which leaves the settings to the first. Lock it before the state.
    store: Option<Mutex<Store>>,
    pub is_ending: AtomicBool,
}

#[derive(Default)]
pub struct State {
    pub memory: Memory,
    /// The preset that is playing, if the voice is one.
    pub voice_name: Option<String>,
    /// Why the app has muted itself, until it is unmuted.
    pub mute_reason: Option<&'static str>,
    /// A reason to mute, should a call turn out to be listening already. Nothing is sent until that is known.
    pub doubt: Option<&'static str>,
    /// Why the settings are not being saved.
    pub unsaved: Option<String>,
    /// Whether another app has the virtual microphone and the hotkeys.
    pub is_second: bool,
    /// Whether the user has chosen to end a call's virtual microphone with the app.
    pub drops_call: bool,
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
    /// What the last run left, and over that what the flags ask for.
    fn new(flags: &Flags, found: Option<Found>) -> Self {
        let mut state = Self {
            system: flags.system(),
            jack_inputs: flags.connect_jack_inputs.clone().filter(|_| flags.system() == Some(System::Jack)),
            plays: flags.output_device.is_some(),
            zoom: flags.dpi_scale.map(|scale| scale as f32),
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
            state.doubt =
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

    /// Becomes the first app. The one that ended may have been muted, or in another voice.
    pub fn take_over(&mut self) {
        const REASON: &str = "it has taken over from the Epiglot that ended";
        self.is_second = false;
        self.doubt = Some(REASON);
        // Nothing tells whether a call is listening to a cable.
        let has_cable = self.memory.cable.is_some() || !cfg!(target_os = "linux");
        if has_cable && self.memory.virtual_microphone {
            self.mute(REASON);
        }
    }

    pub fn hears_self(&self) -> bool {
        self.plays || self.memory.hear_myself
    }

    pub fn disguise(&self) -> Disguise {
        Disguise::of(&self.memory.voice.settings, &self.memory.voice.curves)
    }

    fn controls(&self) -> Controls {
        let memory = &self.memory;
        Controls {
            settings: memory.voice.settings,
            curves: memory.voice.curves.clone(),
            latency: memory.latency.latency(),
            has_virtual_microphone: memory.virtual_microphone && !self.is_second,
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
    /// `folder` holds the settings.
    pub fn start(flags: &Flags, folder: Option<PathBuf>) -> Result<Self> {
        let (address, mut messages) = (Address::of(folder.as_deref()), Vec::new());
        let mailbox = Mailbox::claim(&address)
            .inspect_err(|error| messages.push(format!("--send cannot reach this Epiglot: {error}")))
            .ok();
        let is_second = mailbox.as_ref().is_some_and(|mailbox| !mailbox.is_first());
        let spare = spare_folder().map(|spare| spare.join(format!("{}.toml", address.0)));
        let (store, found) = folder.as_deref().map(|folder| Store::open(folder, spare)).unzip();
        let mut found = found.flatten();
        messages.extend(found.as_mut().and_then(|found| found.damage.take()));
        if is_second {
            messages
                .push("Another Epiglot was started first, so this one's settings will not be remembered".to_owned());
        } else if store.is_none() {
            messages.push("Nothing will be remembered: this user has no settings folder".to_owned());
        }
        let state = State { is_second, ..State::new(flags, found) };
        let app = Self {
            remote: Remote::new(&state.controls(), &flags.shape())?,
            state: state.into(),
            document: Document::new(folder.map(|folder| PresetFolder::store(folder.join("presets")))).into(),
            status: Mutex::default(),
            messages: messages.into(),
            hotkeys: Mutex::default(),
            mailbox: mailbox.map(Mutex::new),
            store: store.filter(|_| !is_second).map(Mutex::new),
            is_ending: AtomicBool::default(),
        };
        match &flags.preset {
            Some(name) => drop(app.load_preset(name, Path::new(""))?),
            // This finds the name of the remembered voice.
            None => app.edit(|_, _| {}),
        }
        app.save();
        Ok(app)
    }

    pub fn read<T>(&self, read: impl FnOnce(&State) -> T) -> T {
        read(&lock(&self.state))
    }

    /// The sound follows at its next block. The voice is changed by [`App::edit`].
    pub fn change<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let state = &mut *lock(&self.state);
        let outcome = change(state);
        state.mute_reason.take_if(|_| !state.memory.mute);
        lock(&self.remote.controls).write(state.controls());
        outcome
    }

    /// Writes the settings, if they have changed.
    pub fn save(&self) {
        let Some(mut store) = self.store.as_ref().map(lock) else { return };
        let outcome = store.save(&self.read(|state| state.memory.clone()));
        if let Ok(Some(aside)) = &outcome {
            self.warn(format!("The settings as they were are kept in {}", aside.display()));
        }
        lock(&self.state).unsaved = outcome.err().map(|error| format!("{error:#}"));
    }

    /// By its name, or its file as seen from `folder`. Gives the name.
    pub fn load_preset(&self, name: &str, folder: &Path) -> Result<String> {
        if let Some(name) = self.edit(|document, host| document.load_preset(name, host)) {
            return Ok(name);
        }
        let names = || Vec::from_iter(Preset::built_in().into_iter().map(|preset| preset.name)).join(", ");
        let path = Some(folder.join(name)).filter(|path| path.is_file());
        let preset = Preset::load(&path.with_context(|| {
            format!("'{name}' is no preset and no file. The built-in ones are Natural, {}", names())
        })?)?;
        let name = preset.name.clone();
        self.edit(|document, host| document.load_sound(preset.into(), host));
        Ok(name)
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
                output_may_be_cable: state.plays,
                cable: memory.cable.clone(),
                virtual_microphone: memory.virtual_microphone && !is_dummy && state.doubt.is_none(),
                owns_virtual_microphone: !state.is_second,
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
