//! Turns the host's note events into the MIDI messages that the engine reads.
//!
//! CLAP may end notes by their id, or with a wildcard for the key or the channel. MIDI cannot, so the held keys are
//! kept here.

use nice_plug::midi::{Channel, Key, MidiResult, NoteEvent, VoiceID};

const CHANNELS: u8 = 16;
const KEYS: u8 = 128;
/// The most notes that are kept. One more pushes out the oldest that has come up, or else ends the oldest of all.
const MOST_NOTES: usize = 256;
const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROL_CHANGE: u8 = 0xB0;
const ALL_SOUND_OFF: u8 = 120;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Message {
    Midi([u8; 3]),
    /// The channel and key of a note that ends although the pedal is down.
    Choke(u8, u8),
}

#[derive(Clone, Copy)]
struct Note {
    id: VoiceID,
    channel: u8,
    key: u8,
    /// Whether the key is down. A note whose key has come up is kept, since the pedal may still hold it.
    is_down: bool,
}

impl Note {
    /// Whether an event with this id, channel and key is for this note. A note without an id matches any id, as long as
    /// the event names a key.
    fn is_addressed(self, id: VoiceID, channel: Channel, key: Key) -> bool {
        matches(channel.number(), self.channel)
            && matches(key.number(), self.key)
            && (id.is_wildcard() || self.id == id || self.id.is_wildcard() && !key.is_wildcard())
    }

    fn release(&mut self) -> Message {
        self.is_down = false;
        Message::Midi([NOTE_OFF | self.channel, self.key, 0])
    }
}

pub struct Keyboard {
    /// The notes that may be sounding, oldest first. A key that is struck again before its release is here twice.
    notes: Vec<Note>,
}

impl Keyboard {
    pub fn new() -> Self {
        Self { notes: Vec::with_capacity(MOST_NOTES) }
    }

    pub fn reset(&mut self) {
        self.notes.clear();
    }

    /// Sends the messages, if any, that say the same as `event`.
    pub fn translate(&mut self, event: NoteEvent<()>, mut send: impl FnMut(Message)) {
        match event {
            NoteEvent::NoteOn { voice_id, channel, key, velocity, .. } => {
                let (channel @ ..CHANNELS, Some(key @ ..KEYS)) = (channel.number().unwrap_or(0), key.number()) else {
                    return;
                };
                self.notes.retain(|note| note.is_down || (note.channel, note.key) != (channel, key));
                if self.notes.len() == MOST_NOTES {
                    let mut oldest = self.notes.remove(self.notes.iter().position(|note| !note.is_down).unwrap_or(0));
                    oldest.is_down.then(|| send(oldest.release()));
                }
                self.notes.push(Note { id: voice_id, channel, key, is_down: true });
                // In CLAP a start with no velocity is a note, and in MIDI it would be an end.
                send(Message::Midi([NOTE_ON | channel, key, ((127.0 * velocity).round() as u8).clamp(1, 127)]));
            }
            NoteEvent::Choke { voice_id: VoiceID::Wildcard, channel, key: Key::Wildcard, .. } => {
                self.notes.retain(|note| !matches(channel.number(), note.channel));
                for channel in (0..CHANNELS).filter(|&number| matches(channel.number(), number)) {
                    send(Message::Midi([CONTROL_CHANGE | channel, ALL_SOUND_OFF, 0]));
                }
            }
            NoteEvent::Choke { voice_id, channel, key, .. } => {
                for note in self.notes.extract_if(.., |note| note.is_addressed(voice_id, channel, key)) {
                    send(Message::Choke(note.channel, note.key));
                }
            }
            NoteEvent::NoteOff { voice_id, channel, key, .. } => {
                // As in MIDI, a key that was struck twice comes up twice.
                let most = if key.is_wildcard() || channel.is_wildcard() { usize::MAX } else { 1 };
                let addressed =
                    self.notes.iter_mut().filter(|note| note.is_down && note.is_addressed(voice_id, channel, key));
                addressed.take(most).for_each(|note| send(note.release()));
            }
            NoteEvent::MidiPitchBend { .. } | NoteEvent::MidiCC { .. } => {
                if let Some(MidiResult::Basic(message)) = event.as_midi() {
                    send(Message::Midi(message));
                }
            }
            _ => {}
        }
    }

    /// The channel and key of each note that an expression is for.
    pub fn addressed_notes(&self, id: VoiceID, channel: Channel, key: Key) -> impl Iterator<Item = (u8, u8)> {
        self.notes.iter().filter(move |note| note.is_addressed(id, channel, key)).map(|note| (note.channel, note.key))
    }
}

/// Whether `number` is the `wanted` one. `None` is a wildcard, which matches all.
fn matches(wanted: Option<u8>, number: u8) -> bool {
    wanted.is_none_or(|wanted| wanted == number)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What ending notes in this way sends, while keys 60 and 64 are down on channel 2 with their numbers for ids.
    fn released(voice_id: VoiceID, channel: Channel, key: Key) -> Vec<Message> {
        let (mut keyboard, mut sent) = (Keyboard::new(), Vec::new());
        for number in [60, 64] {
            let (voice_id, channel, key) = (VoiceID::ID(number.into()), Channel::Number(2), Key::Number(number));
            keyboard.translate(NoteEvent::NoteOn { timing: 0, voice_id, channel, key, velocity: 1.0 }, |_| {});
        }
        let event = NoteEvent::NoteOff { timing: 0, voice_id, channel, key, velocity: 0.0 };
        keyboard.translate(event, |message| sent.push(message));
        sent
    }

    #[test]
    fn a_release_ends_the_notes_that_it_matches_and_no_others() {
        let (low, high) = (Message::Midi([0x82, 60, 0]), Message::Midi([0x82, 64, 0]));
        assert_eq!(released(VoiceID::Wildcard, Channel::Wildcard, Key::Wildcard), [low, high]);
        assert_eq!(released(VoiceID::Wildcard, Channel::Wildcard, Key::Number(60)), [low]);
        assert_eq!(released(VoiceID::ID(64), Channel::Wildcard, Key::Wildcard), [high]);
        assert!(released(VoiceID::Wildcard, Channel::Number(3), Key::Wildcard).is_empty());
        assert!(released(VoiceID::Wildcard, Channel::Number(255), Key::Number(255)).is_empty());
        assert!(released(VoiceID::ID(7), Channel::Number(2), Key::Number(60)).is_empty());
    }

    #[test]
    fn a_start_with_no_velocity_is_a_note_and_a_choke_finds_it_by_its_id_after_its_release() {
        let (mut keyboard, mut sent) = (Keyboard::new(), Vec::new());
        let (timing, voice_id, channel, key) = (0, VoiceID::ID(5), Channel::Number(0), Key::Number(60));
        for event in [
            NoteEvent::NoteOn { timing, voice_id, channel, key, velocity: 0.0 },
            NoteEvent::Choke { timing, voice_id: VoiceID::ID(6), channel, key },
            NoteEvent::NoteOff { timing, voice_id, channel, key, velocity: 0.0 },
            NoteEvent::Choke { timing, voice_id, channel: Channel::Wildcard, key: Key::Wildcard },
        ] {
            keyboard.translate(event, |message| sent.push(message));
        }
        assert_eq!(sent, [Message::Midi([0x90, 60, 1]), Message::Midi([0x80, 60, 0]), Message::Choke(0, 60)]);
    }
}
