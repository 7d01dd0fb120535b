//! Picks a melody's file, by a typed path or from a list. It is drawn in the window, because a system dialog would
//! block the host's own interface.

use std::path::{Path, PathBuf};

use egui::{Button, Key, ScrollArea, TextEdit, Ui};

use super::melody::is_loadable;
use super::toolbar::{Explained, button, named};
use crate::theme::{DIM_TEXT, WARNING};

#[derive(Default)]
pub struct Chooser {
    pub is_open: bool,
    typed: String,
    /// Absent until it is first shown.
    folder: Option<Folder>,
}

struct Folder {
    path: PathBuf,
    /// Whether each is a file, and its name. Folders come first.
    entries: std::io::Result<Vec<(bool, PathBuf)>>,
}

impl Folder {
    fn read(path: PathBuf) -> Self {
        let entries = path.read_dir().map(|entries| {
            let mut entries: Vec<_> = (entries.flatten())
                .map(|entry| (!entry.path().is_dir(), PathBuf::from(entry.file_name())))
                .filter(|(is_file, name)| !name.to_string_lossy().starts_with('.') && (!is_file || is_loadable(name)))
                .collect();
            entries.sort();
            entries
        });
        Self { path, entries }
    }

    /// Gives the entry that was clicked.
    fn show(&self, ui: &mut Ui) -> Option<PathBuf> {
        let entries = match &self.entries {
            Ok(entries) => entries,
            Err(error) => {
                ui.colored_label(WARNING, format!("Cannot list {}: {error}", self.path.display()));
                return None;
            }
        };
        ui.colored_label(DIM_TEXT, format!("PitchTiers and recordings in {}", self.path.display()));
        let mut chosen = None;
        ScrollArea::vertical().id_salt(&self.path).auto_shrink(false).show(ui, |ui| {
            for (is_file, name) in entries {
                let text = format!("{}{}", name.display(), if *is_file { "" } else { "/" });
                if ui.add(Button::selectable(false, text).truncate()).clicked() {
                    chosen = Some(self.path.join(name));
                }
            }
        });
        chosen
    }
}

impl Chooser {
    /// Gives the file once it is chosen, and closes.
    pub fn show(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        let folder =
            self.folder.get_or_insert_with(|| Folder::read(std::env::home_dir().unwrap_or_else(|| "/".into())));
        let mut chosen = None;
        ui.separator();
        ui.horizontal(|ui| {
            let field = TextEdit::singleline(&mut self.typed).hint_text("The path of a file or a folder");
            let field = named(ui.add(field.desired_width(ui.available_width() / 2.0)), "Melody file");
            let field = field.explained("Type or paste a path, then press Enter");
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            // File managers copy a path with quotes round it.
            let typed = self.typed.trim().trim_matches('"');
            if button(ui, !typed.is_empty(), "Open", "Loads the file, or lists the folder") || entered {
                chosen = Some(folder.path.join(typed));
            }
            if button(ui, folder.path.parent().is_some(), "Up", "Lists the folder above") {
                chosen = folder.path.parent().map(Path::to_owned);
            }
            self.is_open &= !button(ui, true, "Cancel", "Goes back to the curve");
        });
        let path = folder.show(ui).or(chosen)?;
        if path.is_dir() {
            *folder = Folder::read(path);
            self.typed.clear();
            return None;
        }
        self.is_open = false;
        Some(path)
    }
}
