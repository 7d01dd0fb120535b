//! The note that the right channel gives to follow. Through a short gap, such as a consonant, the last note is held.

use crate::Setup;
use crate::analysis::Guide;
use crate::prosody::speaker::pause::GUIDE_PAUSE_SECONDS;

/// How far ahead of the place being played the guide is read: about half a period, where the next pulse is decided.
const LEAD_SECONDS: f64 = 0.003;
/// Where the guide is unvoiced, a voice this many frames ahead gives the note, so that an onset starts on it.
const ONSET_FRAMES: i64 = 3;

#[derive(Default)]
pub struct GuideNote {
    /// The latest pitch, and the source position at which it was heard.
    latest: Option<(f32, f64)>,
}

impl GuideNote {
    /// The guide's note at source `position`. `None` without a guide, or in its pauses.
    pub fn next(&mut self, setup: &Setup, guide: &Guide, position: f64) -> Option<f32> {
        let Some((frames, origin)) = guide.frames() else {
            self.latest = None;
            return None;
        };
        let place = (position + LEAD_SECONDS * setup.rate - origin as f64) / frames.hop;
        let note = |number: i64| frames.get(number).note(setup.rate);
        let heard = match (note(place.floor() as i64), note(place.floor() as i64 + 1)) {
            (Some(from), Some(to)) => Some(from + (to - from) * (place - place.floor()) as f32),
            (from, to) => from.or(to).or(note(place as i64 + ONSET_FRAMES)),
        };
        self.latest = heard.map(|note| (note, position)).or(self.latest);
        self.latest.filter(|(_, at)| position - at < GUIDE_PAUSE_SECONDS * setup.rate).map(|(note, _)| note)
    }
}
