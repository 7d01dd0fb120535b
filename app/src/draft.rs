//! The app as the document's host. Edits work on a draft of the voice, which is heard and saved only once it is whole: half
//! of a preset may be the real voice.

use std::cell::{Cell, RefCell};

use epiglot_editing::document::Document;
use epiglot_editing::edit::{Capabilities, Host};
use epiglot_editing::lock;
use epiglot_editing::monitor::{Moment, MonitorFrame};
use epiglot_engine::{CurveError, Curves, Latency, Parameter, Settings};
use epiglot_offline::Preset;

use crate::app::App;
use crate::choices::Quality;
use crate::sound::DENOISER_SECONDS;

struct Draft<'a> {
    app: &'a App,
    voice: RefCell<Preset>,
    quality: Cell<Quality>,
}

impl App {
    /// The only way to change the voice.
    pub fn edit<T>(&self, edit: impl FnOnce(&mut Document, &dyn Host) -> T) -> T {
        let document = &mut *lock(&self.document);
        let (voice, quality) = self.read(|state| (state.memory.voice.clone(), state.memory.latency));
        let draft = Draft { app: self, voice: voice.into(), quality: quality.into() };
        let outcome = edit(document, &draft);
        let voice_name = document.preset_name(&draft);
        self.change(|state| {
            state.memory.voice = draft.voice.into_inner();
            state.memory.latency = draft.quality.get();
            state.voice_name = voice_name;
        });
        outcome
    }
}

impl Host for Draft<'_> {
    fn settings(&self) -> Settings {
        self.voice.borrow().settings
    }

    fn begin_gesture(&self, _parameter: &Parameter) {}

    fn set_value(&self, parameter: &Parameter, value: f32) {
        parameter.set(&mut self.voice.borrow_mut().settings, value);
    }

    fn end_gesture(&self, _parameter: &Parameter) {}

    fn latency(&self) -> Latency {
        self.quality.get().latency()
    }

    fn set_latency(&self, latency: Latency) {
        self.quality.set(Quality::of(latency));
    }

    fn curves(&self) -> Curves {
        self.voice.borrow().curves.clone()
    }

    fn set_curves(&self, curves: Curves) -> Result<(), CurveError> {
        curves.check()?;
        self.voice.borrow_mut().curves = curves;
        Ok(())
    }

    fn end_curve_edit(&self) {}

    fn take_frames(&self, take: &mut dyn FnMut(MonitorFrame)) {
        self.app.remote.monitor.drain(take);
    }

    fn take_moments(&self, _take: &mut dyn FnMut(Moment)) {}

    fn capabilities(&self) -> Capabilities {
        Capabilities::APP
    }

    /// To the call, or else to the ears.
    fn outer_delay_seconds(&self) -> f32 {
        let denoiser = if self.app.read(|state| state.memory.noise_suppression) { DENOISER_SECONDS } else { 0.0 };
        let status = lock(&self.app.status);
        let ends = [status.microphone.as_ref(), status.call.as_ref().or(status.ears.as_ref())];
        denoiser + ends.into_iter().flatten().map(|(_, health)| health.delay_seconds()).sum::<f32>()
    }
}
