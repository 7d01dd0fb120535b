//! How long work tells how far it has come, and how it is cancelled.

/// The work was stopped because its [`Progress`] asked for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("it was cancelled")]
pub struct Cancelled;

/// Called with the share of the work that is done, from 0 to 1. Returning [`Cancelled`] stops the work there.
pub type Progress<'a> = &'a mut dyn FnMut(f64) -> Result<(), Cancelled>;

/// Makes a [`Progress`] of a callback that only watches.
pub fn watching(mut watch: impl FnMut(f64)) -> impl FnMut(f64) -> Result<(), Cancelled> {
    move |share| {
        watch(share);
        Ok(())
    }
}

/// Runs `work` with nothing to watch or cancel it.
pub fn to_the_end<T>(work: impl FnOnce(Progress) -> Result<T, Cancelled>) -> T {
    work(&mut |_| Ok(())).expect("only its progress cancels work")
}
