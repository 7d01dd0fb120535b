//! Standard error. A message that nobody is left to read is dropped, where `eprintln!` would end the job.
//!
//! A warning or an error may quote a file's name or contents, so its control characters are written out.

use std::fmt::Display;
use std::io::{self, Write};

use epiglot_offline::internal::printable;

pub fn warn(message: impl Display) {
    print(format_args!("warning: {}\n", printable(&message.to_string())));
}

/// Prints an error with its causes.
pub fn report(error: &anyhow::Error) {
    print(format_args!("error: {}\n", printable(&format!("{error:#}"))));
}

/// Prints `text` as it is. This is only for the command's own words and numbers, which may take several lines.
pub fn print(text: impl Display) {
    io::stderr().write_all(text.to_string().as_bytes()).ok();
}
