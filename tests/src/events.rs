//! Parameter changes and MIDI messages, each at an exact frame.

use std::ops::Range;

use clack_host::events::Match;
use clack_host::events::event_types::{
    MidiEvent, NoteChokeEvent, NoteExpressionEvent, NoteExpressionType, ParamValueEvent,
};
use clack_host::prelude::*;

const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;

/// Something that happens during [`Host::process`](crate::Host::process), whose first frame is frame 0.
///
/// [`Host::change`](crate::Host::change) makes the events for parameters.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    pub(crate) frame: usize,
    message: Message,
}

#[derive(Clone, Copy, Debug)]
enum Message {
    Parameter(ClapId, f64),
    Midi([u8; 3]),
    Choke(Option<u8>),
    Tuning(u8, f64),
}

impl Event {
    /// Any three-byte MIDI message.
    pub fn midi(frame: usize, bytes: [u8; 3]) -> Self {
        Self { frame, message: Message::Midi(bytes) }
    }

    /// A key goes down on MIDI channel 1.
    pub fn note_on(frame: usize, key: u8, velocity: u8) -> Self {
        Self::midi(frame, [NOTE_ON, key, velocity])
    }

    /// A key comes up on MIDI channel 1.
    pub fn note_off(frame: usize, key: u8) -> Self {
        Self::midi(frame, [NOTE_OFF, key, 0])
    }

    /// Cuts off one key's note, or every note.
    pub fn choke(frame: usize, key: Option<u8>) -> Self {
        Self { frame, message: Message::Choke(key) }
    }

    /// CLAP's own tuning of one key's note.
    pub fn tuning(frame: usize, key: u8, semitones: f64) -> Self {
        Self { frame, message: Message::Tuning(key, semitones) }
    }

    pub(crate) fn parameter(frame: usize, id: ClapId, value: f64) -> Self {
        Self { frame, message: Message::Parameter(id, value) }
    }
}

/// The `events` that fall in `block`, in order, and timed from the block's start.
pub(crate) fn in_block(events: &[Event], block: Range<usize>) -> EventBuffer {
    let mut due: Vec<_> = events.iter().filter(|event| block.contains(&event.frame)).collect();
    due.sort_by_key(|event| event.frame);
    let mut buffer = EventBuffer::new();
    for event in due {
        let time = (event.frame - block.start) as u32;
        match event.message {
            Message::Parameter(id, value) => buffer.push(&ParamValueEvent::new(time, id, Pckn::match_all(), value)),
            Message::Midi(bytes) => buffer.push(&MidiEvent::new(time, 0, bytes)),
            Message::Tuning(key, semitones) => {
                let note = Pckn { key: Match::Specific(key.into()), ..Pckn::match_all() };
                buffer.push(&NoteExpressionEvent::new(time, note, NoteExpressionType::Tuning, semitones));
            }
            Message::Choke(key) => {
                let key = key.map_or(Match::All, |key| Match::Specific(key.into()));
                buffer.push(&NoteChokeEvent::new(time, Pckn { key, ..Pckn::match_all() }));
            }
        }
    }
    buffer
}
