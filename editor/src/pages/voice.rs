//! The first page: the voice as it passes, three knobs, and a choice of voices.

use egui::{Rect, Ui, UiBuilder};
use epiglot_editing::edit::Edits;

use super::layout::{KNOBS, level_rows};
use super::pad;
use crate::controls::{Continuous, knob};
use crate::live::meters;
use crate::theme::{GAP, ROW, above, beside, card, columns};
use crate::views::Views;

/// The live view's share of the height.
const LIVE_SHARE: f32 = 0.42;
/// The pitch trace's share of the live view's width.
const PITCH_SHARE: f32 = 0.62;

impl Views<'_> {
    pub(super) fn voice(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (live, lower) = above(rect, LIVE_SHARE * rect.height());
        let (pitch, side) = beside(live, PITCH_SHARE * live.width());
        let (spectrum, levels) = above(side, side.height() - meters::HEIGHT_POINTS - 3.0 * GAP);
        self.live.pitch.show(&card(ui, "pitch", pitch));
        self.live.spectrum.show(&card(ui, "spectrum", spectrum), edits);
        self.live.meters.show(&card(ui, "meters", levels), edits.settings.slack);

        let [left, right] = columns(lower);
        let panel = &mut card(ui, "knobs", left);
        let (knobs, rows) = above(panel.max_rect(), panel.max_rect().height() - 2.0 * ROW - 2.0 * GAP);
        for (place, (id, ends)) in columns::<3>(knobs).into_iter().zip(KNOBS) {
            Continuous::find(id, edits).into_iter().for_each(|control| knob(panel, place, control, ends));
        }
        level_rows(panel.new_child(UiBuilder::new().max_rect(rows)), edits);
        if let Some(entry) = pad::show(&mut card(ui, "voices", right), self.presets, edits) {
            self.presets.load(entry, edits);
        }
    }
}
