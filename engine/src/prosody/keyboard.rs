//! Which notes sound, from MIDI messages on any channel.

use arrayvec::ArrayVec;

const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROL: u8 = 0xb0;
const BEND: u8 = 0xe0;
/// Registered parameter 0 is the bend range.
const BEND_RANGE: [u8; 2] = [0, 0];
const NO_PARAMETER: [u8; 2] = [127, 127];

#[derive(Clone, Copy)]
struct Note {
    key: u8,
    /// The channels that hold it down, one bit each. With none, the pedal holds it.
    channels: u16,
}

pub struct Keyboard {
    /// Oldest first.
    notes: ArrayVec<Note, 128>,
    pedal: bool,
    /// From −1 to 1.
    bend: f32,
    /// Semitones and cents.
    bend_range: [u8; 2],
    parameter: [u8; 2],
}

impl Default for Keyboard {
    fn default() -> Self {
        Self { notes: ArrayVec::new(), pedal: false, bend: 0.0, bend_range: [2, 0], parameter: NO_PARAMETER }
    }
}

impl Keyboard {
    pub fn receive(&mut self, [status, first, second]: [u8; 3]) {
        let (channel, first, second) = (1 << (status & 0x0f), first & 0x7f, second & 0x7f);
        match (status & 0xf0, second) {
            (NOTE_ON, 1..) => {
                let held = self.notes.iter().position(|note| note.key == first).map(|at| self.notes.remove(at));
                self.notes.push(Note { key: first, channels: channel | held.map_or(0, |note| note.channels) });
            }
            (NOTE_ON | NOTE_OFF, _) => {
                self.notes.iter_mut().filter(|note| note.key == first).for_each(|note| note.channels &= !channel);
            }
            (CONTROL, _) => self.control(first, second),
            (BEND, _) => self.bend = (f32::from(second) * 128.0 + f32::from(first)) / 8192.0 - 1.0,
            _ => {}
        }
        self.notes.retain(|note| self.pedal || note.channels != 0);
    }

    fn control(&mut self, controller: u8, value: u8) {
        match controller {
            6 if self.parameter == BEND_RANGE => self.bend_range = [value, 0],
            38 if self.parameter == BEND_RANGE => self.bend_range[1] = value,
            64 => self.pedal = value >= 64,
            98 | 99 => self.parameter = NO_PARAMETER,
            100 => self.parameter[1] = value,
            101 => self.parameter[0] = value,
            // All sound off; reset controllers; all notes off, which the mode messages imply.
            120 => self.notes.clear(),
            121 => (self.pedal, self.bend, self.parameter) = (false, 0.0, NO_PARAMETER),
            123.. => self.notes.iter_mut().for_each(|note| note.channels = 0),
            _ => {}
        }
    }

    /// The sounding keys, newest first.
    pub fn keys(&self) -> impl Iterator<Item = u8> {
        self.notes.iter().rev().map(|note| note.key)
    }

    pub fn bend_semitones(&self) -> f32 {
        self.bend * (f32::from(self.bend_range[0]) + 0.01 * f32::from(self.bend_range[1]))
    }
}
