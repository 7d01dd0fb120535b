//! What the window, the hotkeys and the service's threads share.
//!
//! Two functions change what is heard: [`App::edit`] for the voice, and [`App::change`] for all else. Both end by
//! handing the chain a whole new set of controls.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};
use epiglot_editing::document::Document;
use epiglot_editing::edit::Host;
use epiglot_editing::lock;
use epiglot_offline::Preset;
use epiglot_offline::internal::PresetFolder;

use crate::devices::System;
use crate::devices::keeper::{Status, Wanted};
use crate::flags::Flags;
use crate::host::AppHost;
use crate::mailbox::{Address, Mailbox};
use crate::sound::{DENOISER_SECONDS, Remote};
use crate::state::State;
use crate::store::{Store, fallback_folder};

pub struct App {
    state: Mutex<State>,
    /// The presets and undo, which hotkeys and commands use with or without a window. Lock it before any other lock.
    pub document: Mutex<Document>,
    pub remote: Remote,
    /// What the keeper of the devices found in its latest tick.
    pub status: Mutex<Status>,
    /// Messages on what went wrong once. Each stays until the user dismisses it.
    pub messages: Mutex<Vec<String>>,
    /// The hotkeys that work, in words.
    pub hotkeys: Mutex<String>,
    /// Where `--send` reaches this app. Absent if no slot could be had.
    pub mailbox: Option<Mutex<Mailbox>>,
    /// The settings' file. Absent in a second app, which leaves the settings to the first. Lock it before the state.
    store: Option<Mutex<Store>>,
    /// The folder of the user's settings, if there is one.
    pub folder: Option<PathBuf>,
    /// Tells every thread and the window to end.
    pub is_ending: AtomicBool,
}

impl App {
    /// Restores the settings in `folder`, applies the flags, and saves the outcome. Opens no device.
    pub fn start(flags: &Flags, folder: Option<PathBuf>) -> Result<Self> {
        let (address, mut messages) = (Address::of(folder.as_deref()), Vec::new());
        let mailbox = Mailbox::claim(&address)
            .inspect_err(|error| messages.push(format!("--send cannot reach this Epiglot: {error}")))
            .ok();
        let is_second = mailbox.as_ref().is_some_and(|mailbox| !mailbox.is_first());
        let fallback = fallback_folder().map(|fallback| fallback.join(format!("{}.toml", address.0)));
        let (store, found) = folder.as_deref().map(|folder| Store::open(folder, fallback)).unzip();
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
            remote: Remote::new(&state.controls(), &flags.chain_options())?,
            state: state.into(),
            document: new_document(folder.as_deref()).into(),
            folder,
            status: Mutex::default(),
            messages: messages.into(),
            hotkeys: Mutex::default(),
            mailbox: mailbox.map(Mutex::new),
            store: store.filter(|_| !is_second).map(Mutex::new),
            is_ending: AtomicBool::default(),
        };
        match &flags.preset {
            Some(name) => drop(app.load_preset(name, Path::new(""))?),
            // An empty edit finds the name of the remembered voice.
            None => app.edit(|_, _| {}),
        }
        app.save();
        Ok(app)
    }

    pub fn read<T>(&self, read: impl FnOnce(&State) -> T) -> T {
        read(&lock(&self.state))
    }

    /// Changes the state, which the sound follows at its next block. For the voice, use [`App::edit`].
    pub fn change<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let state = &mut *lock(&self.state);
        let outcome = change(state);
        state.mute_reason.take_if(|_| !state.memory.mute);
        lock(&self.remote.controls).write(state.controls());
        outcome
    }

    /// Runs `edit` on the document and a draft of the voice, and then makes that draft the voice, all at once.
    pub fn edit<T>(&self, edit: impl FnOnce(&mut Document, &dyn Host) -> T) -> T {
        let document = &mut *lock(&self.document);
        let (voice, quality) = self.read(|state| (state.memory.voice.clone(), state.memory.latency));
        let host = AppHost {
            voice: voice.into(),
            quality: quality.into(),
            monitor: &self.remote.monitor,
            outer_delay_seconds: &|| self.outer_delay_seconds(),
        };
        let outcome = edit(document, &host);
        let voice_name = document.preset_name(&host);
        self.change(|state| {
            state.memory.voice = host.voice.into_inner();
            state.memory.latency = host.quality.get();
            state.voice_name = voice_name;
        });
        outcome
    }

    /// The delay outside the engine, from the microphone to the call, or to the ears if there is no call.
    fn outer_delay_seconds(&self) -> f32 {
        let denoiser = if self.read(|state| state.memory.noise_suppression) { DENOISER_SECONDS } else { 0.0 };
        let status = lock(&self.status);
        let ends = [status.microphone.as_ref(), status.call.as_ref().or(status.ears.as_ref())];
        denoiser + ends.into_iter().flatten().map(|(_, health)| health.delay_seconds()).sum::<f32>()
    }

    /// Writes the settings, if they have changed.
    pub fn save(&self) {
        let Some(mut store) = self.store.as_ref().map(lock) else { return };
        let outcome = store.save(&self.read(|state| state.memory.clone()));
        if let Ok(Some(backup)) = &outcome {
            self.warn(format!("The settings as they were are kept in {}", backup.display()));
        }
        lock(&self.state).save_error = outcome.err().map(|error| format!("{error:#}"));
    }

    /// Loads a preset by its name, or by its file's path from `folder`. Gives the preset's name.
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

    /// The devices that the keeper should have open.
    pub fn wanted(&self) -> Wanted {
        self.read(|state| {
            let (memory, is_dummy) = (&state.memory, state.system == Some(System::Dummy));
            Wanted {
                system: state.system.unwrap_or(memory.system),
                microphone: state.jack_inputs.clone().or(memory.microphone.clone()).filter(|_| !is_dummy),
                usual_microphone: memory.usual_microphone.clone(),
                output: memory.output.clone().filter(|_| !is_dummy),
                needs_output: if state.is_editing {
                    state.playback.is_some()
                } else {
                    state.hears_self() || state.rehearsal.is_some()
                },
                is_editing: state.is_editing,
                playback: state.playback.clone(),
                output_may_be_cable: state.has_output_flag,
                cable: memory.cable.clone(),
                virtual_microphone: memory.virtual_microphone && !is_dummy && state.pending_mute_reason.is_none(),
                owns_virtual_microphone: !state.is_second,
                rescans: state.rescans,
            }
        })
    }

    /// Notes the id of the default microphone, for when the virtual microphone has become the default.
    pub fn remember_usual_microphone(&self, microphone: &str) {
        lock(&self.state).memory.usual_microphone = Some(microphone.to_owned());
    }

    /// Adds a message for the user, unless the same one is showing.
    pub fn warn(&self, message: String) {
        let messages = &mut *lock(&self.messages);
        if !messages.contains(&message) {
            messages.push(message);
        }
    }
}

/// A document with the presets that the user keeps in the settings' `folder`.
pub fn new_document(folder: Option<&Path>) -> Document {
    Document::new(folder.map(|folder| PresetFolder::store(folder.join("presets"))))
}
