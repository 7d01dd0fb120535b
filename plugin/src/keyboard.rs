//! Turns the host's note events into the MIDI messages that the engine reads.
//!
//! CLAP may end notes by their id, or with a wildcard for the key or the channel. MIDI cannot, so the held keys are
//! kept here.

use std::ops::Range;

use nice_plug::midi::{Channel, Key, MidiResult, NoteEvent, VoiceID};

const CHANNELS: u8 = 16;
const KEYS: u8 = 128;
const NOTE_OFF: u8 = 0x80;
const CONTROL_CHANGE: u8 = 0xB0;
const ALL_SOUND_OFF: u8 = 120;

pub struct Keyboard {
    /// The id of each key that is down, by channel and key.
    held: Vec<[Option<VoiceID>; KEYS as usize]>,
}

impl Keyboard {
    pub fn new() -> Self {
        Self { held: vec![[None; KEYS as usize]; CHANNELS.into()] }
    }

    pub fn reset(&mut self) {
        self.held.as_flattened_mut().fill(None);
    }

    /// Sends the messages, if any, that say the same as `event`.
    pub fn translate(&mut self, event: NoteEvent<()>, mut send: impl FnMut([u8; 3])) {
        match event {
            NoteEvent::NoteOn { voice_id, channel, key, .. } => {
                let keys = self.held.get_mut(usize::from(channel.number().unwrap_or(0)));
                let Some(slot) = keys.zip(key.number()).and_then(|(keys, key)| keys.get_mut(usize::from(key))) else {
                    return;
                };
                *slot = Some(voice_id);
                forward(event, send);
            }
            // Unlike a release, this also ends the notes that the pedal holds.
            NoteEvent::Choke { voice_id: VoiceID::Wildcard, channel, key: Key::Wildcard, .. } => {
                for channel in matching(channel.number(), CHANNELS) {
                    self.held[usize::from(channel)].fill(None);
                    send([CONTROL_CHANGE | channel, ALL_SOUND_OFF, 0]);
                }
            }
            NoteEvent::NoteOff { voice_id, channel, key, .. } | NoteEvent::Choke { voice_id, channel, key, .. } => {
                self.release(voice_id, channel, key, send);
            }
            NoteEvent::MidiPitchBend { .. } | NoteEvent::MidiCC { .. } => forward(event, send),
            _ => {}
        }
    }

    /// A named key comes up whatever its id, since some hosts give the two ends of a note different ones.
    fn release(&mut self, id: VoiceID, channels: Channel, keys: Key, mut send: impl FnMut([u8; 3])) {
        let is_meant = |held: &mut VoiceID| !keys.is_wildcard() || id.is_wildcard() || *held == id;
        for channel in matching(channels.number(), CHANNELS) {
            for key in matching(keys.number(), KEYS) {
                if self.held[usize::from(channel)][usize::from(key)].take_if(is_meant).is_some() {
                    send([NOTE_OFF | channel, key, 0]);
                }
            }
        }
    }
}

fn forward(event: NoteEvent<()>, mut send: impl FnMut([u8; 3])) {
    if let Some(MidiResult::Basic(message)) = event.as_midi() {
        send(message);
    }
}

/// The numbers below `count` that are meant: one, or all for a wildcard.
fn matching(number: Option<u8>, count: u8) -> Range<u8> {
    number.map_or(0..count, |number| number..number.saturating_add(1).min(count))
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
