//! A recording's time as the window knows it: how it is stretched, and whether it loops.

use std::sync::Arc;

use epiglot_editing::edit::{Edits, Pace};
use epiglot_engine::Curve;

#[derive(Default)]
pub struct Timing {
    /// Where each moment of the recording comes out. In a song it changes nothing.
    pub pace: Arc<Pace>,
    /// The Duration and the curve that `pace` was made for.
    made_for: Option<(f32, Curve)>,
    /// Whether the chosen notes, or else the whole recording, play over and over.
    pub loops: bool,
    /// The loudest level in each column of the overview, as a share of the take's peak.
    pub overview: Vec<f32>,
}

impl Timing {
    /// Brings the pace up to date. Tells whether this is the first time.
    pub fn follow(&mut self, edits: &Edits) -> bool {
        let Some(deck) = edits.host.deck() else { return false };
        let (duration, curves, is_first) = (edits.host.settings().duration, edits.curves(), self.made_for.is_none());
        if self.made_for.as_ref().is_none_or(|(old, curve)| *old != duration || *curve != curves.duration) {
            self.pace = Arc::new(Pace::new(duration, &curves.duration, deck.recording.seconds()));
            self.made_for = Some((duration, curves.duration.clone()));
        }
        is_first
    }
}
