//! Changes the pitch curve between Offset, in semitones from the speaker's melody, and Absolute, in hertz.

use epiglot_engine::internal::hertz_of;
use epiglot_engine::{Point, Timebase};

use super::draft::Draft;
use super::scene::Scene;
use super::value_scale::ValueScale;
use crate::monitor::FRAME_SECONDS;
use crate::take::seconds_of;

impl Draft {
    /// Makes the pitch curve absolute, or an offset. Over a take the melody stays as it is, and the curve then reaches
    /// only as far as the song has been heard. Without a take, a curve that repeats keeps its form.
    ///
    /// An error is a sentence for the user, and leaves the curve as it was.
    pub fn set_pitch_mode(&mut self, absolute: bool, scene: &Scene) -> Result<(), String> {
        let heard = &scene.heard;
        if absolute == self.curves.absolute_pitch {
            return Ok(());
        }
        let reach = if self.timebase() == Timebase::Timeline { heard.take.heard_seconds() } else { Vec::new() };
        let is_lost =
            |point: &&Point| point.value != 0.0 && !reach.iter().any(|[from, to]| (*from..=*to).contains(&point.time));
        if let Some(lost) = self.points().iter().find(is_lost).filter(|_| self.timebase() == Timebase::Timeline) {
            return Err(format!(
                "The curve's melody at {:.1} s is not known yet. Play the song there first",
                lost.time
            ));
        }
        let converted = |time: f64, note: f32| match absolute {
            true => (time, note + self.height_at(time).unwrap_or(0.0)),
            false => (time, self.height_at(time).map_or(0.0, |height| height - note)),
        };
        let slots = heard.take.all_slots().filter(|_| absolute || !self.points().is_empty());
        let line: Vec<_> = slots
            .filter_map(|(index, slot)| Some(converted(seconds_of(index) * heard.per_second, slot.note()?)))
            .collect();
        self.set_absolute_pitch(absolute, hertz_of(heard.centre_note));
        if !line.is_empty() {
            self.clear();
            self.lay(&line, FRAME_SECONDS * heard.per_second);
            self.curves.pitch =
                std::mem::take(&mut self.curves.pitch).within(if absolute { reach } else { Vec::new() });
        }
        Ok(())
    }

    /// Converts the pitch curve point by point, so that it keeps its form: an offset of zero is `centre_hertz`.
    fn set_absolute_pitch(&mut self, absolute: bool, centre_hertz: f32) {
        self.curves.absolute_pitch = absolute;
        let convert = |value: f32| match absolute {
            true => ValueScale::Hertz.hold(centre_hertz * (value / 12.0).exp2()),
            false => ValueScale::Semitones.hold(12.0 * (value / centre_hertz).log2()),
        };
        self.edit(self.timebase(), |points| points.iter_mut().for_each(|point| point.value = convert(point.value)));
    }
}
