//! Makes a label of one line of a label file, whatever its format.

use epiglot_editing::jobs::align::Label;

use crate::text::LineError;

/// The label on this `line` of a file, unless it ends before it starts.
pub fn checked_label(line: usize, start_seconds: f64, end_seconds: f64, text: &str) -> Result<Label, LineError> {
    if end_seconds < start_seconds {
        let problem = format!("the label ends at {end_seconds} s, before it starts at {start_seconds} s");
        return Err(LineError::new(line, problem));
    }
    Ok(Label { start_seconds, end_seconds, text: text.trim().to_owned(), line })
}
