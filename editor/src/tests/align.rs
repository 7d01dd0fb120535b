//! Align in a song, and the words over the syllables.

use egui::Role;
use egui_kittest::kittest::Queryable;
use epiglot_editing::edit::Host;
use epiglot_offline::{AudioFormat, AudioWriter, SampleFormat};

use super::Desk;
use super::song::{RATE, phrase};
use super::take::{LINE, heard};

/// How much earlier than the take the guide is.
const EARLIER_SECONDS: f32 = 0.06;

/// A desk that has heard the line this far into the song, and has been given a guide.
fn with_guide(start: f64) -> Desk {
    let (mut desk, line) = (Desk::on("Take"), phrase(&LINE));
    desk.play_from(start, &line, &[]);
    let path = desk.folder.path().join("lead.wav");
    let mut writer = AudioWriter::create(&path, AudioFormat::new(RATE as u32, 1, SampleFormat::Float32)).unwrap();
    writer.write(&line[(EARLIER_SECONDS * RATE as f32) as usize..]).unwrap();
    writer.finish().unwrap();
    desk.press("Align");
    desk.enter(path.to_str().unwrap());
    desk.await_label("Guide: lead.wav");
    desk.harness.run_steps(3);
    desk
}

fn assert_delays(desk: &Desk, wanted: f32) {
    let delays = Vec::from_iter(desk.notes().iter().flat_map(|note| note.edit.timing.unwrap().delay_seconds));
    assert!(delays.len() == 8 && delays.iter().all(|delay| (delay - wanted).abs() < 0.006), "{delays:?}");
}

#[test]
fn align_moves_the_notes_turns_on_look_ahead_follows_tightness_and_is_undone() {
    let mut desk = with_guide(0.0);
    desk.press("Align all");
    assert_delays(&desk, -EARLIER_SECONDS);
    assert!(desk.host.settings().look_ahead && desk.shows("Look Ahead is now on"));
    desk.type_in("Tightness", "50");
    assert_delays(&desk, -EARLIER_SECONDS / 2.0);
    (0..2).for_each(|_| desk.press("Undo"));
    assert!(desk.host.curves().note_edits.is_empty() && !desk.host.settings().look_ahead);
}

#[test]
fn a_guide_that_lies_nowhere_near_the_take_is_moved_to_it() {
    let mut desk = with_guide(30.0);
    assert!(desk.shows("was moved to the take's first note"));
    desk.press("Align all");
    assert_delays(&desk, 0.0);
}

#[test]
fn a_guide_is_placed_by_a_typed_start_or_by_the_take_from_the_row_of_the_smallest_window() {
    let mut desk = with_guide(0.0);
    let [opener, align] = ["Starts at 0 s", "Align all"].map(|label| desk.harness.get_by_label(label).rect());
    assert!(desk.harness.ctx.content_rect().contains_rect(opener) && opener.top() == align.top());
    desk.press("Starts at 0 s");
    desk.type_in("The guide's start", "0.1");
    desk.press("Align all");
    assert_delays(&desk, 0.1 - EARLIER_SECONDS);
    ["Undo", "Starts at 0.1 s", "To the take", "Align all"].into_iter().for_each(|label| desk.press(label));
    assert_delays(&desk, 0.0);
}

#[test]
fn a_click_on_a_word_chooses_its_syllables() {
    let (mut desk, _) = heard();
    let path = desk.folder.path().join("line.txt");
    std::fs::write(&path, "0.3\t0.62\tGood\n0.62\t1.18\tMorning\n1.18\t1.5\tJo\n").unwrap();
    desk.press("File");
    desk.press("Load words");
    desk.enter(path.to_str().unwrap());
    assert!((desk.find(Role::Button, "Word: Good").x - desk.find(Role::Slider, "Note 1").x).abs() < 12.0);
    desk.press("Word: Morning");
    desk.press("Stress");
    assert_eq!(Vec::from_iter(desk.notes().iter().map(|note| note.edit.level_db)), [0.0, 3.0, 3.0, 0.0]);
}
