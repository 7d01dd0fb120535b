//! The time of one frame of the Take page, from input to triangles, with ten minutes of take, every note of
//! it edited, and a curve of 8000 points.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Instant;

use egui::{Event, Modifiers, PointerButton, Pos2, RawInput, Rect, Vec2, pos2, vec2};
use epiglot_editing::document::Document;
use epiglot_editing::edit::{Action, Capabilities, Choice, Draft, Handle, Host, Scene};
use epiglot_editing::monitor::{Moment, MonitorFrame};
use epiglot_editing::preset::Preset;
use epiglot_editing::sheet::Sheet;
use epiglot_editing::take::Take;
use epiglot_editor::{Editor, install_theme};
use epiglot_engine::internal::SlotSound;
use epiglot_engine::{Curve, CurveError, Curves, Latency, Parameter, Point, Settings, Shape, Timebase};

const FRAMES: u32 = 200;
const TAKE_TAB: Pos2 = pos2(260.0, 52.0);
/// The place of the button +, from the window's top right corner.
const ZOOM_IN: Vec2 = Vec2::new(-137.0, 84.0);

struct Song {
    settings: Settings,
    curves: Curves,
    take: RefCell<Arc<Take>>,
}

impl Host for Song {
    fn settings(&self) -> Settings {
        self.settings
    }

    fn begin_gesture(&self, _parameter: &Parameter) {}

    fn set_value(&self, _parameter: &Parameter, _value: f32) {}

    fn end_gesture(&self, _parameter: &Parameter) {}

    fn latency(&self) -> Latency {
        Latency::Studio
    }

    fn set_latency(&self, _latency: Latency) {}

    fn curves(&self) -> Curves {
        self.curves.clone()
    }

    fn set_curves(&self, curves: Curves) -> Result<(), CurveError> {
        curves.check()
    }

    fn end_curve_edit(&self) {}

    fn capabilities(&self) -> Capabilities {
        Capabilities::PLUGIN
    }

    fn take_frames(&self, _take: &mut dyn FnMut(MonitorFrame)) {}

    fn take(&self) -> Arc<Take> {
        self.take.borrow().clone()
    }
}

fn moment(slot: u32) -> Moment {
    let note = (slot % 25 < 18).then(|| 55.0 + 4.0 * (slot as f32 / 23.0).sin());
    Moment::Heard { slot: slot.into(), sound: SlotSound::new(note, note.map_or(0.0, |_| 0.1), 80.0, SlotSound::SURE) }
}

/// Ten minutes of a tuned song, in which every note is edited by hand.
fn song() -> Result<Song, CurveError> {
    let point =
        |index: u16| Point { time: 0.075 * f64::from(index), value: f32::from(index % 4 / 2), shape: Shape::Eased };
    let (take, mut draft) = (Take::whole((0..60_000).map(moment)), Draft::new(Curves::default()));
    draft.curves.pitch = Curve::new((0..8000).map(point).collect(), Timebase::Timeline)?;
    let settings = Preset::find("Gentle Tune").unwrap_or_default().settings;
    for action in [Action::Correct(1.0), Action::Set(Handle::Vibrato, 50.0)] {
        let sheet = Sheet::of(&take, &draft.curves, &settings);
        let (scene, all) = (Scene::new(&take, &sheet, &settings), Vec::from_iter(0..sheet.blocks().len()));
        assert!(draft.perform(action, &Choice::new(&all, action, &draft, &scene), &scene).is_ok());
    }
    Ok(Song { settings, curves: draft.curves, take: Arc::new(take).into() })
}

struct Window {
    context: egui::Context,
    editor: Editor,
    document: Document,
    song: Song,
    size: Vec2,
    /// The number of the first slot that the song has not played.
    next_slot: u32,
}

impl Window {
    /// Tells whether the Take page is on show.
    fn frame(&mut self, events: Vec<Event>) -> bool {
        let input =
            RawInput { screen_rect: Some(Rect::from_min_size(Pos2::ZERO, self.size)), events, ..RawInput::default() };
        let mut output = self.context.run_ui(input, |ui| self.editor.show(ui, &mut self.document, &self.song));
        output.textures_delta.clear();
        let is_pencil =
            |shape: &egui::Shape| matches!(shape, egui::Shape::Text(text) if text.galley.text() == "Pencil");
        let has_take = output.shapes.iter().any(|clipped| is_pencil(&clipped.shape));
        std::hint::black_box(self.context.tessellate(output.shapes, 1.0));
        has_take
    }

    fn click(&mut self, pos: Pos2) {
        let button =
            |pressed| Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE };
        [Event::PointerMoved(pos), button(true), button(false), Event::PointerGone]
            .into_iter()
            .for_each(|event| _ = self.frame(vec![event]));
    }

    /// While the song records on past its end, and a knob is turned, so that the result is always being worked out.
    fn busy_milliseconds(&mut self) -> f64 {
        let start = Instant::now();
        for count in 0..FRAMES {
            self.song.settings.pitch = 0.01 * (count % 2) as f32;
            let take = Arc::make_mut(self.song.take.get_mut());
            (self.next_slot..self.next_slot + 2).map(moment).for_each(|moment| take.push(moment));
            take.settle();
            self.next_slot += 2;
            self.frame(Vec::new());
        }
        milliseconds_a_frame(start)
    }

    /// Once the whole result has been worked out.
    fn still_milliseconds(&mut self) -> f64 {
        (0..FRAMES).for_each(|_| _ = self.frame(Vec::new()));
        let start = Instant::now();
        (0..FRAMES).for_each(|_| _ = self.frame(Vec::new()));
        milliseconds_a_frame(start)
    }
}

fn milliseconds_a_frame(start: Instant) -> f64 {
    1000.0 * start.elapsed().as_secs_f64() / f64::from(FRAMES)
}

fn main() -> Result<(), CurveError> {
    for size in [vec2(1040.0, 680.0), vec2(2560.0, 1440.0)] {
        let mut window = Window {
            context: egui::Context::default(),
            editor: Editor::default(),
            document: Document::new(None),
            song: song()?,
            size,
            next_slot: 60_000,
        };
        install_theme(&window.context);
        let first_page = window.busy_milliseconds();
        println!("{}×{}: the first page {first_page:.2} ms", size.x, size.y);
        window.click(TAKE_TAB);
        assert!(window.frame(Vec::new()), "the Take tab has moved");
        for step in 0..6 {
            let (still, busy) = (window.still_milliseconds(), window.busy_milliseconds());
            let seconds = 600.0 / 1.5_f64.powi(2 * step);
            println!(
                "  {seconds:3.0} s in sight: still {still:.2} ms, busy {busy:.2} ms, {:.1} times that",
                busy / first_page
            );
            (0..2).for_each(|_| window.click(pos2(size.x, 0.0) + ZOOM_IN));
        }
    }
    Ok(())
}
