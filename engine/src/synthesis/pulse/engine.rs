//! What an engine is: a way to make one pulse from the source's periods.

use super::overlap::Overlap;
use super::request::PulseRequest;
use super::requirements::Requirements;
use super::shaper::PulseShaper;
use crate::Settings;

pub trait PulseEngine: Send {
    fn requirements(&self, _settings: &Settings) -> Requirements {
        Requirements::default()
    }

    fn reset(&mut self) {}

    fn render(&mut self, request: &PulseRequest, shaper: &mut PulseShaper, overlap: &mut Overlap);
}
