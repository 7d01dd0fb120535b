//! Edits stay: through presets, Absolute and a reopened window, and on their words when the clip moves.

use egui::Role;
use epiglot_editing::edit::Host;
use epiglot_editing::preset::has_curves;

use super::Desk;
use super::song::{hertz_in, phrase, semitones};
use super::take::{LINE, heard};

/// A song whose second note is 3 semitones higher.
fn edited() -> (Desk, Vec<f32>) {
    let (mut desk, sound) = heard();
    desk.click(Role::Slider, "Note 2");
    desk.type_in("Shift", "3");
    (desk, sound)
}

/// How far the second note of `sound` is moved when it plays from `start`.
fn shift_from(desk: &mut Desk, start: f64, sound: &[f32]) -> f32 {
    semitones(hertz_in(&desk.play_from(start, sound, &[]), 2, 0.5), hertz_in(sound, 2, 0.5)).round()
}

#[test]
fn a_voice_a_harmony_and_the_other_side_keep_the_edits_and_the_drawn_curves() {
    let (mut desk, _) = edited();
    desk.press("Points");
    desk.tap(0.5, 0.2);
    let curves = desk.host.curves();
    for clicks in [&["Voice", "Woman"][..], &["Preset: Woman", "Third Above, built in"], &["B", "Next preset", "A"]] {
        clicks.iter().for_each(|name| desk.press(name));
        assert_eq!(desk.host.curves(), curves, "after {clicks:?}");
    }
    desk.press("Save");
    desk.enter("Mine");
    let saved = desk.folder.path().read_dir().unwrap().next().unwrap().unwrap().path();
    assert!(epiglot_offline::Preset::load(&saved).unwrap().curves.note_edits.is_empty());
}

#[test]
fn a_window_opens_on_the_take_under_the_name_of_the_preset_that_was_changed() {
    let (mut desk, _) = edited();
    ["Voice", "Woman"].into_iter().for_each(|name| desk.press(name));
    desk.automate("pitch", 1.0);
    let mut reopened = Desk::with_host(desk.host.clone());
    reopened.press("Take");
    assert!(reopened.shows("Woman") && !reopened.shows("Natural") && reopened.shows("Note 4"));
}

#[test]
fn absolute_and_capture_leave_the_unplayed_song_its_own_melody() {
    for button in ["Absolute", "Capture"] {
        let (mut desk, _) = heard();
        desk.press("Points");
        desk.press(button);
        desk.await_label("Pitch curve, in use");
        let output = desk.play_from(20.0, &phrase(&[(200.0, 200.0), (120.0, 120.0)]), &[]);
        assert!(desk.host.curves().absolute_pitch);
        for (number, hertz) in [(1, 200.0), (2, 120.0)] {
            assert!(semitones(hertz_in(&output, number, 0.5), hertz).abs() < 0.1, "{button}");
        }
    }
}

#[test]
fn a_moved_clip_takes_its_edits_along_with_a_notice_and_an_undo() {
    let (mut desk, sound) = edited();
    desk.play_from(4.321, &sound, &[]);
    assert!(desk.shows("4.32") && desk.shows(" s later"), "{:?}", desk.host.curves().note_edits.places());
    assert_eq!(shift_from(&mut desk, 4.321, &sound), 3.0);
    desk.press("Undo");
    assert_eq!([4.321, 4.321, 0.0].map(|start| shift_from(&mut desk, start, &sound)), [0.0, 0.0, 3.0]);
    for buttons in [&["Redo"][..], &["Undo", "Put them on"]] {
        buttons.iter().for_each(|button| desk.press(button));
        assert_eq!(shift_from(&mut desk, 4.321, &sound), 3.0);
    }
}

#[test]
fn other_sound_gets_no_edit_and_the_window_says_so_until_the_clip_is_back_or_they_are_discarded() {
    let ((mut desk, sound), other) = (edited(), phrase(&LINE.map(|(from, to)| (1.03 * to, 1.05 * from))));
    assert_eq!(shift_from(&mut desk, 0.0, &other), 0.0);
    assert!(desk.shows("1 edited note waits"));
    assert_eq!(shift_from(&mut desk, 0.0, &sound), 3.0);
    assert!(!desk.shows("1 edited note waits"));
    desk.play(&other);
    desk.press("Discard");
    assert!(!has_curves(&desk.host.curves()));
}
