//! The editor without a window: pointer and key events in, the host's view of the edits out.

mod align;
mod controls;
mod curves;
mod files;
mod live;
mod notes;
pub mod plain_host;
mod presets;
mod song;
mod staying;
mod take;
mod undo;

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, channel};

use egui::{Event, Modifiers, PointerButton, Pos2, Role, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use epiglot_editing::document::Document;
use epiglot_engine::Parameter;
use epiglot_offline::internal::PresetFolder;
use tempfile::TempDir;

use self::plain_host::PlainHost;
use super::{Editor, theme};
use crate::size::SMALLEST;

struct Desk {
    harness: Harness<'static>,
    host: Rc<PlainHost>,
    folder: TempDir,
    /// The folders that the editor has asked the file manager to show.
    revealed: Receiver<PathBuf>,
}

impl Desk {
    fn new() -> Self {
        Self::with_host(Rc::default())
    }

    /// A window that has just been opened on `host`.
    fn with_host(host: Rc<PlainHost>) -> Self {
        let folder = TempDir::new().unwrap();
        let (mut editor, shared) = (Editor::default(), host.clone());
        let mut document = Document::new(Some(PresetFolder::store(folder.path().to_owned())));
        let (reveal, revealed) = channel();
        editor.preset_bar.reveal = Box::new(move |path| reveal.send(path.to_owned()).map_err(std::io::Error::other));
        let builder = Harness::builder().with_size(SMALLEST).with_step_dt(0.02).with_context_setup(theme::install);
        let harness = builder.build_ui(move |ui| {
            let whole = ui.ctx().content_rect();
            editor.show(&mut ui.new_child(egui::UiBuilder::new().max_rect(whole)), &mut document, &*shared);
        });
        Self { harness, host, folder, revealed }
    }

    fn on(page: &str) -> Self {
        let mut desk = Self::new();
        desk.press(page);
        desk
    }

    /// The Take page, with the tool that adds points to a curve.
    fn on_curves() -> Self {
        let mut desk = Self::on("Take");
        desk.press("Points");
        desk
    }

    fn key(&mut self, modifiers: Modifiers, key: egui::Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(2);
    }

    fn right_click(&mut self, pos: Pos2) {
        self.send(Event::PointerMoved(pos));
        for pressed in [true, false] {
            self.send(Event::PointerButton {
                pos,
                button: PointerButton::Secondary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.harness.run_steps(3);
    }

    fn type_in(&mut self, field: &str, text: &str) {
        self.click(Role::SpinButton, &format!("{field} value"));
        self.enter(text);
    }

    /// Draws frames until this label is shown.
    fn await_label(&mut self, label: &str) {
        for _ in 0..3000 {
            if self.shows(label) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(20));
            self.harness.step();
        }
        panic!("{label} never came");
    }

    fn shows(&self, label: &str) -> bool {
        self.harness.query_all_by_label_contains(label).next().is_some()
    }

    fn find(&self, role: Role, label: &str) -> Pos2 {
        self.harness.get_by_role_and_label(role, label).rect().center()
    }

    fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.harness.step();
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.send(Event::PointerMoved(pos));
        self.send(Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE });
    }

    fn drag(&mut self, from: Pos2, step: Vec2, steps: u8) {
        self.button(from, true);
        for count in 1..=steps {
            self.send(Event::PointerMoved(from + step * f32::from(count)));
        }
        self.button(from + step * f32::from(steps), false);
    }

    fn click(&mut self, role: Role, label: &str) {
        self.drag(self.find(role, label), Vec2::ZERO, 0);
        self.harness.run_steps(3);
    }

    fn press(&mut self, label: &str) {
        let marked = format!("{label}, in use");
        let is_marked = self.harness.query_by_role_and_label(Role::Button, &marked).is_some();
        self.click(Role::Button, if is_marked { &marked } else { label });
    }

    fn enter(&mut self, text: &str) {
        self.send(Event::Text(text.to_owned()));
        self.harness.key_press(egui::Key::Enter);
        self.harness.run_steps(3);
    }

    fn automate(&mut self, id: &str, value: f32) {
        self.host.automate(Parameter::find(id).unwrap(), value);
        self.harness.run_steps(2);
    }

    fn take_edits(&self) -> String {
        self.host.log.take()
    }
}
