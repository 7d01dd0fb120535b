//! Asks the user for a file: by the system's dialog where there is one, and otherwise by Epiglot's own.
//!
//! The system's dialog runs beside the window, so a host goes on drawing and playing.

use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::task::{self, Poll, Waker};
use std::time::{Duration, Instant};

use egui::Context;
use rfd::{AsyncFileDialog, FileHandle};

use super::chooser::{Answer, Chooser};
use super::request::FileRequest;
use super::task::POLL_SECONDS;
use crate::theme::dialog;

/// A system without a dialog answers as if the user had cancelled, but sooner than this, which no user does.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);
/// The width of the notice that stands in the window while the system's dialog is open.
const NOTICE_POINTS: f32 = 460.0;

/// The system's dialog while it is open.
struct SystemDialog {
    answer: Pin<Box<dyn Future<Output = Option<FileHandle>> + Send>>,
    opened_at: Instant,
}

/// One question for a file at a time. The default uses Epiglot's own dialog alone.
#[derive(Default)]
pub struct Picker {
    /// Whether the system's dialog is tried first.
    pub tries_system: bool,
    chooser: Chooser,
    system: Option<SystemDialog>,
    request: Option<FileRequest>,
}

impl Picker {
    /// Has the next question start in the folder of this `file`.
    pub fn start_beside(&mut self, file: &Path) {
        self.chooser.folder = std::path::absolute(file).ok().and_then(|whole| Some(whole.parent()?.to_owned()));
    }

    /// Opens a dialog for `request`.
    pub fn ask(&mut self, request: FileRequest) {
        self.chooser.start(request.offered_name());
        self.system = self.tries_system.then(|| SystemDialog::open(&request, self.chooser.folder.as_deref()));
        self.request = Some(request);
    }

    /// Draws the dialog if one is open, and gives the request with its file once that is chosen. Call it in every frame.
    pub fn show(&mut self, context: &Context) -> Option<(FileRequest, PathBuf)> {
        let request = self.request.take()?;
        let answer = if self.system.is_some() {
            self.await_system(context, &request)
        } else {
            self.chooser.show(context, &request)
        };
        match answer {
            Answer::Waiting => self.request = Some(request),
            Answer::Cancelled => self.system = None,
            Answer::Chosen(path) => {
                self.start_beside(&path);
                return Some((request, path));
            }
        }
        None
    }

    /// What the system's dialog has answered. Where it cannot settle the matter, Epiglot's own takes over.
    fn await_system(&mut self, context: &Context, request: &FileRequest) -> Answer {
        let Some(system) = &mut self.system else { return Answer::Waiting };
        context.request_repaint_after_secs(POLL_SECONDS);
        let Poll::Ready(file) = system.answer.as_mut().poll(&mut task::Context::from_waker(Waker::noop())) else {
            return self.notice(context, request);
        };
        let was_seen = system.opened_at.elapsed() > QUICKEST_CANCEL;
        self.system = None;
        match file.map(PathBuf::from) {
            // The system has asked only before replacing the very file that was named.
            Some(path) if request.outputs(&path).iter().any(|output| *output != path && output.exists()) => {
                self.start_beside(&path);
                self.chooser.start(&path.file_name().unwrap_or_default().to_string_lossy());
                Answer::Waiting
            }
            Some(path) => Answer::Chosen(path),
            None if was_seen => Answer::Cancelled,
            None => Answer::Waiting,
        }
    }

    /// Says where the dialog is, with two ways out for one that has opened behind the window, or not at all.
    fn notice(&mut self, context: &Context, request: &FileRequest) -> Answer {
        let shown = dialog(context, request.title(), NOTICE_POINTS, |ui| {
            ui.label("Your system's file dialog is open.");
            ui.horizontal(|ui| [ui.button("Choose here instead").clicked(), ui.button("Cancel").clicked()]).inner
        });
        let [chooses_here, cancels] = shown.inner;
        self.system.take_if(|_| chooses_here);
        if cancels { Answer::Cancelled } else { Answer::Waiting }
    }
}

impl SystemDialog {
    fn open(request: &FileRequest, folder: Option<&Path>) -> Self {
        let in_both_cases = request.endings().into_iter().flat_map(|ending| [ending.to_owned(), ending.to_uppercase()]);
        let mut dialog =
            AsyncFileDialog::new().set_title(request.title()).add_filter("Usual files", &Vec::from_iter(in_both_cases));
        if let Some(folder) = folder {
            dialog = dialog.set_directory(folder);
        }
        let opened_at = Instant::now();
        match request.outputs(Path::new("name")).is_empty() {
            // macOS merges the filters into one list of endings, in which a star means nothing.
            true if cfg!(target_os = "macos") => Self { answer: Box::pin(dialog.pick_file()), opened_at },
            true => Self { answer: Box::pin(dialog.add_filter("All files", &["*"]).pick_file()), opened_at },
            false => Self { answer: Box::pin(dialog.set_file_name(request.offered_name()).save_file()), opened_at },
        }
    }
}
