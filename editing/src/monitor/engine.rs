//! The one loop around a live engine, which the plugin and the app share.

use std::ops::Range;

use epiglot_engine::internal::take_heard;
use epiglot_engine::{Curves, Engine, Settings};

use super::frame::{AFTER, BEFORE};
use super::moment::{Moment, is_following, source_seconds};
use super::queue::Tap;

/// The most channels that are processed: a stereo pair.
pub const MOST_CHANNELS: usize = 2;

/// An engine with a tap on its input and output. Being watched changes no sample.
pub struct MonitoredEngine {
    /// The engine, for notes, the playhead, the latency and resets. Sound goes through [`process`](Self::process).
    pub engine: Engine,
    tap: Tap,
}

impl MonitoredEngine {
    /// Puts `tap`, which must be made for the engine's sample rate, on `engine`.
    pub fn new(engine: Engine, tap: Tap) -> Self {
        Self { engine, tap }
    }

    /// Changes these `frames` of `audio` in place. Every channel must hold them.
    ///
    /// While a window watches, they are cut into pieces that end where the monitor's frames do, so that each frame has
    /// the engine's reading at its end. `finish` may change each piece after the engine, before the monitor hears it.
    pub fn process(
        &mut self,
        audio: &mut [&mut [f32]],
        mut frames: Range<usize>,
        settings: &Settings,
        curves: &Curves,
        mut finish: impl FnMut(&mut [&mut [f32]]),
    ) {
        let channels = audio.len().min(MOST_CHANNELS);
        while !frames.is_empty() {
            let room = self.tap.room();
            let end = room.map_or(frames.end, |room| frames.end.min(frames.start + room));
            let mut piece: [&mut [f32]; MOST_CHANNELS] = Default::default();
            for (part, channel) in piece.iter_mut().zip(&mut *audio) {
                *part = &mut channel[frames.start..end];
            }
            let (piece, is_watched) = (&mut piece[..channels], room.is_some());
            if is_watched {
                self.tap.listen(BEFORE, piece);
            }
            self.engine.process_with_curves(piece, settings, curves);
            finish(piece);
            if is_watched {
                self.tap.listen(AFTER, piece);
                self.record(settings, room == Some(end - frames.start));
                let latency_seconds = self.engine.latency_samples() as f64 / self.tap.sample_rate;
                self.tap.advance(end - frames.start, || self.engine.reading(), latency_seconds as f32);
            }
            frames.start = end;
        }
    }

    /// Sends the take what has been heard. Where a frame `ends`, also sends what the take cannot work out for itself.
    fn record(&mut self, settings: &Settings, ends: bool) {
        let moments = &mut self.tap.moments;
        if !moments.is_wanted() {
            return;
        }
        take_heard(&mut self.engine).for_each(|heard| moments.send(heard.into()));
        let is_following = is_following(settings);
        if ends
            && (is_following || settings.target > 0.0)
            && let Some(reading) = self.engine.reading()
            && let Some(seconds) = source_seconds(&reading)
        {
            moments.send(Moment::played(seconds, &reading, is_following));
        }
    }
}
