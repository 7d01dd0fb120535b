use egui::{Event, Key, Modifiers, Role, vec2};
use epiglot_editing::edit::Host;
use epiglot_engine::{Latency, Settings};

use super::Desk;

#[test]
fn one_undo_takes_back_knobs_curves_presets_latency_and_sides_in_turn() {
    let mut desk = Desk::new();
    let state = |desk: &Desk| (desk.host.settings(), desk.host.curves(), desk.host.latency());
    let edits: [fn(&mut Desk); 6] = [
        |desk| desk.drag(desk.find(Role::Slider, "Pitch"), vec2(0.0, -10.0), 4),
        |desk| {
            desk.press("Take");
            desk.press("Points");
            desk.tap(0.5, 0.3);
            desk.press("B");
            desk.key(Modifiers::COMMAND, Key::Z);
        },
        |desk| desk.type_in("Gain", "3"),
        |desk| desk.press("Next preset"),
        |desk| ["Engine", "Latency: Live"].into_iter().for_each(|name| desk.press(name)),
        |desk| desk.press("Engine: Airy"),
    ];
    let mut states = vec![state(&desk)];
    for edit in edits {
        edit(&mut desk);
        assert_ne!(Some(&state(&desk)), states.last());
        states.push(state(&desk));
    }
    for earlier in states.iter().rev().skip(1) {
        desk.press("Undo");
        assert_eq!(&state(&desk), earlier);
    }
    assert_eq!((desk.host.settings(), desk.host.latency()), (Settings::default(), Latency::Studio));
    for later in &states[1..] {
        desk.press("Redo");
        assert_eq!(&state(&desk), later);
    }
}

#[test]
fn undo_leaves_automation_and_bypass_alone() {
    let mut desk = Desk::new();
    desk.press("Bypass");
    desk.type_in("Pitch", "5");
    desk.press("Bypass");
    desk.automate("gain", -6.0);
    (0..2).for_each(|_| desk.key(Modifiers::COMMAND, Key::Z));
    let settings = desk.host.settings();
    assert_eq!((settings.pitch, settings.gain, settings.bypass), (0.0, -6.0, false));
}

#[test]
fn a_gesture_ends_when_its_control_vanishes_in_mid_drag() {
    let mut desk = Desk::on("Expression");
    let slider = desk.find(Role::Slider, "Accent");
    desk.button(slider, true);
    desk.send(Event::PointerMoved(slider + vec2(20.0, 0.0)));
    assert_eq!(desk.take_edits(), "(=");
    egui_kittest::kittest::Queryable::get_by_label(&desk.harness, "Engine").click_accesskit();
    desk.harness.run_steps(2);
    assert!(!desk.shows("Accent") && desk.take_edits() == ")");
}
