//! What runs on the audio thread. All of it is made during activation, and after that never allocates, locks or waits.

pub mod callback;
mod debounce;
mod keyboard;
pub mod processor;
#[cfg(test)]
mod tests;
mod timeline;
