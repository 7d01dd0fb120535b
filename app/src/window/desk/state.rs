//! The open recording, and the opening, exporting and closing of it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Context, ViewportCommand};
use epiglot_editing::deck::Sound;
use epiglot_editing::lock;
use epiglot_editor::theme::dialog;
use epiglot_editor::{Editor, FileRequest, Picker, Task};
use epiglot_offline::internal::{EditsFile, WORD_FILE_ENDINGS, words_beside};

use crate::app::App;
use crate::recording::{Opened, Session};
use crate::window::quit_dialog::stay_open;

/// The width of a dialog with a progress bar.
const PROGRESS_POINTS: f32 = 420.0;
/// The width of the bar in it.
const BAR_POINTS: f32 = 340.0;

/// What would end the editing of the open recording.
pub enum Leaving {
    Quit,
    /// Going back to the microphone.
    Close,
    /// Opening this other recording.
    Open(PathBuf),
}

/// The recording that is open, if any, and what is being done with its files.
pub struct Desk {
    /// The open recording, with an editor of its own.
    pub(super) open: Option<(Session, Editor)>,
    pub(super) picker: Picker,
    /// The recording that is being read, and its path.
    opening: Option<(Task<Opened>, PathBuf)>,
    /// The export under way, its path, and the sound that it is made with.
    exporting: Option<(Task<Vec<String>>, PathBuf, Arc<Sound>)>,
    /// What the user has asked for, while they are asked about unsaved edits.
    pub(super) leaving: Option<Leaving>,
}

impl Desk {
    /// A desk with no recording, which asks for files by the system's dialog if it `tries_system`.
    pub fn new(tries_system: bool) -> Self {
        let mut picker = Picker::default();
        picker.tries_system = tries_system;
        Self { open: None, picker, opening: None, exporting: None, leaving: None }
    }

    /// Asks for a recording to open.
    pub fn ask_for_recording(&mut self) {
        self.picker.ask(FileRequest::Recording);
    }

    /// Opens the recording at `path`, or the one whose edits are there, once any unsaved edits are settled.
    pub fn open(&mut self, path: &Path, context: &Context, app: &App) {
        self.leave(Leaving::Open(EditsFile::recording_of(path).unwrap_or_else(|| path.to_owned())), context, app);
    }

    /// Whether a recording is being heard, so that the window must go on drawing.
    pub fn is_playing(&self) -> bool {
        self.open
            .as_ref()
            .map(|(session, _)| session.deck.transport())
            .is_some_and(|now| now.is_playing || now.dragged.is_some())
    }

    /// Takes up dropped files, draws any dialog, and acts on what has finished. Call it in every frame.
    pub fn show_dialogs(&mut self, context: &Context, app: &App) {
        self.take_drop(context, app);
        match self.picker.show(context) {
            Some((request @ FileRequest::Export(_), name)) => self.export(request.outputs(&name).remove(0)),
            Some((_, path)) => self.open(&path, context, app),
            None => {}
        }
        self.ask_about_edits(context, app);
        self.watch_opening(context, app);
        self.watch_export(context);
    }

    /// Holds back a request to close the window while edits are unsaved or an export runs. Tells whether it did.
    pub fn intercept(&mut self, context: &Context) -> bool {
        let is_unsaved = self.open.as_ref().is_some_and(|(session, _)| session.has_unsaved_edits());
        self.leaving = (is_unsaved && self.exporting.is_none()).then_some(Leaving::Quit);
        let is_held = is_unsaved || self.exporting.is_some();
        if is_held {
            stay_open(context);
        }
        is_held
    }

    fn take_drop(&mut self, context: &Context, app: &App) {
        let paths: Vec<PathBuf> =
            context.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        let is_of_words = |path: &&PathBuf| {
            path.extension()
                .is_some_and(|ending| WORD_FILE_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
        };
        match (paths.iter().find(|path| !is_of_words(path)), paths.first(), &mut self.open) {
            (Some(recording), ..) if self.exporting.is_none() => self.open(recording, context, app),
            (None, Some(words), Some((session, editor))) => {
                editor.load_words(words).unwrap_or_else(|problem| session.warn(problem))
            }
            (None, Some(_), None) => app.warn("Open a recording first, and then drop its words on it".to_owned()),
            _ => {}
        }
    }

    /// Does what the user has asked for, now that no edits stand in its way.
    pub(super) fn go(&mut self, leaving: Leaving, context: &Context, app: &App) {
        match leaving {
            Leaving::Quit => context.send_viewport_cmd(ViewportCommand::Close),
            Leaving::Close => self.put(None, app),
            Leaving::Open(path) => {
                let (wanted, folder) = (path.clone(), app.folder.clone());
                self.picker.start_beside(&path);
                self.opening =
                    Some((Task::start(move |progress| Opened::read(wanted, folder.as_deref(), progress)), path));
            }
        }
    }

    /// Makes this the open recording. With none, the microphone is on again, but muted if a call may hear it.
    fn put(&mut self, open: Option<(Session, Editor)>, app: &App) {
        let has_line_to_call = lock(&app.status).call.is_some();
        app.change(|state| {
            if state.is_editing && open.is_none() && (has_line_to_call || state.memory.virtual_microphone) {
                state.mute("the microphone is on again after a recording. Check your voice, then unmute");
            }
            (state.is_editing, state.playback) =
                (open.is_some(), open.as_ref().map(|(session, _)| session.playback.clone()));
            state.rehearsal = None;
        });
        self.open = open;
    }

    fn watch_opening(&mut self, context: &Context, app: &App) {
        let Some((task, path)) = &mut self.opening else { return };
        let start = |mut opened: Opened| {
            let mut editor = Editor::for_recording(path, self.picker.tries_system);
            opened.warnings.extend(words_beside(path).and_then(|words| editor.load_words(&words).err()));
            let session = Session::start(opened, app.folder.as_deref());
            Ok((session.map_err(|error| format!("Cannot start playing: {error}"))?, editor))
        };
        match task.outcome().map(|outcome| outcome.and_then(start)) {
            None if !is_cancelled(context, "Opening", path, task) => return,
            None => {}
            Some(Ok(open)) => self.put(Some(open), app),
            Some(Err(problem)) => match &mut self.open {
                Some((session, _)) => session.warn(problem),
                None => app.warn(problem),
            },
        }
        self.opening = None;
        if self.open.is_none() {
            self.put(None, app);
        }
        context.request_repaint();
    }

    fn export(&mut self, output: PathBuf) {
        self.exporting =
            self.open.as_ref().map(|(session, _)| (session.start_export(output.clone()), output, session.sound()));
    }

    /// Shows an export's progress. Once it is written, saves the edits that it was made with, and reports both.
    fn watch_export(&mut self, context: &Context) {
        let (Some((mut task, path, sound)), Some((session, _))) = (self.exporting.take(), &mut self.open) else {
            return;
        };
        match task.outcome() {
            None if is_cancelled(context, "Exporting", &path, &task) => task.cancel_and_wait(),
            None => return self.exporting = Some((task, path, sound)),
            Some(Err(problem)) => session.warn(problem),
            Some(Ok(warnings)) => {
                let saved = session.save(&sound);
                let is_plain = warnings.is_empty() && saved.is_ok();
                let sentences = [format!("Exported {}", path.display())]
                    .into_iter()
                    .chain(warnings)
                    .chain([saved.unwrap_or_else(|problem| problem)]);
                let report = Vec::from_iter(sentences).join(". ");
                if is_plain { session.tell(report) } else { session.warn(report) }
            }
        }
        context.request_repaint();
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        self.exporting.take().into_iter().for_each(|(task, ..)| task.cancel_and_wait());
    }
}

/// Draws a dialog with the progress of `task`, which is `doing` something to the file at `path`. Tells whether the user
/// has cancelled it.
fn is_cancelled<T: Send + 'static>(context: &Context, doing: &str, path: &Path, task: &Task<T>) -> bool {
    let title = format!("{doing} {}", path.file_name().unwrap_or_default().display());
    dialog(context, &title, PROGRESS_POINTS, |ui| ui.horizontal(|ui| task.show_progress(ui, BAR_POINTS)).inner).inner
}
