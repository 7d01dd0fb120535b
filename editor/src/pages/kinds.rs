//! The pad of the voices that suit anyone: masculine to feminine across, and young to old upward.

use std::sync::Arc;

use egui::{Align2, Rect, Ui, vec2};
use epiglot_editing::document::Presets;
use epiglot_editing::edit::Edits;
use epiglot_editing::preset::{Entry, Kind};

use super::pad::Pad;

const EDGES: [(Align2, &str); 4] = [
    (Align2::LEFT_BOTTOM, "young, masculine"),
    (Align2::RIGHT_BOTTOM, "young, feminine"),
    (Align2::CENTER_TOP, "old"),
    (Align2::CENTER_CENTER, "adult"),
];

/// Draws the pad, and gives the preset that was clicked.
pub fn show(ui: &mut Ui, rect: Rect, presets: &Presets, edits: &Edits) -> Option<Arc<Entry>> {
    let help =
        "Click a voice, or drag between young and old and between masculine and feminine. Each suits any speaker";
    let pad = Pad::new(ui, rect, "Age and gender pad", help, EDGES);
    if pad.response.dragged() {
        Kind::parameters().for_each(|parameter| edits.hold(parameter));
    }
    if let Some(place) = pad.chosen() {
        let kind = Kind { femininity: place.x, age: place.y };
        edits.set_all(&kind.settings(), |id| Kind::parameters().any(|parameter| parameter.id == id));
        ui.data_mut(|data| data.insert_temp(pad.response.id, kind));
    }
    // Among the young, several places have all but the same voice, so the puck stays where the user left it.
    let (settings, left) = (edits.host.settings(), ui.data(|data| data.get_temp::<Kind>(pad.response.id)));
    let puck = left.filter(|kind| kind.has_voice_of(&settings)).or_else(|| Kind::nearest(&settings));

    let place = |kind: Kind| vec2(kind.femininity, kind.age);
    let landmarks = Kind::LANDMARKS
        .into_iter()
        .filter_map(|(name, kind)| Some((presets.built_in().find(|entry| entry.preset.name == name)?, place(kind))));
    pad.finish(ui, landmarks, puck.map(place), presets)
}
