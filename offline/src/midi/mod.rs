//! A Standard MIDI File as messages timed in seconds.

mod drums;
mod message;
mod releases;

use std::path::Path;

use midly::{EventIter, Format, Header, MetaMessage, MidiMessage, Timing, TrackEventKind};

use crate::{Error, text};
use message::{CONTROL, Messages, NOTE_OFF, NOTE_ON, PITCH_BEND, starts_note};

/// The length of a beat until a file sets a tempo: 120 beats a minute.
const DEFAULT_BEAT_SECONDS: f64 = 0.5;
/// Where a header holds its timecode's negated frame rate. The parser overflows on −128, in any header it meets.
const FRAME_RATE_BYTE: usize = 12;

/// Events, each after its tick.
type Track<'a> = Vec<(u64, TrackEventKind<'a>)>;

/// Reads the notes, controllers and pitch bends of all tracks, each after its time in seconds, in order.
///
/// The drums of channel 10 are left out, unless there are no other notes. In an MPE zone, that channel has no drums.
/// The tracks of format 2 play one after another. A note that the file never ends is given a note-off.
pub fn read_midi(path: &Path) -> Result<Vec<(f64, [u8; 3])>, Error> {
    read_midi_with_warning(path).map(|(messages, _)| messages)
}

/// As [`read_midi`], with a sentence that names the file if any of its notes are left out.
pub fn read_midi_with_warning(path: &Path) -> Result<(Messages, Option<String>), Error> {
    let bytes = text::read_bytes(path)?;
    let (header, tracks) = parse(&bytes).map_err(|cause| Error::read(path, cause))?;
    let together = if header.format == Format::Sequential { 1 } else { tracks.len().max(1) };
    let mut messages = Vec::new();
    let mut seconds = 0.0;
    for tracks in tracks.chunks(together) {
        let mut played = Vec::new();
        seconds = play(tracks.concat(), header.timing, seconds, &mut played);
        messages.extend(releases::complete(&played, seconds));
    }

    if !messages.iter().any(|&(_, message)| starts_note(message)) {
        return Err(Error::read(path, "it holds no notes"));
    }
    let drums = drums::leave_out(&mut messages);
    let warning = (drums > 0).then(|| {
        let (notes, are) = if drums == 1 { ("note", "is") } else { ("notes", "are") };
        let advice = "a melody needs another channel, or an MPE zone that the file declares";
        format!("{} has {drums} {notes} on channel 10, which {are} left out as drums; {advice}", path.display())
    });
    Ok((messages, warning))
}

/// The header and the tracks of a file. A damaged file is refused, as half a tune would pass for the whole.
fn parse(bytes: &[u8]) -> Result<(Header, Vec<Track<'_>>), String> {
    // RMID and MacBinary put headers of their own first.
    let start = bytes.windows(4).position(|name| name == b"MThd").ok_or("it is not a MIDI file")?;
    let overflows = |chunk: &[u8]| chunk.starts_with(b"MThd") && chunk[FRAME_RATE_BYTE] == i8::MIN.cast_unsigned();
    let file = Some(&bytes[start..]).filter(|file| !file.windows(FRAME_RATE_BYTE + 1).any(overflows));
    let (header, chunks) =
        file.and_then(|file| midly::parse(file).ok()).ok_or("its MIDI header is damaged or cut off")?;
    if matches!(header.timing, Timing::Timecode(_, 0)) || header.timing == Timing::Metrical(0.into()) {
        return Err("its header gives a tick no length".to_owned());
    }
    let promised = chunks.size_hint().0;
    let tracks = (chunks.map_while(Result::ok).zip(1..))
        .map(|(events, number)| track(events).map_err(|_| format!("track {number} is damaged")))
        .collect::<Result<Vec<_>, _>>()?;
    if tracks.len() < promised {
        return Err(format!("it has {} of its {promised} tracks; it may be cut off", tracks.len()));
    }
    Ok((header, tracks))
}

fn track(mut events: EventIter<'_>) -> midly::Result<Track<'_>> {
    let (mut track, mut tick, mut status) = (Track::new(), 0, None);
    while let Some(event) = events.next().transpose()? {
        tick += u64::from(event.delta.as_int());
        track.push((tick, event.kind));
        if event.kind == TrackEventKind::Meta(MetaMessage::EndOfTrack) {
            break;
        }
        // The standard cancels running status at a meta or system-exclusive event, but some writers carry on with it.
        status = events.running_status().or(status);
        *events.running_status_mut() = status;
    }
    Ok(track)
}

/// Appends the messages of tracks that start together at `seconds`, and gives the time at which they end.
fn play(mut events: Track, timing: Timing, mut seconds: f64, messages: &mut Messages) -> f64 {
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

/// The three bytes of a note, a controller or a pitch bend. `None` for any other message.
fn encode(channel: u8, message: MidiMessage) -> Option<[u8; 3]> {
    Some(match message {
        MidiMessage::NoteOff { key, vel } => [NOTE_OFF | channel, key.as_int(), vel.as_int()],
        MidiMessage::NoteOn { key, vel } => [NOTE_ON | channel, key.as_int(), vel.as_int()],
        MidiMessage::Controller { controller, value } => [CONTROL | channel, controller.as_int(), value.as_int()],
        MidiMessage::PitchBend { bend } => {
            [PITCH_BEND | channel, bend.0.as_int() as u8 & 0x7F, (bend.0.as_int() >> 7) as u8]
        }
        _ => return None,
    })
}
