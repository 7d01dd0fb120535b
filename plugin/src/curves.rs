//! The curves, shared between the editor, the saved state and the audio thread.
//!
//! They travel through a triple buffer. The audio thread only swaps an index; whoever writes next frees what it left.

use std::sync::{Mutex, MutexGuard, PoisonError};

use epiglot_engine::{CurveError, Curves};
use triple_buffer::{Input, Output, triple_buffer};

/// The audio thread's end: `read` gives the newest curves without waiting.
pub type CurveFeed = Output<Curves>;

/// Every other thread's end. All its methods lock and allocate.
#[derive(Default)]
pub struct CurveStore(Mutex<Shared>);

#[derive(Default)]
struct Shared {
    curves: Curves,
    /// Absent until the plugin is first activated.
    sender: Option<Input<Curves>>,
}

impl CurveStore {
    pub fn get(&self) -> Curves {
        self.lock().curves.clone()
    }

    /// The audio thread takes these up at its next block. Curves that could not be loaded again are refused.
    pub fn replace(&self, curves: Curves) -> Result<(), CurveError> {
        curves.check()?;
        let mut shared = self.lock();
        if let Some(sender) = &mut shared.sender {
            sender.write(curves.clone());
        }
        shared.curves = curves;
        Ok(())
    }

    /// A feed that starts with the present curves. An earlier feed gets no more changes.
    pub fn feed(&self) -> CurveFeed {
        let mut shared = self.lock();
        let (sender, feed) = triple_buffer(&shared.curves);
        shared.sender = Some(sender);
        feed
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
