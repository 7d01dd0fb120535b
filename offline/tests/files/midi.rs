use epiglot_offline::internal::read_midi_with_warning;
use epiglot_offline::read_midi;

use crate::reading;

const HUNDRED_TICKS_A_BEAT: [u8; 2] = [0, 100];
/// A note from tick 100 to tick 200.
const NOTE: &[u8] = &[100, 0x90, 60, 90, 100, 0x80, 60, 0];

fn file(format: u8, timing: [u8; 2], tracks: &[&[u8]]) -> Vec<u8> {
    let mut bytes = [b"MThd\0\0\0\x06".as_slice(), &[0, format, 0, tracks.len() as u8], &timing].concat();
    for track in tracks {
        bytes.extend([b"MTrk\0\0\0".as_slice(), &[track.len() as u8 + 4], track, &[0, 0xFF, 0x2F, 0]].concat());
    }
    bytes
}

fn milliseconds(file: Vec<u8>) -> Vec<i64> {
    reading(read_midi, file).unwrap().iter().map(|(seconds, _)| (seconds * 1e3).round() as i64).collect()
}

#[test]
fn notes_are_timed_by_the_tempo_map_or_the_timecode() {
    let a_second_a_beat: &[u8] = &[100, 0xFF, 0x51, 3, 0x0F, 0x42, 0x40];
    assert_eq!(milliseconds(file(0, HUNDRED_TICKS_A_BEAT, &[NOTE])), [500, 1_000]);
    assert_eq!(milliseconds(file(1, HUNDRED_TICKS_A_BEAT, &[a_second_a_beat, NOTE])), [500, 1_500]);
    assert_eq!(milliseconds(file(2, HUNDRED_TICKS_A_BEAT, &[NOTE, NOTE])), [500, 1_000, 1_500, 2_000]);
    assert_eq!(milliseconds(file(1, [-25_i8 as u8, 40], &[a_second_a_beat, NOTE])), [100, 200]);
}

#[test]
fn bends_and_pedals_are_kept_and_drums_are_not() {
    let track: &[u8] = &[0, 0xE1, 5, 96, 0, 0xB1, 64, 127, 0, 0x99, 36, 90, 0, 0x91, 60, 90];
    let messages = reading(read_midi, file(0, HUNDRED_TICKS_A_BEAT, &[track])).unwrap();
    assert_eq!(messages, [(0.0, [0xE1, 5, 96]), (0.0, [0xB1, 64, 127]), (0.0, [0x91, 60, 90])]);
}

/// The events that declare an MPE zone of `count` channels beside the `manager`, which counts from 0.
fn zone(manager: u8, count: u8) -> Vec<u8> {
    [[101, 0], [100, 6], [6, count]].map(|[controller, value]| [0, 0xB0 | manager, controller, value]).concat()
}

/// The keys that are sung on channel 10 after these events and a note on channel 9, and the warning.
fn sung_on_channel_10(events: &[&[u8]]) -> (Vec<u8>, Option<String>) {
    let bytes = file(1, HUNDRED_TICKS_A_BEAT, &[&events.concat(), &[0, 0x98, 57, 90]]);
    let (messages, warning) = reading(read_midi_with_warning, bytes).unwrap();
    (messages.iter().filter(|(_, [status, ..])| *status == 0x99).map(|(_, [_, key, _])| *key).collect(), warning)
}

#[test]
fn channel_10_is_sung_within_an_mpe_zone_and_is_told_of_as_drums_outside() {
    let note: &[u8] = &[10, 0x99, 69, 90, 10, 0x89, 69, 0];
    for (manager, count) in [(0, 15), (0, 9), (15, 6)] {
        assert_eq!(sung_on_channel_10(&[&zone(manager, count), note]), (vec![69], None));
    }
    let bend_range = vec![0, 0xB0, 101, 0, 0, 0xB0, 100, 0, 0, 0xB0, 6, 12];
    for before in [vec![], zone(0, 8), zone(15, 5), zone(3, 15), bend_range] {
        let (keys, warning) = sung_on_channel_10(&[&before, note, note]);
        assert!(keys.is_empty() && warning.unwrap().contains("2 notes on channel 10"), "{before:?}");
    }
}

#[test]
fn channel_10_has_drums_again_when_its_zone_ends() {
    let (sung, drum): (&[u8], &[u8]) = (&[10, 0x99, 69, 90, 10, 0x89, 69, 0], &[10, 0x99, 36, 90]);
    let (keys, warning) = sung_on_channel_10(&[&zone(0, 15), sung, &zone(15, 2), sung, &zone(0, 0), drum]);
    assert!(keys == [69, 69] && warning.unwrap().contains("1 note on channel 10"), "{keys:?}");
}

#[test]
fn a_tune_that_has_only_channel_10_is_sung() {
    let read = reading(read_midi_with_warning, file(0, HUNDRED_TICKS_A_BEAT, &[&[0, 0x99, 60, 90]]));
    assert_eq!(read.unwrap(), (vec![(0.0, [0x99, 60, 90])], None));
}

#[test]
fn drop_frame_timecode_runs_a_thousandth_slow() {
    let note_at_30000_ticks: &[u8] = &[0x81, 0xEA, 0x30, 0x90, 60, 90];
    assert_eq!(milliseconds(file(0, [-29_i8 as u8, 100], &[note_at_30000_ticks])), [10_010]);
    assert_eq!(milliseconds(file(0, [-30_i8 as u8, 100], &[note_at_30000_ticks])), [10_000]);
}

#[test]
fn each_pattern_of_format_2_starts_at_the_default_tempo() {
    let slow_note = [&[0, 0xFF, 0x51, 3, 0x0F, 0x42, 0x40], NOTE].concat();
    assert_eq!(milliseconds(file(2, HUNDRED_TICKS_A_BEAT, &[&slow_note, NOTE])), [1_000, 2_000, 2_500, 3_000]);
}

#[test]
fn running_status_outlasts_lyrics_and_system_exclusive_events() {
    let program_and_pressure: &[u8] = &[0, 0xC0, 5, 0, 6, 0, 0xD0, 9, 0, 0xA0, 60, 9];
    let (lyric, exclusive): (&[u8], &[u8]) = (&[0, 0xFF, 5, 2, b'l', b'a'], &[0, 0xF0, 2, 0x7E, 0xF7]);
    let track = [program_and_pressure, &[0, 0x90, 60, 90], lyric, &[100, 60, 0], exclusive, &[100, 62, 90]].concat();
    let messages = reading(read_midi, file(0, HUNDRED_TICKS_A_BEAT, &[&track])).unwrap();
    assert_eq!(messages, [(0.0, [0x90, 60, 90]), (0.5, [0x90, 60, 0]), (1.0, [0x90, 62, 90])]);
}

#[test]
fn wrappers_unknown_chunks_and_padding_change_no_note() {
    let plain = file(0, HUNDRED_TICKS_A_BEAT, &[NOTE]);
    let (fields, track) = (&plain[8..14], &plain[14..]);
    for bytes in [
        [b"RIFF\x3a\0\0\0RMIDdata\x22\0\0\0", &plain[..], b"LIST\x04\0\0\0INFO"].concat(),
        [b"MThd\0\0\0\x08", fields, b"\0\0XFIH\0\0\0\x03abc", track, b"\x1a\x1a"].concat(),
        file(0, HUNDRED_TICKS_A_BEAT, &[&[NOTE, &[0, 0xFF, 0x2F, 0], NOTE].concat()]),
    ] {
        assert_eq!(milliseconds(bytes), [500, 1_000]);
    }
}

#[test]
fn a_damaged_file_is_refused_and_not_half_sung() {
    let second_track = |events: &[u8]| file(1, HUNDRED_TICKS_A_BEAT, &[NOTE, events]);
    let whole = second_track(NOTE);
    for (bytes, named) in [
        (whole[..12].to_vec(), "header is damaged or cut off"),
        (whole[..34].to_vec(), "1 of its 2 tracks"),
        (whole[..48].to_vec(), "1 of its 2 tracks"),
        (second_track(&[0, 60, 90]), "track 2 is damaged"),
        (second_track(&[0, 0x90, 60, 0x90]), "track 2 is damaged"),
        (second_track(&[0, 0xF8]), "track 2 is damaged"),
        (second_track(&[0xFF; 5]), "track 2 is damaged"),
        (file(3, HUNDRED_TICKS_A_BEAT, &[NOTE]), "header is damaged"),
        (file(0, [0x80, 4], &[NOTE]), "header is damaged"),
        ([&whole[..], &file(0, [0x80, 4], &[])].concat(), "header is damaged"),
    ] {
        let message = reading(read_midi, bytes).unwrap_err();
        assert!(message.contains(named), "{named}: {message}");
    }
}

#[test]
fn a_file_that_cannot_be_sung_is_refused() {
    assert!(reading(read_midi, "la la la").unwrap_err().contains("not a MIDI file"));
    assert!(reading(read_midi, file(0, HUNDRED_TICKS_A_BEAT, &[&[]])).unwrap_err().contains("no notes"));
    assert!(reading(read_midi, file(0, [0, 0], &[NOTE])).unwrap_err().contains("tick"));
}

#[test]
fn a_key_that_is_struck_twice_and_released_once_does_not_stick() {
    let track: &[u8] = &[0, 0x90, 60, 90, 100, 0x90, 60, 90, 100, 0x80, 60, 0, 0, 0x90, 64, 90, 100, 0xB0, 1, 0];
    let messages = reading(read_midi, file(0, HUNDRED_TICKS_A_BEAT, &[track])).unwrap();
    let releases = messages.iter().filter(|(_, [status, ..])| *status == 0x80);
    let releases: Vec<_> = releases.map(|&(seconds, [_, key, _])| ((seconds * 1e3).round(), key)).collect();
    assert_eq!(releases, [(1_000.0, 60), (1_000.0, 60), (1_500.0, 64)]);
}
