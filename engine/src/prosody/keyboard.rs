//! Which notes sound, from MIDI messages on any channel. Bend, the pedal and the resets act on their own channel.

use arrayvec::ArrayVec;

const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROL: u8 = 0xb0;
const BEND: u8 = 0xe0;
/// Registered parameter 0 is the bend range.
const BEND_RANGE: [u8; 2] = [0, 0];
const NO_PARAMETER: [u8; 2] = [127, 127];
const CHANNELS: usize = 16;
/// Beyond this many, the oldest note is forgotten.
const MOST_NOTES: usize = 128;

#[derive(Clone, Copy)]
struct Note {
    key: u8,
    channel: u8,
    /// How many of its starts have not been ended. With none, the pedal holds it.
    presses: u8,
}

#[derive(Clone, Copy)]
struct Channel {
    pedal: bool,
    /// From −1 to 1.
    bend: f32,
    /// Semitones and cents.
    bend_range: [u8; 2],
    parameter: [u8; 2],
}

pub struct Keyboard {
    /// Oldest first.
    notes: ArrayVec<Note, MOST_NOTES>,
    channels: [Channel; CHANNELS],
}

impl Default for Keyboard {
    fn default() -> Self {
        let channel = Channel { pedal: false, bend: 0.0, bend_range: [2, 0], parameter: NO_PARAMETER };
        Self { notes: ArrayVec::new(), channels: [channel; CHANNELS] }
    }
}

impl Keyboard {
    pub fn receive(&mut self, [status, first, second]: [u8; 3]) {
        let (channel, first, second) = (status & 0x0f, first & 0x7f, second & 0x7f);
        let held = self.notes.iter().position(|note| (note.key, note.channel) == (first, channel));
        match (status & 0xf0, second, held) {
            (NOTE_ON, 1.., _) => {
                let presses = held.map_or(0, |at| self.notes.remove(at).presses).saturating_add(1);
                if self.notes.is_full() {
                    self.notes.remove(0);
                }
                self.notes.push(Note { key: first, channel, presses });
            }
            (NOTE_ON | NOTE_OFF, _, Some(at)) => self.notes[at].presses = self.notes[at].presses.saturating_sub(1),
            (CONTROL, ..) => self.control(channel, first, second),
            (BEND, ..) => {
                self.channels[usize::from(channel)].bend = (f32::from(second) * 128.0 + f32::from(first)) / 8192.0 - 1.0
            }
            _ => {}
        }
        self.notes.retain(|note| note.presses > 0 || self.channels[usize::from(note.channel)].pedal);
    }

    fn control(&mut self, number: u8, controller: u8, value: u8) {
        let channel = &mut self.channels[usize::from(number)];
        match controller {
            6 if channel.parameter == BEND_RANGE => channel.bend_range = [value, 0],
            38 if channel.parameter == BEND_RANGE => channel.bend_range[1] = value,
            64 => channel.pedal = value >= 64,
            98 | 99 => channel.parameter = NO_PARAMETER,
            100 => channel.parameter[1] = value,
            101 => channel.parameter[0] = value,
            // All sound off; reset controllers; all notes off, which the mode messages imply.
            120 => self.notes.retain(|note| note.channel != number),
            121 => *channel = Channel { pedal: false, bend: 0.0, parameter: NO_PARAMETER, ..*channel },
            123.. => self.notes.iter_mut().filter(|note| note.channel == number).for_each(|note| note.presses = 0),
            _ => {}
        }
    }

    /// The sounding keys, newest first. One that sounds on several channels comes once.
    pub fn keys(&self) -> impl Iterator<Item = u8> {
        let mut seen = 0_u128;
        self.notes.iter().rev().map(|note| note.key).filter(move |key| {
            let before = seen;
            seen |= 1 << key;
            seen != before
        })
    }

    /// The channel on which `key` was last started, while it sounds.
    pub fn channel_of(&self, key: u8) -> Option<u8> {
        self.notes.iter().rev().find(|note| note.key == key).map(|note| note.channel)
    }

    pub fn bend_semitones(&self, channel: u8) -> f32 {
        let Channel { bend, bend_range: [semitones, cents], .. } = self.channels[usize::from(channel)];
        bend * (f32::from(semitones) + 0.01 * f32::from(cents))
    }
}
