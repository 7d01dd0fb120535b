//! A menu of the built-in presets.

use std::sync::LazyLock;

use egui::{ComboBox, Ui};
use epiglot_offline::Preset;
use nice_plug::prelude::ParamSetter;

use crate::params::EpiglotParams;

static BUILT_IN: LazyLock<Vec<Preset>> = LazyLock::new(Preset::built_in);

/// Two cells of a grid: the name and the menu.
pub fn row(ui: &mut Ui, params: &EpiglotParams, setter: &ParamSetter) {
    ui.label("Preset").on_hover_text("Replaces the curves and every setting but Bypass and Latency");
    ComboBox::from_id_salt("preset").selected_text("Choose").show_ui(ui, |ui| {
        for preset in BUILT_IN.iter() {
            if ui.selectable_label(false, &preset.name).clicked()
                && let Err(error) = params.apply(preset, setter)
            {
                nice_plug::nice_error!("The preset {} was refused: {error}", preset.name);
            }
        }
    });
}
