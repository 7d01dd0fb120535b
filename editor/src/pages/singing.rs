//! The pages for singers: Tuning and Harmony.

use egui::{Rangef, Rect, Ui};
use epiglot_editing::edit::{AllowedNotes, Edits};
use epiglot_engine::Follow;

use super::layout::picture_and_rows;
use crate::controls::{Rows, button, remark, words};
use crate::files::FileRequest;
use crate::live::keyboard;
use crate::theme::{self, above, card, columns};
use crate::views::Views;

/// The keyboard's share of the Tuning page's height.
const KEYBOARD_SHARE: f32 = 0.3;
/// The limits of the keyboard's height.
const KEYBOARD_POINTS: Rangef = Rangef { min: 130.0, max: 200.0 };
/// The share of the Harmony page's height that the voices' cards get.
const VOICES_SHARE: f32 = 0.46;
/// The tallest that the voices' cards get.
const MOST_VOICES_POINTS: f32 = 260.0;
/// The width of the names in a voice's card.
const VOICE_NAME_POINTS: f32 = 36.0;
/// The singer's own A4 is offered once it lies this far from Tuning.
const LEAST_TUNING_OFFSET_HZ: f32 = 2.0;

impl Views<'_> {
    /// The row that shows the key that was heard. If it `tunes`, using the key starts the tuning.
    fn found_key(&mut self, ui: &mut Ui, edits: &Edits, tunes: bool) {
        let Some(guess) = self.key_finder.guess(self.take, self.trace) else {
            button(ui, false, "Use", "");
            return remark(ui, "Sing a few bars, and the key is found");
        };
        let words = guess.to_string();
        let name = words.split(',').next().unwrap_or_default();
        if button(ui, true, "Use", "Sets Key and Scale to what was heard") {
            edits.use_key(guess, tunes);
            guess
                .doubt
                .iter()
                .for_each(|doubt| edits.tell(format!("{name} is a guess: {doubt}. The song's own key is surer")));
        }
        ui.weak(format!("{}{name}", if guess.doubt.is_some() { "Perhaps " } else { "" }));
        let help = "The singer's own A4. Take it only if no backing track has to agree";
        let hertz = guess.tuning_hertz.round();
        if tunes
            && (hertz - edits.settings.tuning).abs() >= LEAST_TUNING_OFFSET_HZ
            && button(ui, true, &format!("{hertz} Hz"), help)
        {
            edits.set_by_id("tuning", hertz);
        }
    }

    pub(super) fn tuning(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (left, right) = picture_and_rows(rect);
        let keys_height = (KEYBOARD_SHARE * left.height()).clamp(KEYBOARD_POINTS.min, KEYBOARD_POINTS.max);
        let (pitch, keys) = above(left, left.height() - keys_height - theme::GAP);
        self.live.pitch.show(&card(ui, "pitch", pitch));
        keyboard::show(&mut card(ui, "keyboard", keys), edits, self.trace);

        let mut rows = Rows::new(card(ui, "rows", right), 11, edits);
        rows.add(&["follow", "key", "scale"]);
        self.found_key(&mut rows.named("Find the key", true), edits, true);
        rows.add(&["amount", "glide", "keep-detail", "tuning", "velocity", "notes-from"]);
        let ui = &mut rows.named("Scala", true);
        if button(ui, true, "Load Scala", "Takes the allowed notes from a .scl file") {
            self.files.ask(FileRequest::Scala);
        }
        remark(ui, edits.curves().scala.as_ref().map_or("No scale is loaded", |scala| scala.name()));
    }

    pub(super) fn harmony(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (voices, lower) = above(rect, (VOICES_SHARE * rect.height()).min(MOST_VOICES_POINTS));
        for (index, place) in columns::<3>(voices).into_iter().enumerate() {
            let id = format!("harmony-{}", index + 1);
            let mut rows = Rows::new(card(ui, &id, place), 5, edits);
            rows.name_points = VOICE_NAME_POINTS;
            heading(&mut rows.free(), index, edits);
            for (part, name) in [("", "Steps"), ("-level", "Level"), ("-pan", "Pan"), ("-tract", "Tract")] {
                rows.add_as(&format!("{id}{part}"), name);
            }
        }
        let (pitch, right) = picture_and_rows(lower);
        self.live.pitch.show(&card(ui, "pitch", pitch));
        let mut rows = Rows::new(card(ui, "rows", right), 7, edits);
        rows.add(&["key", "scale"]);
        self.found_key(&mut rows.named("Find the key", true), edits, false);
        rows.add(&["humanise", "double", "mute-lead"]);
        let (ui, is_tuned) = (&mut rows.named("The lead", true), edits.settings.follow != Follow::Off);
        if button(ui, true, if is_tuned { "Stop tuning" } else { "Tune it too" }, "Sets Follow, on the Tuning page") {
            edits.set_by_id("follow", f32::from(if is_tuned { Follow::Off } else { Follow::Scale } as u8));
        }
        remark(ui, if is_tuned { "It is tuned" } else { "It keeps its own pitch" });
    }
}

/// The first row of a harmony's card: its switch, and its interval in words.
fn heading(ui: &mut Ui, index: usize, edits: &Edits) {
    let (settings, name) = (&edits.settings, format!("Harmony {}", index + 1));
    let steps = settings.harmonies[index].steps;
    let mut is_on = steps != 0.0;
    let response = ui.checkbox(&mut is_on, &name).accessible_name(format!("{name} on"));
    crate::help::offer(&response, "Turns this voice on or off");
    if response.changed() {
        edits.switch_harmony(index, is_on);
    }
    let has_seven_notes = AllowedNotes::new(settings, &edits.curves(), 0).has_seven_notes();
    remark(
        ui,
        if has_seven_notes || steps == 0.0 {
            words::interval(steps)
        } else {
            format!("{steps:+} of the allowed notes")
        },
    );
}
