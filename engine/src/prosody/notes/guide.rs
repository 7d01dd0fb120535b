//! The note that the right channel gives to follow.

use crate::Setup;
use crate::analysis::Guide;
use crate::dsp::note::note_of;

/// The guide's last pitch is held through a gap this long, such as a consonant. Then the voice is let go.
const HOLD_SECONDS: f64 = 0.3;
/// How far ahead of the place being played the guide is read: about half a period, where the next pulse is decided.
const LEAD_SECONDS: f64 = 0.003;

#[derive(Default)]
pub struct GuideNote {
    /// The latest pitch, and where it was heard.
    latest: Option<(f32, f64)>,
}

impl GuideNote {
    pub fn next(&mut self, setup: &Setup, guide: &Guide, position: f64) -> Option<f32> {
        let Some((frames, origin)) = guide.frames() else {
            self.latest = None;
            return None;
        };
        let place = (position + LEAD_SECONDS * setup.rate - origin as f64) / frames.hop;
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
