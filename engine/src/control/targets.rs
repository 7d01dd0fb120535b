//! What the targets and Intonation need to know of the speaker, and how much of that the settings give.

use super::settings::{LOWEST_PITCH_HZ, SHORTEST_TRACT_CM, Settings, TONE_BANDS};

impl Settings {
    pub(crate) fn has_target(&self) -> bool {
        self.target >= LOWEST_PITCH_HZ
    }

    pub(crate) fn has_target_tract(&self) -> bool {
        self.target_tract >= SHORTEST_TRACT_CM
    }

    pub(crate) fn has_target_tone(&self) -> bool {
        self.target_tone > 0.0
    }

    /// Usual Pitch, if it is set.
    pub(crate) fn given_pitch_hertz(&self) -> Option<f32> {
        (self.usual_pitch >= LOWEST_PITCH_HZ).then_some(self.usual_pitch)
    }

    /// Usual Tract, if it is set.
    pub(crate) fn given_tract_cm(&self) -> Option<f32> {
        (self.usual_tract >= SHORTEST_TRACT_CM).then_some(self.usual_tract)
    }

    /// Usual Tone, if it is set.
    pub(crate) fn given_tone(&self) -> Option<[f32; TONE_BANDS]> {
        (self.usual_tone != [0.0; TONE_BANDS]).then_some(self.usual_tone)
    }

    /// Whether a target needs something of the speaker that is not set. Target Tone needs all three things.
    pub(crate) fn has_target_to_find(&self) -> bool {
        let has_tone = self.has_target_tone();
        (has_tone || self.has_target()) && self.given_pitch_hertz().is_none()
            || (has_tone || self.has_target_tract()) && self.given_tract_cm().is_none()
            || has_tone && self.given_tone().is_none()
    }

    /// Whether the engine must find out who is speaking: for a target, or for the centre of Intonation.
    pub(crate) fn listens_to_speaker(&self) -> bool {
        self.has_target_to_find() || self.intonation != 100.0 && self.centre < LOWEST_PITCH_HZ && !self.has_target()
    }
}
