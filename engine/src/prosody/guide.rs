//! The melody of the right channel, tracked only while it is followed.

use super::plan::note_of;
use crate::Setup;
use crate::analysis::Analysis;
use crate::history::History;

/// The guide's last pitch is held through a gap this long, such as a consonant. Then the voice is let go.
const HOLD_SECONDS: f64 = 0.3;
/// How far ahead of the place being played the guide is read: about half a period, where the next pulse is decided.
const LEAD_SECONDS: f64 = 0.003;

pub struct Guide {
    analysis: Analysis,
    /// The input position at which tracking began.
    origin: Option<i64>,
    /// The latest pitch, and where it was heard.
    latest: Option<(f32, f64)>,
}

impl Guide {
    pub fn new(setup: &Setup, kept_seconds: f64) -> Self {
        Self { analysis: Analysis::pitch_only(setup, kept_seconds), origin: None, latest: None }
    }

    pub fn reset(&mut self) {
        (self.origin, self.latest) = (None, None);
    }

    /// Takes in the newest tick.
    pub fn listen(&mut self, setup: &Setup, history: &History) {
        if self.origin.is_none() {
            self.analysis.reset(setup);
            self.origin = Some(history.end() - setup.tick_samples() as i64);
        }
        if let Some(right) = history.channels().get(1..2) {
            self.analysis.process(right);
        }
    }

    pub fn note_at(&mut self, setup: &Setup, position: f64) -> Option<f32> {
        let frames = &self.analysis.frames;
        let place = (position + LEAD_SECONDS * setup.rate - self.origin? as f64) / frames.hop;
        let note = |number: i64| {
            Some(frames.get(number))
                .filter(|frame| frame.is_voiced())
                .map(|frame| note_of(setup.rate as f32 / frame.period))
        };
        let heard = match (note(place.floor() as i64), note(place.floor() as i64 + 1)) {
            (Some(from), Some(to)) => Some(from + (to - from) * (place - place.floor()) as f32),
            (from, to) => from.or(to).or(note(place as i64 + 3)),
        };
        self.latest = heard.map(|note| (note, position)).or(self.latest);
        self.latest.filter(|(_, at)| position - at < HOLD_SECONDS * setup.rate).map(|(note, _)| note)
    }
}
