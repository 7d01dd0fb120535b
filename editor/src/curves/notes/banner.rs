//! What the top of the plot says for as long as some edit cannot be played.

use egui::{Color32, Frame, Rect, Ui, UiBuilder};
use epiglot_editing::edit::{Draft, Edits, Scene};

use super::state::NoteEditor;
use crate::controls::button;
use crate::theme::{BACKGROUND, DIM_TEXT, GAP, RADIUS, WARNING};

impl NoteEditor {
    pub fn banner(&mut self, ui: &mut Ui, plot: Rect, draft: &mut Draft, scene: &Scene, edits: &Edits) {
        let ui = &mut ui.new_child(UiBuilder::new().id_salt("banner").max_rect(plot.shrink(GAP / 2.0)));
        let missing = scene.sheet.missing_notes().len();
        let note_edits = &draft.curves.note_edits;
        if note_edits.places().iter().any(|place| note_edits.is_declined(place.found)) {
            let offer = ("Put them on", "Lets the edits follow the clip there after all");
            if line(
                ui,
                "The edits are kept off a moved or copied clip",
                if missing > 0 { WARNING } else { DIM_TEXT },
                Some(offer),
            ) {
                draft.curves.note_edits.follow_all_moves();
            }
        } else if missing > 0 {
            let text = format!(
                "This is not the sound that was edited. {} for that clip to play",
                counted(missing, "waits", "wait")
            );
            if line(ui, &text, WARNING, Some(("Discard", "Deletes the edits of those notes"))) {
                draft.discard_missing_notes(scene);
            }
        }
        let (early, looks_ahead) = (scene.sheet.too_early_count(), scene.settings.look_ahead);
        let text = match early {
            0 if self.wants_look_ahead && !looks_ahead => "Only with Look Ahead can a note come earlier".to_owned(),
            0 => return,
            _ if looks_ahead => {
                format!("{} too late: raise Max lag, on the Engine page", counted(early, "comes", "come"))
            }
            _ => format!("{} too late without Look Ahead", counted(early, "comes", "come")),
        };
        let offer = ("Turn on Look Ahead", "Adds Max lag to the latency, which the DAW makes up for");
        if line(ui, &text, WARNING, (!looks_ahead && edits.host.capabilities().compensates_latency).then_some(offer)) {
            edits.set_by_id("look-ahead", 1.0);
        }
    }
}

/// A count of edited notes, with the verb that suits it.
fn counted(count: usize, one: &str, many: &str) -> String {
    if count == 1 { format!("1 edited note {one}") } else { format!("{count} edited notes {many}") }
}

/// Draws a sentence, and beside it any `offer`: a button's name and help. Tells whether that was clicked.
fn line(ui: &mut Ui, text: &str, colour: Color32, offer: Option<(&str, &str)>) -> bool {
    let row = |ui: &mut Ui| {
        ui.colored_label(colour, text);
        offer.is_some_and(|(name, help)| button(ui, true, name, help))
    };
    let frame = Frame::new().fill(BACKGROUND).corner_radius(RADIUS).inner_margin(egui::vec2(GAP, GAP / 4.0));
    frame.show(ui, |ui| ui.horizontal(row).inner).inner
}
