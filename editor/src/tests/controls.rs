use std::collections::BTreeSet;

use egui::{Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, Role, TouchPhase, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use epiglot_engine::{Latency, Method, PARAMETERS};

use super::Desk;
use crate::KNOBS;
use crate::controls::LATENCY_ID;
use crate::host::Host;
use crate::tab::Tab;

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
fn a_typed_value_is_taken_and_nonsense_is_not() {
    for (text, tract, edits) in [("0.85", 0.85, "(=)"), ("large", 1.0, "")] {
        let mut desk = Desk::new();
        desk.click(Role::SpinButton, "Tract value");
        desk.enter(text);
        assert_eq!((desk.host.settings().tract, desk.take_edits().as_str()), (tract, edits));
    }
}

#[test]
fn a_drag_on_a_slider_is_one_gesture() {
    let mut desk = Desk::new();
    desk.drag(desk.find(Role::Slider, "Mix"), vec2(-40.0, 0.0), 3);
    assert!((30.0..60.0).contains(&desk.host.settings().mix));
    assert_eq!(desk.take_edits(), "(===)");
}

#[test]
fn a_drag_on_the_pad_is_one_gesture_each_for_pitch_and_tract() {
    let mut desk = Desk::new();
    desk.drag(desk.find(Role::Canvas, "Pitch and Tract pad") + vec2(120.0, -80.0), vec2(30.0, -30.0), 3);
    assert_eq!((desk.host.settings().pitch, desk.host.settings().tract), (24.0, 2.0));
    assert_eq!(desk.take_edits(), "(=(=====))");
}

#[test]
fn choices_and_switches_take_a_click_and_reveal_the_controls_that_apply() {
    let mut desk = Desk::new();
    desk.press("Engine");
    assert!(!desk.shows("Breath"));
    desk.press("Latency: Live");
    desk.press("Look Ahead");
    desk.click(Role::ComboBox, "Engine");
    desk.press("Engine: Hybrid");
    let settings = desk.host.settings();
    assert_eq!((desk.host.latency(), settings.look_ahead, settings.method), (Latency::Live, true, Method::Hybrid));
    assert_eq!(desk.take_edits(), "(=)(=)");
    assert!(desk.shows("Breath"));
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
    let in_tabs = Tab::ALL.into_iter().flat_map(Tab::ids);
    let placed: BTreeSet<_> = in_tabs.chain(KNOBS.map(|(id, _)| id)).chain(["mix", "gain", "bypass"]).collect();
    assert_eq!(placed, PARAMETERS.iter().map(|parameter| parameter.id).chain([LATENCY_ID]).collect());
}

#[test]
fn every_control_has_a_role_and_a_name_and_fits_the_smallest_window() {
    let mut desk = Desk::new();
    for (id, value) in [("vibrato", 1.0), ("follow", 1.0), ("engine", 3.0), ("excitation", 1.0)] {
        desk.automate(id, value);
    }
    for tab in Tab::ALL {
        desk.press(tab.name());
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
    desk.press("Curves");
    assert_eq!(desk.take_edits(), "");
    desk.drag(egui::pos2(400.0, 300.0), egui::Vec2::ZERO, 0);
    desk.harness.run_steps(3);
    assert_eq!((desk.host.curves().pitch.points().len(), desk.take_edits().as_str()), (1, "~"));
    assert_eq!(desk.host.settings(), epiglot_engine::Settings::default());
}
