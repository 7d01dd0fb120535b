use std::path::Path;
use std::time::Duration;

use epiglot_engine::Latency;

use super::{child, flags, start};
use crate::devices::System;
use crate::mailbox::Address;
use crate::service::Service;

const DUMMY: &str = "--backend dummy";

fn send(folder: &Path, command: &str) -> Result<String, String> {
    Address::of(Some(folder)).send(command).map_err(|error| error.to_string())
}

#[test]
fn commands_reach_the_app_and_the_next_run_has_its_voice_and_switches_but_no_bypass() {
    let (folder, line) =
        (tempfile::tempdir().unwrap(), "--backend dummy --virtual-microphone --latency Studio --output-device X");
    let send = |command| send(folder.path(), command);
    assert_eq!(send("mute"), Err("Epiglot is not running".to_owned()));
    let app = start(folder.path(), line);
    let service = Service::start(&app, &flags(line)).unwrap();
    for (command, answer) in
        [("next", "Higher Voice"), ("preset child", "Child"), ("mute", "Mute is on"), ("bypass on", "Bypass is on")]
    {
        assert_eq!(send(command).as_deref(), Ok(answer));
    }
    assert!(std::fs::read_to_string(folder.path().join("app.toml")).unwrap().contains("mute = true"));
    assert!(send("preset nobody").unwrap_err().contains("is no preset"));
    assert!(send("quit").is_ok());
    drop((service, app));

    let app = start(folder.path(), "");
    assert_eq!((app.settings(), app.latency(), app.wanted().system), (child(), Latency::Studio, System::Auto));
    assert!(app.read(|state| state.memory.mute && state.memory.virtual_microphone && !state.hears_self()));
}

#[test]
fn mute_needs_no_settings_folder() {
    let blocker = tempfile::NamedTempFile::new().unwrap();
    let folder = blocker.path().join("Epiglot");
    let app = start(&folder, DUMMY);
    let service = Service::start(&app, &flags(DUMMY)).unwrap();
    assert!(send(&folder, "mute").is_ok() && app.is_muted());
    assert!(send(&folder, "status").unwrap().contains("warning: The settings are not being saved"));

    blocker.close().unwrap();
    assert!(send(&folder, "mute off").is_ok() && !send(&folder, "status").unwrap().contains("not being saved"));
    drop(service);
    std::fs::remove_dir_all(folder.parent().unwrap()).unwrap();
}

#[test]
fn a_second_app_is_muted_with_the_first_and_takes_its_place() {
    let folder = tempfile::tempdir().unwrap();
    let [first, (second, _service)] = [(); 2].map(|()| {
        let app = start(folder.path(), DUMMY);
        let service = Service::start(&app, &flags(DUMMY)).unwrap();
        (app, service)
    });
    assert!(!second.wanted().owns_virtual_microphone);
    send(folder.path(), "mute").unwrap();
    send(folder.path(), "mute").unwrap();
    assert!(!first.0.is_muted() && second.is_muted());

    drop(first);
    let has_taken_over = |_| {
        std::thread::sleep(Duration::from_millis(20));
        second.wanted().owns_virtual_microphone
    };
    assert!((0..3000).any(has_taken_over));
    assert_eq!(send(folder.path(), "preset child").as_deref(), Ok("Child"));
    assert_eq!(second.settings(), child());
}

#[test]
fn a_preset_file_is_looked_for_in_the_senders_folder_and_its_name_cannot_steer_the_terminal() {
    let [folder, senders] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    std::fs::write(senders.path().join("mine.toml"), "version = 1\nname = \"a\\u001b[2J\"\npitch = 5").unwrap();
    let app = start(folder.path(), "");
    assert_eq!(app.run_command("preset mine.toml", senders.path()).unwrap(), r"a\u{1b}[2J");
    assert!(app.settings().pitch == 5.0 && !app.tell("status").contains('\x1b'));
}

#[test]
fn an_app_that_takes_over_a_cable_is_muted() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "--virtual-microphone --cable Line --preset child");
    app.change(crate::state::State::take_over);
    assert!(app.is_muted());
}
