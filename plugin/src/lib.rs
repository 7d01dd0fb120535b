//! Epiglot as a VST3 and CLAP plugin: the host's parameters become one `Settings` value, and the engine does the rest.

mod audio;
mod shared;
mod window;
mod workarounds;

use std::sync::Arc;

use nice_plug::prelude::*;

use crate::audio::delay::Delay;
use crate::audio::processor::Processor;
use crate::shared::events::Cue;
use crate::shared::params::EpiglotParams;
use crate::workarounds::guard::contain;
use crate::workarounds::{state, vst3};

/// The plugin. It is public for the standalone app and the tests; hosts and users know only the bundles.
#[doc(hidden)]
pub struct Epiglot {
    params: Arc<EpiglotParams>,
    /// Absent until the host has named a sample rate and a layout.
    processor: Option<Processor>,
    /// Keeps a host that is slow to restart from being asked in every block.
    restart_requested: bool,
}

impl Default for Epiglot {
    fn default() -> Self {
        Self { params: vst3::offered_params().unwrap_or_default(), processor: None, restart_requested: false }
    }
}

/// No sidechain: with one, mono audio crashes some hosts.
const fn layout(channels: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(channels),
        main_output_channels: NonZeroU32::new(channels),
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Epiglot {
    const NAME: &'static str = "Epiglot";
    const VENDOR: &'static str = "Epiglot";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[layout(2), layout(1)];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;

    type Editor = window::Window;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn editor(&mut self, _executor: AsyncExecutor<Self>) -> Option<Self::Editor> {
        // The windowing library calls a method that older systems lack, which would crash the host.
        #[cfg(target_os = "macos")]
        if !objc2::available!(macos = 14.0) {
            return None;
        }
        window::Window::new(self.params.clone())
    }

    fn filter_state(state: &mut PluginState) {
        state::repair(state);
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let channels = layout.main_output_channels.map_or(0, NonZeroU32::get) as usize;
        let delay = Delay::new(self.params.latency(), &self.params.settings());
        let sample_rate = config.sample_rate.into();
        let (curves, tap) = (self.params.curves.feed(), self.params.monitor.tap(sample_rate));
        self.processor = Processor::new(sample_rate, channels, delay, curves, tap).ok();
        self.restart_requested = false;
        let Some(processor) = &self.processor else { return false };
        context.set_latency_samples(processor.latency_samples());
        true
    }

    fn reset(&mut self) {
        if let Some(processor) = &mut self.processor {
            processor.reset();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        contain(|| self.play(buffer, context)).unwrap_or_else(|| {
            buffer.as_slice().iter_mut().for_each(|channel| channel.fill(0.0));
            contain(|| self.reset());
            ProcessStatus::Normal
        })
    }
}

impl Epiglot {
    fn play(&mut self, buffer: &mut Buffer, context: &mut impl ProcessContext<Self>) -> ProcessStatus {
        let settings = self.params.settings();
        self.follow_delay(Delay::new(self.params.latency(), &settings), buffer.samples(), context);
        let Some(processor) = &mut self.processor else { return ProcessStatus::Error("not activated") };
        processor.locate(context.transport(), buffer.samples());
        // One of the two is empty: the VST3 layer keeps its cues from the framework.
        let mut kept = self.params.cues.try_borrow_mut().ok();
        let cues = std::iter::from_fn(|| context.next_event()).map(Cue::Note);
        processor.process(buffer.as_slice(), &self.params, cues.chain(kept.iter_mut().flat_map(|kept| kept.drain())));
        ProcessStatus::Tail(processor.tail_samples(&settings))
    }

    /// Acts on a changed delay, so that the latency that the host is told is always the latency that it gets.
    fn follow_delay(&mut self, wanted: Delay, frames: usize, context: &impl ProcessContext<Self>) {
        let Some(processor) = &mut self.processor else { return };
        if !processor.is_due(wanted, frames) {
            return;
        }
        if context.plugin_api() == PluginApi::Clap {
            // CLAP lets the latency change only during activation.
            if !std::mem::replace(&mut self.restart_requested, true) {
                context.request_restart();
            }
        } else {
            // Many VST3 hosts answer a restart request by reading the latency again, and never reactivate.
            processor.switch_to(wanted);
            context.set_latency_samples(processor.latency_samples());
        }
    }
}

impl ClapPlugin for Epiglot {
    const CLAP_ID: &'static str = "org.epiglot.epiglot";
    const CLAP_DESCRIPTION: Option<&'static str> =
        Some("Changes a voice's pitch, vocal-tract length and speaking rate");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] =
        &[ClapFeature::AudioEffect, ClapFeature::PitchShifter, ClapFeature::Mono, ClapFeature::Stereo];
}

impl Vst3Plugin for Epiglot {
    const VST3_CLASS_ID: [u8; 16] = *b"EpiglotVoiceShft";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] = &[Vst3SubCategory::Fx, Vst3SubCategory::PitchShift];
}

nice_export_clap!(Epiglot);
