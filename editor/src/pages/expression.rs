//! The page for how lively the voice is: its melody, its vibrato and its level, under the pitch that they shape.

use egui::{Rect, Ui};
use epiglot_editing::edit::Edits;

use super::layout::knob_card;
use crate::theme::{GAP, above, beside, card};
use crate::views::Views;

/// The pitch trace's share of the height.
const PICTURE_SHARE: f32 = 0.54;
/// The list of cards, each with its title and its parameters.
const CARDS: [(&str, &[&str]); 3] = [
    ("Melody", &["intonation", "centre", "phrase", "accent"]),
    ("Vibrato", &["vibrato", "vibrato-rate", "irregularity"]),
    ("Level", &["leveling"]),
];
/// The width of a card's two margins, and of the gap beside it.
const MARGINS_POINTS: f32 = 4.0 * GAP;

impl Views<'_> {
    pub(super) fn expression(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (picture, mut rest) = above(rect, PICTURE_SHARE * rect.height());
        self.live.pitch.show(&card(ui, "pitch", picture), edits);
        let knob_count: usize = CARDS.iter().map(|(_, ids)| ids.len()).sum();
        let knob_width = (rect.width() + GAP - CARDS.len() as f32 * MARGINS_POINTS) / knob_count as f32;
        for (title, ids) in CARDS {
            let place;
            (place, rest) = beside(rest, ids.len() as f32 * knob_width + MARGINS_POINTS - GAP);
            knob_card(ui, title, place, ids, edits);
        }
    }
}
