use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use egui::{ViewportEvent, ViewportId};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use epiglot_editing::lock;
use epiglot_editor::install_theme;

use super::{child, start};
use crate::app::App;
use crate::devices::Device;
use crate::devices::keeper::Status;
use crate::window::Window;

pub fn open(app: &Arc<App>) -> Harness<'static> {
    let mut window = Window::new(app.clone(), false);
    Harness::builder().with_size([1040.0, 780.0]).with_context_setup(install_theme).build_ui(move |ui| {
        window.watch_closing(ui.ctx());
        window.show(ui);
    })
}

pub fn click(harness: &mut Harness, label: &str) {
    harness.get_all_by_label(label).next().unwrap().click();
    harness.run_steps(3);
}

#[test]
fn the_window_sets_devices_and_switches_and_says_what_is_wrong() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "");
    let headset = Device { id: "usb".to_owned(), name: "Headset".to_owned(), ..Device::default() };
    lock(&app.status).devices.inputs = vec![headset.clone()];
    lock(&app.status).problems = vec!["The microphone is not there".to_owned()];
    let mut harness = open(&app);
    harness.get_by_label_contains("The microphone is not there");
    harness.get_by_role_and_label(egui::Role::ComboBox, "Microphone").click();
    for label in
        ["Headset", "Virtual microphone: Off", "Hear myself", "Gate", "Noise suppression (+20 ms)", "Shift", "Giant"]
    {
        harness.run_steps(3);
        harness.get_by_label(label).click();
    }
    harness.run_steps(3);
    harness.get_by_label_contains("can trail by up to 2 s");
    let wanted = app.wanted();
    assert!(wanted.microphone.as_deref() == Some("usb") && wanted.needs_output);
    assert!(app.read(|state| state.memory.virtual_microphone));

    let line = Some((headset, Arc::default()));
    *lock(&app.status) = Status { microphone: line.clone(), call: line, ..Default::default() };
    harness.run_steps(3);
    harness.get_by_role_and_label(egui::Role::Button, "Bypass").click();
    harness.run_steps(3);
    harness.get_by_label_contains("the real voice is going out");
    harness.get_by_label("Delay 30 ms");
}

#[test]
fn neither_undo_nor_the_arrows_land_on_the_real_voice() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "");
    let mut harness = open(&app);
    harness.get_by_label_contains("The voice is unchanged");
    for label in ["Shift", "Child", "Giant", "Undo", "Undo"] {
        click(&mut harness, label);
    }
    assert_eq!(app.settings(), child());
    harness.get_by_label_contains("Undo stops here");
    for _ in 0..12 {
        click(&mut harness, "Previous preset");
        assert_eq!(app.read(|state| state.exposure_warning()), None);
    }
}

#[test]
fn closing_during_a_call_asks_first() {
    for (answer, ends, removes) in
        [("Cancel", false, false), ("Quit and leave it silent", true, false), ("Quit and remove it", true, true)]
    {
        let folder = tempfile::tempdir().unwrap();
        let app = start(folder.path(), "");
        let mut harness = open(&app);
        let mut close = || {
            harness.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
            harness.run_steps(3);
            harness.query_by_label_contains("in use by Zoom").is_some()
        };
        assert!(!close());
        lock(&app.status).listeners = vec!["Zoom".to_owned()];
        assert!(close() && !app.is_ending.load(Relaxed));
        click(&mut harness, answer);
        assert_eq!((app.is_ending.load(Relaxed), app.read(|state| state.removes_microphone_on_quit)), (ends, removes));
    }
}

#[test]
fn any_output_can_be_chosen_as_the_cable() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "");
    lock(&app.status).possible_cables =
        vec![Device { id: "7".to_owned(), name: "Line 1".to_owned(), ..Device::default() }];
    let mut harness = open(&app);
    click(&mut harness, "More");
    click(&mut harness, "Line 1");
    assert_eq!(app.wanted().cable.as_deref(), Some("7"));
}
