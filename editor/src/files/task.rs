//! Work on a thread of its own, so that the window goes on drawing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::JoinHandle;

use epiglot_editing::progress::{Cancelled, Progress};

/// A job on its own thread.
///
/// Dropping a task asks the work to stop and does not wait, since a read from a slow drive may never return. So the
/// thread can outlive the editor, and a library that shows the editor must stay loaded.
pub struct Task<T> {
    thread: Option<JoinHandle<Result<T, String>>>,
    /// Tells the work that nobody wants its outcome any more.
    is_cancelled: Arc<AtomicBool>,
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Relaxed);
    }
}

impl<T: Send + 'static> Task<T> {
    pub fn start(work: impl FnOnce(Progress) -> Result<T, String> + Send + 'static) -> Self {
        let is_cancelled = Arc::new(AtomicBool::new(false));
        let shared = is_cancelled.clone();
        let run = move || work(&mut |_| if shared.load(Relaxed) { Err(Cancelled) } else { Ok(()) });
        Self { thread: std::thread::Builder::new().name("task".to_owned()).spawn(run).ok(), is_cancelled }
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
