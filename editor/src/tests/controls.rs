use std::collections::BTreeSet;

use egui::{Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, Role, TouchPhase, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use epiglot_editing::edit::Host;
use epiglot_engine::{Excitation, Follow, Latency, Method, PARAMETERS};

use super::Desk;
use crate::controls::names;
use crate::page::Page;

#[test]
fn a_drag_on_a_knob_is_one_gesture_and_moves_that_knob_alone() {
    for (name, expected) in [("Pitch", [24.0, 1.0, 1.0]), ("Duration", [0.0, 2.0, 1.0]), ("Size", [0.0, 1.0, 2.0])] {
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
        desk.click(Role::SpinButton, "Size value");
        desk.enter(text);
        assert_eq!((desk.host.settings().tract, desk.take_edits().as_str()), (tract, edits));
        assert_eq!(desk.shows(&format!("{text}\" is")) && desk.shows("Size takes 0.5 to 2"), edits.is_empty());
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
    desk.drag(desk.find(Role::Canvas, "Pitch and Size pad") + vec2(120.0, -60.0), vec2(30.0, -30.0), 3);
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
fn an_engine_shows_only_its_own_controls_and_a_touch_turns_on_what_a_dimmed_one_needs() {
    let mut desk = Desk::on("Engine");
    assert!(!desk.shows("Noise level") && !desk.shows("Pulse shape"));
    desk.press("Latency: Live");
    desk.click(Role::Switch, "Look Ahead");
    desk.press("Engine: Synth");
    let settings = desk.host.settings();
    assert_eq!((desk.host.latency(), settings.look_ahead, settings.method), (Latency::Live, true, Method::Glottal));
    assert_eq!(desk.take_edits(), "(=)(=)");
    desk.send(Event::PointerMoved(desk.find(Role::Slider, "Pulse shape")));
    assert!(desk.shows("A touch turns on what it needs") && desk.shows("(Tension)") && !desk.shows("Noise level"));
    desk.drag(desk.find(Role::Slider, "Pulse shape"), vec2(0.0, -20.0), 3);
    assert_eq!((desk.host.settings().excitation, desk.host.settings().tension), (Excitation::Pulse, 50.0));
    desk.press("Undo");
    assert_eq!(desk.host.settings(), settings);
}

#[test]
fn speed_turns_up_toward_no_glide_and_starts_the_tuning() {
    let mut desk = Desk::on("Tuning");
    desk.drag(desk.find(Role::Slider, "Speed"), vec2(0.0, -20.0), 3);
    assert_eq!((desk.host.settings().follow, desk.host.settings().glide), (Follow::Scale, 0.0));
    desk.click(Role::Switch, "Tune");
    assert_eq!(desk.host.settings().follow, Follow::Off);
}

#[test]
fn a_voice_is_added_on_the_stage_and_dragged_to_its_interval_and_place() {
    let mut desk = Desk::on("Harmony");
    desk.press("Voice 2: Off");
    let (third, fifth) = (desk.find(Role::Button, "Voice 1: Off"), desk.find(Role::Button, "Voice 3: Off"));
    let below = desk.find(Role::Button, "Voice 2: A third below");
    desk.take_edits();
    desk.drag(below, (fifth - below + vec2(-400.0, 0.0)) / 2.0, 2);
    assert_eq!(desk.take_edits().matches('(').count(), 2);
    desk.drag(third + vec2(100.0, 0.0), egui::Vec2::ZERO, 0);
    let [first, second, _] = desk.host.settings().harmonies;
    assert!((first.steps, second.steps, second.pan) == (2.0, 4.0, -100.0) && first.pan > 30.0, "{first:?} {second:?}");
    desk.harness.run_steps(3);
    desk.right_click(desk.find(Role::Button, "Voice 1: A third above"));
    assert_eq!(desk.host.settings().harmonies[0].steps, 0.0);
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

/// Shows `look` every page, with each fold open and shut, each engine and each harmony.
fn tour(desk: &mut Desk, mut look: impl FnMut(&Desk)) {
    for page in Page::ALL {
        desk.press(&format!("{page:?}"));
        look(desk);
        let buttons: &[&str] = match page {
            Page::Character => &["Own voice"],
            Page::Tuning => &["More"],
            Page::Harmony => &["Voice 2", "Voice 3"],
            Page::Engine => &["Engine: Airy", "Engine: Synth", "Engine: Resonant"],
            _ => &[],
        };
        for button in buttons {
            desk.press(button);
            look(desk);
        }
    }
}

#[test]
fn every_parameter_has_a_place() {
    let mut seen = BTreeSet::new();
    tour(&mut Desk::new(), |desk| {
        let labels = desk.harness.query_all_by(|_| true).filter_map(|node| node.accesskit_node().label());
        seen.extend(labels.map(|label| label.split(':').next().unwrap().trim_end_matches(" value").to_owned()));
    });
    for parameter in PARAMETERS.iter().filter(|parameter| !parameter.id.starts_with("note-")) {
        assert!(seen.contains(names::of(parameter)), "{}", parameter.name);
    }
    assert_eq!(seen.iter().filter(|label| label.ends_with("3, allowed")).count(), 12);
}

#[test]
fn every_control_has_a_role_and_a_name_and_a_place_of_its_own_in_the_smallest_window() {
    let mut desk = Desk::new();
    for (id, value) in [("follow", 1.0), ("scale", 4.0), ("harmony-1", 2.0), ("harmony-2", -2.0), ("harmony-3", 4.0)] {
        desk.automate(id, value);
    }
    desk.play(&super::song::phrase(&[(150.0, 150.0), (200.0, 200.0)]));
    tour(&mut desk, |desk| {
        let controls = desk.harness.query_all_by(|node| node.data().supports_action(egui::accesskit::Action::Focus));
        let mut buttons: Vec<egui::Rect> = Vec::new();
        for control in controls {
            let (node, rect) = (control.accesskit_node(), control.rect());
            assert!(node.role() != Role::Unknown && node.label().is_some(), "{control:?}");
            assert!(desk.harness.ctx.content_rect().contains_rect(rect), "{control:?}");
            if [Role::Button, Role::ComboBox, Role::SpinButton, Role::Switch].contains(&node.role()) {
                assert!(!buttons.iter().any(|other| other.intersects(rect.shrink(1.0))), "{control:?}");
                buttons.push(rect);
            }
        }
    });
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
        desk.host.settings().tract == 2.0 && desk.host.settings().link && desk.shows("Size is also moved by: Link")
    );
    assert_eq!(desk.harness.get_by_label("Formant shift value").value().as_deref(), Some("−12 st"));
}

#[test]
fn a_click_on_a_track_goes_there_and_a_right_click_gives_a_menu() {
    let mut desk = Desk::on("Expression");
    desk.drag(desk.find(Role::Slider, "Mix"), egui::Vec2::ZERO, 0);
    assert!((desk.host.settings().mix - 50.0).abs() < 1.0);
    assert_eq!(desk.harness.get_by_label("Pivot value").value().as_deref(), Some("Auto"));
    desk.automate("centre", 300.0);
    desk.right_click(desk.find(Role::Slider, "Pivot"));
    desk.press("Reset to Auto");
    assert_eq!(desk.host.settings().centre, 0.0);
    desk.right_click(desk.find(Role::Slider, "Pivot"));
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
    let wanted = "Previous preset|Preset: Natural|Next preset|Save|A|B|Zoom|Bypass|Voice|Character|Expression|Take|Tuning|\
        Harmony|Engine|Pitch|Pitch value|Size|Size value|Formant shift value|Link|Duration|Duration value|Mix";
    assert_eq!(Vec::from_iter(wanted.split('|').map(|_| next())).join("|"), wanted);
}
