//! The host's call that marks the song as changed. Each plugin format's layer leaves its own call here.

use std::sync::{Arc, Mutex};

use epiglot_editing::lock;

/// A call to the host, which must be made on the host's thread.
pub type Call = Arc<dyn Fn() + Send + Sync>;

/// Holds the call that marks the song as changed. Empty while the host offers none.
#[derive(Default)]
pub struct Announcer(Mutex<Option<Call>>);

impl Announcer {
    pub fn set(&self, call: Option<Call>) {
        *lock(&self.0) = call;
    }

    pub fn get(&self) -> Option<Call> {
        lock(&self.0).clone()
    }
}
