//! Why a job gives no result.

use std::error::Error;

use crate::progress::Cancelled;

/// A job that was cancelled, or that cannot use its recording.
#[derive(Debug, thiserror::Error)]
pub enum JobError {
    /// The job's progress callback stopped it.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// What is wrong with the recording. The message calls it "it", since only the caller knows its name.
    #[error(transparent)]
    Unusable(Box<dyn Error + Send + Sync>),
}

impl JobError {
    pub(crate) fn unusable(cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self::Unusable(cause.into())
    }
}
