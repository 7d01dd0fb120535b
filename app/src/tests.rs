//! The app without devices: its memory, its flags, its commands and its window.

use std::path::Path;
use std::sync::Arc;

use clap::Parser;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use epiglot_editor::{Host, install_theme, lock};
use epiglot_engine::{Latency, Settings};
use epiglot_offline::Preset;

use crate::app::App;
use crate::devices::{Device, System};
use crate::flags::Flags;
use crate::mailbox::Mailbox;
use crate::memory::Memory;
use crate::service::Service;
use crate::window::Window;

fn flags(line: &str) -> Flags {
    Flags::try_parse_from(["app"].into_iter().chain(line.split_whitespace())).unwrap()
}

fn start(folder: &Path, line: &str) -> Arc<App> {
    Arc::new(App::start(&flags(line), Some(folder.to_owned())).unwrap())
}

fn child() -> Settings {
    Preset::find("child").unwrap().settings
}

#[test]
fn the_first_run_is_live_and_sends_the_voice_nowhere() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "");
    let wanted = app.wanted();
    assert!(
        app.latency() == Latency::Live
            && !wanted.needs_output
            && !wanted.virtual_microphone
            && wanted.microphone.is_none()
    );
}

#[test]
fn commands_reach_the_app_and_the_next_run_has_its_voice_and_switches_but_no_bypass() {
    let (folder, line) =
        (tempfile::tempdir().unwrap(), "--backend dummy --virtual-microphone --latency Studio --output-device X");
    let send = |command| Mailbox::send(folder.path(), command).map_err(|error| error.to_string());
    assert_eq!(send("mute"), Err("Epiglot is not running".to_owned()));
    let app = start(folder.path(), line);
    let service = Service::start(&app, &flags(line)).unwrap();
    for (command, answer) in [
        ("next", "Higher Voice"),
        ("preset child", "Child"),
        ("mute", "Mute is on"),
        ("bypass on", "Bypass is on"),
    ] {
        assert_eq!(send(command).as_deref(), Ok(answer));
    }
    assert!(send("preset nobody").unwrap_err().contains("is no preset") && start(folder.path(), "").is_second);
    assert!(send("quit").is_ok());
    service.wait();
    drop(app);

    let app = start(folder.path(), "");
    assert_eq!((app.settings(), app.latency(), app.wanted().system), (child(), Latency::Studio, System::Auto));
    assert!(app.read(|state| state.memory.mute && state.memory.virtual_microphone && !state.hears_self()));
}

#[test]
fn a_damaged_or_later_file_gives_a_message_and_the_defaults_and_is_kept() {
    let whole = Memory::default().to_text().unwrap();
    for text in
        [&whole[..whole.len() - 5], "", "version = 2", "version = 1\nzoom = nan", "version = 1\nvoice = 'pitch = 3'"]
    {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("app.toml"), text).unwrap();
        let app = start(folder.path(), "");
        assert!(
            app.read(|state| state.memory == Memory::default()) && lock(&app.messages)[0].contains("cannot be read"),
            "{text}"
        );
        assert_eq!(std::fs::read_to_string(folder.path().join("app.unread-1.toml")).unwrap(), text);
    }
}

#[test]
fn a_lost_voice_is_not_replaced_by_the_real_one_in_a_call() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("app.toml"), "?").unwrap();
    assert!(start(folder.path(), "--virtual-microphone").read(|state| state.memory.mute));
}

#[test]
fn every_flag_of_release_0_1_is_taken() {
    let flags = flags(
        "-b jack -l 2 -r 44100.0 -p 128 --input-latency 0.02 --input-capacity 0.4 --midi-capacity 64 --input-device a \
         --output-device b --midi-input c --midi-output d --connect-jack-inputs e:1,e:2 --connect-jack-midi-input f:1 \
         --connect-jack-midi-output g:1 --dpi-scale 1.5 --tempo 90 --timesig-num 6 --timesig-denom 8",
    );
    let (shape, wishes) = (flags.shape(), flags.wishes());
    assert!(shape.is_mono && shape.bars_per_second == 0.5 && shape.least_margin_seconds == Some(0.02));
    assert_eq!((wishes.rate, wishes.period_frames, flags.system()), (Some(44_100), Some(128), Some(System::Jack)));
}

#[test]
fn the_window_sets_devices_and_switches_and_says_what_is_wrong() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "");
    let headset = Device { id: "usb".to_owned(), name: "Headset".to_owned(), ..Device::default() };
    lock(&app.status).devices.inputs = vec![headset.clone()];
    lock(&app.status).problems = vec!["The microphone is not there".to_owned()];
    let mut window = Window::new(app.clone());
    let mut harness =
        Harness::builder().with_size([1040.0, 780.0]).with_context_setup(install_theme).build_ui(|ui| window.show(ui));
    harness.get_by_label_contains("The microphone is not there");
    harness.get_by_role_and_label(egui::Role::ComboBox, "Microphone").click();
    for label in ["Headset", "Virtual microphone: Off", "Hear myself", "Gate", "Noise suppression (+20 ms)", "Giant"] {
        harness.run_steps(3);
        harness.get_by_label(label).click();
    }
    harness.run_steps(3);
    harness.get_by_label_contains("can trail by up to 2 s");
    let wanted = app.wanted();
    assert!(wanted.microphone.as_deref() == Some("usb") && wanted.virtual_microphone && wanted.needs_output);

    let open = Some((headset, Arc::default()));
    *lock(&app.status) = crate::devices::keeper::Status { microphone: open.clone(), call: open, ..Default::default() };
    harness.run_steps(3);
    harness.get_by_role_and_label(egui::Role::Button, "Bypass").click();
    harness.run_steps(3);
    harness.get_by_label_contains("carries your real voice");
    harness.get_by_label("Delay 30 ms");
}

#[test]
fn the_settings_of_0_2_open_whole() {
    let text = include_str!("../tests/released/0.2/app.toml");
    let memory = Memory::from_text(text).unwrap();
    let [mut released, saved] = [text, &memory.to_text().unwrap()].map(|text| text.parse::<toml::Table>().unwrap());
    released.retain(|key, _| !["version", "voice"].contains(&key));
    released.iter().for_each(|(key, value)| assert_eq!(&saved[key], value, "{key}"));
    assert_eq!(
        (memory.voice.settings.pitch, memory.voice.settings.tract, memory.latency.latency()),
        (7.0, 0.87, Latency::Instant)
    );
}
