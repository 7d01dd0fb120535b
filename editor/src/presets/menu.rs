//! The menu of presets: a column for each purpose, the locks, and what can be done with the user's own.

use std::sync::Arc;

use egui::{Button, RichText, ScrollArea, Ui};
use epiglot_editing::document::Presets;
use epiglot_editing::edit::Edits;
use epiglot_editing::preset::{Entry, Purpose, lag_remark};

use super::PresetBar;
use crate::controls::button;
use crate::help::{self, Explained};
use crate::theme::{self, GAP};

const COLUMN_POINTS: f32 = 132.0;
const HEIGHT_POINTS: f32 = 380.0;

impl PresetBar {
    pub(super) fn menu(&mut self, ui: &mut Ui, presets: &mut Presets, edits: &Edits) {
        ui.set_width(Purpose::ALL.len() as f32 * (COLUMN_POINTS + GAP));
        ScrollArea::vertical().max_height(HEIGHT_POINTS).min_scrolled_height(HEIGHT_POINTS).show(ui, |ui| {
            ui.columns_const::<5, _>(|columns| {
                for (ui, purpose) in columns.iter_mut().zip(Purpose::ALL) {
                    self.column(ui, purpose, presets, edits);
                }
            });
        });
        ui.separator();
        ui.reset_style();
        ui.horizontal(|ui| self.locks(ui, presets, edits));
        ui.horizontal(|ui| self.own_preset_row(ui, presets, edits));
    }

    fn column(&mut self, ui: &mut Ui, purpose: Purpose, presets: &mut Presets, edits: &Edits) {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.label(RichText::new(format!("{purpose:?}")).color(theme::OUTPUT));
        let entries: Vec<_> = presets.all().filter(|entry| entry.purpose == purpose).cloned().collect();
        let first_own = entries.iter().position(|entry| entry.is_own());
        for (index, entry) in entries.into_iter().enumerate() {
            if Some(index) == first_own {
                ui.add_space(GAP);
                ui.label(RichText::new("Yours").font(theme::SMALL).color(theme::DIM_TEXT));
            }
            let name = &entry.preset.name;
            let response = ui.add(Button::selectable(presets.loaded().is(&entry), name).truncate());
            let response =
                response.accessible_name(format!("{name}, {}", if entry.is_own() { "yours" } else { "built in" }));
            let own =
                entry.path.as_ref().map(|path| format!("{}. A right click renames or deletes it", path.display()));
            help::offer(
                &response,
                lag_remark(name, &entry.preset.settings, &entry.preset.curves)
                    .or(own)
                    .unwrap_or_else(|| format!("Loads {name}")),
            );
            if response.secondary_clicked() && entry.path.is_some() {
                self.start_renaming(&entry);
            } else if response.clicked() {
                presets.load(entry, edits);
                ui.close();
            }
        }
    }

    fn locks(&mut self, ui: &mut Ui, presets: &mut Presets, edits: &Edits) {
        ui.label("Lock while browsing:");
        let locks = &mut presets.locks;
        for (name, lock) in [("Mix", &mut locks.mix), ("Gain", &mut locks.gain), ("Curves", &mut locks.curves)] {
            ui.checkbox(lock, name).accessible_name(format!("Lock {name}")).explained("A preset leaves this as it is");
        }
        ui.separator();
        if button(ui, true, "Open folder", "Shows your presets' files") {
            presets.reveal_folder(&self.reveal, edits);
        }
    }

    /// The row that renames or deletes a preset of the user's: the one that was right-clicked, or else the loaded one.
    fn own_preset_row(&mut self, ui: &mut Ui, presets: &mut Presets, edits: &Edits) {
        let loaded = presets.all().find(|entry| entry.path.is_some() && entry.is(presets.loaded()));
        let Some(entry) = self.renamed.as_ref().or(loaded).cloned() else {
            ui.weak("Save a sound, and it is listed here under Yours");
            return;
        };
        ui.label(format!("{}:", entry.preset.name));
        if self.renamed.is_none() {
            if button(ui, true, "Rename", "Gives your preset another name") {
                self.start_renaming(&entry);
            }
        } else if self.ask_name(ui, "Rename preset") {
            self.renamed = None;
            presets.rename(&entry, self.typed.trim(), edits);
        }
        if button(ui, true, "Delete preset", "Moves its file to the folder \"deleted\"") {
            self.renamed = None;
            presets.delete(&entry, edits);
        }
    }

    fn start_renaming(&mut self, entry: &Arc<Entry>) {
        self.typed.clone_from(&entry.preset.name);
        self.renamed = Some(entry.clone());
    }
}
