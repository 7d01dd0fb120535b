//! An error as a sentence for the foot of the window.

use std::error::Error;

/// One sentence with `error` and all its causes.
pub fn explain(error: &(dyn Error + 'static)) -> String {
    let causes = std::iter::successors(Some(error), |&error| error.source());
    format!("Error: {}.", causes.map(ToString::to_string).collect::<Vec<_>>().join(": "))
}
