//! A recording in the window: opening, editing, saving, exporting and leaving it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use egui::{Event, Key, Role, ViewportEvent, ViewportId};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use epiglot_editing::lock;
use epiglot_offline::internal::{EditsFile, Recovery};
use epiglot_offline::{AudioReader, AudioWriter, Preset, RenderOptions, render};
use tempfile::TempDir;

use super::start;
use super::window::{click, open};
use crate::app::App;
use crate::sound::Outlet;

const VOICE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav");
const EDITS: &str = "line.wav.epiglot.toml";

struct Studio {
    harness: Harness<'static>,
    app: Arc<App>,
    folder: TempDir,
}

impl Studio {
    /// A window in which the demo voice is open as `line.wav`, after `prepare` has had its folder.
    fn new(prepare: impl FnOnce(&Path)) -> Self {
        let folder = TempDir::new().unwrap();
        std::fs::copy(VOICE, folder.path().join("line.wav")).unwrap();
        std::fs::write(folder.path().join("line.lab"), "0.2 0.5 One\n0.5 1.0 voice\n5.6 6 hurry\n").unwrap();
        prepare(folder.path());
        Self::in_folder(folder)
    }

    fn in_folder(folder: TempDir) -> Self {
        let app = start(&folder.path().join("settings"), "--virtual-microphone");
        let mut studio = Self { harness: open(&app), app, folder };
        studio.press("Open a recording…");
        studio.enter(studio.path("line.wav").to_str().unwrap());
        studio.wait_for("Word: voice");
        studio
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn press(&mut self, label: &str) {
        click(&mut self.harness, label);
    }

    fn enter(&mut self, text: &str) {
        self.harness.event(Event::Text(text.to_owned()));
        self.harness.step();
        self.harness.key_press(Key::Enter);
        self.harness.run_steps(3);
    }

    fn fit_to(&mut self, seconds: &str) {
        self.press("Fit all to value");
        self.enter(seconds);
    }

    fn length(&self) -> String {
        self.harness.get_by_label("Fit all to value").value().unwrap()
    }

    fn shows(&self, label: &str) -> bool {
        self.harness.query_all_by_label_contains(label).next().is_some()
    }

    fn wait_until(&mut self, what: &str, is_done: impl Fn(&Self) -> bool) {
        for _ in 0..3000 {
            if is_done(self) {
                return self.harness.run_steps(3);
            }
            std::thread::sleep(Duration::from_millis(20));
            self.harness.step();
        }
        panic!("{what} never came");
    }

    fn wait_for(&mut self, label: &str) {
        self.wait_until(label, |studio| studio.shows(label));
    }

    fn export(&mut self, name: &str) {
        self.press("Export…");
        self.enter(name);
    }

    fn reopen(&mut self) {
        self.press("Open…");
        self.enter("line.wav");
    }

    /// The number of copies of unsaved edits.
    fn copies(&self) -> usize {
        self.path("settings/unsaved").read_dir().map_or(0, Iterator::count)
    }

    /// Ends the app without a question, as a signal does, and starts it again.
    fn restarted(self) -> Self {
        drop((self.harness, self.app));
        Self::in_folder(self.folder)
    }
}

fn samples(path: &Path) -> Vec<f32> {
    AudioReader::open(path).unwrap().read_to_end().unwrap()
}

#[test]
fn an_export_is_the_render_of_the_saved_edits_and_the_recording_stays_as_it_was() {
    let mut studio = Studio::new(|_| {});
    ["Word: voice", "Stress"].into_iter().for_each(|label| studio.press(label));
    studio.fit_to("3");
    ["Voice, in use", "Woman", "Original"].into_iter().for_each(|label| studio.press(label));
    studio.export("out");
    studio.wait_for("Exported");

    let (edits, mut options) = (Preset::load(&studio.path(EDITS)).unwrap(), RenderOptions::default());
    assert!(!edits.curves.note_edits.is_empty() && edits.settings.target > 0.0 && !edits.settings.bypass);
    (options.settings, options.curves) = (edits.settings, edits.curves);
    let reader = AudioReader::open(&studio.path("line.wav")).unwrap();
    let report = render(reader, |format| AudioWriter::create(&studio.path("again.wav"), format), &options, |_| {});
    assert_eq!(report.unwrap().warnings, [""; 0]);
    let exported = samples(&studio.path("out.wav"));
    assert!(exported.len() == 3 * 22_050 && exported == samples(&studio.path("again.wav")));
    assert!(std::fs::read(studio.path("line.wav")).unwrap() == std::fs::read(VOICE).unwrap());
    assert_eq!(studio.restarted().length(), "3 s");
}

#[test]
fn an_export_never_takes_the_place_of_the_recording_or_of_another() {
    let mut studio = Studio::new(|folder| drop(std::fs::copy(VOICE, folder.join("other.wav"))));
    studio.fit_to("5");
    for (name, answer) in [("line.wav", "is the input file"), ("other.wav", "is kept as")] {
        studio.press("Export…");
        studio.harness.event(Event::Text(name.to_owned()));
        studio.harness.run_steps(3);
        assert!(studio.shows("A file has this name"));
        studio.press("Replace");
        studio.wait_for(answer);
    }
    for name in ["line.wav", "other.wav.kept"] {
        assert!(std::fs::read(studio.path(name)).unwrap() == std::fs::read(VOICE).unwrap(), "{name}");
    }
}

#[test]
fn a_harmony_that_is_exported_in_mono_is_told_of_and_stereo_gives_it_two_channels() {
    let edits = "version = 1\nharmony-1 = 2\n";
    let mut studio = Studio::new(|folder| std::fs::write(folder.join(EDITS), edits).unwrap());
    studio.export("mono");
    studio.wait_for("It is mono");
    studio.press("Stereo");
    studio.export("wide");
    studio.wait_for("wide.wav. ");
    assert!(!studio.shows("It is mono"));
    assert_eq!(samples(&studio.path("wide.wav")).len(), 2 * samples(&studio.path("mono.wav")).len());
}

#[test]
fn unsaved_edits_are_asked_about_and_outlive_an_end_without_that_question() {
    let mut studio = Studio::new(|_| {});
    let own_length = studio.length();
    studio.fit_to("20");
    assert!(studio.shows("Word: hurry"), "the whole line stays in sight");
    studio.harness.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
    studio.wait_for("Save the edits?");
    studio.press("Cancel");
    studio.wait_until("the copy of the edits", |studio| studio.copies() == 1);

    let mut studio = studio.restarted();
    assert!(studio.length() == "20 s" && studio.shows("not saved last time") && !studio.path(EDITS).exists());
    ["Close", "Discard them"].into_iter().for_each(|label| studio.press(label));
    assert!(studio.copies() == 0);
    assert!(!studio.app.wanted().is_editing && studio.shows("Open a recording…"));
    assert_eq!(studio.restarted().length(), own_length);
}

#[test]
fn unsaved_edits_outlive_a_second_window_that_discards_them_and_a_saved_file_that_is_newer() {
    let mut studio = Studio::new(|_| {});
    studio.fit_to("4");
    studio.wait_until("the copy of the edits", |studio| studio.copies() == 1);
    let recovery = Recovery::new(&studio.path("settings/unsaved"), &studio.path("line.wav"));
    assert!(EditsFile::open(&studio.path("line.wav"), Some(&recovery)).1.recovered.is_some());
    recovery.forget().unwrap();
    studio.wait_until("a new copy", |studio| studio.copies() == 1);
    std::fs::write(studio.path(EDITS), "version = 1\n").unwrap();
    assert_eq!(studio.restarted().length(), "4 s");
}

#[test]
fn closing_a_recording_mutes_if_the_virtual_microphone_is_on() {
    for is_on in [true, false] {
        let mut studio = Studio::new(|_| {});
        studio.app.change(|state| state.memory.virtual_microphone = is_on);
        studio.press("Close");
        assert_eq!(studio.app.read(|state| state.controls().is_muted), is_on);
    }
}

#[test]
fn tightness_leaves_a_later_fit_alone() {
    let mut studio = Studio::new(|_| {});
    studio.press("Align");
    studio.enter(VOICE);
    studio.wait_for("Guide: voice.wav");
    studio.press("Align all");
    studio.fit_to("5");
    studio.press("Tightness value");
    studio.enter("50");
    assert_eq!(studio.length(), "5 s");
}

#[test]
fn edits_that_the_command_would_refuse_are_not_exported() {
    let edits = "version = 1\nfollow = \"scale\"\nnotes-from = \"scala\"\n";
    let mut studio = Studio::new(|folder| std::fs::write(folder.join(EDITS), edits).unwrap());
    studio.export("out");
    studio.wait_for("waits for a Scala scale");
}

#[test]
fn edits_that_cannot_be_read_are_named_and_kept() {
    let mut studio = Studio::new(|folder| std::fs::write(folder.join(EDITS), "version = 9\n").unwrap());
    assert!(studio.shows("Earlier edits are left out"));
    std::fs::write(studio.path("line.lab"), "A transcript, with no times").unwrap();
    studio.reopen();
    studio.wait_for("line.lab");
    assert!(studio.shows("Earlier edits are left out"));
    studio.press("Save edits");
    assert_eq!(std::fs::read_to_string(studio.path(&format!("{EDITS}.kept"))).unwrap(), "version = 9\n");
    assert!(Preset::load(&studio.path(EDITS)).is_ok());
}

#[test]
fn a_file_that_is_no_sound_is_named_and_leaves_the_open_recording_alone() {
    let mut studio = Studio::new(|folder| std::fs::write(folder.join("notes.wav"), "no sound").unwrap());
    studio.press("Open…");
    studio.enter("notes.wav");
    studio.wait_for("cannot read");
    assert!(studio.shows("notes.wav") && studio.shows("Word: voice"));
}

#[test]
fn a_recording_plays_only_on_the_ears_and_says_so_when_there_are_none() {
    let mut studio = Studio::new(|_| {});
    studio.harness.get_by_role_and_label(Role::Button, "Play").click();
    studio.wait_for("You can still edit and export");

    lock(&studio.app.status).ears = Some(Default::default());
    let (wanted, remote) = (studio.app.wanted(), &studio.app.remote);
    assert!(wanted.is_editing && studio.app.read(|state| state.controls().is_muted));
    let ports = [wanted.playback.unwrap().0, remote.call.clone()];
    let outlets = std::cell::RefCell::new(ports.map(|port| Outlet::new(port, 48_000, 1, Arc::default()).unwrap()));
    studio.press("Play");
    studio.wait_until("the sound", |_| {
        let [ears, call] = outlets.borrow_mut().each_mut().map(|outlet| {
            outlet.fill(&mut [0.0; 960]);
            outlet.health.peak.take()
        });
        assert_eq!(call, 0.0);
        ears > 0.1
    });
}
