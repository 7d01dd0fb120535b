//! A Standard MIDI File as messages timed in seconds.

use std::path::Path;

use midly::{Format, MetaMessage, MidiMessage, Smf, Timing, Track, TrackEventKind};

use crate::{Error, text};

/// 120 beats a minute, which holds until a file sets a tempo.
const DEFAULT_BEAT_SECONDS: f64 = 0.5;
/// Channel 10 of General MIDI, whose notes name drums and not pitches.
const DRUM_CHANNEL: u8 = 9;

/// Reads the notes, controllers and pitch bends of all tracks, in order of time.
///
/// The drum channel is left out, unless no other has notes. The tracks of format 2 play one after another.
pub fn read_midi(path: &Path) -> Result<Vec<(f64, [u8; 3])>, Error> {
    let bytes = text::read_bytes(path)?;
    let file = Smf::parse(&bytes).map_err(|cause| Error::read(path, format!("it is not a MIDI file ({cause})")))?;
    if matches!(file.header.timing, Timing::Timecode(_, 0)) || file.header.timing == Timing::Metrical(0.into()) {
        return Err(Error::read(path, "its header gives a tick no length"));
    }
    let together = if file.header.format == Format::Sequential { 1 } else { file.tracks.len().max(1) };
    let mut messages = Vec::new();
    let mut seconds = 0.0;
    for tracks in file.tracks.chunks(together) {
        seconds = play(tracks, file.header.timing, seconds, &mut messages);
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
fn play(tracks: &[Track], timing: Timing, mut seconds: f64, messages: &mut Vec<(f64, [u8; 3])>) -> f64 {
    let mut events = Vec::new();
    for track in tracks {
        let mut tick = 0;
        for event in track {
            tick += u64::from(event.delta.as_int());
            events.push((tick, event.kind));
        }
    }
    events.sort_by_key(|&(tick, _)| tick);

    let (mut last_tick, mut beat_seconds) = (0, DEFAULT_BEAT_SECONDS);
    for (tick, kind) in events {
        let ticks = (tick - last_tick) as f64;
        last_tick = tick;
        seconds += match timing {
            Timing::Metrical(per_beat) => ticks * beat_seconds / f64::from(per_beat.as_int()),
            Timing::Timecode(frames, per_frame) => ticks / (f64::from(frames.as_f32()) * f64::from(per_frame)),
        };
        match kind {
            TrackEventKind::Meta(MetaMessage::Tempo(micros)) => beat_seconds = f64::from(micros.as_int()) / 1e6,
            TrackEventKind::Midi { channel, message } => {
                messages.extend(encode(channel.as_int(), message).map(|bytes| (seconds, bytes)));
            }
            _ => {}
        }
    }
    seconds
}

fn encode(channel: u8, message: MidiMessage) -> Option<[u8; 3]> {
    Some(match message {
        MidiMessage::NoteOff { key, vel } => [0x80 | channel, key.as_int(), vel.as_int()],
        MidiMessage::NoteOn { key, vel } => [0x90 | channel, key.as_int(), vel.as_int()],
        MidiMessage::Controller { controller, value } => [0xB0 | channel, controller.as_int(), value.as_int()],
        MidiMessage::PitchBend { bend } => [0xE0 | channel, bend.0.as_int() as u8 & 0x7F, (bend.0.as_int() >> 7) as u8],
        _ => return None,
    })
}
