//! A take's unit of time: one slot for every 10 ms, numbered from the start of the song.

use epiglot_engine::internal::{SLOT_SECONDS, SlotSound};

/// The voice during 10 ms of a take.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Slot {
    /// The input, which is silence until it has been heard.
    pub sound: SlotSound,
    /// Whether the song has been played here.
    pub is_heard: bool,
    /// What only the engine could know when it last played the slot.
    pub played: Played,
}

/// What went into a slot's pitch besides the take and the settings. Each is a MIDI note number times 100, or else 0.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Played {
    /// The pitch that was sung while the voice followed MIDI or the right channel.
    pub followed_cents: u16,
    /// The speaker's usual pitch, while Target was on.
    pub usual_cents: u16,
}

impl Slot {
    /// The input's pitch as a MIDI note number, without the tracker's slips. `None` where it is unvoiced.
    pub fn note(&self) -> Option<f32> {
        self.sound.note()
    }
}

/// The MIDI note number that is kept as `cents`.
pub fn note_in(cents: u16) -> Option<f32> {
    SlotSound { cents, ..SlotSound::default() }.tracked_note()
}

/// The number of the slot that is nearest to this time.
pub fn slot_at(seconds: f64) -> i64 {
    (seconds / SLOT_SECONDS).round() as i64
}

/// The time of the slot with this number.
pub fn seconds_of(slot: i64) -> f64 {
    slot as f64 * SLOT_SECONDS
}
