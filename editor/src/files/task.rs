//! Work on a thread of its own, so that the window goes on drawing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::thread::JoinHandle;

use egui::{ProgressBar, Ui};
use epiglot_editing::progress::{Cancelled, Progress};

/// How often the window looks whether a task or a dialog has finished.
pub const POLL_SECONDS: f32 = 0.05;

/// A job on its own thread.
///
/// Dropping a task asks the work to stop and does not wait, since a read from a slow drive may never return. So the
/// thread can outlive the editor, and a library that shows the editor must stay loaded.
pub struct Task<T> {
    thread: Option<JoinHandle<Result<T, String>>>,
    /// Tells the work that nobody wants its outcome any more.
    is_cancelled: Arc<AtomicBool>,
    /// The bits of the `f32` share of the work that is done.
    done: Arc<AtomicU32>,
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Relaxed);
    }
}

impl<T: Send + 'static> Task<T> {
    /// Starts `work`, whose error is a sentence for the user.
    pub fn start(work: impl FnOnce(Progress) -> Result<T, String> + Send + 'static) -> Self {
        let is_cancelled = Arc::new(AtomicBool::new(false));
        let done = Arc::new(AtomicU32::new(0));
        let shared = (is_cancelled.clone(), done.clone());
        let mut progress = move |share: f64| {
            shared.1.store((share as f32).to_bits(), Relaxed);
            if shared.0.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
        };
        let run = move || work(&mut progress);
        Self { thread: std::thread::Builder::new().name("task".to_owned()).spawn(run).ok(), is_cancelled, done }
    }

    /// Draws a bar of this `width` with the progress, and a button. Tells whether the user wants the task cancelled.
    pub fn show_progress(&self, ui: &mut Ui, width: f32) -> bool {
        ui.ctx().request_repaint_after_secs(POLL_SECONDS);
        ui.add(ProgressBar::new(f32::from_bits(self.done.load(Relaxed))).desired_width(width).show_percentage())
            .accessible_name("Progress");
        ui.button("Cancel").clicked()
    }

    /// Stops the work and waits for that, so that it has removed what it left unfinished.
    pub fn cancel_and_wait(mut self) {
        self.is_cancelled.store(true, Relaxed);
        drop(self.thread.take().map(JoinHandle::join));
    }

    /// The work's result, or `None` while it runs.
    pub fn outcome(&mut self) -> Option<Result<T, String>> {
        if self.thread.as_ref().is_some_and(|thread| !thread.is_finished()) {
            return None;
        }
        let outcome = self.thread.take().and_then(|thread| thread.join().ok());
        Some(outcome.unwrap_or_else(|| Err("That could not be worked out.".to_owned())))
    }
}

#[test]
fn a_dropped_task_is_not_waited_for_and_stops_at_its_next_check() {
    use std::sync::mpsc::channel;

    let ((release, released), (report, reports)) = (channel(), channel());
    drop(Task::start(move |progress| {
        // The limit only turns a drop that waits into a failure.
        report.send(released.recv_timeout(std::time::Duration::from_secs(60)).unwrap_or("waited for")).unwrap();
        progress(0.5).map_err(|error| error.to_string())?;
        report.send("went on").map_err(|error| error.to_string())
    }));
    release.send("released").unwrap();
    assert_eq!(Vec::from_iter(reports), ["released"]);
}
