use epiglot_editing::edit::Host;
use epiglot_engine::{Curves, Key, NotesFrom, Timebase};

use super::Desk;
use super::song::{phrase, semitones};

const VOICE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav");

fn load_melody(path: &str) -> Desk {
    let mut desk = Desk::on_curves();
    desk.press("File");
    desk.press("Load melody");
    desk.enter(path);
    desk
}

#[test]
fn capture_takes_the_last_phrase_within_a_semitone() {
    let mut desk = Desk::on_curves();
    desk.press("Phrase");
    desk.press("Capture");
    desk.await_label("No phrase has been heard");
    desk.play(&[phrase(&[(120.0, 100.0)]), phrase(&[(150.0, 180.0), (180.0, 210.0), (210.0, 240.0)])].concat());
    desk.press("Capture");
    desk.await_label("Captured");
    let curves = desk.host.curves();
    assert!(curves.absolute_pitch && curves.pitch.timebase() == Timebase::Phrase);
    for (seconds, hertz) in [(0.2, 170.0), (0.8, 230.0)] {
        assert!(semitones(curves.pitch.value_at(seconds).unwrap(), hertz).abs() < 1.0, "at {seconds} s");
    }
}

#[test]
fn a_tier_picked_from_a_folder_is_loaded_point_for_point() {
    let folder = tempfile::tempdir().unwrap();
    let tier = "File type = \"ooTextFile\"\nObject class = \"PitchTier\"\n\n0\n2\n2\n0.5\n110\n1.5\n220\n";
    std::fs::write(folder.path().join("rise.PitchTier"), tier).unwrap();
    let mut desk = load_melody(folder.path().to_str().unwrap());
    desk.press("rise.PitchTier");
    desk.await_label("Loaded 2 points");
    let points: Vec<_> = desk.pitch().iter().map(|point| (point.time, point.value)).collect();
    assert_eq!(points, [(0.5, 110.0), (1.5, 220.0)]);
}

#[test]
fn a_recording_gives_its_melody() {
    let mut desk = load_melody(VOICE);
    desk.await_label("Loaded");
    let points = desk.pitch();
    assert!(points.len() > 5 && points.iter().all(|point| (50.0..600.0).contains(&point.value)), "{points:?}");
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_changes_nothing() {
    let mut desk = load_melody(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"));
    desk.await_label("Cargo.toml");
    assert_eq!(desk.host.curves(), Curves::default());
}

#[test]
fn a_scala_file_is_loaded_and_undone_in_one_step() {
    let mut desk = Desk::on("Tuning");
    let path = desk.folder.path().join("fifths.scl");
    std::fs::write(&path, "Fifths\n2\n3/2\n2/1\n").unwrap();
    desk.press("More");
    desk.press("Load Scala");
    desk.enter(path.to_str().unwrap());
    assert_eq!(
        (desk.host.curves().scala.unwrap().name(), desk.host.settings().notes_from),
        ("Fifths", NotesFrom::Scala)
    );
    desk.press("Undo");
    assert_eq!((desk.host.curves(), desk.host.settings()), Default::default());
}

#[test]
fn the_voice_just_heard_is_learned_and_matched_to_a_recording() {
    let mut desk = Desk::on("Character");
    desk.automate("key", f32::from(Key::E as u8));
    desk.press("Match a voice");
    assert!(desk.shows("Speak for five seconds"));
    desk.play(&phrase(&[(290.0, 310.0); 10]));
    desk.press("Own voice");
    desk.press("Learn");
    assert!((desk.host.settings().usual_pitch - 300.0).abs() < 3.0);
    let learnt = desk.host.settings();
    assert!(learnt.usual_tract > 8.0 && learnt.usual_tone != [0.0; 8], "{learnt:?}");
    desk.press("Match a voice");
    desk.enter(VOICE);
    desk.await_label("Preset: Like voice");
    let settings = desk.host.settings();
    assert!((180.0..230.0).contains(&settings.target) && settings.usual_tone == learnt.usual_tone, "{settings:?}");
    desk.press("Forget");
    assert!(!epiglot_editing::jobs::learn::is_learnt(&desk.host.settings()));
    assert_eq!(desk.host.settings().key, Key::E, "the key is the song's");
}
