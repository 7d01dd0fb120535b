mod cables;
mod calls;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, ensure};
use tempfile::TempDir;

use super::System;
use super::backend::{Backend, Device, Devices, Stream};
use super::keeper::{Keeper, Status, Wanted};
use crate::app::App;
use crate::sound::{Chain, Health, Playback, Port, Receiver, waiting_bridge};
use crate::tests::start;

#[derive(Default)]
struct Room {
    is_down: bool,
    devices: Devices,
    has_virtual_microphone: bool,
    listeners: Vec<String>,
    streams: Vec<Arc<Health>>,
}

struct Fake(Rc<RefCell<Room>>);

impl Backend for Fake {
    fn name(&self) -> String {
        "The server".to_owned()
    }

    fn list(&mut self) -> Result<Devices> {
        ensure!(!self.0.borrow().is_down, "it has stopped");
        Ok(self.0.borrow().devices.clone())
    }

    fn capture(&mut self, _device: &Device, _chain: Port<Chain>, health: Arc<Health>) -> Result<Stream> {
        self.0.borrow_mut().streams.push(health);
        Ok(Box::new(()))
    }

    fn play(&mut self, _device: &Device, _source: Port<Receiver>, health: Arc<Health>) -> Result<Stream> {
        self.0.borrow_mut().streams.push(health);
        Ok(Box::new(()))
    }

    fn make_virtual_microphone(&mut self, _devices: &Devices) -> Result<(Device, String)> {
        self.0.borrow_mut().has_virtual_microphone = true;
        Ok((device("feed"), "Epiglot".to_owned()))
    }

    fn listeners(&mut self) -> Result<Vec<String>> {
        Ok(self.0.borrow().listeners.clone())
    }

    fn remove_virtual_microphone(&mut self) -> Result<()> {
        self.0.borrow_mut().has_virtual_microphone = false;
        Ok(())
    }
}

fn device(id: &str) -> Device {
    Device { id: id.to_owned(), name: id.to_owned(), ..Device::default() }
}

struct Scene {
    room: Rc<RefCell<Room>>,
    keeper: Keeper,
    app: Arc<App>,
    folder: TempDir,
    wanted: Wanted,
}

impl Scene {
    fn new(inputs: Vec<Device>) -> Self {
        let room = Rc::new(RefCell::new(Room {
            devices: Devices { inputs, outputs: vec![device("speakers")] },
            ..Room::default()
        }));
        let shared = room.clone();
        let keeper = Keeper::with(Box::new(move |_, _| Ok((System::Pulseaudio, Box::new(Fake(shared.clone()))))));
        let wanted = Wanted { owns_virtual_microphone: true, ..Wanted::default() };
        let folder = TempDir::new().unwrap();
        Self { room, keeper, app: start(folder.path(), ""), folder, wanted }
    }

    fn after(&mut self, ticks: u32) -> Status {
        let statuses = (0..ticks).map(|_| {
            self.room.borrow().streams.iter().for_each(|health| _ = health.beats.fetch_add(1, Relaxed));
            self.keeper.tick(self.wanted.clone(), &self.app.remote)
        });
        statuses.fold(Status::default(), |_, status| status)
    }

    fn microphone(&mut self) -> Result<String, String> {
        let status = self.after(12);
        status.microphone.map(|(device, _)| device.id).ok_or(status.problems.join(". "))
    }
}

#[test]
fn a_named_microphone_that_is_missing_is_said_and_waited_for() {
    let mut scene = Scene::new(vec![device("laptop")]);
    scene.wanted.microphone = Some("headset".to_owned());
    assert_eq!(scene.microphone(), Err("The microphone headset is not there".to_owned()));
    scene.room.borrow_mut().devices.inputs.push(device("headset"));
    assert!(scene.microphone() == Ok("headset".to_owned()) && scene.after(1).problems.is_empty());
}

#[test]
fn the_app_never_listens_to_itself() {
    let own = Device { is_default: true, is_virtual: true, ..device("epiglot_mic") };
    let monitor = Device { hears: Some("speakers".to_owned()), ..device("monitor") };
    let mut scene = Scene::new(vec![own, monitor, device("webcam"), device("headset")]);
    assert_eq!(scene.microphone().unwrap(), "webcam");
    scene.wanted.usual_microphone = Some("headset".to_owned());
    assert_eq!(scene.microphone().unwrap(), "headset");
    scene.wanted.microphone = Some("epiglot_mic".to_owned());
    assert!(scene.microphone().unwrap_err().contains("Epiglot's own output"));
    scene.wanted.microphone = Some("monitor".to_owned());
    scene.wanted.needs_output = true;
    assert!(scene.after(12).problems[0].contains("would howl"));
}

#[test]
fn a_server_that_stops_is_said_and_the_virtual_microphone_returns_with_it() {
    let mut scene = Scene::new(vec![device("headset")]);
    scene.wanted.virtual_microphone = true;
    assert!(scene.after(1).call.is_some());
    scene.room.borrow_mut().is_down = true;
    scene.room.borrow_mut().has_virtual_microphone = false;
    assert_eq!(scene.microphone(), Err("The server does not answer: it has stopped".to_owned()));
    scene.room.borrow_mut().is_down = false;
    assert!(scene.after(12).call.is_some() && scene.room.borrow().has_virtual_microphone);
    scene.keeper.close(false).unwrap();
    assert!(!scene.room.borrow().has_virtual_microphone);
}

#[test]
fn a_stream_that_stops_without_a_word_is_opened_again() {
    let mut scene = Scene::new(vec![device("headset")]);
    scene.after(5);
    scene.room.borrow_mut().streams.clear();
    assert_eq!(scene.after(33).problems, ["headset: it has stopped"]);
    assert!(scene.microphone().is_ok() && scene.after(1).problems.is_empty());
}

#[test]
fn what_a_crash_left_is_removed_but_not_by_a_second_app() {
    for owns in [true, false] {
        let mut scene = Scene::new(vec![device("headset")]);
        scene.room.borrow_mut().has_virtual_microphone = true;
        scene.wanted.owns_virtual_microphone = owns;
        scene.after(1);
        assert_eq!(scene.room.borrow().has_virtual_microphone, !owns);
    }
}

#[test]
fn the_virtual_microphone_is_not_taken_from_under_a_call() {
    let mut scene = Scene::new(vec![device("headset")]);
    scene.wanted.virtual_microphone = true;
    scene.after(1);
    scene.room.borrow_mut().listeners = vec!["Zoom".to_owned()];
    assert_eq!(scene.keeper.close(false).unwrap(), ["Zoom"]);
    scene.wanted.virtual_microphone = false;
    let status = scene.after(25);
    assert!(status.is_microphone_left && status.call.is_none() && scene.room.borrow().has_virtual_microphone);

    let call = std::mem::take(&mut scene.room.borrow_mut().listeners);
    assert!(!scene.after(12).is_microphone_left && !scene.room.borrow().has_virtual_microphone);

    scene.wanted.virtual_microphone = true;
    scene.room.borrow_mut().listeners = call;
    scene.after(1);
    assert!(scene.keeper.close(true).unwrap().is_empty() && !scene.room.borrow().has_virtual_microphone);
}

#[test]
fn with_its_settings_gone_the_app_joins_a_running_call_muted() {
    for (line, has_call, is_muted) in [("", true, true), ("", false, false), ("--preset child", true, false)] {
        let Scene { room, mut keeper, app, folder, .. } = Scene::new(vec![device("headset")]);
        drop(app);
        std::fs::remove_file(folder.path().join("app.toml")).unwrap();
        room.borrow_mut().listeners.extend(has_call.then(|| "Zoom".to_owned()));
        let app = start(folder.path(), &format!("--virtual-microphone {line}"));
        assert!(app.tick_devices(&mut keeper).call.is_none() || !line.is_empty());
        assert_eq!(app.is_muted(), is_muted);
        assert!(app.tick_devices(&mut keeper).call.is_some());
    }
}

#[test]
fn a_recording_closes_the_microphone_and_is_never_played_on_an_output_that_leads_to_a_call() {
    let mut scene = Scene::new(vec![device("headset")]);
    assert!(scene.microphone().is_ok());
    let playback = Playback(Arc::new(waiting_bridge(48e3, 1.0).1.into()));
    scene.wanted = Wanted { is_editing: true, needs_output: true, playback: Some(playback), ..scene.wanted };
    let status = scene.after(2);
    assert!(status.microphone.is_none() && status.ears.is_some() && status.problems.is_empty());
    scene.room.borrow_mut().devices.outputs = vec![Device { is_virtual: true, is_default: true, ..device("feed") }];
    for output in [None, Some("feed".to_owned())] {
        scene.wanted.output = output;
        assert!(scene.after(12).ears.is_none());
    }
}
