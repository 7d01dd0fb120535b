//! The pages. The first has the three knobs large; each deeper one has them small in a dock, with the meters.

mod character;
mod engine;
mod expression;
mod harmony;
mod key;
mod kinds;
mod layout;
mod pad;
mod shifts;
mod speaker;
mod stage;
mod tuning;
mod voice;

use egui::{Rect, Ui, UiBuilder};
use epiglot_editing::edit::Edits;

use self::layout::{KNOBS, level_rows};
use crate::controls::{Continuous, small_knob};
use crate::live::meters;
use crate::page::Page;
use crate::theme::{GAP, above, beside, card, columns};
use crate::views::Views;

/// The dock's height.
const DOCK_POINTS: f32 = meters::HEIGHT_POINTS + 2.0 * GAP;
/// The knobs' share of the dock's width.
const DOCK_KNOBS_SHARE: f32 = 0.49;
/// The share of the rest of the dock that Mix and Gain get, beside the meters.
const DOCK_LEVELS_SHARE: f32 = 0.56;

impl Views<'_> {
    pub fn page(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (body, dock) = above(rect, rect.height() - DOCK_POINTS - GAP);
        let ui = &mut ui.new_child(UiBuilder::new().id_salt(*self.page as u8).max_rect(body));
        match self.page {
            Page::Voice => return self.voice(ui, rect, edits),
            Page::Character => self.character(ui, body, edits),
            Page::Expression => self.expression(ui, body, edits),
            Page::Take => self.curves.show(ui, edits, self.trace, self.take, self.files),
            Page::Tuning => self.tuning(ui, body, edits),
            Page::Harmony => self.harmony(ui, body, edits),
            Page::Engine => self.engine(ui, body, edits),
        }
        self.dock(ui, dock, edits);
    }

    fn dock(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (knobs, rest) = beside(rect, DOCK_KNOBS_SHARE * rect.width());
        let (levels, meters) = beside(rest, DOCK_LEVELS_SHARE * rest.width());
        let knobs = &mut card(ui, "knobs", knobs);
        for (place, id) in columns::<3>(knobs.max_rect()).into_iter().zip(KNOBS) {
            Continuous::find(id, edits).into_iter().for_each(|control| small_knob(knobs, place, control));
        }
        level_rows(card(ui, "levels", levels), edits);
        self.live.meters.show(&card(ui, "meters", meters), edits);
    }
}
