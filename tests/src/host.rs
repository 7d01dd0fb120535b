//! One running plugin. The calling thread is its main thread and, unless the audio is lent, its audio thread too.

use std::sync::atomic::Ordering;

use anyhow::{Context, Result, anyhow, bail};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::gui::{GuiSize, PluginGui};
use clack_extensions::latency::PluginLatency;
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::tail::{PluginTail, TailLength};
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;

use crate::callbacks::{AudioThread, Callbacks, MainThread, Requests};
use crate::{Audio, Config, Event, Transport};

/// The name that the host gives the plugin.
const NAME: &str = "Epiglot host";
/// A plugin that still wants a restart after this many activations in a row will never settle.
const MAX_ACTIVATIONS: usize = 4;

/// An activated plugin. Signals are one `Vec` for each channel.
pub struct Host {
    /// The song position, or `None` for a host that has no timeline.
    pub transport: Option<Transport>,
    pub(crate) instance: PluginInstance<Callbacks>,
    audio: Option<Audio>,
    config: Config,
    latency_samples: usize,
}

impl Host {
    /// Starts the first plugin in `entry`.
    pub fn new(entry: &PluginEntry, config: Config) -> Result<Self> {
        Self::named(entry, config, NAME)
    }

    /// Starts the first plugin in `entry`, in a host that goes by this `name`.
    pub fn named(entry: &PluginEntry, config: Config, name: &str) -> Result<Self> {
        Self::start(entry, config, name, Requests { has_windows: true, ..Requests::default() })
    }

    /// Starts the first plugin in `entry`, in a host that lacks CLAP's extension for windows, as a scanner does.
    pub fn without_windows(entry: &PluginEntry, config: Config) -> Result<Self> {
        Self::start(entry, config, NAME, Requests::default())
    }

    fn start(entry: &PluginEntry, config: Config, name: &str, requests: Requests) -> Result<Self> {
        let factory = entry.get_plugin_factory().context("the library has no plugin factory")?;
        let id = factory.plugin_descriptors().find_map(|plugin| plugin.id()).context("the library has no plugin")?;
        let info = HostInfo::new(name, "Epiglot", "", env!("CARGO_PKG_VERSION"))?;
        let instance = PluginInstance::new(|_| requests, |_| MainThread::default(), entry, id, &info)?;
        let mut host = Self { transport: None, instance, audio: None, config, latency_samples: 0 };
        host.reconfigure(config)?;
        Ok(host)
    }

    /// Runs `input` through the plugin, and returns as many frames, late by the latency.
    pub fn process(&mut self, input: &[Vec<f32>], events: &[Event]) -> Result<Vec<Vec<f32>>> {
        self.process_in_blocks(input, events, &[self.config.block_frames])
    }

    /// Like [`process`](Self::process), in blocks that cycle through `lengths`.
    pub fn process_in_blocks(
        &mut self,
        input: &[Vec<f32>],
        events: &[Event],
        lengths: &[usize],
    ) -> Result<Vec<Vec<f32>>> {
        let audio = self.audio.as_mut().context("the plugin is not active")?;
        audio.process_in_blocks(input, events, lengths, &mut self.transport, || {
            if self.instance.access_shared_handler(|requests| requests.callback.swap(false, Ordering::Relaxed)) {
                self.instance.call_on_main_thread_callback();
            }
        })
    }

    /// Hands out the audio side, for another thread. The host goes on with what belongs to the main thread.
    pub fn lend_audio(&mut self) -> Result<Audio> {
        self.audio.take().context("the plugin is not active")
    }

    /// Takes back the audio side that [`lend_audio`](Self::lend_audio) handed out.
    pub fn return_audio(&mut self, audio: Audio) {
        self.audio = Some(audio);
    }

    /// Like [`process`](Self::process), but lined up with the input, as a DAW would put it.
    pub fn render(&mut self, input: &[Vec<f32>], events: &[Event]) -> Result<Vec<Vec<f32>>> {
        let silence = vec![0.0; self.latency_samples];
        let padded: Vec<_> = input.iter().map(|channel| [channel, &silence[..]].concat()).collect();
        Ok(self.process(&padded, events)?.into_iter().map(|mut channel| channel.split_off(silence.len())).collect())
    }

    /// The latency that the plugin last announced.
    pub fn latency_samples(&self) -> usize {
        self.latency_samples
    }

    /// The tail that the plugin reports.
    pub fn tail_samples(&mut self) -> Result<usize> {
        match self.extension::<PluginTail>()?.get(&self.processor()?.plugin_handle()) {
            TailLength::Finite(samples) => Ok(samples as usize),
            TailLength::Infinite => bail!("the tail is endless"),
        }
    }

    /// How often the plugin has said that its tail has changed.
    pub fn tail_changes(&self) -> usize {
        self.instance.access_shared_handler(|requests| requests.tail_changes.load(Ordering::Relaxed))
    }

    /// CLAP's extension for the plugin's window, and the handle that its calls take.
    pub fn gui(&mut self) -> Result<(PluginGui, PluginMainThreadHandle<'_>)> {
        Ok((self.extension()?, self.instance.plugin_handle()))
    }

    /// Has `answer` grant or refuse each size that the plugin's window asks for, before the request returns.
    pub fn answer_resizes(&self, answer: fn(GuiSize) -> bool) {
        self.instance.access_shared_handler(|requests| _ = requests.resize.set(answer));
    }

    /// Clears the plugin's sound, as a jump of the playhead does.
    pub fn reset(&mut self) -> Result<()> {
        self.processor().map(StartedPluginAudioProcessor::reset)
    }

    /// How often the plugin has asked for a restart since the last one. Only [`restart`](Self::restart) grants it.
    pub fn restart_requests(&self) -> usize {
        self.instance.access_shared_handler(|requests| requests.restarts.load(Ordering::Relaxed))
    }

    /// Deactivates and activates the plugin until it asks for no more restarts.
    pub fn restart(&mut self) -> Result<()> {
        for _ in 0..MAX_ACTIVATIONS {
            self.deactivate();
            self.instance.access_shared_handler(|requests| requests.restarts.store(0, Ordering::Relaxed));
            self.activate()?;
            if self.restart_requests() == 0 {
                return Ok(());
            }
        }
        bail!("the plugin asks for a restart at every activation")
    }

    /// Restarts the plugin with other audio, as a change of the sound card's settings does.
    pub fn reconfigure(&mut self, config: Config) -> Result<()> {
        self.deactivate();
        self.config = config;
        self.select_layout()?;
        self.restart()
    }

    /// Tells the plugin that what follows is a bounce, and restarts it.
    pub fn start_bounce(&mut self) -> Result<()> {
        self.extension::<PluginRender>()?.set(&self.instance.plugin_handle(), RenderMode::Offline)?;
        self.restart()
    }

    pub(crate) fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> Result<E> {
        let extension = self.instance.plugin_shared_handle().get_extension();
        extension.with_context(|| format!("the plugin lacks {}", std::any::type_name::<E>()))
    }

    pub(crate) fn processor(&mut self) -> Result<&mut StartedPluginAudioProcessor<Callbacks>> {
        self.audio.as_mut().map(|audio| &mut audio.processor).context("the plugin is not active")
    }

    fn select_layout(&mut self) -> Result<()> {
        let layouts: PluginAudioPortsConfig = self.extension()?;
        let (plugin, channels) = (self.instance.plugin_handle(), self.config.channels);
        let mut buffer = AudioPortsConfigBuffer::new();
        let id = (0..layouts.count(&plugin)).find_map(|index| {
            let layout = layouts.get(&plugin, index, &mut buffer)?;
            (layout.main_output?.channel_count as usize == channels).then_some(layout.id)
        });
        Ok(layouts.select(&plugin, id.with_context(|| format!("the plugin does not take {channels} channels"))?)?)
    }

    fn activate(&mut self) -> Result<()> {
        let Config { sample_rate, block_frames, .. } = self.config;
        let audio =
            PluginAudioConfiguration { sample_rate, min_frames_count: 1, max_frames_count: block_frames as u32 };
        let stopped = self.instance.activate(|requests, _| AudioThread(requests), audio);
        let stopped = stopped.with_context(|| format!("the plugin does not run at {sample_rate} Hz"))?;
        let processor = stopped.start_processing().map_err(|error| anyhow!("{error}"))?;
        self.audio = Some(Audio { processor, config: self.config });
        if self.instance.access_handler(|main_thread| main_thread.latency_changed.take()) {
            self.latency_samples = self.extension::<PluginLatency>()?.get(&self.instance.plugin_handle()) as usize;
        }
        Ok(())
    }

    fn deactivate(&mut self) {
        if let Some(Audio { processor, .. }) = self.audio.take() {
            self.instance.deactivate(processor.stop_processing());
        }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.deactivate();
    }
}
