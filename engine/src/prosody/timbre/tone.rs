//! Target Tone: the gains that take a speaker's long-term envelope to that of a typical speaker of the new voice.
//!
//! They are worked out for each harmonic of each pulse, so the fundamental gets its own level wherever the melody goes,
//! and consonants, breaths and the room in a pause stay as they are.

use crate::Settings;
use crate::dsp::note::note_of;
use crate::prosody::speaker::Speaker;
use crate::prosody::speaker::long_term::{Tone, tone_at};
use crate::prosody::speaker::typical::{Typical, cell_at, fundamental_share};

/// No harmonic is raised or lowered by more, and gains ease toward this limit. A great difference is likelier the
/// microphone's than the speaker's.
const MOST_DB: f32 = 12.0;

/// One tick's change of tone. All frequencies are the source's, before Tract.
#[derive(Clone, Copy)]
pub struct ToneChange {
    /// Target Tone, from 0 to 1.
    amount: f32,
    /// The typical voice of the speaker's pitch and tract, and how the speaker differs from it.
    own: Typical,
    own_tone: Tone,
    /// The typical voice that is wanted, at the speaker's own length.
    wanted: Typical,
}

impl ToneChange {
    /// The change for a voice whose tract is made `tract` times as long. `None` while the speaker is unknown.
    pub fn new(amount: f32, speaker: &Speaker, tract: f32, settings: &Settings) -> Option<Self> {
        let (note, tract_cm) = (speaker.own_note(settings)?, speaker.own_tract_cm(settings)?);
        let new_note = settings.pitch + if settings.has_target() { note_of(settings.target) } else { note };
        Some(Self {
            amount,
            own: Typical::of(note, tract_cm),
            own_tone: speaker.own_tone(settings)?,
            wanted: Typical::of(new_note, tract * tract_cm).at_length(tract_cm),
        })
    }

    /// The gain for the output's fractional `harmonic`, which the source had at `hertz` over a pitch of `source_hertz`.
    /// Below that pitch, the synthesis carries on from the source's fundamental.
    pub fn gain_db(&self, harmonic: f32, hertz: f32, source_hertz: f32) -> f32 {
        let cell = cell_at(hertz);
        let source_cell = if hertz < source_hertz { cell_at(source_hertz) } else { cell };
        let own = self.own.curve_db(source_cell)
            + self.own.fundamental_db() * fundamental_share(hertz / source_hertz)
            + tone_at(&self.own_tone, source_cell);
        let wanted = self.wanted.curve_db(cell) + self.wanted.fundamental_db() * fundamental_share(harmonic);
        self.amount * MOST_DB * ((wanted - own) / MOST_DB).tanh()
    }
}
