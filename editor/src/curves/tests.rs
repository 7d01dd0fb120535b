use std::time::Duration;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use epiglot_engine::{Curves, Engine, Latency, Point, Settings, Setup, Shape, Timebase};

use super::CurveEditor;
use crate::host::Host;
use crate::tests::plain_host::PlainHost;
use crate::theme;
use crate::trace::Trace;

#[derive(Default)]
struct Parts {
    editor: CurveEditor,
    host: PlainHost,
    trace: Trace,
    is_themed: bool,
}

struct Window(Harness<'static, Parts>);

impl Window {
    fn open() -> Self {
        let show = |ui: &mut egui::Ui, parts: &mut Parts| {
            // The typeface arrives a frame after it is installed.
            if std::mem::replace(&mut parts.is_themed, true) {
                parts.editor.show(ui, &parts.host, &parts.trace);
            } else {
                theme::install(ui.ctx());
                ui.ctx().request_repaint();
            }
        };
        Self(Harness::builder().with_size(vec2(900.0, 400.0)).build_ui_state(show, Parts::default()))
    }

    fn curves(&self) -> Curves {
        self.0.state().host.curves()
    }

    fn pitch(&self) -> Vec<Point> {
        self.curves().pitch.points().to_vec()
    }

    fn press(&mut self, name: &str) {
        self.0.get_by_label(name).click();
        self.0.run_steps(2);
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.0.run_steps(2);
    }

    /// From the plot's top left, in shares of its size.
    fn spot(&self, across: f32, down: f32) -> Pos2 {
        let plot = self.0.get_by_label("Curve").rect();
        plot.min + plot.size() * vec2(across, down)
    }

    /// Presses at the first place, and lets go at the last.
    fn stroke(&mut self, button: PointerButton, places: &[(f32, f32)]) {
        let path: Vec<_> = places.iter().map(|&(across, down)| self.spot(across, down)).collect();
        let change = |pos, pressed| Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE };
        let mut events: Vec<_> = path.iter().copied().map(Event::PointerMoved).collect();
        events.insert(1, change(path[0], true));
        events.push(change(path[path.len() - 1], false));
        events.into_iter().for_each(|event| self.0.event(event));
        self.0.run_steps(3);
    }

    fn click(&mut self, across: f32, down: f32) {
        self.stroke(PointerButton::Primary, &[(across, down)]);
    }

    fn load(&mut self, path: &str) {
        self.press("Load melody");
        self.press("Melody file");
        self.0.get_by_label("Melody file").type_text(path);
        self.0.run_steps(2);
        self.press("Open");
        self.finish_task();
    }

    fn finish_task(&mut self) {
        while self.0.state().editor.task.is_some() {
            std::thread::sleep(Duration::from_millis(10));
            self.0.step();
        }
        self.0.step();
    }

    /// A second that glides between two pitches, and a pause.
    fn hear(&mut self, engine: &mut Engine, from_hertz: f32, to_hertz: f32) {
        let mut phase = 0.0_f32;
        let voice = (0..48_000).map(|sample| {
            phase = (phase + (from_hertz + (to_hertz - from_hertz) * sample as f32 / 48e3) / 48e3).fract();
            0.5 * (-6.0 * phase).exp() * (20.0 * phase).sin()
        });
        for block in voice.chain([0.0; 48_000]).collect::<Vec<_>>().chunks_mut(480) {
            engine.process(&mut [block], &Settings::default());
            self.0.state_mut().trace.readings.extend(engine.reading());
        }
    }
}

#[test]
fn clicks_add_points_in_order_to_the_chosen_curve_alone() {
    let mut window = Window::open();
    window.press("Tract curve");
    window.click(0.7, 2.0 / 28.0);
    window.click(0.2, 0.5);
    let curves = window.curves();
    let [first, second] = curves.tract.points() else { panic!("{curves:?}") };
    assert!((first.value - 1.0).abs() < 0.01 && (second.value - 2.0).abs() < 0.01, "{curves:?}");
    assert!(curves.pitch.is_empty() && curves.duration.is_empty() && curves.power.is_empty());
}

#[test]
fn a_drag_stops_at_the_next_point_and_is_one_step_of_undo() {
    let mut window = Window::open();
    window.click(0.2, 0.5);
    window.click(0.6, 0.5);
    let before = window.pitch();
    window.stroke(PointerButton::Primary, &[(0.2, 0.5), (0.3, 0.4), (0.5, 0.3), (0.9, 0.25)]);
    let after = window.pitch();
    assert_eq!(after[0].time, before[1].time);
    assert!((after[0].value - 7.0).abs() < 0.1, "{after:?}");
    window.press("Undo");
    assert_eq!(window.pitch(), before);
    window.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(window.pitch(), after);
}

#[test]
fn snapped_points_land_on_notes_and_beats_and_arrows_step_between_them() {
    let mut window = Window::open();
    window.press("Snap to notes");
    window.press("Snap to beats");
    window.click(0.28, 0.33);
    assert_eq!(window.pitch(), [Point { time: 2.0, value: 5.0, shape: Shape::Straight }]);
    window.key(Modifiers::NONE, Key::ArrowUp);
    window.key(Modifiers::NONE, Key::ArrowRight);
    assert_eq!(window.pitch(), [Point { time: 2.5, value: 6.0, shape: Shape::Straight }]);
}

#[test]
fn an_element_takes_a_shape_and_points_go_by_key_button_and_right_click() {
    let mut window = Window::open();
    [0.2, 0.4, 0.6].into_iter().for_each(|across| window.click(across, 0.5));
    window.press("Point 1");
    window.press("Eased");
    assert_eq!(window.pitch()[0].shape, Shape::Eased);
    let points = window.pitch();
    window.press("Delete point");
    assert_eq!(window.pitch(), points[1..]);
    window.stroke(PointerButton::Secondary, &[(0.6, 0.5)]);
    assert_eq!(window.pitch(), points[1..2]);
    window.press("Point 1");
    window.key(Modifiers::NONE, Key::Delete);
    assert_eq!(window.pitch(), []);
}

#[test]
fn a_curve_keeps_its_form_in_bars_and_in_hertz() {
    let mut window = Window::open();
    window.click(0.5, 2.0 / 28.0);
    let before = window.pitch()[0];
    window.press("Bars");
    window.press("Absolute");
    let after = window.pitch()[0];
    assert!(matches!(window.curves().pitch.timebase(), Timebase::Bars(2..=3)) && window.curves().absolute_pitch);
    assert!(after.time == before.time / 2.0 && (after.value - 320.0).abs() < 1.0, "{after:?}");
}

#[test]
fn zooming_and_panning_move_the_points_on_screen_only() {
    let mut window = Window::open();
    window.click(0.6, 0.5);
    let before = window.curves();
    window.press("Zoom in");
    window.stroke(PointerButton::Primary, &[(0.4, 0.8), (0.3, 0.8), (0.2, 0.8)]);
    let centre = window.0.get_by_label("Point 1").rect().center();
    assert!(centre.distance(window.spot(0.45, 0.5)) < 2.0, "{centre:?}");
    assert_eq!(window.curves(), before);
}

#[test]
fn capture_takes_the_last_phrase_within_a_semitone() {
    let mut window = Window::open();
    window.press("Capture");
    window.finish_task();
    window.0.get_by_label_contains("No phrase has been heard");

    let mut engine = Engine::new(Setup::new(48e3, 1, Latency::Studio).unwrap());
    window.hear(&mut engine, 120.0, 100.0);
    window.hear(&mut engine, 150.0, 250.0);
    window.press("Capture");
    window.finish_task();
    let curves = window.curves();
    assert!(curves.absolute_pitch && curves.pitch.timebase() == Timebase::Phrase);
    for (seconds, hertz) in [(0.2, 170.0), (0.8, 230.0)] {
        let cents = 1200.0 * (curves.pitch.value_at(seconds).unwrap() / hertz).log2();
        assert!(cents.abs() < 100.0, "{cents} cents off at {seconds} s");
    }
}

#[test]
fn a_tier_picked_from_a_folder_is_loaded_point_for_point() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rise.PitchTier");
    let tier = "File type = \"ooTextFile\"\nObject class = \"PitchTier\"\n\n0\n2\n2\n0.5\n110\n1.5\n220\n";
    std::fs::write(path, tier).unwrap();
    let mut window = Window::open();
    window.load(folder.path().to_str().unwrap());
    window.press("rise.PitchTier");
    window.finish_task();
    let points: Vec<_> = window.pitch().iter().map(|point| (point.time, point.value)).collect();
    assert_eq!(points, [(0.5, 110.0), (1.5, 220.0)]);
}

#[test]
fn a_recording_gives_its_melody() {
    let mut window = Window::open();
    window.load(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav"));
    let points = window.pitch();
    assert!(points.len() > 5 && points.iter().all(|point| (50.0..600.0).contains(&point.value)), "{points:?}");
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_changes_nothing() {
    let mut window = Window::open();
    window.load(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"));
    window.0.get_by_label_contains("Cargo.toml");
    assert_eq!(window.curves(), Curves::default());
}
