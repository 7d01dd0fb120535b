//! A Standard MIDI File as messages timed in seconds.

mod file;
mod track;

use std::path::Path;

use self::file::{Division, MidiFile};
use self::track::Event;
use crate::{Error, text};

/// 120 beats a minute, which holds until a file sets a tempo.
const DEFAULT_BEAT_SECONDS: f64 = 0.5;
/// Channel 10 of General MIDI, whose notes name drums and not pitches.
const DRUM_CHANNEL: u8 = 9;

/// Reads the notes, controllers and pitch bends of all tracks, each after its time in seconds, in order.
///
/// The drum channel is left out, unless no other has notes. The tracks of format 2 play one after another.
pub fn read_midi(path: &Path) -> Result<Vec<(f64, [u8; 3])>, Error> {
    let file = MidiFile::parse(&text::read_bytes(path)?).map_err(|cause| Error::read(path, cause))?;
    let together = if file.is_sequential { 1 } else { file.tracks.len().max(1) };
    let mut messages = Vec::new();
    let mut seconds = 0.0;
    for tracks in file.tracks.chunks(together) {
        seconds = play(tracks.concat(), file.division, seconds, &mut messages);
    }

    let is_drum = |[status, ..]: &[u8; 3]| status & 0x0F == DRUM_CHANNEL;
    let starts_note = |&[status, _, velocity]: &[u8; 3]| status & 0xF0 == 0x90 && velocity > 0;
    if messages.iter().any(|(_, message)| starts_note(message) && !is_drum(message)) {
        messages.retain(|(_, message)| !is_drum(message));
    }
    if !messages.iter().any(|(_, message)| starts_note(message)) {
        return Err(Error::read(path, "it holds no notes"));
    }
    Ok(messages)
}

/// Appends the messages of tracks that start together at `seconds`, and gives the time at which they end.
fn play(
    mut events: Vec<(u64, Event)>,
    division: Division,
    mut seconds: f64,
    messages: &mut Vec<(f64, [u8; 3])>,
) -> f64 {
    events.sort_by_key(|&(tick, _)| tick);
    let (mut last_tick, mut beat_seconds) = (0, DEFAULT_BEAT_SECONDS);
    for (tick, event) in events {
        let ticks = (tick - last_tick) as f64;
        last_tick = tick;
        seconds += match division {
            Division::TicksPerBeat(per_beat) => ticks * beat_seconds / per_beat,
            Division::TicksPerSecond(per_second) => ticks / per_second,
        };
        match event {
            Event::Tempo { beat_microseconds } => beat_seconds = f64::from(beat_microseconds) / 1e6,
            Event::Message(message) => messages.push((seconds, message)),
            Event::End | Event::Other => {}
        }
    }
    seconds
}
