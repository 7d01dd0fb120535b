use std::collections::BTreeSet;

use egui::{Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, Role, TouchPhase, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use epiglot_editing::edit::Host;
use epiglot_engine::{Latency, Method, PARAMETERS};

use super::Desk;
use crate::page::Page;

#[test]
fn a_drag_on_a_knob_is_one_gesture_and_moves_that_knob_alone() {
    for (name, expected) in [("Pitch", [24.0, 1.0, 1.0]), ("Duration", [0.0, 2.0, 1.0]), ("Tract", [0.0, 1.0, 2.0])] {
        let mut desk = Desk::new();
        desk.drag(desk.find(Role::Slider, name), vec2(0.0, -30.0), 4);
        let settings = desk.host.settings();
        assert_eq!([settings.pitch, settings.duration, settings.tract], expected);
        assert_eq!(desk.take_edits(), "(====)");
    }
}

#[test]
fn shift_makes_a_drag_ten_times_finer() {
    let mut desk = Desk::new();
    desk.send(Event::ModifiersChanged(Modifiers::SHIFT));
    desk.drag(desk.find(Role::Slider, "Pitch"), vec2(0.0, -30.0), 4);
    assert_eq!(desk.host.settings().pitch, 2.4);
}

#[test]
fn a_knob_follows_automation_and_a_double_click_resets_it() {
    let mut desk = Desk::new();
    desk.automate("pitch", 12.0);
    let knob = desk.harness.get_by_role_and_label(Role::Slider, "Pitch");
    assert_eq!(knob.accesskit_node().numeric_value(), Some(12.0));
    desk.click(Role::Slider, "Pitch");
    desk.click(Role::Slider, "Pitch");
    assert_eq!(desk.host.settings().pitch, 0.0);
    assert_eq!(desk.take_edits(), "(=)");
}

#[test]
fn the_wheel_and_the_arrow_keys_move_pitch_by_semitones() {
    let mut desk = Desk::new();
    desk.click(Role::Slider, "Pitch");
    desk.harness.key_press(Key::ArrowUp);
    desk.harness.key_press(Key::ArrowRight);
    desk.send(Event::MouseWheel {
        unit: MouseWheelUnit::Line,
        delta: vec2(0.0, 3.0),
        phase: TouchPhase::Move,
        source: MouseWheelSource::Wheel,
        modifiers: Modifiers::NONE,
    });
    assert_eq!(desk.host.settings().pitch, 5.0);
    assert_eq!(desk.take_edits(), "(=)(=)(=)");
}

#[test]
fn a_typed_value_is_taken_or_else_the_range_is_shown() {
    let taken = [("0.85", 0.85), ("0,85", 0.85), ("1.2x", 1.2), ("80%", 0.8), ("+12 st", 0.5)];
    let refused = [("large", 1.0, ""), ("3", 1.0, "")];
    for (text, tract, edits) in taken.map(|(text, tract)| (text, tract, "(=)")).into_iter().chain(refused) {
        let mut desk = Desk::new();
        desk.click(Role::SpinButton, "Tract value");
        desk.enter(text);
        assert_eq!((desk.host.settings().tract, desk.take_edits().as_str()), (tract, edits));
        assert_eq!(desk.shows(&format!("{text}\" is")) && desk.shows("Tract takes 0.5 to 2"), edits.is_empty());
    }
}

#[test]
fn a_drag_on_a_slider_is_one_gesture() {
    let mut desk = Desk::new();
    desk.drag(desk.find(Role::Slider, "Mix"), vec2(20.0, 0.0), 3);
    assert!((65.0..80.0).contains(&desk.host.settings().mix));
    assert_eq!(desk.take_edits(), "(===)");
}

#[test]
fn a_drag_on_the_pad_is_one_gesture_each_for_pitch_and_tract() {
    let mut desk = Desk::new();
    desk.press("Shift");
    desk.drag(desk.find(Role::Canvas, "Pitch and Tract pad") + vec2(120.0, -60.0), vec2(30.0, -30.0), 3);
    assert_eq!((desk.host.settings().pitch, desk.host.settings().tract), (24.0, 2.0));
    assert_eq!(desk.take_edits(), "(=(=====))");
}

#[test]
fn the_first_pad_moves_between_the_voices_that_suit_anyone_in_one_step_of_undo() {
    let mut desk = Desk::new();
    desk.automate("pitch", 8.0);
    let middle = desk.find(Role::Canvas, "Age and gender pad");
    desk.drag(middle + vec2(0.0, 30.0), vec2(20.0, -20.0), 3);
    let older = desk.host.settings();
    assert!((160.0..200.0).contains(&older.target) && older.vibrato > 0.0 && older.pitch == 0.0, "{older:?}");
    desk.press("Undo");
    assert_eq!((desk.host.settings().target, desk.host.settings().pitch), (0.0, 8.0));
    for name in ["Woman", "Man", "Kid", "Old Woman", "Grandfather"] {
        desk.press(name);
        assert!(desk.shows(&format!("Preset: {name}")) && desk.host.settings().target_tract > 0.0, "{name}");
    }
}

#[test]
fn choices_and_switches_take_a_click_and_a_control_says_what_it_needs() {
    let mut desk = Desk::new();
    desk.press("Engine");
    desk.send(Event::PointerMoved(desk.find(Role::Slider, "Breath")));
    assert!(desk.shows("No effect without Engine: Hybrid"));
    desk.press("Latency: Live");
    desk.press("Look Ahead");
    desk.press("Engine: Hybrid");
    let settings = desk.host.settings();
    assert_eq!((desk.host.latency(), settings.look_ahead, settings.method), (Latency::Live, true, Method::Hybrid));
    assert_eq!(desk.take_edits(), "(=)(=)");
}

#[test]
fn latency_is_one_choice_of_three() {
    let mut desk = Desk::new();
    desk.press("Engine");
    for latency in [Latency::Instant, Latency::Live, Latency::Studio] {
        desk.press(&format!("Latency: {latency:?}"));
        assert_eq!(desk.host.latency(), latency);
    }
}

#[test]
fn every_parameter_has_a_place() {
    let (mut desk, mut names) = (Desk::new(), BTreeSet::new());
    for page in Page::ALL {
        desk.press(&format!("{page:?}"));
        let labels = desk.harness.query_all_by(|_| true).filter_map(|node| node.accesskit_node().label());
        names.extend(labels.map(|label| label.split(':').next().unwrap().trim_end_matches(" value").to_owned()));
    }
    for parameter in PARAMETERS {
        let key = parameter.name.strip_prefix("Note ").map(|note| format!("{note}3, allowed"));
        assert!(names.contains(key.as_deref().unwrap_or(parameter.name)), "{}", parameter.name);
    }
}

#[test]
fn every_control_has_a_role_and_a_name_and_fits_the_smallest_window() {
    let mut desk = Desk::new();
    for (id, value) in [("vibrato", 1.0), ("follow", 1.0), ("engine", 3.0), ("excitation", 1.0)] {
        desk.automate(id, value);
    }
    for page in Page::ALL {
        desk.press(&format!("{page:?}"));
        for control in desk.harness.query_all_by(|node| node.data().supports_action(egui::accesskit::Action::Focus)) {
            let node = control.accesskit_node();
            assert!(node.role() != Role::Unknown && node.label().is_some(), "{control:?}");
            assert!(desk.harness.ctx.content_rect().contains_rect(control.rect()), "{control:?}");
        }
    }
}

#[test]
fn drawing_a_curve_tells_the_host_once_that_there_is_something_to_save() {
    let mut desk = Desk::new();
    desk.press("Take");
    desk.press("Points");
    assert_eq!(desk.take_edits(), "");
    desk.drag(egui::pos2(400.0, 300.0), egui::Vec2::ZERO, 0);
    desk.harness.run_steps(3);
    assert_eq!((desk.host.curves().pitch.points().len(), desk.take_edits().as_str()), (1, "~"));
    assert_eq!(desk.host.settings(), epiglot_engine::Settings::default());
}

#[test]
fn escape_takes_nothing_and_a_click_elsewhere_takes_what_was_typed() {
    for (escapes, pitch) in [(true, 0.0), (false, 7.0)] {
        let mut desk = Desk::new();
        desk.click(Role::SpinButton, "Pitch value");
        desk.send(Event::Text("7".to_owned()));
        if escapes {
            desk.key(Modifiers::NONE, Key::Escape);
        }
        desk.press("Voice");
        assert_eq!(desk.host.settings().pitch, pitch);
    }
}

#[test]
fn pitch_snaps_to_semitones() {
    let mut desk = Desk::new();
    desk.drag(desk.find(Role::Slider, "Pitch"), vec2(0.0, -8.5), 2);
    assert_eq!(desk.host.settings().pitch, 3.0);
}

#[test]
fn tract_reads_and_is_typed_as_a_formant_shift_and_links_to_pitch() {
    let mut desk = Desk::new();
    desk.type_in("Formant shift", "-12");
    desk.type_in("Pitch", "3");
    desk.press("Link");
    assert!(
        desk.host.settings().tract == 2.0 && desk.host.settings().link && desk.shows("Tract is also moved by: Link")
    );
    assert_eq!(desk.harness.get_by_label("Formant shift value").value().as_deref(), Some("-12.0 st"));
}

#[test]
fn a_click_on_a_track_goes_there_and_a_right_click_gives_a_menu() {
    let mut desk = Desk::on("Prosody");
    assert_eq!(desk.harness.get_by_label("Centre value").value().as_deref(), Some("Auto"));
    desk.click(Role::Slider, "Centre");
    assert!((desk.host.settings().centre - 300.0).abs() < 1.0);
    desk.right_click(desk.find(Role::Slider, "Centre"));
    desk.press("Reset to Auto");
    assert_eq!(desk.host.settings().centre, 0.0);
    desk.right_click(desk.find(Role::Slider, "Centre"));
    desk.press("Type a value");
    desk.enter("A3");
    assert_eq!(desk.host.settings().centre, 220.0);
}

#[test]
fn the_window_zooms() {
    let mut desk = Desk::new();
    for (name, zoom) in [("Zoom to 75 %", 0.75), ("Zoom to 200 %", 2.0)] {
        desk.harness.get_by_label("Zoom").click_accesskit();
        desk.harness.run_steps(3);
        desk.harness.get_by_label(name).click_accesskit();
        desk.harness.run_steps(3);
        assert_eq!(desk.harness.ctx.zoom_factor(), zoom);
        desk.key(Modifiers::NONE, Key::Escape);
    }
}

#[test]
fn tab_goes_in_reading_order() {
    let mut desk = Desk::new();
    let mut next = || {
        desk.key(Modifiers::NONE, Key::Tab);
        desk.harness.get_by(|node| node.is_focused()).accesskit_node().label().unwrap()
    };
    let wanted = "Previous preset|Preset: Natural|Next preset|Save|A|B|Zoom|Bypass|Voice|Character|Prosody|Take|Tuning|\
        Harmony|Engine|Pitch|Pitch value|Tract|Tract value|Formant shift value|Link|Duration|Duration value|Mix";
    assert_eq!(Vec::from_iter(wanted.split('|').map(|_| next())).join("|"), wanted);
}
