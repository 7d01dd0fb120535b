//! The row that Tuning and Harmony share: the key, the scale, and the key that was heard.

use egui::Ui;
use epiglot_editing::edit::Edits;
use epiglot_editing::note_name::respelt;
use epiglot_engine::NotesFrom;

use crate::controls::{Choices, WhileIdle, button, remark};
use crate::views::Views;

/// The list of the two menus, each with its parameter and its width in points.
const MENUS: [(&str, f32); 2] = [("key", 56.0), ("scale", 140.0)];
/// The singer's own A4 is offered once it lies this far from Tuning.
const LEAST_TUNING_OFFSET_HZ: f32 = 2.0;

impl Views<'_> {
    /// Fills a row with the key. If it `tunes`, choosing a key starts the tuning.
    pub(super) fn key_row(&mut self, ui: &mut Ui, edits: &Edits, tunes: bool) {
        ui.label("Key");
        for (id, width) in MENUS {
            let choices = Choices::find(id, if tunes { WhileIdle::Wakes } else { WhileIdle::Works }, edits);
            choices.into_iter().for_each(|choices| choices.menu(ui, width));
        }
        let Some(guess) = self.key_finder.guess(self.take, self.trace) else {
            return remark(ui, "Sing a few bars, and the key is found");
        };
        let words = respelt(&guess.to_string());
        let name = words.split(',').next().unwrap_or_default();
        let offer = format!("Use {name}{}", if guess.doubt.is_some() { "?" } else { "" });
        let settings = &edits.settings;
        let is_in_use =
            (settings.key, settings.scale, settings.notes_from) == (guess.key, guess.scale, NotesFrom::Scale);
        if button(ui, !is_in_use, &offer, "Sets the key and the scale to what was heard") {
            edits.use_key(guess, tunes);
            if let Some(doubt) = &guess.doubt {
                edits.tell(format!("{name} is a guess: {}. Choose the song's key if you know it", respelt(doubt)));
            }
        }
        let (hertz, help) =
            (guess.tuning_hertz.round(), "The singer's own A4. Take it only if no backing track has to agree");
        if tunes
            && (hertz - edits.settings.tuning).abs() >= LEAST_TUNING_OFFSET_HZ
            && button(ui, true, &format!("Use A4 = {hertz} Hz"), help)
        {
            edits.set_by_id("tuning", hertz);
        }
    }
}
