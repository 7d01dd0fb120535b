//! What an engine is: a way to make one pulse from the source's periods.

use super::overlap::Overlap;
use super::request::Job;
use super::requirements::Needs;
use super::shaper::Workbench;
use crate::Settings;

pub trait Voicer: Send {
    fn needs(&self, _settings: &Settings) -> Needs {
        Needs::default()
    }

    fn reset(&mut self) {}

    fn render(&mut self, job: &Job, bench: &mut Workbench, overlap: &mut Overlap);
}
