//! Epiglot's own dialog for a file, by a typed path or from a list. It serves where the system has none.
//!
//! No crate fits. `egui-file-dialog` 0.15 is for an older egui, and `egui_file` 0.29 is not modal and saves over a file
//! without a word, where an export here may replace several.

use std::path::{Path, PathBuf};

use egui::{Button, Context, Key, ScrollArea, TextEdit, Ui};

use super::request::FileRequest;
use crate::controls::{button, remark, select_all};
use crate::help::Explained;
use crate::theme::{ROW, WARNING, dialog};

const WIDTH_POINTS: f32 = 620.0;
const LIST_HEIGHT_POINTS: f32 = 300.0;
/// The path's field takes this share of the width, and the buttons the rest.
const FIELD_SHARE: f32 = 0.6;

#[derive(Default)]
pub struct Chooser {
    /// The text in the path's field.
    typed: String,
    /// The folder that was last on show.
    pub folder: Option<PathBuf>,
    /// For each entry of the folder: whether it is a file, and its name. Folders come first. Absent until it is read.
    entries: Option<std::io::Result<Vec<(bool, PathBuf)>>>,
    /// Whether the path's field is yet to be given the focus.
    is_new: bool,
}

pub enum Answer {
    Waiting,
    Cancelled,
    Chosen(PathBuf),
}

impl Chooser {
    /// Starts afresh, in the folder that was last on show, with this name `typed`.
    pub fn start(&mut self, typed: &str) {
        *self = Self { typed: typed.to_owned(), folder: self.folder.take(), is_new: true, ..Self::default() };
    }

    pub fn show(&mut self, context: &Context, request: &FileRequest) -> Answer {
        let folder = self.folder.get_or_insert_with(|| std::env::home_dir().unwrap_or_else(|| "/".into())).clone();
        let modal = dialog(context, request.title(), WIDTH_POINTS, |ui| {
            let answer = ui.horizontal(|ui| self.controls(ui, &folder, request)).inner;
            if self.would_replace(&folder, request) {
                ui.colored_label(WARNING, "A file has this name. Type another, or click Replace");
            } else {
                remark(ui, format!("In {}", folder.display()));
            }
            self.list(ui, &folder, request).map_or(answer, Answer::Chosen)
        });
        match modal.inner {
            Answer::Chosen(path) if path.is_dir() => {
                self.folder = Some(path);
                self.start(request.offered_name());
                Answer::Waiting
            }
            Answer::Waiting if modal.should_close() => Answer::Cancelled,
            answer => answer,
        }
    }

    fn controls(&mut self, ui: &mut Ui, folder: &Path, request: &FileRequest) -> Answer {
        let writes = !request.outputs(folder).is_empty();
        let hint = if writes { "A name, or a path" } else { "The path of a file or a folder" };
        let field =
            ui.add(TextEdit::singleline(&mut self.typed).hint_text(hint).desired_width(FIELD_SHARE * WIDTH_POINTS));
        let field = field.accessible_name("File name").explained("Type or paste a path, then press Enter");
        if std::mem::take(&mut self.is_new) {
            select_all(&field, &self.typed);
        }
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let (typed, path, replaces) = (self.typed.trim(), self.path(folder), self.would_replace(folder, request));
        self.is_new = entered && replaces;
        let verb = if !writes || path.is_dir() && !typed.is_empty() {
            "Open"
        } else if replaces {
            "Replace"
        } else {
            "Export"
        };
        // Only a click replaces a file.
        let is_chosen =
            button(ui, !typed.is_empty(), verb, "Takes this file, or lists this folder") || entered && !replaces;
        let parent = folder.parent().filter(|_| button(ui, true, "Up", "Lists the folder above"));
        if button(ui, true, "Cancel", "Closes this list") {
            return Answer::Cancelled;
        }
        parent.map(Path::to_owned).or(is_chosen.then_some(path)).map_or(Answer::Waiting, Answer::Chosen)
    }

    /// The path that is typed, from `folder`.
    fn path(&self, folder: &Path) -> PathBuf {
        // File managers copy a path with quotes round it.
        let typed = self.typed.trim().trim_matches('"');
        let in_home = typed.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        in_home.unwrap_or_else(|| folder.join(typed))
    }

    /// Whether a file that `request` would write under the typed name is there already.
    fn would_replace(&self, folder: &Path, request: &FileRequest) -> bool {
        let path = self.path(folder);
        !path.is_dir() && request.outputs(&path).iter().any(|output| output.exists())
    }

    /// Lists the folder, and gives the entry that was clicked. A file that would be replaced only has its name typed.
    fn list(&mut self, ui: &mut Ui, folder: &Path, request: &FileRequest) -> Option<PathBuf> {
        let entries = match self.entries.get_or_insert_with(|| read(folder, request)) {
            Ok(entries) => entries,
            Err(error) => {
                ui.colored_label(WARNING, format!("Cannot list {}: {error}", folder.display()));
                return None;
            }
        };
        if entries.is_empty() {
            remark(ui, "There is nothing of this kind here");
        }
        let mut chosen = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        let list = ScrollArea::vertical().id_salt(folder).auto_shrink(false);
        list.max_height(LIST_HEIGHT_POINTS).min_scrolled_height(LIST_HEIGHT_POINTS).show_rows(
            ui,
            ROW,
            entries.len(),
            |ui, rows| {
                for (is_file, name) in &entries[rows] {
                    let text = format!("{}{}", name.display(), if *is_file { "" } else { "/" });
                    if !ui.add(Button::selectable(false, &text).truncate()).clicked() {
                        continue;
                    }
                    if *is_file && !request.outputs(name).is_empty() {
                        self.typed = text;
                    } else {
                        chosen = Some(folder.join(name));
                    }
                }
            },
        );
        chosen
    }
}

fn read(folder: &Path, request: &FileRequest) -> std::io::Result<Vec<(bool, PathBuf)>> {
    let mut entries: Vec<_> = (folder.read_dir()?.flatten())
        .map(|entry| (!entry.path().is_dir(), PathBuf::from(entry.file_name())))
        .filter(|(is_file, name)| !name.to_string_lossy().starts_with('.') && (!is_file || request.lists(name)))
        .collect();
    entries.sort();
    Ok(entries)
}
