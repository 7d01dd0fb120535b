//! The pad that shifts the speaker's own voice: Pitch across and Size upward. Its landmarks are the presets that
//! change both.

use std::sync::Arc;

use egui::{Align2, Rect, Ui, vec2};
use epiglot_editing::document::Presets;
use epiglot_editing::edit::Edits;
use epiglot_editing::preset::Entry;

use super::pad::Pad;
use crate::controls::Continuous;

const CORNERS: [(Align2, &str); 4] = [
    (Align2::LEFT_TOP, "low and large"),
    (Align2::RIGHT_TOP, "high and large"),
    (Align2::LEFT_BOTTOM, "low and small"),
    (Align2::RIGHT_BOTTOM, "high and small"),
];

/// Draws the pad, and gives the preset that was clicked.
pub fn show(ui: &mut Ui, rect: Rect, presets: &Presets, edits: &Edits) -> Option<Arc<Entry>> {
    let (pitch, tract) = (Continuous::find("pitch", edits)?, Continuous::find("tract", edits)?);
    let help = "Drag to set Pitch and Size together, or click a name for that voice";
    let pad = Pad::new(ui, rect, "Pitch and Size pad", help, CORNERS);
    pitch.report(&pad.response, pad.chosen().map(|place| place.x));
    tract.report(&pad.response, pad.chosen().map(|place| place.y));

    let landmarks = presets.built_in().enumerate().filter_map(|(index, entry)| {
        let settings = &entry.preset.settings;
        let place = vec2(pitch.position_of(settings.pitch), tract.position_of(settings.tract));
        (index == 0 || settings.tract != 1.0 && settings.target == 0.0).then_some((entry, place))
    });
    pad.finish(ui, landmarks, Some(vec2(pitch.position(), tract.position())), presets)
}
