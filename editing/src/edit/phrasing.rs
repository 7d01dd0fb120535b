//! What can be done to syllables. Each action writes the ordinary curves, and eases in and out about the bounds.
//!
//! # How an action is built
//!
//! An action changes no sound itself. It rewrites one or more *lanes* (the pitch, duration, tract and power curves)
//! over a *span*, which is in seconds of the take. It works in *heights*, in which 0 is no change and steps add up:
//! semitones for pitch, decibels for power, and 12 for each doubling of duration or tract. The exception is an absolute
//! pitch curve, whose height is the MIDI note. [`ValueScale`] converts between heights and a curve's values.
//!
//! [`Phrasing::reshape`] does the rest. It takes a lane, a span, and a function from seconds and the old height to the
//! new height. It calls that about every 10 ms, and splices the result into the curve with eased edges:
//!
//! ```text
//!                 .---------------.        the new heights
//!                /                 \
//!    -----------'                   '---   the old curve
//!                |<----- span ---->|
//! ```
//!
//! To add an action, give [`Action`] a variant, and [`Phrasing::perform`] an arm that calls `reshape` or other actions.
//! Louder is the shortest example. A row in [`Action::NAMED`] gives the action its button and its place in the menu.
//! An action that shortens must also be taught to [`Phrasing::reset`], which takes back only added length, and to the
//! message of [`Phrasing::lengthen`].

use std::f32::consts::PI;

use epiglot_engine::Curve;
use epiglot_engine::internal::{LIVE_DURATIONS, note_of};

use super::draft::{Draft, Lane};
use super::forecast::Forecast;
use super::scene::Scene;
use super::value_scale::ValueScale;
use crate::monitor::FRAME_SECONDS;
use crate::statistics::median;
use crate::take::{Syllable, slot_at};

/// Half the time that an edit takes to ease in or out: the half inside the syllable. Shorter is heard as a yodel.
const HALF_EDGE_SECONDS: f64 = 0.02;
/// The height of the arch that Accent adds.
const ACCENT_SEMITONES: f32 = 3.5;
/// What Flatten multiplies a syllable's movement in pitch by.
const FLATTEN_RATIO: f32 = 0.5;
/// What Deepen multiplies a syllable's movement in pitch by.
const DEEPEN_RATIO: f32 = 1.5;
/// What Louder adds, and Softer takes away.
const LOUDER_DB: f32 = 3.0;
/// The share of its own length by which Longer lengthens a span.
const LONGER_SHARE: f64 = 0.25;
/// The most that Longer adds at once.
const MOST_LONGER_SECONDS: f64 = 0.08;
/// What follows a lengthened span is hurried for this many times the span's length, and then is on time again.
const REPAY_LENGTH_RATIO: f64 = 2.0;
/// The shortest and the longest time for which what follows is hurried.
const SHORTEST_REPAY_SECONDS: f64 = 0.2;
const LONGEST_REPAY_SECONDS: f64 = 0.6;
/// How far a ratio of duration may lie beyond those limits, through rounding.
const RATIO_TOLERANCE: f32 = 1e-3;
/// Reset clears a curve whose heights are all nearer to zero than this.
const NEGLIGIBLE_HEIGHT: f32 = 0.01;

/// Something that is done to one syllable, or to several in a row.
#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    /// Moves the pitch by this many semitones.
    Shift(f32),
    /// Accent, Longer and Louder together.
    Stress,
    /// Adds a rise and fall in pitch to the loudest syllable.
    Accent,
    /// Narrows each syllable's movement in pitch.
    Flatten,
    /// Widens each syllable's movement in pitch.
    Deepen,
    /// Slows the syllables, and hurries what follows until it is on time again.
    Longer,
    /// Raises the level.
    Louder,
    /// Lowers the level.
    Softer,
    /// Takes back what the curves do to the syllables.
    Reset,
}

impl Action {
    /// The actions that have a button, each with its name and help.
    pub const NAMED: [(Self, &str, &str); 8] = [
        (Self::Stress, "Stress", "Makes it stand out as a speaker would: an accent, longer and louder"),
        (Self::Accent, "Accent", "Adds a rise and fall in pitch"),
        (Self::Flatten, "Flatten", "Halves its movement in pitch"),
        (Self::Deepen, "Deepen", "Widens its movement in pitch"),
        (Self::Longer, "Longer", "Lengthens it. What follows hurries a little, so that the rest stays in time"),
        (Self::Louder, "Louder", "Raises its level by 3 dB"),
        (Self::Softer, "Softer", "Lowers its level by 3 dB"),
        (Self::Reset, "Reset", "Gives it back its own pitch, length and level"),
    ];
}

impl Draft {
    /// Does `action` to the syllables in `span`, which is in seconds of the take.
    ///
    /// An error is a sentence for the user, and leaves the curves as they were.
    pub fn perform(&mut self, action: Action, span: [f64; 2], scene: &Scene) -> Result<(), String> {
        let mut phrasing = Phrasing { draft: Self { curves: self.curves.clone(), ..*self }, scene };
        phrasing.perform(action, span)?;
        self.curves = phrasing.draft.curves;
        Ok(())
    }

    /// How far the pitch curve moves the middle of a syllable, in semitones.
    pub fn shift_of(&self, syllable: &Syllable, scene: &Scene) -> f32 {
        let (curve, time) = (&self.curves.pitch, syllable.span[0].midpoint(syllable.span[1]) * scene.heard.per_second);
        match curve.value_at(time).filter(|_| curve.timebase() == scene.axis.timebase) {
            Some(hertz) if self.curves.absolute_pitch => note_of(hertz) - syllable.note,
            offset => offset.unwrap_or(0.0),
        }
    }
}

/// An action under way. It works on a copy of the draft, which is dropped if any part of the action fails.
struct Phrasing<'a> {
    draft: Draft,
    scene: &'a Scene<'a>,
}

impl Phrasing<'_> {
    fn perform(&mut self, action: Action, span: [f64; 2]) -> Result<(), String> {
        match action {
            Action::Shift(semitones) => self.reshape(Lane::Pitch, span, |_, old| old + semitones),
            Action::Stress => {
                let mut parts = [Action::Accent, Action::Longer, Action::Louder].into_iter();
                parts.try_for_each(|part| self.perform(part, span))
            }
            Action::Accent => {
                let syllables = self.scene.heard.take.syllables(span).iter();
                let loudest = syllables.max_by(|one, other| one.level.total_cmp(&other.level));
                let [start, end] = loudest.map_or(span, |syllable| syllable.span);
                let arch = |seconds: f64| (PI * ((seconds - start) / (end - start)) as f32).sin();
                self.reshape(Lane::Pitch, [start, end], |seconds, old| old + ACCENT_SEMITONES * arch(seconds))
            }
            Action::Flatten => self.scale_movement(span, FLATTEN_RATIO),
            Action::Deepen => self.scale_movement(span, DEEPEN_RATIO),
            Action::Longer => self.lengthen(span, (LONGER_SHARE * (span[1] - span[0])).min(MOST_LONGER_SECONDS)),
            Action::Louder => self.reshape(Lane::Power, span, |_, old| old + LOUDER_DB),
            Action::Softer => self.reshape(Lane::Power, span, |_, old| old - LOUDER_DB),
            Action::Reset => self.reset(span),
        }
    }

    /// Gives `lane` new heights over `span`. `new` takes seconds of the take and the old height, and gives the new one.
    ///
    /// An empty curve is put on the scene's timebase, and one that has points on another timebase is refused.
    fn reshape(&mut self, lane: Lane, span: [f64; 2], new: impl Fn(f64, f32) -> f32) -> Result<(), String> {
        let (draft, timebase, per_second) = (&mut self.draft, self.scene.axis.timebase, self.scene.heard.per_second);
        draft.lane = lane;
        let is_new = draft.curve().is_empty();
        if !is_new && draft.timebase() != timebase {
            return Err(format!(
                "The {} curve runs on another time than this take. Clear it, or place it alike",
                lane.name()
            ));
        }
        if is_new {
            draft.curves.absolute_pitch &= lane != Lane::Pitch;
            draft.edit(timebase, |_| {});
        }
        let height = |seconds: f64| new(seconds, draft.height_at(seconds * per_second).unwrap_or(0.0));
        let line: Vec<_> = inner_times(span).map(|seconds| (seconds * per_second, height(seconds))).collect();
        draft.lay(&line, 2.0 * HALF_EDGE_SECONDS * per_second);
        Ok(())
    }

    /// The voice's note nearest to this time, within `span`.
    fn note_near(&self, seconds: f64, span: [f64; 2]) -> f32 {
        let (take, [first, end]) = (self.scene.heard.take, span.map(slot_at));
        let near = (0..end - first).flat_map(|distance| [-distance, distance]).map(|offset| slot_at(seconds) + offset);
        let note = near.filter(|index| (first..end).contains(index)).find_map(|index| take.slot(index).note);
        note.unwrap_or(self.scene.heard.centre_note)
    }

    /// Multiplies the movement in pitch by `factor`, about each syllable's own median so that notes stay in tune.
    fn scale_movement(&mut self, span: [f64; 2], factor: f32) -> Result<(), String> {
        for span in self.scene.heard.take.syllables(span).iter().map(|syllable| syllable.span) {
            let forecast = Forecast::new(self.scene, &self.draft.curves);
            let sung = |seconds: f64| {
                forecast.untuned_note(seconds * self.scene.heard.per_second, self.note_near(seconds, span))
            };
            let line: Vec<(f64, f32)> = inner_times(span).map(|seconds| (seconds, sung(seconds))).collect();
            let middle = median(line.iter().map(|(_, note)| *note)).unwrap_or(0.0);
            self.reshape(Lane::Pitch, span, |seconds, old| old + (factor - 1.0) * (look_up(&line, seconds) - middle))?;
        }
        Ok(())
    }

    /// Adds `seconds` to `span`, and takes as much from what follows. Fails if the engine could not play that live.
    fn lengthen(&mut self, span: [f64; 2], seconds: f64) -> Result<(), String> {
        let repay_seconds =
            (REPAY_LENGTH_RATIO * (span[1] - span[0])).clamp(SHORTEST_REPAY_SECONDS, LONGEST_REPAY_SECONDS);
        let repaid = [span[1], span[1] + repay_seconds];
        for (span, seconds) in [(span, seconds), (repaid, -seconds)] {
            let change = (seconds / (span[1] - span[0])) as f32;
            let ratio = |old: f32| (ValueScale::Duration.value(old) + change).max(f32::MIN_POSITIVE);
            self.reshape(Lane::Duration, span, |_, old| ValueScale::Duration.height(ratio(old)))?;
            let excess = |ratio: f32| (ratio - ratio.clamp(*LIVE_DURATIONS.start(), *LIVE_DURATIONS.end())).abs();
            if self.duration_ratios(span).any(|ratio| excess(ratio) > RATIO_TOLERANCE) {
                return Err("It cannot be made longer and leave the rest in time".to_owned());
            }
        }
        Ok(())
    }

    /// The duration curve's values over `span`.
    fn duration_ratios(&self, span: [f64; 2]) -> impl Iterator<Item = f32> {
        let curve = &self.draft.curves.duration;
        inner_times(span).map(|seconds| curve.value_at(seconds * self.scene.heard.per_second).unwrap_or(1.0))
    }

    /// Takes every curve on the scene's timebase back to no change over `span`, and clears one that then does nothing.
    ///
    /// Of the duration it takes back only added length. A syllable that hurries to repay the one before stays hurried.
    fn reset(&mut self, span: [f64; 2]) -> Result<(), String> {
        let timebase = self.scene.axis.timebase;
        let is_here = |curve: &Curve| !curve.is_empty() && curve.timebase() == timebase;
        for (lane, ..) in Lane::ALL {
            if !is_here(lane.of(&self.draft.curves)) {
                continue;
            }
            if lane == Lane::Duration {
                let mean = self.duration_ratios(span).sum::<f32>() / self.duration_ratios(span).count() as f32;
                self.lengthen(span, -f64::from(mean - 1.0).max(0.0) * (span[1] - span[0]))?;
            } else if lane == Lane::Pitch && self.draft.curves.absolute_pitch {
                let line: Vec<_> = inner_times(span).map(|seconds| (seconds, self.note_near(seconds, span))).collect();
                self.reshape(lane, span, |seconds, _| look_up(&line, seconds))?;
            } else {
                self.reshape(lane, span, |_, _| 0.0)?;
            }
            let scale = self.draft.scale();
            if self.draft.points().iter().all(|point| scale.height(point.value).abs() < NEGLIGIBLE_HEIGHT) {
                self.draft.clear();
            }
        }
        Ok(())
    }
}

/// The seconds at which a span's heights are set: one for each slot between its eased edges, and at least one.
fn inner_times([start, end]: [f64; 2]) -> impl Iterator<Item = f64> {
    let middle = start.midpoint(end);
    let [start, end] = [(start + HALF_EDGE_SECONDS).min(middle), (end - HALF_EDGE_SECONDS).max(middle)];
    let steps = ((end - start) / FRAME_SECONDS).round() as u32;
    (0..=steps).map(move |step| start + (end - start) * f64::from(step) / f64::from(steps.max(1)))
}

/// The value of the first point of `line` at or after `seconds`, or else of its last.
fn look_up(line: &[(f64, f32)], seconds: f64) -> f32 {
    line[line.partition_point(|(time, _)| *time < seconds).min(line.len() - 1)].1
}
