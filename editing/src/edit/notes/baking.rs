//! Writes what the notes' edits do into the four curves: for a phrase or a loop, and for Praat's tiers.
//!
//! It works in *heights*, in which 0 is no change and steps add up. [`ValueScale`] converts them to a curve's values.

use epiglot_engine::NoteEdits;
use epiglot_engine::internal::{Passage, SLOT_SECONDS};

use crate::edit::draft::{Draft, Lane};
use crate::edit::scene::Scene;
use crate::edit::value_scale::ValueScale;
use crate::take::seconds_of;

/// A height nearer to zero than this is no change.
const NEGLIGIBLE_HEIGHT: f32 = 0.01;
/// The time in which a curve eases into a stretch that is levelled.
const EDGE_SECONDS: f64 = 0.02;

impl Draft {
    /// Adds what `edits` do at their places to the curves of `lanes`.
    ///
    /// An error is a sentence for the user, and leaves the curves as they were.
    pub(in crate::edit) fn bake(&mut self, edits: &NoteEdits, lanes: &[Lane], scene: &Scene) -> Result<(), String> {
        let (mut draft, per_second) = (Self { curves: self.curves.clone(), ..*self }, scene.heard.per_second);
        for (place, &lane) in edits.places().iter().flat_map(|place| lanes.iter().map(move |lane| (place, lane))) {
            let Some(passage) = edits.passage(place.found.passage) else { continue };
            let height =
                |seconds: f64| (seconds * per_second, height_of(passage, lane, seconds - place.found.shift_seconds));
            let line: Vec<(f64, f32)> = place.slots.clone().map(seconds_of).map(height).collect();
            for run in line.split(|(_, height)| height.abs() < NEGLIGIBLE_HEIGHT).filter(|run| !run.is_empty()) {
                draft.take_up(lane, scene)?;
                let raised = run.iter().filter_map(|&(time, height)| Some((time, draft.height_at(time)? + height)));
                draft.lay(&Vec::from_iter(raised), SLOT_SECONDS * per_second);
            }
        }
        self.curves = draft.curves;
        Ok(())
    }

    /// Takes every curve on the scene's timebase back to no change over `span`, which is in seconds of the take, and
    /// clears one that then does nothing. The duration goes back for as long as it is changed, so that time is kept.
    pub(super) fn level_curves(&mut self, span: [f64; 2], scene: &Scene) {
        let (own_lane, per_second) = (self.lane, scene.heard.per_second);
        for (lane, ..) in Lane::ALL {
            self.lane = lane;
            if self.curve().is_empty() || self.timebase() != scene.axis.timebase || self.scale() == ValueScale::Hertz {
                continue;
            }
            let [mut start, mut end] = span.map(|seconds| seconds * per_second);
            if lane == Lane::Duration {
                let is_level = |point: &&epiglot_engine::Point| point.value == 1.0;
                let level_times = self.points().iter().filter(is_level).map(|point| point.time);
                start = level_times.clone().rfind(|time| *time <= start).unwrap_or(start);
                end = level_times.clone().find(|time| *time > end + EDGE_SECONDS * per_second).unwrap_or(end);
            }
            self.lay(
                &[(start - EDGE_SECONDS * per_second, 0.0), (end + EDGE_SECONDS * per_second, 0.0)],
                EDGE_SECONDS * per_second,
            );
            if self.points().iter().all(|point| self.scale().height(point.value).abs() < NEGLIGIBLE_HEIGHT) {
                self.clear();
            }
        }
        self.lane = own_lane;
    }

    /// Takes `lane` in hand. An empty curve is put on the scene's timebase, and one on another timebase is refused.
    fn take_up(&mut self, lane: Lane, scene: &Scene) -> Result<(), String> {
        self.lane = lane;
        if self.curve().is_empty() {
            self.curves.absolute_pitch &= lane != Lane::Pitch;
            self.edit(scene.axis.timebase, |_| {});
        } else if self.timebase() != scene.axis.timebase {
            return Err(format!(
                "The {} curve runs on another time than this take. Clear it, or place it alike",
                lane.name()
            ));
        }
        Ok(())
    }
}

/// The height that the edits of `passage` give `lane` at these `seconds` of the passage.
fn height_of(passage: &Passage, lane: Lane, seconds: f64) -> f32 {
    let change = passage.change_at(seconds);
    match lane {
        Lane::Pitch => change.shift + change.shape,
        Lane::Tract => -change.formant_semitones,
        Lane::Power => change.level_db,
        Lane::Duration => {
            let gained =
                passage.delay_of(seconds + SLOT_SECONDS / 2.0) - passage.delay_of(seconds - SLOT_SECONDS / 2.0);
            ValueScale::Duration.height(1.0 + (gained / SLOT_SECONDS) as f32)
        }
    }
}
