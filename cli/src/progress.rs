//! A progress bar on standard error, drawn only if that is a terminal, and cleared when it is dropped.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// The steps that one file is divided into.
const STEPS_A_FILE: u64 = 1000;

pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(files: usize) -> Self {
        let style =
            ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left").expect("the template is valid");
        Self(ProgressBar::new(files as u64 * STEPS_A_FILE).with_style(style).with_finish(ProgressFinish::AndClear))
    }

    /// A function to call with the share of one file that is done, from 0 to 1.
    pub fn file(&self) -> impl FnMut(f64) {
        let mut reached = 0;
        move |share| {
            let step = (share * STEPS_A_FILE as f64) as u64;
            if step > reached {
                self.0.inc(step - reached);
                reached = step;
            }
        }
    }

    /// Clears the bar while `print` runs.
    pub fn above(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }
}
