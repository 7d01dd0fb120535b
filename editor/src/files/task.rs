//! Work on a thread of its own, so that the window goes on drawing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::JoinHandle;

/// Dropping a task asks the work to stop and does not wait, since a read from a slow drive may never return. So the
/// thread can outlive the editor, and a library that shows the editor must stay loaded.
pub struct Task<T> {
    thread: Option<JoinHandle<Result<T, String>>>,
    cancel: Cancellation,
}

/// Tells the work that nobody wants its outcome any more.
#[derive(Clone, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    pub fn ask(&self) {
        self.0.store(true, Relaxed);
    }

    /// Ends cancelled work by unwinding, which prints nothing. That works from a callback that can return no error.
    pub fn stop_if_asked(&self) {
        if self.0.load(Relaxed) {
            std::panic::resume_unwind(Box::new("cancelled"));
        }
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.cancel.ask();
    }
}

impl<T: Send + 'static> Task<T> {
    pub fn start(work: impl FnOnce(&Cancellation) -> Result<T, String> + Send + 'static) -> Self {
        let cancel = Cancellation::default();
        let shared = cancel.clone();
        Self { thread: std::thread::Builder::new().name("errand".to_owned()).spawn(move || work(&shared)).ok(), cancel }
    }

    /// `None` while it runs.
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
    drop(Task::start(move |cancel| {
        // The limit only turns a drop that waits into a failure.
        report.send(released.recv_timeout(std::time::Duration::from_secs(60)).unwrap_or("waited for")).unwrap();
        cancel.stop_if_asked();
        report.send("went on").map_err(|error| error.to_string())
    }));
    release.send("released").unwrap();
    assert_eq!(Vec::from_iter(reports), ["released"]);
}
