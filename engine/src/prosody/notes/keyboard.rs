//! Which notes sound, from MIDI messages on any channel. Bend, the pedal and the resets act on their own channel.
//!
//! Once a keyboard has declared an MPE zone, the zone's first channel also bends, holds and ends the notes of the
//! others.

use arrayvec::ArrayVec;

// Status bytes, without their channel.
const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROL: u8 = 0xb0;
const BEND: u8 = 0xe0;

// Controller numbers.
const DATA_ENTRY_MSB: u8 = 6;
const DATA_ENTRY_LSB: u8 = 38;
const SUSTAIN_PEDAL: u8 = 64;
const NRPN_LSB: u8 = 98;
const NRPN_MSB: u8 = 99;
const RPN_LSB: u8 = 100;
const RPN_MSB: u8 = 101;
const ALL_SOUND_OFF: u8 = 120;
const RESET_CONTROLLERS: u8 = 121;
const ALL_NOTES_OFF: u8 = 123;

/// The registered parameter that sets the bend range.
const BEND_RANGE: Rpn = Rpn { msb: 0, lsb: 0 };
/// The registered parameter that declares an MPE zone.
const ZONE: Rpn = Rpn { msb: 0, lsb: 6 };
const NO_PARAMETER: Rpn = Rpn { msb: 127, lsb: 127 };
const USUAL_BEND_RANGE: BendRange = BendRange { semitones: 2, cents: 0 };
/// The bend range that a zone gives the channels of its notes.
const ZONE_BEND_RANGE: BendRange = BendRange { semitones: 48, cents: 0 };
/// The farthest that one note can be tuned, as in CLAP and VST3.
const MOST_TUNING_SEMITONES: f32 = 120.0;
const CHANNELS: usize = 16;
/// Beyond this many, the oldest note is forgotten.
const MOST_NOTES: usize = 128;

/// A registered parameter's number.
#[derive(Clone, Copy, PartialEq)]
struct Rpn {
    msb: u8,
    lsb: u8,
}

#[derive(Clone, Copy)]
struct BendRange {
    semitones: u8,
    cents: u8,
}

/// How a note is played.
#[derive(Clone, Copy, Default)]
pub struct Expression {
    channel: u8,
    /// How hard the key was struck, from 0 to 1.
    pub velocity: f32,
    /// The note's own tuning, in semitones.
    tuning: f32,
}

#[derive(Clone, Copy)]
struct Note {
    key: u8,
    expression: Expression,
    /// How many of the note's starts have not been ended. With none, only the pedal holds it.
    presses: u8,
}

#[derive(Clone, Copy)]
struct Channel {
    pedal: bool,
    /// The pitch wheel, from −1 to 1.
    bend: f32,
    bend_range: BendRange,
    /// The parameter that data entry sets.
    parameter: Rpn,
    /// The first channel of this one's MPE zone. `None` outside a zone, and for that first channel itself.
    manager: Option<u8>,
}

impl Channel {
    fn bend_semitones(self) -> f32 {
        self.bend * (f32::from(self.bend_range.semitones) + 0.01 * f32::from(self.bend_range.cents))
    }
}

pub struct Keyboard {
    /// The sounding notes, the oldest first.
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
        let held = self.notes.iter().position(|note| (note.key, note.expression.channel) == (first, channel));
        match (status & 0xf0, second, held) {
            (NOTE_ON, 1.., _) => {
                let presses = held.map_or(0, |at| self.notes.remove(at).presses).saturating_add(1);
                if self.notes.is_full() {
                    self.notes.remove(0);
                }
                let expression = Expression { channel, velocity: f32::from(second) / 127.0, tuning: 0.0 };
                self.notes.push(Note { key: first, expression, presses });
            }
            (NOTE_ON | NOTE_OFF, _, Some(at)) => self.notes[at].presses = self.notes[at].presses.saturating_sub(1),
            (CONTROL, ..) => self.control(channel, first, second),
            (BEND, ..) => {
                self.channels[usize::from(channel)].bend = (f32::from(second) * 128.0 + f32::from(first)) / 8192.0 - 1.0
            }
            _ => {}
        }
        self.notes.retain(|note| {
            note.presses > 0
                || controlling_channels(&self.channels, note.expression).any(|number| self.channels[number].pedal)
        });
    }

    /// Ends one start of a note, even if the pedal is down.
    pub fn choke(&mut self, channel: u8, key: u8) {
        self.notes.retain(|note| {
            let is_meant = (note.key, note.expression.channel) == (key, channel);
            note.presses = note.presses.saturating_sub(is_meant.into());
            !is_meant || note.presses > 0
        });
    }

    /// Moves a sounding note by `semitones`, until it is struck again.
    pub fn tune(&mut self, channel: u8, key: u8, semitones: f32) {
        let note = self.notes.iter_mut().find(|note| (note.key, note.expression.channel) == (key, channel));
        if let Some(note) = note.filter(|_| !semitones.is_nan()) {
            note.expression.tuning = semitones.clamp(-MOST_TUNING_SEMITONES, MOST_TUNING_SEMITONES);
        }
    }

    fn control(&mut self, number: u8, controller: u8, value: u8) {
        let channels = self.channels;
        let obeys =
            |note: &Note| controlling_channels(&channels, note.expression).any(|other| other == usize::from(number));
        let channel = &mut self.channels[usize::from(number)];
        match controller {
            DATA_ENTRY_MSB if channel.parameter == ZONE => self.declare_zone(number, value),
            DATA_ENTRY_MSB if channel.parameter == BEND_RANGE => {
                self.set_bend_range(number, BendRange { semitones: value, cents: 0 })
            }
            DATA_ENTRY_LSB if channel.parameter == BEND_RANGE => {
                self.set_bend_range(number, BendRange { cents: value, ..channels[usize::from(number)].bend_range })
            }
            SUSTAIN_PEDAL => channel.pedal = value >= 64,
            NRPN_LSB | NRPN_MSB => channel.parameter = NO_PARAMETER,
            RPN_LSB => channel.parameter.lsb = value,
            RPN_MSB => channel.parameter.msb = value,
            ALL_SOUND_OFF => self.notes.retain(|note| !obeys(note)),
            RESET_CONTROLLERS => *channel = Channel { pedal: false, bend: 0.0, parameter: NO_PARAMETER, ..*channel },
            // The mode messages, which have the numbers above, imply all notes off.
            ALL_NOTES_OFF.. => self.notes.iter_mut().filter(|note| obeys(note)).for_each(|note| note.presses = 0),
            _ => {}
        }
    }

    /// Sets a channel's bend range. The channels of a zone's notes share one.
    fn set_bend_range(&mut self, number: u8, range: BendRange) {
        let manager = self.channels[usize::from(number)].manager;
        for (other, channel) in (0..).zip(&mut self.channels) {
            if other == number || manager.is_some() && channel.manager == manager {
                channel.bend_range = range;
            }
        }
    }

    /// Declares an MPE zone, which starts at the first or the last channel, and takes the `count` channels next to it.
    fn declare_zone(&mut self, manager: u8, count: u8) {
        if ![0, CHANNELS - 1].contains(&manager.into()) {
            return;
        }
        for (number, channel) in (0_u8..).zip(&mut self.channels) {
            if (1..=count).contains(&number.abs_diff(manager)) {
                *channel = Channel { manager: Some(manager), bend_range: ZONE_BEND_RANGE, ..*channel };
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
    pub fn expression(&self, key: u8) -> Option<Expression> {
        self.notes.iter().rev().find(|note| note.key == key).map(|note| note.expression)
    }

    /// How far a note is moved by its own tuning and by the wheels that act on it.
    pub fn bend_semitones(&self, expression: Expression) -> f32 {
        controlling_channels(&self.channels, expression)
            .fold(expression.tuning, |sum, number| sum + self.channels[number].bend_semitones())
    }
}

/// The channels that act on a note.
fn controlling_channels(channels: &[Channel; CHANNELS], expression: Expression) -> impl Iterator<Item = usize> {
    [Some(expression.channel), channels[usize::from(expression.channel)].manager].into_iter().flatten().map(usize::from)
}
