//! The row over every page of a recording: Play, Loop, an overview to seek in, and the lengths to fit to.

use egui::{
    Button, Color32, Key, Label, Mesh, Modifiers, Rect, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, remap, remap_clamp,
    vec2,
};
use epiglot_editing::deck::Deck;
use epiglot_editing::edit::{Draft, Edits, duration_for};
use epiglot_editing::take::slot_at;

use super::state::CurveEditor;
use crate::controls::{Wanted, inline_field, tidy};
use crate::help::Explained;
use crate::theme::{ACCENT, GAP, INPUT, PANEL, RADIUS, RAISED, ROW, TEXT, has_keys, strip};

/// The width of the Play button.
const PLAY_POINTS: f32 = 44.0;
/// Half the size of the sign on the Play button.
const SIGN_POINTS: f32 = 6.0;
/// The width of the playhead's time.
const CLOCK_POINTS: f32 = 54.0;
/// The room that the playhead's time and the two lengths take, to the right of the overview.
const LENGTHS_POINTS: f32 = 390.0;
/// How much a loop takes in on each side of the chosen notes, for their consonants.
const LOOP_MARGIN_SECONDS: f64 = 0.12;
/// The shortest length that can be typed.
const SHORTEST_SECONDS: f32 = 0.01;
/// The longest length that can be typed: a day.
const LONGEST_SECONDS: f32 = 86_400.0;

impl CurveEditor {
    /// Draws the row in `rect`, and tells the deck what to play.
    pub fn transport(&mut self, ui: &mut Ui, rect: Rect, deck: &Deck, edits: &Edits) {
        let (length, chosen) = (deck.recording.seconds(), self.notes.chosen_span(&self.sheet));
        if self.timing.follow(edits) {
            self.view.pace = self.timing.pace.clone();
            self.view.show_start(self.timing.pace.result_of(length));
        }
        let row = &mut strip(ui, "transport", rect);
        self.play_button(row, deck, edits);
        let looping = row.add(Button::new("Loop").selected(self.timing.loops));
        self.timing.loops ^=
            looping.explained("Plays the chosen notes over and over, or else the whole recording").clicked();
        let looped = chosen
            .map_or([0.0, length], |[from, to]| [(from - LOOP_MARGIN_SECONDS).max(0.0), to + LOOP_MARGIN_SECONDS]);
        deck.transport().looped = self.timing.loops.then_some(looped);
        deck.transport().dragged = self.notes.dragged_span(&self.sheet);

        self.overview(row, deck);
        let now = self.timing.pace.result_of(deck.transport().seconds);
        row.add_sized([CLOCK_POINTS, ROW], Label::new(tidy::clock(now, 1))).explained("The playhead, in the result");
        self.lengths(row, length, chosen, edits);
    }

    fn play_button(&mut self, ui: &mut Ui, deck: &Deck, edits: &Edits) {
        let is_free = has_keys(ui);
        let pressed = |key| is_free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let (toggles, rewinds, mut transport) = (pressed(Key::Space), pressed(Key::Home), deck.transport());
        let name = if transport.is_playing { "Stop" } else { "Play" };
        let button = ui
            .add(Button::new("").selected(transport.is_playing).min_size(vec2(PLAY_POINTS, ROW)))
            .accessible_name(name);
        let sign = Rect::from_center_size(button.rect.center(), Vec2::splat(2.0 * SIGN_POINTS));
        ui.painter().add(match transport.is_playing {
            true => Shape::rect_filled(sign.shrink(1.0), 1, ACCENT),
            false => Shape::convex_polygon(
                vec![sign.left_top(), sign.right_center(), sign.left_bottom()],
                TEXT,
                Stroke::NONE,
            ),
        });
        if button.explained("Plays and stops (Space). Home goes back to the start").clicked() || toggles {
            (transport.is_playing, self.view.scrolls) = (!transport.is_playing, true);
        }
        if rewinds {
            transport.seek(0.0);
            self.view.reveal(0.0);
        }
        if let Some(problem) = transport.problem.clone().filter(|_| transport.is_playing) {
            transport.is_playing = false;
            edits.warn(format!("Nothing can be heard. {problem}. You can still edit and export"));
        }
    }

    /// Draws the whole recording small, with the part that the Take page shows. A click moves the playhead.
    fn overview(&mut self, ui: &mut Ui, deck: &Deck) {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width() - LENGTHS_POINTS, ROW), Sense::click_and_drag());
        let (length, transport) = (deck.recording.seconds(), deck.transport().clone());
        response.widget_info(|| WidgetInfo::slider(true, transport.seconds, "Playhead"));
        if let Some(pointer) =
            response.interact_pointer_pos().filter(|_| response.clicked() || response.drag_delta() != Vec2::ZERO)
        {
            let seconds = f64::from(remap_clamp(pointer.x, rect.x_range(), 0.0..=1.0)) * length;
            deck.transport().seek(seconds);
            self.view.reveal(seconds);
        }
        response.explained("The whole recording. Click or drag to move the playhead");

        let columns = rect.width() as usize;
        if self.timing.overview.len() != columns {
            self.timing.overview = Vec::from_iter((0..columns).map(|column| level_share(deck, column, columns)));
        }
        let x = |seconds: f64| remap((seconds / length).clamp(0.0, 1.0) as f32, 0.0..=1.0, rect.x_range());
        let between = |[from, to]: [f64; 2]| Rect::from_x_y_ranges(x(from)..=x(to).max(x(from) + 2.0), rect.y_range());
        let (painter, mut wave) = (ui.painter(), Mesh::default());
        painter.rect_filled(rect, RADIUS / 2, PANEL);
        painter.rect_filled(between(self.view.times()), RADIUS / 2, RAISED.gamma_multiply(0.6));
        for (column, share) in self.timing.overview.iter().enumerate() {
            let centre = rect.left_center() + vec2(column as f32 + 0.5, 0.0);
            wave.add_colored_rect(
                Rect::from_center_size(centre, vec2(1.0, (share * (ROW - GAP / 2.0)).max(1.0))),
                INPUT,
            );
        }
        painter.add(wave);
        transport
            .looped
            .map(|looped| painter.hline(between(looped).x_range(), rect.bottom() - 1.0, Stroke::new(2.0, ACCENT)));
        painter.vline(x(transport.seconds), rect.y_range(), Stroke::new(1.5, Color32::WHITE));
    }

    /// Draws how long the result is, and the `chosen` part of it, and fits either to a length that is typed.
    fn lengths(&mut self, ui: &mut Ui, length: f64, chosen: Option<[f64; 2]>, edits: &Edits) {
        let field = |ui: &mut Ui, name: &str, span: Option<[f64; 2]>, help: &str| {
            ui.weak(name).explained(help);
            let text = span.map_or("–".to_owned(), |span| {
                format!("{} s", tidy::number(self.timing.pace.length_of(span) as f32, 3))
            });
            let wanted = Wanted::new(name, "s", SHORTEST_SECONDS..=LONGEST_SECONDS);
            let shown = ui.scope(|ui| inline_field(ui, &text, &wanted, edits));
            shown.response.explained(help);
            shown.inner
        };
        ui.spacing_mut().item_spacing.x = GAP / 2.0;
        if let Some(wanted) =
            field(ui, "Fit all to", Some([0.0, length]), "Type a length, and the whole recording is stretched to it")
        {
            let duration = duration_for(wanted, &edits.curves().duration, length);
            duration.map_or_else(|problem| edits.warn(problem), |duration| edits.set_by_id("duration", duration));
        }
        ui.add_space(GAP);
        let help = "Type a length, and the chosen notes are stretched to it. What follows them moves";
        let typed = ui.add_enabled_ui(chosen.is_some(), |ui| field(ui, "Fit selection to", chosen, help)).inner;
        if let Some((wanted, span)) = typed.zip(chosen) {
            let mut draft = Draft::new((*edits.curves()).clone());
            let outcome = draft.fit_span(span, wanted, edits.settings.duration);
            outcome.map_or_else(|problem| edits.warn(problem), |()| edits.set_curves(draft.curves));
        }
    }
}

/// The loudest level in one `column` of the recording's `count`, as a share of its peak.
fn level_share(deck: &Deck, column: usize, count: usize) -> f32 {
    let [first, end] = [column, column + 1].map(|edge| slot_at(deck.recording.seconds() * edge as f64 / count as f64));
    let loudest_db =
        deck.take.slots(first..end.max(first + 1)).map(|(_, slot)| slot.sound.level_db()).fold(f32::MIN, f32::max);
    10_f32.powf((loudest_db - deck.take.peak_db()) / 20.0)
}
