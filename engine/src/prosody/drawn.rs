//! The curves' values at one moment, each read on its own timebase.

use super::melody::contour::DrawnPitch;
use super::time::transport::Playhead;
use crate::control::parameters::within;
use crate::{Curves, Scala, Timebase};

/// The clocks that a curve can run on, at one moment.
pub struct Clocks {
    /// Where the host is in its song.
    pub playhead: Playhead,
    /// The song's seconds at which the sound that is being played came in.
    pub source_seconds: f64,
    /// The seconds since the phrase began.
    pub phrase_seconds: f64,
}

/// The curves' values at one moment.
pub struct Drawn<'a> {
    pub pitch: DrawnPitch,
    pub duration: f32,
    pub tract: f32,
    pub power_db: f32,
    pub scala: Option<&'a Scala>,
}

impl<'a> Drawn<'a> {
    pub fn new(curves: &'a Curves, clocks: &Clocks) -> Self {
        let [pitch, duration, tract, power] = curves.ranges().map(|(_, curve, range)| {
            let value = curve.value_at(match curve.timebase() {
                Timebase::Timeline if curve.is_pinned() => clocks.source_seconds,
                Timebase::Timeline => clocks.playhead.seconds,
                Timebase::Bars(bars) => clocks.playhead.bars.rem_euclid(bars.into()),
                Timebase::Phrase => clocks.phrase_seconds,
            });
            value.filter(|value| !value.is_nan()).map(|value| within(value, range))
        });
        let pitch = match pitch {
            Some(hertz) if curves.absolute_pitch => DrawnPitch::Absolute(hertz),
            semitones => DrawnPitch::Offset(semitones.unwrap_or(0.0)),
        };
        let (duration, tract, power_db) = (duration.unwrap_or(1.0), tract.unwrap_or(1.0), power.unwrap_or(0.0));
        Self { pitch, duration, tract, power_db, scala: curves.scala.as_ref() }
    }
}
