//! The editor without a window: pointer events in, the host's view of the edits out.

use std::sync::Mutex;

use egui::{Event, Modifiers, PointerButton, Pos2, RawInput, Rect, Shape, Vec2, vec2};
use epiglot_engine::Latency;
use epiglot_offline::Preset;
use nice_plug::prelude::{GuiContextInner, ParamPtr, PluginApi, PluginState};

use super::*;

/// Enough to show every row at once.
const UNSCROLLED_HEIGHT_POINTS: f32 = 2000.0;

/// Applies edits, and logs them as `(` for a gesture's start, `=` for a value and `)` for its end.
#[derive(Default)]
struct Recorder(Mutex<String>);

impl GuiContextInner for Recorder {
    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }

    unsafe fn raw_begin_set_parameter(&self, _param: ParamPtr) {
        self.0.lock().unwrap().push('(');
    }

    unsafe fn raw_set_parameter_normalized(&self, param: ParamPtr, normalized: f32) {
        self.0.lock().unwrap().push('=');
        // SAFETY: the caller vouches for the pointer.
        unsafe { param._internal_set_normalized_value(normalized) };
    }

    unsafe fn raw_end_set_parameter(&self, _param: ParamPtr) {
        self.0.lock().unwrap().push(')');
    }

    fn get_state(&self) -> PluginState {
        panic!("the editor read the whole state")
    }

    fn set_state(&self, _state: PluginState) {
        panic!("the editor replaced the whole state")
    }

    fn request_restart(&self) {
        panic!("the editor asked for a restart")
    }
}

#[derive(Default)]
struct Desk {
    context: egui::Context,
    params: EpiglotParams,
    host: Recorder,
}

impl Desk {
    fn frame(&self, events: Vec<Event>) -> Vec<Shape> {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(SIZE.width, UNSCROLLED_HEIGHT_POINTS)));
        let input = RawInput { screen_rect, events, ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| show(ui, &self.params, &ParamSetter::new(&self.host)));
        output.textures_delta.clear();
        output.shapes.into_iter().map(|clipped| clipped.shape).collect()
    }

    fn find(&self, label: &str) -> Pos2 {
        self.frame(Vec::new());
        let place = self.frame(Vec::new()).into_iter().find_map(|shape| match shape {
            Shape::Text(text) if text.galley.text() == label => Some(text.visual_bounding_rect().center()),
            _ => None,
        });
        place.unwrap_or_else(|| panic!("{label} is not shown"))
    }

    fn knob(&self, name: &str) -> Pos2 {
        self.find(name) + vec2(0.0, 60.0)
    }

    fn button(&self, pos: Pos2, pressed: bool) {
        self.frame(vec![Event::PointerMoved(pos)]);
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.frame(vec![Event::PointerButton { pos, button, pressed, modifiers }]);
    }

    fn drag(&self, from: Pos2, step: Vec2, steps: u8) {
        self.button(from, true);
        for count in 1..=steps {
            self.frame(vec![Event::PointerMoved(from + step * f32::from(count))]);
        }
        self.button(from + step * f32::from(steps), false);
    }

    fn click(&self, place: Pos2) {
        self.drag(place, Vec2::ZERO, 0);
    }

    fn take_edits(&self) -> String {
        std::mem::take(&mut self.host.0.lock().unwrap())
    }
}

#[test]
fn a_drag_on_a_knob_is_one_gesture_and_moves_that_knob_alone() {
    for (name, expected) in [("Pitch", [24.0, 1.0, 1.0]), ("Duration", [0.0, 2.0, 1.0]), ("Tract", [0.0, 1.0, 2.0])] {
        let desk = Desk::default();
        desk.drag(desk.knob(name), vec2(0.0, -30.0), 4);
        let settings = desk.params.settings();
        assert_eq!([settings.pitch, settings.duration, settings.tract], expected);
        assert_eq!(desk.take_edits(), "(====)");
    }
}

#[test]
fn a_double_click_returns_a_knob_to_neutral() {
    let desk = Desk::default();
    let knob = desk.knob("Tract");
    desk.drag(knob, vec2(0.0, 10.0), 3);
    assert!(desk.params.settings().tract < 0.9);
    desk.take_edits();
    desk.click(knob);
    desk.click(knob);
    assert_eq!(desk.params.settings().tract, 1.0);
    assert_eq!(desk.take_edits(), "(=)");
}

#[test]
fn a_drag_on_a_slider_is_one_gesture() {
    let desk = Desk::default();
    desk.drag(desk.find("Mix") + vec2(200.0, 0.0), vec2(-20.0, 0.0), 3);
    assert!(desk.params.settings().mix < 50.0);
    assert_eq!(desk.take_edits().replace('=', ""), "()");
}

#[test]
fn a_click_picks_a_choice() {
    let desk = Desk::default();
    desk.click(desk.find("Live"));
    assert_eq!(desk.params.latency(), Latency::Live);
    assert_eq!(desk.take_edits(), "(=)");
}

#[test]
fn a_click_in_the_menu_applies_a_preset_in_closed_gestures() {
    let (desk, preset) = (Desk::default(), &Preset::built_in()[1]);
    desk.click(desk.find("Choose"));
    desk.click(desk.find(&preset.name));
    assert_eq!(desk.params.settings(), preset.settings);
    assert_eq!(desk.take_edits().replace("(=)", ""), "");
}

#[test]
fn each_preset_replaces_the_last_and_leaves_bypass_on() {
    let desk = Desk::default();
    let setter = ParamSetter::new(&desk.host);
    desk.params.controls().find(|control| control.id == "bypass").unwrap().set(1.0, &setter);
    for mut preset in Preset::built_in() {
        desk.params.apply(&preset, &setter).unwrap();
        preset.settings.bypass = true;
        assert_eq!(desk.params.settings(), preset.settings, "{}", preset.name);
        assert!(desk.params.curves.get() == preset.curves, "{}", preset.name);
    }
}
