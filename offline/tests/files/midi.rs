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

#[test]
fn a_file_that_cannot_be_sung_is_refused() {
    assert!(reading(read_midi, "la la la").unwrap_err().contains("not a MIDI file"));
    assert!(reading(read_midi, file(0, HUNDRED_TICKS_A_BEAT, &[&[]])).unwrap_err().contains("no notes"));
    assert!(reading(read_midi, file(0, [0, 0], &[NOTE])).unwrap_err().contains("tick"));
}
