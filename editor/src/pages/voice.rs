//! The first page: the voice as it passes, three knobs, and a choice of voices.

use egui::{Button, Id, Rect, Ui, UiBuilder};
use epiglot_editing::edit::Edits;

use super::layout::{KNOBS, level_rows};
use super::pad::{chip, clicked_preset};
use super::{kinds, shifts};
use crate::controls::{Continuous, knob, shift_and_link};
use crate::help::Explained;
use crate::live::meters;
use crate::theme::{GAP, ROW, above, beside, card, columns, strip};
use crate::views::Views;

/// The live view's share of the height.
const LIVE_SHARE: f32 = 0.42;
/// The pitch trace's share of the live view's width.
const PITCH_SHARE: f32 = 0.62;
/// The list of the pads' tabs: whether each is the shifts', its name and its help.
const PADS: [(bool, &str, &str); 2] = [
    (false, "Anyone", "Voices that come out the same, whoever speaks"),
    (true, "Shift", "Voices that move your own by a fixed amount"),
];

impl Views<'_> {
    pub(super) fn voice(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (live, lower) = above(rect, LIVE_SHARE * rect.height());
        let (pitch, side) = beside(live, PITCH_SHARE * live.width());
        let (spectrum, levels) = above(side, side.height() - meters::HEIGHT_POINTS - 3.0 * GAP);
        self.live.pitch.show(&card(ui, "pitch", pitch), edits);
        self.live.spectrum.show(&card(ui, "spectrum", spectrum), edits);
        self.live.meters.show(&card(ui, "meters", levels), edits);

        let [left, right] = columns(lower);
        let panel = &mut card(ui, "knobs", left);
        let (knobs, rows) = above(panel.max_rect(), panel.max_rect().height() - 2.0 * ROW - 2.0 * GAP);
        let controls = KNOBS.into_iter().filter_map(|id| Continuous::find(id, edits));
        for (place, control) in
            columns::<3>(knobs.with_max_y(knobs.bottom() - ROW - GAP / 2.0)).into_iter().zip(controls)
        {
            let value = knob(panel, place, control);
            if control.parameter.id == "tract" {
                shift_and_link(panel, value, control);
            }
        }
        level_rows(panel.new_child(UiBuilder::new().max_rect(rows)), edits);
        self.voices(&mut card(ui, "voices", right), edits);
    }

    /// The choice of voices: one of the two pads, under their tabs and the presets that lie on neither.
    fn voices(&mut self, ui: &mut Ui, edits: &Edits) {
        let (top, rest) = above(ui.max_rect(), ROW);
        let row = &mut strip(ui, "pads", top);
        row.spacing_mut().item_spacing.x = GAP / 2.0;
        let memory = Id::unique("shows shifts");
        let mut shows_shifts = row.data(|data| data.get_temp(memory)).unwrap_or(false);
        for (is_shifts, name, help) in PADS {
            if row.add(Button::selectable(shows_shifts == is_shifts, name)).explained(help).clicked() {
                shows_shifts = is_shifts;
                row.data_mut(|data| data.insert_temp(memory, is_shifts));
            }
        }
        row.add_space(GAP);
        let mut chosen = None;
        for (index, entry) in self.presets.built_in().enumerate() {
            let settings = &entry.preset.settings;
            let has_own_pitch = settings.target.max(settings.centre) > 0.0 && settings.target_tract == 0.0;
            // The first preset, Natural, is a landmark only among the shifts.
            if shows_shifts && has_own_pitch || !shows_shifts && index == 0 {
                chosen = clicked_preset(&row.add(chip(entry, self.presets)), entry).or(chosen);
            }
        }

        let clicked = if shows_shifts {
            shifts::show(ui, rest, self.presets, edits)
        } else {
            let (pad, foot) = above(rest, rest.height() - ROW - GAP);
            self.learn(&mut strip(ui, "learn", foot), edits);
            kinds::show(ui, pad, self.presets, edits)
        };
        if let Some(entry) = clicked.or(chosen) {
            self.presets.load(entry, edits);
        }
    }
}
