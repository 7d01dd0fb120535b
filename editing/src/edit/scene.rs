//! What lies under a curve while it is edited.

use epiglot_engine::{Settings, Timebase};

use crate::take::{Heard, Take, TimeAxis, Trace};

/// The voice on a curve's time axis, and the settings that change it.
pub struct Scene<'a> {
    /// The settings that change the voice.
    pub settings: &'a Settings,
    /// The time axis of the curve in hand.
    pub axis: TimeAxis,
    /// The voice on that axis.
    pub heard: Heard<'a>,
}

impl<'a> Scene<'a> {
    /// The scene of `take` on the timeline, with no host that plays it.
    pub fn new(take: &'a Take, settings: &'a Settings) -> Self {
        let axis = TimeAxis::new(Timebase::Timeline, &Trace::default(), TimeAxis::USUAL_BEATS_A_BAR);
        Self { settings, axis, heard: Heard::on_timeline(take) }
    }
}
