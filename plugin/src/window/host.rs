//! The plugin as the document's `Host`: edits become the DAW's gestures on parameters, or changes to the saved curves.

use std::sync::Arc;

use epiglot_editing::edit::{Capabilities, Host};
use epiglot_editing::lock;
use epiglot_editing::monitor::MonitorFrame;
use epiglot_editing::take::Take;
use epiglot_engine::{CurveError, Curves, Latency, Parameter, Settings};
use nice_plug::prelude::GuiContextInner;

use crate::shared::announcer::Call;
use crate::shared::control::Control;
use crate::shared::params::{EpiglotParams, INSTANT_ID, LATENCY_ID};
use crate::workarounds::dirty;

pub struct PluginHost<'a> {
    pub params: &'a EpiglotParams,
    pub gui: &'a dyn GuiContextInner,
    /// Has a call made on the DAW's own thread.
    pub on_host_thread: &'a dyn Fn(Call),
}

impl PluginHost<'_> {
    fn with_control(&self, id: &str, edit: impl FnOnce(&Control, &dyn GuiContextInner)) {
        if let Some(control) = self.params.control(id) {
            edit(control, self.gui);
        }
    }

    /// Turns a two-valued control on or off in one gesture, unless it has that value already.
    fn switch(&self, id: &str, on: bool) {
        self.with_control(id, |control, gui| {
            if control.unmodulated_value() != f32::from(on) {
                control.set_in_one_gesture(f32::from(on), gui);
            }
        });
    }
}

impl Host for PluginHost<'_> {
    fn settings(&self) -> Settings {
        self.params.settings()
    }

    fn value(&self, parameter: &Parameter) -> f32 {
        self.params.control(parameter.id).map_or_else(|| parameter.default_value(), Control::unmodulated_value)
    }

    fn begin_gesture(&self, parameter: &Parameter) {
        self.with_control(parameter.id, Control::begin_gesture);
    }

    fn set_value(&self, parameter: &Parameter, value: f32) {
        self.with_control(parameter.id, |control, gui| control.set(control.normalized(value), gui));
    }

    fn end_gesture(&self, parameter: &Parameter) {
        self.with_control(parameter.id, Control::end_gesture);
    }

    fn latency(&self) -> Latency {
        self.params.latency()
    }

    /// Sets Latency first, so that leaving Instant changes the delay only once.
    fn set_latency(&self, latency: Latency) {
        if latency != Latency::Instant {
            self.switch(LATENCY_ID, latency == Latency::Live);
        }
        self.switch(INSTANT_ID, latency == Latency::Instant);
    }

    fn curves(&self) -> Curves {
        self.params.curves.get()
    }

    fn set_curves(&self, curves: Curves) -> Result<(), CurveError> {
        self.params.curves.replace(curves)
    }

    fn end_curve_edit(&self) {
        dirty::mark(self.params, self.gui, self.on_host_thread);
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities::PLUGIN
    }

    fn take_frames(&self, take: &mut dyn FnMut(MonitorFrame)) {
        self.params.monitor.drain(take);
    }

    fn take(&self) -> Arc<Take> {
        self.params.monitor.recorder.take()
    }

    fn preset_name(&self) -> Option<String> {
        Some(lock(&self.params.preset_name).clone()).filter(|name| !name.is_empty())
    }

    fn set_preset_name(&self, name: &str) {
        name.clone_into(&mut lock(&self.params.preset_name));
    }
}

#[cfg(test)]
mod tests {
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;
    use epiglot_editing::document::Document;
    use epiglot_editing::number;
    use epiglot_editor::{Editor, install_theme, size};
    use epiglot_engine::{PARAMETERS, ParameterKind};
    use epiglot_offline::Preset;

    use super::*;
    use crate::workarounds::recorder::Recorder;

    #[test]
    fn a_click_in_the_editor_reaches_the_daw_as_gestures() {
        let (params, daw, mut editor) = (EpiglotParams::default(), Recorder::default(), Editor::default());
        let mut document = Document::new(None);
        let builder = Harness::builder().with_size(size::SMALLEST).with_context_setup(install_theme);
        let mut harness = builder.build_ui(|ui| {
            editor.show(ui, &mut document, &PluginHost { params: &params, gui: &daw, on_host_thread: &|call| call() })
        });
        harness.get_by_label("Woman").click();
        harness.run_steps(3);
        assert_eq!((params.settings(), daw.take().as_str()), (Preset::find("woman").unwrap().settings, "(=)(=)(=)"));
    }

    #[test]
    fn a_knob_stands_where_the_daws_own_control_does() {
        let params = EpiglotParams::default();
        for parameter in PARAMETERS.iter() {
            let ParameterKind::Number(quantity) = &parameter.kind else { continue };
            if quantity.whole {
                continue;
            }
            let normalized = params.control(parameter.id).unwrap().normalized(number::value_at(quantity, 0.3));
            assert!((normalized - 0.3).abs() < 1e-5, "{} is at {normalized}", parameter.id);
        }
    }

    #[test]
    fn latency_and_instant_are_one_choice_of_three() {
        let (params, daw) = (EpiglotParams::default(), Recorder::heeding_all());
        let host = PluginHost { params: &params, gui: &daw, on_host_thread: &|call| call() };
        let choices = [(Latency::Instant, 1), (Latency::Live, 2), (Latency::Instant, 1), (Latency::Studio, 2)];
        for (latency, gestures) in choices {
            host.set_latency(latency);
            assert_eq!((host.latency(), daw.take()), (latency, "(=)".repeat(gestures)));
        }
    }

    #[test]
    fn without_a_call_for_it_an_edit_of_a_curve_is_announced_by_a_gesture_and_changes_no_setting() {
        let (params, daw) = (EpiglotParams::default(), Recorder::default());
        PluginHost { params: &params, gui: &daw, on_host_thread: &|call| call() }.end_curve_edit();
        assert_eq!((params.settings(), daw.take().as_str()), (Settings::default(), "(=)"));
    }
}
