use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role, vec2};
use egui_kittest::kittest::Queryable;
use epiglot_editing::edit::Host;
use epiglot_engine::{Point, Shape, Timebase};

use super::Desk;

impl Desk {
    pub fn pitch(&self) -> Vec<Point> {
        self.host.curves().pitch.points().to_vec()
    }

    /// From the plot's top left, in shares of its size.
    fn spot(&self, across: f32, down: f32) -> Pos2 {
        let plot = self.harness.get_by_role_and_label(Role::Canvas, "Curve").rect();
        plot.min + plot.size() * vec2(across, down)
    }

    /// Presses at the first place, and lets go at the last.
    fn stroke(&mut self, button: PointerButton, places: &[(f32, f32)]) {
        let path: Vec<_> = places.iter().map(|&(across, down)| self.spot(across, down)).collect();
        let change = |pos, pressed| Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE };
        let mut events: Vec<_> = path.iter().copied().map(Event::PointerMoved).collect();
        events.insert(1, change(path[0], true));
        events.push(change(path[path.len() - 1], false));
        events.into_iter().for_each(|event| self.send(event));
        self.harness.run_steps(3);
    }

    pub fn tap(&mut self, across: f32, down: f32) {
        self.stroke(PointerButton::Primary, &[(across, down)]);
    }
}

#[test]
fn clicks_add_points_in_order_to_the_chosen_curve_alone() {
    let mut desk = Desk::on_curves();
    desk.press("Size curve");
    desk.tap(0.7, 2.0 / 28.0);
    desk.tap(0.2, 0.5);
    let curves = desk.host.curves();
    let [first, second] = curves.tract.points() else { panic!("{curves:?}") };
    assert!((first.value - 1.0).abs() < 0.01 && (second.value - 2.0).abs() < 0.01, "{curves:?}");
    assert!(curves.pitch.is_empty() && curves.duration.is_empty() && curves.power.is_empty());
}

#[test]
fn a_drag_stops_at_the_next_point_and_is_one_step_of_undo() {
    let mut desk = Desk::on_curves();
    desk.tap(0.2, 0.5);
    desk.tap(0.6, 0.5);
    let before = desk.pitch();
    desk.stroke(PointerButton::Primary, &[(0.2, 0.5), (0.3, 0.4), (0.5, 0.3), (0.9, 0.25)]);
    let after = desk.pitch();
    assert_eq!(after[0].time, before[1].time);
    assert!((after[0].value - 7.0).abs() < 0.1, "{after:?}");
    desk.press("Undo");
    assert_eq!(desk.pitch(), before);
    desk.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(desk.pitch(), after);
}

#[test]
fn snapped_points_land_on_notes_and_beats_and_arrows_step_between_them() {
    let mut desk = Desk::on_curves();
    desk.click(Role::CheckBox, "Snap to notes");
    desk.click(Role::CheckBox, "Snap to beats");
    desk.tap(0.28, 0.33);
    assert_eq!(desk.pitch(), [Point { time: 2.0, value: 5.0, shape: Shape::Straight }]);
    desk.key(Modifiers::NONE, Key::ArrowUp);
    desk.key(Modifiers::NONE, Key::ArrowRight);
    assert_eq!(desk.pitch(), [Point { time: 2.5, value: 6.0, shape: Shape::Straight }]);
}

#[test]
fn an_element_takes_a_shape_and_points_go_by_key_button_and_right_click() {
    let mut desk = Desk::on_curves();
    [0.2, 0.4, 0.6].into_iter().for_each(|across| desk.tap(across, 0.5));
    desk.click(Role::Slider, "Point 1");
    desk.press("Eased");
    assert_eq!(desk.pitch()[0].shape, Shape::Eased);
    let points = desk.pitch();
    desk.press("Delete");
    assert_eq!(desk.pitch(), points[1..]);
    desk.stroke(PointerButton::Secondary, &[(0.6, 0.5)]);
    assert_eq!(desk.pitch(), points[1..2]);
    desk.click(Role::Slider, "Point 1");
    desk.key(Modifiers::NONE, Key::Delete);
    assert_eq!(desk.pitch(), []);
}

#[test]
fn a_curve_keeps_its_form_in_bars_and_in_hertz() {
    let mut desk = Desk::on_curves();
    desk.tap(0.5, 2.0 / 28.0);
    let before = desk.pitch()[0];
    desk.press("Absolute");
    assert!(desk.shows("Play the song there first") && desk.pitch() == [before]);
    desk.press("Bars");
    desk.press("Absolute");
    let after = desk.pitch()[0];
    assert!(matches!(desk.host.curves().pitch.timebase(), Timebase::Bars(2..=3)) && desk.host.curves().absolute_pitch);
    assert!(after.time == before.time / 2.0 && (after.value - 320.0).abs() < 1.0, "{after:?}");
}

#[test]
fn zooming_and_panning_move_the_points_on_screen_only() {
    let mut desk = Desk::on_curves();
    desk.tap(0.6, 0.5);
    let before = desk.host.curves();
    desk.press("Zoom in");
    desk.stroke(PointerButton::Primary, &[(0.4, 0.8), (0.3, 0.8), (0.2, 0.8)]);
    let centre = desk.harness.get_by_label("Point 1").rect().center();
    assert!(centre.distance(desk.spot(0.45, 0.5)) < 2.0, "{centre:?}");
    assert_eq!(desk.host.curves(), before);
}

#[test]
fn the_pencil_draws_over_a_stretch_and_leaves_the_rest() {
    let mut desk = Desk::on_curves();
    desk.press("Pencil");
    desk.stroke(PointerButton::Primary, &[(0.3, 0.5), (0.35, 0.375), (0.4, 0.25), (0.5, 0.25), (0.6, 0.25)]);
    let curve = desk.host.curves().pitch;
    let values = [1.0, 3.5, 4.5, 7.0].map(|seconds| curve.value_at(seconds).unwrap().round());
    assert_eq!((values, curve.points().len(), desk.take_edits().as_str()), ([0.0, 7.0, 7.0, 0.0], 5, "~"));
}

/// A zigzag of five points, of which the middle three are selected.
fn zigzag() -> (Desk, Vec<Point>) {
    let mut desk = Desk::on_curves();
    [(0.1, 0.5), (0.3, 0.5), (0.4, 0.25), (0.5, 0.5), (0.9, 0.5)]
        .into_iter()
        .for_each(|(across, down)| desk.tap(across, down));
    desk.press("Select");
    desk.stroke(PointerButton::Primary, &[(0.2, 0.1), (0.4, 0.4), (0.6, 0.7)]);
    assert!(desk.shows("3 points selected"));
    let points = desk.pitch();
    (desk, points)
}

fn rounded(desk: &Desk) -> Vec<f32> {
    desk.pitch().iter().map(|point| (2.0 * point.value).round() / 2.0).collect()
}

#[test]
fn a_box_of_points_moves_and_scales() {
    let (mut desk, before) = zigzag();
    let semitone = (desk.spot(0.0, 0.0) - desk.spot(0.0, 1.0)) / 28.0;
    desk.drag(desk.find(Role::Splitter, "Selection"), semitone + vec2(10.0, 0.0), 2);
    let moved = desk.pitch();
    assert_eq!((rounded(&desk), moved[0], moved[4]), (vec![0.0, 2.0, 9.0, 2.0, 0.0], before[0], before[4]));
    assert!(moved[1].time > before[1].time + 0.1);
    desk.drag(desk.find(Role::Splitter, "Scale height"), 1.75 * semitone, 2);
    assert_eq!(rounded(&desk), [0.0, -1.5, 12.5, -1.5, 0.0]);
    desk.drag(desk.find(Role::Splitter, "Scale time"), desk.spot(0.1, 0.0) - desk.spot(0.0, 0.0), 2);
    let length = |points: &[Point]| points[3].time - points[1].time;
    assert!((length(&desk.pitch()) / length(&before) - 2.0).abs() < 0.02);
}

#[test]
fn a_box_of_points_is_smoothed_copied_and_deleted() {
    let (mut desk, _) = zigzag();
    desk.press("Smooth");
    assert_eq!(rounded(&desk), [0.0, 0.0, 3.5, 0.0, 0.0]);
    desk.press("Copy");
    desk.tap(0.6, 0.9);
    desk.press("Paste");
    assert_eq!(rounded(&desk), [0.0, 0.0, 3.5, 0.0, 0.0, 0.0, 3.5, 0.0, 0.0, 0.0]);
    desk.key(Modifiers::NONE, Key::Delete);
    assert_eq!(rounded(&desk), [0.0, 0.0, 3.5, 0.0, 0.0, 0.0, 0.0]);
}

#[test]
fn no_button_moves_when_the_timebase_or_the_curve_changes() {
    let mut desk = Desk::on_curves();
    let places = |desk: &Desk| {
        [(Role::Button, "Bars"), (Role::Button, "Clear"), (Role::CheckBox, "Snap to beats")]
            .map(|(role, name)| desk.find(role, name))
    };
    let (before, absolute) = (places(&desk), desk.find(Role::Button, "Absolute"));
    for button in ["Bars", "Phrase", "Timeline"] {
        desk.press(button);
        assert_eq!((places(&desk), desk.find(Role::Button, "Absolute")), (before, absolute), "{button}");
    }
    desk.press("Level curve");
    assert_eq!(places(&desk), before);
}
