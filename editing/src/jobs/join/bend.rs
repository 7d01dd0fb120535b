//! Leads the pitch at one edge of a recording toward that of its neighbour.

use epiglot_engine::{Curve, Curves, Point, Settings, Shape, Timebase};

use super::edge::{CONTEXT_SECONDS, SMOOTHING_SECONDS, Side, excerpt};
use super::splice;
use crate::progress::to_the_end;
use crate::recording::Recording;

/// Eases the pitch by `semitones` at the edge. Only that end of the recording passes through the engine.
pub fn bend(recording: &mut Recording, side: Side, semitones: f32) {
    let (start, part) = excerpt(recording, side, CONTEXT_SECONDS);
    let reach = SMOOTHING_SECONDS.min(0.5 * part.seconds());
    let corners = match side {
        Side::Start => [(0.0, semitones), (reach, 0.0)],
        Side::End => [(part.seconds() - reach, 0.0), (part.seconds(), semitones)],
    };
    let mut curves = Curves::default();
    let points = corners.map(|(time, value)| Point { time, value, shape: Shape::Eased });
    curves.pitch = Curve::new(points.to_vec(), Timebase::Timeline).expect("two finite points are in order");
    let bent = to_the_end(|progress| part.render(&Settings::default(), curves, progress));
    if side == Side::Start && part.frames() < recording.frames() {
        // The bend has moved the later pulses, so the way back is a cut of its own.
        *recording = splice::rejoin(bent, part.frames_in(2.0 * SMOOTHING_SECONDS), recording);
    } else {
        recording.samples.truncate(start * recording.channels());
        recording.samples.extend(bent.samples);
    }
}
