//! Turns the host's note events into the MIDI messages that the engine reads.
//!
//! CLAP may end notes by their id, or with a wildcard for the key or the channel. MIDI cannot, so the held keys are
//! kept here.

use nice_plug::midi::{Channel, Key, MidiResult, NoteEvent, VoiceID};

const CHANNELS: u8 = 16;
const KEYS: u8 = 128;
/// Beyond this many, the oldest note is ended.
const MOST_HELD: usize = 256;
const NOTE_OFF: u8 = 0x80;
const CONTROL_CHANGE: u8 = 0xB0;
const ALL_SOUND_OFF: u8 = 120;

#[derive(Clone, Copy)]
struct Held {
    id: VoiceID,
    channel: u8,
    key: u8,
}

impl Held {
    fn is_meant(self, id: VoiceID, channel: Channel, key: Key) -> bool {
        matches(channel.number(), self.channel)
            && matches(key.number(), self.key)
            && (!key.is_wildcard() || id.is_wildcard() || self.id == id)
    }

    fn note_off(self) -> [u8; 3] {
        [NOTE_OFF | self.channel, self.key, 0]
    }
}

pub struct Keyboard {
    /// Oldest first. A key that is struck again before its release is held twice.
    held: Vec<Held>,
}

impl Keyboard {
    pub fn new() -> Self {
        Self { held: Vec::with_capacity(MOST_HELD) }
    }

    pub fn reset(&mut self) {
        self.held.clear();
    }

    /// Sends the messages, if any, that say the same as `event`.
    pub fn translate(&mut self, event: NoteEvent<()>, mut send: impl FnMut([u8; 3])) {
        match event {
            NoteEvent::NoteOn { voice_id, channel, key, .. } => {
                let (channel @ ..CHANNELS, Some(key @ ..KEYS)) = (channel.number().unwrap_or(0), key.number()) else {
                    return;
                };
                if self.held.len() == MOST_HELD {
                    send(self.held.remove(0).note_off());
                }
                self.held.push(Held { id: voice_id, channel, key });
                forward(event, send);
            }
            // Unlike a release, this also ends the notes that the pedal holds.
            NoteEvent::Choke { voice_id: VoiceID::Wildcard, channel, key: Key::Wildcard, .. } => {
                self.held.retain(|held| !matches(channel.number(), held.channel));
                for channel in (0..CHANNELS).filter(|&number| matches(channel.number(), number)) {
                    send([CONTROL_CHANGE | channel, ALL_SOUND_OFF, 0]);
                }
            }
            NoteEvent::NoteOff { voice_id, channel, key, .. } if !key.is_wildcard() && !channel.is_wildcard() => {
                // A named key comes up whatever its id, since some hosts give the two ends of a note different ones.
                let is_named = |held: &Held| (Some(held.channel), Some(held.key)) == (channel.number(), key.number());
                let by_id = self.held.iter().position(|held| is_named(held) && held.id == voice_id);
                if let Some(at) = by_id.or_else(|| self.held.iter().position(is_named)) {
                    send(self.held.remove(at).note_off());
                }
            }
            NoteEvent::NoteOff { voice_id, channel, key, .. } | NoteEvent::Choke { voice_id, channel, key, .. } => {
                self.release_all(voice_id, channel, key, send);
            }
            NoteEvent::MidiPitchBend { .. } | NoteEvent::MidiCC { .. } => forward(event, send),
            _ => {}
        }
    }

    /// The channel and key of each held note that an expression is for.
    pub fn meant(&self, id: VoiceID, channel: Channel, key: Key) -> impl Iterator<Item = (u8, u8)> {
        self.held.iter().filter(move |held| held.is_meant(id, channel, key)).map(|held| (held.channel, held.key))
    }

    fn release_all(&mut self, id: VoiceID, channel: Channel, key: Key, mut send: impl FnMut([u8; 3])) {
        self.held.extract_if(.., |held| held.is_meant(id, channel, key)).for_each(|held| send(held.note_off()));
    }
}

fn forward(event: NoteEvent<()>, mut send: impl FnMut([u8; 3])) {
    if let Some(MidiResult::Basic(message)) = event.as_midi() {
        send(message);
    }
}

/// Whether `number` is the one that is meant. A wildcard means all.
fn matches(meant: Option<u8>, number: u8) -> bool {
    meant.is_none_or(|meant| meant == number)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What ending notes in this way sends, while keys 60 and 64 are down on channel 2 with their numbers for ids.
    fn released(voice_id: VoiceID, channel: Channel, key: Key) -> Vec<[u8; 3]> {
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
        let (low, high) = ([0x82, 60, 0], [0x82, 64, 0]);
        assert_eq!(released(VoiceID::Wildcard, Channel::Wildcard, Key::Wildcard), [low, high]);
        assert_eq!(released(VoiceID::Wildcard, Channel::Wildcard, Key::Number(60)), [low]);
        assert_eq!(released(VoiceID::ID(64), Channel::Wildcard, Key::Wildcard), [high]);
        assert!(released(VoiceID::Wildcard, Channel::Number(3), Key::Wildcard).is_empty());
        assert!(released(VoiceID::Wildcard, Channel::Number(255), Key::Number(255)).is_empty());
    }
}
