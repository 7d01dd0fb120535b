//! The notes of a take as a CSV file or a Standard MIDI File.

use std::io::{self, Write};

use epiglot_editing::note_name::{key_and_cents, name_of};
use epiglot_editing::sheet::PlayedNote;
use epiglot_engine::internal::{hertz_of, tuning_semitones};
use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};

use crate::writer::own::{MIDI_STAMP, NOTES_HEADINGS};

/// The steps of a MIDI file in one beat.
const TICKS_A_BEAT: u16 = 960;
/// The velocity of the loudest note. It falls by half for each 12 dB, as General MIDI's level does.
const LOUDEST_VELOCITY: f32 = 110.0;

/// What a MIDI file must agree with to line up in a song.
#[derive(Clone, Copy)]
pub struct Song {
    /// The tempo, in quarter notes.
    pub beats_per_minute: f64,
    /// The frequency of A4.
    pub tuning_hertz: f32,
}

impl Default for Song {
    fn default() -> Self {
        Self { beats_per_minute: 120.0, tuning_hertz: 440.0 }
    }
}

/// Writes a row for each note. One without a pitch has zeros, and no name.
pub(crate) fn write_table(file: &mut dyn Write, notes: &[PlayedNote]) -> io::Result<()> {
    file.write_all(NOTES_HEADINGS.as_bytes())?;
    notes.iter().try_for_each(|PlayedNote { span: [start, end], note, level_db }| {
        let (key, cents) = note.map_or((0, 0), key_and_cents);
        let (name, hertz) = note.map_or((String::new(), 0.0), |note| (name_of(key), hertz_of(note)));
        writeln!(file, "{start:.6},{end:.6},{key},{name},{cents},{hertz:.2},{level_db:.1}")
    })
}

/// Writes each note that has a pitch on its nearest key, in one track.
pub fn write_midi(file: &mut dyn Write, notes: &[PlayedNote], song: Song) -> io::Result<()> {
    let beat_microseconds = (60e6 / song.beats_per_minute).round().clamp(1.0, f64::from(0xff_ffff));
    let tick_of = |seconds: f64| (1e6 * seconds / beat_microseconds * f64::from(TICKS_A_BEAT)).round() as u32;
    let loudest_db = notes.iter().map(|note| note.level_db).fold(f32::MIN, f32::max);
    let meta = |message| TrackEvent { delta: 0.into(), kind: TrackEventKind::Meta(message) };
    let start = [MetaMessage::SequencerSpecific(MIDI_STAMP), MetaMessage::Tempo((beat_microseconds as u32).into())];
    let (mut track, mut now) = (Vec::from(start.map(meta)), 0);
    for PlayedNote { span, note, level_db } in notes {
        let Some(note) = note else { continue };
        let key = ((note - tuning_semitones(song.tuning_hertz)).round().clamp(0.0, 127.0) as u8).into();
        let vel = ((LOUDEST_VELOCITY * 10_f32.powf((level_db - loudest_db) / 40.0)).max(1.0) as u8).into();
        for (seconds, message) in span.iter().zip([MidiMessage::NoteOn { key, vel }, MidiMessage::NoteOff { key, vel }])
        {
            let delta = tick_of(*seconds).saturating_sub(now);
            track.push(TrackEvent { delta: delta.into(), kind: TrackEventKind::Midi { channel: 0.into(), message } });
            now += delta;
        }
    }
    track.push(meta(MetaMessage::EndOfTrack));
    Smf { header: Header::new(Format::SingleTrack, Timing::Metrical(TICKS_A_BEAT.into())), tracks: vec![track] }
        .write_std(file)
}
