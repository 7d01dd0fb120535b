//! A take's unit of time: one slot for each frame of the monitor, numbered from the start of the song.

use crate::monitor::FRAME_SECONDS;

/// The voice during one [`FRAME_SECONDS`] of a take.
#[derive(Clone, Copy, Default)]
pub struct Slot {
    /// The input's level, as a root mean square.
    pub level: f32,
    /// The input's pitch as a MIDI note number, without the tracker's spikes. `None` where it is unvoiced.
    pub note: Option<f32>,
    /// The pitch that the engine gave the voice when it was heard, as a MIDI note number.
    pub output_note: Option<f32>,
    /// The note as the tracker gave it.
    pub(super) tracked: Option<f32>,
}

/// The number of the slot that is nearest to this time.
pub fn slot_at(seconds: f64) -> i64 {
    (seconds / FRAME_SECONDS).round() as i64
}

/// The time of the slot with this number.
pub fn seconds_of(slot: i64) -> f64 {
    slot as f64 * FRAME_SECONDS
}
