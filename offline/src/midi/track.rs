//! The events of one MIDI track. A damaged track is refused, as half a tune would pass for the whole.

const META: u8 = 0xFF;
const END_OF_TRACK: u8 = 0x2F;
const SET_TEMPO: u8 = 0x51;

/// Events, each after its tick.
pub type Track = Vec<(u64, Event)>;

#[derive(Clone, Copy, PartialEq)]
pub enum Event {
    /// A note, a controller or a pitch bend.
    Message([u8; 3]),
    Tempo {
        beat_microseconds: u32,
    },
    End,
    Other,
}

struct Events<'a> {
    rest: &'a [u8],
    /// The standard cancels it at a meta or system-exclusive event, but some writers carry on with it.
    running_status: Option<u8>,
}

/// The error completes "track 2 …".
pub fn parse(body: &[u8]) -> Result<Track, &'static str> {
    let mut events = Events { rest: body, running_status: None };
    let (mut track, mut tick) = (Track::new(), 0);
    while !events.rest.is_empty() && track.last().is_none_or(|&(_, event)| event != Event::End) {
        tick += u64::from(events.quantity()?);
        track.push((tick, events.next()?));
    }
    Ok(track)
}

impl<'a> Events<'a> {
    fn next(&mut self) -> Result<Event, &'static str> {
        let status = match self.rest {
            [..0x80, ..] => self.running_status.ok_or("has an event without a status byte")?,
            _ => self.take(1)?[0],
        };
        match status {
            ..0xF0 => self.channel_message(status),
            META => Ok(match (self.take(1)?[0], self.counted()?) {
                (END_OF_TRACK, _) => Event::End,
                (SET_TEMPO, &[high, middle, low, ..]) => {
                    Event::Tempo { beat_microseconds: u32::from_be_bytes([0, high, middle, low]) }
                }
                _ => Event::Other,
            }),
            // System exclusive, and its continuation.
            0xF0 | 0xF7 => self.counted().map(|_| Event::Other),
            _ => Err("has a system message, which a MIDI file cannot hold"),
        }
    }

    fn channel_message(&mut self, status: u8) -> Result<Event, &'static str> {
        self.running_status = Some(status);
        let is_program_or_pressure = (0xC0..0xE0).contains(&status);
        match (status & 0xF0, self.take(if is_program_or_pressure { 1 } else { 2 })?) {
            (_, data) if data.iter().any(|&byte| byte >= 0x80) => Err("has a message with a data byte above 127"),
            (0x80 | 0x90 | 0xB0 | 0xE0, &[first, second]) => Ok(Event::Message([status, first, second])),
            _ => Ok(Event::Other),
        }
    }

    /// Bytes that follow their count.
    fn counted(&mut self) -> Result<&'a [u8], &'static str> {
        let count = self.quantity()?;
        self.take(count as usize)
    }

    /// Seven bits to a byte, with the top bit set on all but the last.
    fn quantity(&mut self) -> Result<u32, &'static str> {
        let mut quantity = 0;
        for _ in 0..4 {
            let byte = self.take(1)?[0];
            quantity = quantity << 7 | u32::from(byte & 0x7F);
            if byte < 0x80 {
                return Ok(quantity);
            }
        }
        Err("has a time or a length of more than four bytes")
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8], &'static str> {
        self.rest.split_off(..count).ok_or("is cut off")
    }
}
