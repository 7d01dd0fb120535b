//! Epiglot as a VST3 and CLAP plugin: the host's parameters become one `Settings` value, and the engine does the rest.

mod audio;
mod shared;
mod window;
mod workarounds;

use std::sync::Arc;

use nice_plug::prelude::*;

use crate::audio::callback::Callback;
use crate::audio::processor::Processor;
use crate::shared::params::EpiglotParams;
#[doc(hidden)]
pub use crate::workarounds::clap::clap_entry;
use crate::workarounds::guard::contain;
use crate::workarounds::{offer, state};

/// The plugin. It is public for the tests; hosts and users know only the bundles.
#[doc(hidden)]
pub struct Epiglot {
    params: Arc<EpiglotParams>,
    /// What runs on the audio thread. Absent until the host has named a sample rate and a layout.
    callback: Option<Callback>,
}

impl Default for Epiglot {
    fn default() -> Self {
        Self { params: offer::take().unwrap_or_default(), callback: None }
    }
}

/// A layout with these numbers of channels. It has no sidechain: with one, mono audio crashes some hosts.
const fn layout(inputs: u32, outputs: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(inputs),
        main_output_channels: NonZeroU32::new(outputs),
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Epiglot {
    const NAME: &'static str = "Epiglot";
    const VENDOR: &'static str = "Epiglot";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[layout(2, 2), layout(1, 1), layout(1, 2)];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;

    type Editor = window::Window;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn editor(&mut self, _executor: AsyncExecutor<Self>) -> Option<Self::Editor> {
        // The windowing library calls a method that older systems lack, which would crash the host. This check is
        // compiled out if the deployment target is 14 or more, so xtask sets a lower one.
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
        let delay = self.params.delay();
        let sample_rate = config.sample_rate.into();
        let (curves, tap) = (self.params.curves.feed(), self.params.monitor.tap(sample_rate));
        let is_mono_to_stereo = layout.main_input_channels != layout.main_output_channels;
        let processor = Processor::new(sample_rate, channels, delay, curves, tap).ok();
        self.callback = processor.map(|processor| Callback::new(processor, is_mono_to_stereo));
        let Some(callback) = &self.callback else { return false };
        context.set_latency_samples(callback.processor.latency_samples());
        true
    }

    fn reset(&mut self) {
        if let Some(callback) = &mut self.callback {
            callback.processor.reset();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let Some(callback) = &mut self.callback else { return ProcessStatus::Error("not activated") };
        // A panic costs one block of silence and a reset, and never the host.
        contain(|| callback.process(buffer, &self.params, context)).unwrap_or_else(|| {
            buffer.as_slice().iter_mut().for_each(|channel| channel.fill(0.0));
            contain(|| self.reset());
            ProcessStatus::Normal
        })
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
