//! What the audio thread tells a take.

use epiglot_engine::internal::{HeardSlot, SLOT_SECONDS, SlotSound, note_of};
use epiglot_engine::{Follow, Reading, Settings};

/// News of one slot of the song.
#[derive(Clone, Copy)]
pub enum Moment {
    /// The slot has come in.
    Heard {
        /// The slot's number.
        slot: i64,
        /// The slot's sound.
        sound: SlotSound,
    },
    /// The slot has been played. A pitch is a MIDI note number times 100, and `None` if there is no news of it.
    Played {
        /// The slot's number.
        slot: i64,
        /// The pitch that was sung by MIDI or the right channel.
        followed_cents: Option<u16>,
        /// The speaker's usual pitch.
        usual_cents: Option<u16>,
    },
}

impl From<HeardSlot> for Moment {
    fn from(HeardSlot { slot, sound, .. }: HeardSlot) -> Self {
        Self::Heard { slot, sound }
    }
}

impl Moment {
    /// What `reading` tells of the slot at `seconds`. `is_following` says whether MIDI or a guide gave the pitch.
    pub fn played(seconds: f64, reading: &Reading, is_following: bool) -> Self {
        let cents = |hertz: f32| (100.0 * note_of(hertz)).round() as u16;
        let sung = reading.output_hertz.into_iter().flatten().next();
        Self::Played {
            slot: (seconds / SLOT_SECONDS).round() as i64,
            followed_cents: is_following.then(|| sung.map_or(0, cents)),
            usual_cents: reading.usual_hertz.map(cents),
        }
    }
}

/// The song's seconds at which the sound in `reading` came in, or `None` while the song is stopped.
pub fn source_seconds(reading: &Reading) -> Option<f64> {
    reading.playhead.playing.then(|| reading.playhead.seconds - f64::from(reading.lag_seconds))
}

/// Whether MIDI or a guide gives the pitch, which a take then cannot work out for itself.
pub fn is_following(settings: &Settings) -> bool {
    matches!(settings.follow, Follow::Midi | Follow::Right)
}
