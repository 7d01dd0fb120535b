//! A MIDI channel message as three bytes: a status, which holds its kind and its channel, and two of data.

pub(super) const NOTE_OFF: u8 = 0x80;
pub(super) const NOTE_ON: u8 = 0x90;
pub(super) const CONTROL: u8 = 0xB0;
pub(super) const PITCH_BEND: u8 = 0xE0;
/// The bits of a status that hold the message's kind.
pub(super) const KIND_MASK: u8 = 0xF0;
/// The bits of a status that hold the channel, counted from 0.
pub(super) const CHANNEL_MASK: u8 = 0x0F;

/// Messages, each after its time in seconds.
pub(super) type Messages = Vec<(f64, [u8; 3])>;

/// Whether a message presses a key. A note-on without velocity is a note-off.
pub(super) fn starts_note([status, _, velocity]: [u8; 3]) -> bool {
    status & KIND_MASK == NOTE_ON && velocity > 0
}
