//! What lies under a curve while it is edited.

use epiglot_engine::Settings;

use crate::sheet::Sheet;
use crate::take::{Heard, Take, TimeAxis};

/// The voice on a curve's time axis, and the settings that change it.
pub struct Scene<'a> {
    /// The settings that change the voice.
    pub settings: &'a Settings,
    /// The time axis of the curve in hand.
    pub axis: TimeAxis,
    /// The voice on that axis.
    pub heard: Heard<'a>,
    /// The voice's notes, and the pitch that will come out.
    pub sheet: &'a Sheet,
}

impl<'a> Scene<'a> {
    /// The scene of `take` and its `sheet` on the timeline, with no host that plays it.
    pub fn new(take: &'a Take, sheet: &'a Sheet, settings: &'a Settings) -> Self {
        Self { settings, axis: TimeAxis::timeline(), heard: Heard::on_timeline(take), sheet }
    }
}
