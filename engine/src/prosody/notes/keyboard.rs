//! Which notes sound, from MIDI messages on any channel. Bend, the pedal and the resets act on their own channel.
//!
//! Once a keyboard has declared an MPE zone, the zone's first channel also bends, holds and ends the notes of the others.

use arrayvec::ArrayVec;

const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROL: u8 = 0xb0;
const BEND: u8 = 0xe0;
/// Registered parameter 0 is the bend range.
const BEND_RANGE: [u8; 2] = [0, 0];
/// Registered parameter 6 declares an MPE zone.
const ZONE: [u8; 2] = [0, 6];
/// The bend range that a zone gives the channels of its notes, in semitones.
const ZONE_BEND_RANGE: u8 = 48;
const NO_PARAMETER: [u8; 2] = [127, 127];
const USUAL_BEND_RANGE: [u8; 2] = [2, 0];
/// In semitones, as in CLAP and VST3.
const MOST_TUNING: f32 = 120.0;
const CHANNELS: usize = 16;
/// Beyond this many, the oldest note is forgotten.
const MOST_NOTES: usize = 128;

/// How a note is played.
#[derive(Clone, Copy, Default)]
pub struct Touch {
    channel: u8,
    /// From 0 to 1.
    pub velocity: f32,
    /// The note's own, in semitones.
    tuning: f32,
}

#[derive(Clone, Copy)]
struct Note {
    key: u8,
    touch: Touch,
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
    /// The first channel of its zone, unless it is that itself.
    manager: Option<u8>,
}

impl Channel {
    fn bend_semitones(self) -> f32 {
        self.bend * (f32::from(self.bend_range[0]) + 0.01 * f32::from(self.bend_range[1]))
    }
}

pub struct Keyboard {
    /// Oldest first.
    notes: ArrayVec<Note, MOST_NOTES>,
    channels: [Channel; CHANNELS],
}

impl Default for Keyboard {
    fn default() -> Self {
        let channel =
            Channel { pedal: false, bend: 0.0, bend_range: USUAL_BEND_RANGE, parameter: NO_PARAMETER, manager: None };
        Self { notes: ArrayVec::new(), channels: [channel; CHANNELS] }
    }
}

impl Keyboard {
    pub fn receive(&mut self, [status, first, second]: [u8; 3]) {
        let (channel, first, second) = (status & 0x0f, first & 0x7f, second & 0x7f);
        let held = self.notes.iter().position(|note| (note.key, note.touch.channel) == (first, channel));
        match (status & 0xf0, second, held) {
            (NOTE_ON, 1.., _) => {
                let presses = held.map_or(0, |at| self.notes.remove(at).presses).saturating_add(1);
                if self.notes.is_full() {
                    self.notes.remove(0);
                }
                let touch = Touch { channel, velocity: f32::from(second) / 127.0, tuning: 0.0 };
                self.notes.push(Note { key: first, touch, presses });
            }
            (NOTE_ON | NOTE_OFF, _, Some(at)) => self.notes[at].presses = self.notes[at].presses.saturating_sub(1),
            (CONTROL, ..) => self.control(channel, first, second),
            (BEND, ..) => {
                self.channels[usize::from(channel)].bend = (f32::from(second) * 128.0 + f32::from(first)) / 8192.0 - 1.0
            }
            _ => {}
        }
        self.notes.retain(|note| {
            note.presses > 0 || in_charge(&self.channels, note.touch).any(|number| self.channels[number].pedal)
        });
    }

    pub fn choke(&mut self, channel: u8, key: u8) {
        self.notes.retain(|note| {
            let is_meant = (note.key, note.touch.channel) == (key, channel);
            note.presses = note.presses.saturating_sub(is_meant.into());
            !is_meant || note.presses > 0
        });
    }

    /// Moves a sounding note by `semitones`, until it is struck again.
    pub fn tune(&mut self, channel: u8, key: u8, semitones: f32) {
        let note = self.notes.iter_mut().find(|note| (note.key, note.touch.channel) == (key, channel));
        if let Some(note) = note.filter(|_| !semitones.is_nan()) {
            note.touch.tuning = semitones.clamp(-MOST_TUNING, MOST_TUNING);
        }
    }

    fn control(&mut self, number: u8, controller: u8, value: u8) {
        let channels = self.channels;
        let obeys = |note: &Note| in_charge(&channels, note.touch).any(|other| other == usize::from(number));
        let channel = &mut self.channels[usize::from(number)];
        match controller {
            6 if channel.parameter == ZONE => self.declare_zone(number, value),
            6 if channel.parameter == BEND_RANGE => self.set_bend_range(number, [value, 0]),
            38 if channel.parameter == BEND_RANGE => {
                self.set_bend_range(number, [channels[usize::from(number)].bend_range[0], value])
            }
            64 => channel.pedal = value >= 64,
            98 | 99 => channel.parameter = NO_PARAMETER,
            100 => channel.parameter[1] = value,
            101 => channel.parameter[0] = value,
            // All sound off; reset controllers; all notes off, which the mode messages imply.
            120 => self.notes.retain(|note| !obeys(note)),
            121 => *channel = Channel { pedal: false, bend: 0.0, parameter: NO_PARAMETER, ..*channel },
            123.. => self.notes.iter_mut().filter(|note| obeys(note)).for_each(|note| note.presses = 0),
            _ => {}
        }
    }

    /// The channels of a zone's notes share one range.
    fn set_bend_range(&mut self, number: u8, range: [u8; 2]) {
        let manager = self.channels[usize::from(number)].manager;
        for (other, channel) in (0..).zip(&mut self.channels) {
            if other == number || manager.is_some() && channel.manager == manager {
                channel.bend_range = range;
            }
        }
    }

    /// A zone starts at the first or the last channel, and takes the `count` channels next to it.
    fn declare_zone(&mut self, manager: u8, count: u8) {
        if ![0, CHANNELS - 1].contains(&manager.into()) {
            return;
        }
        for (number, channel) in (0_u8..).zip(&mut self.channels) {
            if (1..=count).contains(&number.abs_diff(manager)) {
                *channel = Channel { manager: Some(manager), bend_range: [ZONE_BEND_RANGE, 0], ..*channel };
            } else if number == manager || channel.manager == Some(manager) {
                *channel = Channel { manager: None, bend_range: USUAL_BEND_RANGE, ..*channel };
            }
        }
    }

    /// A bit for each sounding key.
    pub fn held(&self) -> u128 {
        self.notes.iter().fold(0, |held, note| held | 1 << note.key)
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

    /// How `key` was last struck, while it sounds.
    pub fn touch(&self, key: u8) -> Option<Touch> {
        self.notes.iter().rev().find(|note| note.key == key).map(|note| note.touch)
    }

    pub fn bend_semitones(&self, touch: Touch) -> f32 {
        in_charge(&self.channels, touch).fold(touch.tuning, |sum, number| sum + self.channels[number].bend_semitones())
    }
}

/// The channels that act on a note.
fn in_charge(channels: &[Channel; CHANNELS], touch: Touch) -> impl Iterator<Item = usize> {
    [Some(touch.channel), channels[usize::from(touch.channel)].manager].into_iter().flatten().map(usize::from)
}
