//! A guide: another recording of the same words, whose timing and melody the take can be given.
//!
//! A recording's sound is at hand, so it is paired with the guide as for a transplant, and gets the same curves. Of a
//! song only the take is known, and its edits must follow a moved clip, so there the notes are edited: see
//! `notes/guided.rs`.

use epiglot_engine::{Curve, Point, Shape, Timebase};

use super::draft::{Draft, Lane};
use super::length::check_timebase;
use super::pace::Pace;
use super::scene::Scene;
use super::value_scale::ValueScale;
use crate::jobs::JobError;
use crate::jobs::align::{Reach, STRETCH_RATIOS, TimeMap};
use crate::jobs::transplant::Pairing;
use crate::jobs::transplant::melody::pitch_at;
use crate::progress::Progress;
use crate::recording::Recording;
use crate::take::{Take, seconds_of, slot_at};

/// The share of the progress that the guide's own take needs, where it is paired too.
const TAKE_SHARE: f64 = 0.2;
/// Two recordings that differ in length by less than this are taken for two tracks of one song.
const SAME_LENGTH_SECONDS: f64 = 0.05;
/// The sound beside a selection makes up for its move over this many times the move.
const MARGIN_RATIO: f64 = 3.0;
/// The least time over which the sound beside a selection makes up for its move.
const LEAST_MARGIN_SECONDS: f64 = 0.15;
/// The time in which a selection's melody eases from the voice's own, and back to it.
const EASE_SECONDS: f64 = 0.03;

/// A guide recording, as it was heard.
pub struct Guide {
    /// The guide's notes and levels, from its own start.
    pub take: Take,
    /// Where the guide starts on the timeline. Beside a recording it is 0.
    pub start_seconds: f64,
    /// The guide lined up with the recording that is being edited. A song has none.
    pub pairing: Option<Pairing>,
}

/// What is taken from a guide.
#[derive(Clone, Copy, PartialEq)]
pub struct GuideParts {
    /// Whether the guide's timing is taken.
    pub timing: bool,
    /// Whether the guide's melody is taken.
    pub melody: bool,
    /// The share of the way to the guide that each part goes, from 0 to 1.
    pub tightness: f32,
}

impl Default for GuideParts {
    fn default() -> Self {
        Self { timing: true, melody: false, tightness: 1.0 }
    }
}

impl Guide {
    /// Listens to `guide`, and pairs it with the `edited` recording if there is one.
    pub fn new(guide: &Recording, edited: Option<&Recording>, progress: Progress) -> Result<Self, JobError> {
        let take_share = if edited.is_some() { TAKE_SHARE } else { 1.0 };
        let take = Take::of(guide, &mut |share| progress(take_share * share))?;
        if take.extent().is_none() {
            return Err(JobError::unusable("there is no voice in it"));
        }
        let pair = |edited: &Recording| {
            let reach =
                if (edited.seconds() - guide.seconds()).abs() < SAME_LENGTH_SECONDS { Reach::Near } else { Reach::Any };
            Pairing::find([edited, guide], None, reach, &mut |share| progress(1.0 - (1.0 - take_share) * (1.0 - share)))
        };
        Ok(Self { take, start_seconds: 0.0, pairing: edited.map(pair).transpose()? })
    }

    /// Moves the guide along the song, so that its first syllable with a pitch starts at these `seconds`.
    pub fn start_voice_at(&mut self, seconds: f64) {
        let first = self.take.syllables().iter().find(|syllable| syllable.note.is_some());
        self.start_seconds = seconds - first.map_or(0.0, |syllable| seconds_of(syllable.slots.start));
    }
}

impl Draft {
    /// Gives a recording these `parts` of the guide in `pairing`: over a `span` of its seconds, or else all of it. Gives
    /// the Duration that goes with the new curves.
    ///
    /// An error is a sentence for the user, and changes nothing.
    pub fn follow_pairing(
        &mut self,
        pairing: &Pairing,
        parts: GuideParts,
        span: Option<[f64; 2]>,
        scene: &Scene,
    ) -> Result<f32, String> {
        let (mut draft, mut duration) = (Self::new(self.curves.clone()), scene.settings.duration);
        if parts.timing {
            let map = &pairing.map;
            let points = match span {
                Some(span) => draft.stretches_about(span, map, parts.tightness.into(), duration)?,
                None => {
                    (draft.curves.duration, duration) = (Curve::default(), 1.0);
                    stretches(&map.loosened(parts.tightness.into()), 0.0, duration)?
                }
            };
            draft.replace_span(Lane::Duration, points);
        }
        if parts.melody {
            draft.take_melody(pairing, parts.tightness, span, scene)?;
        }
        self.curves = draft.curves;
        Ok(duration)
    }

    /// The duration curve that brings `span` this `share` of the way to where `map` has it. The sound beside it gives
    /// way, so that the rest stays where it is.
    fn stretches_about(&self, span: [f64; 2], map: &TimeMap, share: f64, duration: f32) -> Result<Vec<Point>, String> {
        check_timebase(&self.curves.duration)?;
        let [length, _] = map.lengths();
        let pace = Pace::new(duration, &self.curves.duration, length);
        let margin = |seconds: f64| {
            (MARGIN_RATIO * (map.donor_seconds(seconds) - pace.result_of(seconds)).abs()).max(LEAST_MARGIN_SECONDS)
        };
        let (from, to) = ((span[0] - margin(span[0])).max(0.0), (span[1] + margin(span[1])).min(length));
        let (start, room) = (pace.result_of(from), pace.length_of([from, to]));
        let anchor = |[own, guide]: [f64; 2]| {
            let even = (own - from) * room / (to - from);
            [own - from, even + share * (guide - start - even)]
        };
        let anchors = Vec::from_iter(map.knots().filter(|[own, _]| (span[0]..=span[1]).contains(own)).map(anchor));
        // At the recording's end nothing need stay in place.
        let tail = anchors.last().filter(|_| to == length).map(|[own, result]| result + (to - from - own));
        stretches(&TimeMap::new(&anchors, [to - from, tail.unwrap_or(room)]), from, duration)
    }

    /// Lays the guide's melody over `span` of the pitch curve, or in place of all of it.
    fn take_melody(
        &mut self,
        pairing: &Pairing,
        share: f32,
        span: Option<[f64; 2]>,
        scene: &Scene,
    ) -> Result<(), String> {
        let melodies = &pairing.melodies;
        let melody = melodies.taken(melodies.fitting_register(), share);
        let point = |&(time, pitch): &(f64, f32)| Point {
            time,
            value: ValueScale::Hertz.hold(pitch.exp()),
            shape: Shape::Straight,
        };
        if melody.is_empty() {
            return Err("No melody can be taken, as the take or the guide has no pitch".to_owned());
        }
        let Some([from, to]) = span else {
            self.curves.absolute_pitch = true;
            self.edit(Timebase::Timeline, Vec::clear);
            self.edit(Timebase::Timeline, |points| points.extend(melody.iter().map(point)));
            return Ok(());
        };
        if !self.curve().is_empty() && self.timebase() != Timebase::Timeline {
            return Err("The Pitch curve repeats. Clear it, or put it on the Timeline".to_owned());
        }
        if !self.curve().is_empty() {
            self.set_pitch_mode(true, scene)?;
        }
        let eased = |(slot, _)| {
            let seconds = seconds_of(slot);
            let old = self.curve().value_at(seconds).map(f32::ln).or(pitch_at(&melodies.own, seconds))?;
            let weight = ((seconds - from).min(to - seconds) / EASE_SECONDS).clamp(0.0, 1.0) as f32;
            Some(point(&(seconds, old + weight * (pitch_at(&melody, seconds)? - old))))
        };
        let slots = slot_at(from)..slot_at(to) + 1;
        let points = Vec::from_iter(scene.heard.take.slots(slots).filter_map(eased));
        let is_new = self.curve().is_empty();
        self.curves.absolute_pitch = true;
        self.replace_span(Lane::Pitch, points);
        if is_new {
            self.curves.pitch = std::mem::take(&mut self.curves.pitch).within(vec![[from, to]]);
        }
        Ok(())
    }
}

/// The points of a duration curve that follows `map` from these seconds on, at this `duration`.
fn stretches(map: &TimeMap, from: f64, duration: f32) -> Result<Vec<Point>, String> {
    let [own, wanted] = map.lengths();
    if !STRETCH_RATIOS.contains(&(wanted / own)) {
        let (least, most) = (STRETCH_RATIOS.start(), STRETCH_RATIOS.end());
        return Err(format!(
            "{own:.2} s cannot be timed to {wanted:.2} s. Sound can be made {least} to {most} times as long"
        ));
    }
    let point = |(time, stretch): (f64, f32)| Point {
        time: from + time,
        value: ValueScale::Duration.hold(stretch / duration),
        shape: Shape::Straight,
    };
    let mut points = Vec::from_iter(map.stretches().map(point));
    points.insert(0, Point { time: from, ..points[0] });
    points.push(Point { time: from + own, ..points[points.len() - 1] });
    Ok(points)
}
