//! Standard error. A message that nobody is left to read is dropped, where `eprintln!` would end the job.

use std::fmt::Display;
use std::io::{self, Write};

pub fn warn(message: impl Display) {
    print(format_args!("warning: {message}\n"));
}

/// With its causes.
pub fn report(error: &anyhow::Error) {
    print(format_args!("error: {error:#}\n"));
}

pub fn print(text: impl Display) {
    io::stderr().write_all(text.to_string().as_bytes()).ok();
}
