//! The strips above the plot, on its time: the guide's level over the result's, and the words.

use egui::{Align2, Color32, Mesh, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};
use epiglot_editing::edit::{Guide, Scene};
use epiglot_editing::jobs::align::Label;
use epiglot_editing::take::slot_at;

use super::state::CurveEditor;
use super::view::View;
use crate::help::Explained;
use crate::theme::{BODY, GAP, GRID, NOTE, OTHER_VOICE, PANEL, RAISED, SMALL, TEXT};

/// The height of the guide's strip.
pub const GUIDE_POINTS: f32 = 62.0;
/// The height of the strip of words.
pub const WORDS_POINTS: f32 = 22.0;
/// How far under its peak a level is drawn.
const LEVEL_RANGE_DB: f32 = 42.0;
/// The words are drawn only while each has this much room on average.
const LEAST_WORD_POINTS: f32 = 6.0;

/// Draws the guide's level upward from the middle of `rect`, and the result's downward, so that aligned sound mirrors.
pub fn guide_levels(ui: &Ui, rect: Rect, guide: &Guide, view: &View, scene: &Scene) {
    let (painter, mut mesh, middle) = (ui.painter_at(rect), Mesh::default(), rect.center().y);
    painter.rect_filled(rect, 0, PANEL);
    for x in (0..rect.width() as u16).map(|column| rect.left() + f32::from(column)) {
        let slots =
            |time_at: &dyn Fn(f32) -> f64| slot_at(time_at(x))..slot_at(time_at(x + 1.0)).max(slot_at(time_at(x)) + 1);
        let above = guide.take.slots(slots(&|x| view.screen_time_at(rect, x) - guide.start_seconds));
        let below = scene.sheet.foreseen(slots(&|x| view.time_at(rect, x)));
        let mut bar = |loudest_db: Option<f32>, peak_db: f32, way: f32, colour: Color32| {
            let share = loudest_db.map_or(0.0, |db| (1.0 + (db - peak_db) / LEVEL_RANGE_DB).clamp(0.0, 1.0)).powi(2);
            mesh.add_colored_rect(
                Rect::from_two_pos(
                    pos2(x, middle + way),
                    pos2(x + 1.0, middle + way * (1.0 + share * (rect.height() / 2.0 - 2.0))),
                ),
                colour,
            );
        };
        bar(above.map(|(_, slot)| slot.sound.level_db()).reduce(f32::max), guide.take.peak_db(), -1.0, OTHER_VOICE);
        bar(below.map(|(_, foreseen)| foreseen.level_db).reduce(f32::max), scene.heard.take.peak_db(), 1.0, NOTE);
    }
    painter.add(mesh);
    let margin = ui.painter();
    margin.text(pos2(rect.left() - 3.0, middle - GAP / 2.0), Align2::RIGHT_BOTTOM, "Guide", SMALL, OTHER_VOICE);
    margin.text(pos2(rect.left() - 3.0, middle + GAP / 2.0), Align2::RIGHT_TOP, "Take", SMALL, NOTE);
}

impl CurveEditor {
    /// Draws each word in `rect`, over its syllables. A click chooses those.
    pub(super) fn words(&mut self, ui: &Ui, rect: Rect, scene: &Scene) {
        let [first, last] = self.view.times();
        let start = self.words.partition_point(|word| word.start_seconds < first).saturating_sub(1);
        let shown = start..self.words.partition_point(|word| word.start_seconds < last).max(start);
        if shown.len() as f32 * LEAST_WORD_POINTS > rect.width() {
            return;
        }
        for index in shown {
            let (word, next) = (&self.words[index], self.words.get(index + 1));
            // A point's label reaches to the next one.
            let end = if word.end_seconds > word.start_seconds {
                word.end_seconds
            } else {
                next.map_or(last, |next| next.start_seconds)
            };
            let span = [word.start_seconds, end].map(|seconds| scene.sheet.played_seconds(seconds));
            let [left, right] = span.map(|seconds| self.view.place(rect, seconds, 0.0).x);
            let place = Rect::from_x_y_ranges(left..=right, rect.y_range()).intersect(rect).shrink2(vec2(0.5, 1.0));
            if place.is_positive() && word_button(ui, place, index, word) {
                let (blocks, beside) =
                    (scene.sheet.blocks(), ui.input(|input| input.modifiers.command || input.modifiers.shift));
                let overlap = |at: &usize| blocks[*at].span[1].min(span[1]) - blocks[*at].span[0].max(span[0]);
                let main = scene.sheet.blocks_in(span).max_by(|one, other| overlap(one).total_cmp(&overlap(other)));
                let is_within =
                    |at: &usize| Some(*at) == main || 2.0 * overlap(at) > blocks[*at].span[1] - blocks[*at].span[0];
                self.notes.choose_all(scene.sheet.blocks_in(span).filter(is_within), beside, scene.sheet);
            }
        }
    }
}

/// Draws the word with this `index`, and tells whether it was clicked.
fn word_button(ui: &Ui, place: Rect, index: usize, word: &Label) -> bool {
    let response = ui.interact(place, ui.scope_id().with(("word", index)), Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Word: {}", word.text)));
    let painter = ui.painter_at(place);
    painter.rect_filled(place, 3, if response.hovered() { RAISED } else { GRID });
    let fits = painter.layout_no_wrap(word.text.clone(), BODY, TEXT).size().x + GAP / 2.0 < place.width();
    let (at, anchor, font) = if fits {
        (place.center(), Align2::CENTER_CENTER, BODY)
    } else {
        (place.left_center() + vec2(1.0, 0.0), Align2::LEFT_CENTER, SMALL)
    };
    painter.text(at, anchor, &word.text, font, TEXT);
    response.explained(&format!("\"{}\". Click to choose its syllables", word.text)).clicked()
}
