//! A recording that is open in the app: its edits, its own document, and the two threads that serve it.

mod host;
mod session;
mod workers;

pub use self::session::{Opened, Session};
