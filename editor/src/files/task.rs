//! Work on a thread of its own, so that the window goes on drawing.

use std::thread::JoinHandle;

/// Dropping it discards its outcome, but waits for it: the host may unload the plugin's code next.
pub struct Task<T>(Option<JoinHandle<Result<T, String>>>);

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        drop(self.0.take().map(JoinHandle::join));
    }
}

impl<T: Send + 'static> Task<T> {
    pub fn start(work: impl FnOnce() -> Result<T, String> + Send + 'static) -> Self {
        Self(std::thread::Builder::new().name("errand".to_owned()).spawn(work).ok())
    }

    /// `None` while it runs.
    pub fn outcome(&mut self) -> Option<Result<T, String>> {
        if self.0.as_ref().is_some_and(|thread| !thread.is_finished()) {
            return None;
        }
        let outcome = self.0.take().and_then(|thread| thread.join().ok());
        Some(outcome.unwrap_or_else(|| Err("That could not be worked out.".to_owned())))
    }
}
