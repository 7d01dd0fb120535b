//! What an engine is: a way to make one pulse from the source's periods.

use super::overlap::Overlap;
use super::request::PulseRequest;
use super::requirements::Requirements;
use super::shaper::PulseShaper;
use crate::Settings;

pub trait PulseEngine: Send {
    /// What this engine needs of the clock and the cache, at these settings.
    fn requirements(&self, _settings: &Settings) -> Requirements {
        Requirements::default()
    }

    fn reset(&mut self) {}

    /// Makes the requested pulse with the steps of `shaper`, and adds it to `overlap`.
    fn render(&mut self, request: &PulseRequest, shaper: &mut PulseShaper, overlap: &mut Overlap);
}
