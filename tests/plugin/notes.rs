//! Edited notes stay on their words in any host, at any latency, and wherever the clip lies. No window is open.

use epiglot_editing::edit::{Action, Choice, Draft, Handle, Scene};
use epiglot_editing::sheet::Sheet;
use epiglot_editing::take::Take;
use epiglot_offline::{AudioReader, Preset};
use epiglot_tests::signals::{error_db, level_db};
use epiglot_tests::{Config, Host, Transport};
use serde_json::Value;

use crate::curves::{load, saved, with_curves};
use crate::{entry, start_with};

const RATE: f64 = 22_050.0;
/// A host that gives the position of a block's input, and one that gives that of its output.
const USUAL: &str = "Epiglot host";
const ARDOUR: &str = "Ardour";
/// The time at which the voice is first edited in the song.
const HOME_SECONDS: f64 = 3.0;

fn voice() -> Vec<f32> {
    let mut reader = AudioReader::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav").as_ref()).unwrap();
    assert_eq!(f64::from(reader.format().sample_rate), RATE);
    std::iter::from_fn(|| reader.next_block().unwrap().map(<[f32]>::to_vec)).flatten().collect()
}

fn frames(seconds: f64) -> usize {
    (seconds * RATE).round() as usize
}

struct Daw {
    host: Host,
    gives_output_position: bool,
}

impl Daw {
    fn open(host_name: &'static str, block_frames: usize, state: &Value) -> Self {
        let mut host =
            Host::named(&entry(), Config { sample_rate: RATE, channels: 1, block_frames }, host_name).unwrap();
        load(&mut host, state);
        host.restart().unwrap();
        Self { host, gives_output_position: host_name == ARDOUR }
    }

    fn set(&mut self, name: &str, text: &str) {
        self.host.set(name, text).unwrap();
        self.host.restart().unwrap();
    }

    /// Exports `sound`, which lies at `seconds` of the song.
    fn play(&mut self, seconds: f64, sound: &[f32]) -> Vec<f32> {
        let early = if self.gives_output_position { self.host.latency_samples() as f64 / RATE } else { 0.0 };
        self.host.reset().unwrap();
        self.host.transport =
            Some(Transport { playing: true, beats_per_minute: 120.0, position_seconds: seconds - early });
        self.host.render(&[sound.to_vec()], &[]).unwrap().remove(0)
    }
}

/// The state of a song that `host_name` has played once, in which every other syllable was then made softer and one
/// longer. Also gives its exported preset.
fn edited_song(host_name: &'static str) -> (Value, Preset) {
    let mut state = saved(&mut start_with(Config::default(), &[]));
    state["fields"]["take"] = Take::default().to_text().into();
    let mut daw = Daw::open(host_name, 256, &state);
    daw.play(HOME_SECONDS, &voice());
    let (mut state, mut preset) = (saved(&mut daw.host), Preset::default());
    let (take, mut draft) =
        (Take::from_text(state["fields"]["take"].as_str().unwrap()).unwrap(), Draft::new(Default::default()));
    for (action, step) in [(Action::Set(Handle::Level, -20.0), 2), (Action::Longer, 100)] {
        let sheet = Sheet::of(&take, &draft.curves, &preset.settings);
        let (scene, indices) =
            (Scene::new(&take, &sheet, &preset.settings), Vec::from_iter((0..sheet.blocks().len()).step_by(step)));
        draft.perform(action, &Choice::new(&indices, action, &draft, &scene), &scene).unwrap();
    }
    preset.curves = draft.curves;
    state["fields"]["curves"] = preset.to_text().into();
    (state, preset)
}

/// The delay in milliseconds at which the edits in `output` agree best with those in `reference`, and the mean
/// decibels by which the two differ without any.
fn compare(output: &[f32], reference: &[f32]) -> (i64, f64) {
    let [output, reference] = [output, reference].map(|sound| {
        let windows = sound.windows(frames(0.02)).step_by(frames(0.001));
        Vec::from_iter(windows.map(|window| level_db(window, &[1.0]).max(-25.0)))
    });
    let misfit = |delay: i64| {
        let pairs = output[(50 + delay) as usize..].iter().zip(&reference[50..reference.len() - 50]);
        pairs.map(|(one, other)| (one - other).abs()).sum::<f64>() / reference.len() as f64
    };
    ((-45..45).min_by(|one, other| misfit(*one).total_cmp(&misfit(*other))).unwrap(), misfit(0))
}

#[track_caller]
fn assert_same_edits(output: &[f32], reference: &[f32]) {
    let (delay, db) = compare(output, reference);
    assert!(delay == 0 && db < 0.15, "{delay} ms and {db} dB apart");
}

#[test]
fn edits_stay_in_both_kinds_of_host_at_every_latency_and_the_exported_preset_renders_alike() {
    let (voice, (state, preset)) = (voice(), edited_song(USUAL));
    let reference = Daw::open(USUAL, 256, &state).play(HOME_SECONDS, &voice);
    assert!(compare(&reference, &voice).1 > 3.0);
    for (editor, player) in [(USUAL, USUAL), (ARDOUR, ARDOUR), (ARDOUR, USUAL)] {
        let state = edited_song(editor).0;
        for (name, text) in [("Latency", "Studio"), ("Latency", "Live"), ("Instant", "On"), ("Look Ahead", "On")] {
            let mut daw = Daw::open(player, 256, &state);
            daw.set(name, text);
            assert_same_edits(&daw.play(HOME_SECONDS, &voice), &reference);
        }
    }
    // The file starts at the clip, and not at the song's start.
    let setup = epiglot_engine::Setup::new(RATE, 1, epiglot_engine::Latency::Offline).unwrap();
    let (mut renderer, mut rendered) =
        (epiglot_engine::Renderer::new(setup, &preset.settings).with_curves(preset.curves), Vec::new());
    renderer.process(&voice, &mut rendered);
    renderer.finish(&mut rendered);
    assert_same_edits(&rendered, &reference);
}

#[test]
fn a_moved_copied_or_trimmed_clip_has_its_edits_once_it_has_played_and_after_reopening() {
    let (voice, state) = (voice(), edited_song(USUAL).0);
    let reference = Daw::open(USUAL, 256, &state).play(HOME_SECONDS, &voice);
    for (seconds, cut_seconds) in [(HOME_SECONDS + 0.012, 0.0), (1.2345, 0.0), (61.0, 0.0), (20.0, 2.5)] {
        let (mut daw, cut) = (Daw::open(USUAL, 256, &state), frames(cut_seconds));
        daw.play(seconds, &voice[cut..]);
        daw.host.start_bounce().unwrap();
        assert_same_edits(&daw.play(seconds, &voice[cut..]), &reference[cut..]);
        let mut reopened = Daw::open(USUAL, 256, &saved(&mut daw.host));
        assert_same_edits(&reopened.play(seconds, &voice[cut..]), &reference[cut..]);
        if seconds > 10.0 {
            assert_same_edits(&reopened.play(HOME_SECONDS, &voice), &reference);
        }
    }
}

#[test]
fn an_unknown_host_that_gives_the_outputs_position_has_the_edits_after_one_playback() {
    let (voice, state) = (voice(), edited_song(USUAL).0);
    let reference = Daw::open(USUAL, 256, &state).play(HOME_SECONDS, &voice);
    let mut daw = Daw { gives_output_position: true, ..Daw::open(USUAL, 256, &state) };
    daw.play(HOME_SECONDS, &voice);
    assert_same_edits(&daw.play(HOME_SECONDS, &voice), &reference);
}

#[test]
fn other_sound_and_a_muted_clip_get_no_edit_and_cost_the_take_none() {
    let (voice, state) = (voice(), edited_song(USUAL).0);
    let (mut daw, other) = (Daw::open(USUAL, 256, &state), Vec::from_iter(voice.iter().rev().copied()));
    let reference = daw.play(HOME_SECONDS, &voice);
    assert!(error_db(&daw.play(HOME_SECONDS, &other), &other) < -40.0);
    daw.play(HOME_SECONDS, &vec![0.0; voice.len()]);
    assert!(daw.play(HOME_SECONDS, &voice) == reference);
}

#[test]
fn what_is_found_depends_neither_on_the_block_size_nor_on_when_another_thread_looks() {
    let (voice, state) = (voice(), edited_song(USUAL).0);
    let passes = |block_frames: usize, saves: bool| {
        let mut daw = Daw::open(USUAL, block_frames, &state);
        let pass = |_| {
            daw.host.reset().unwrap();
            daw.host.transport = Some(Transport { playing: true, beats_per_minute: 120.0, position_seconds: 3.777 });
            let parts = voice.chunks(3000).flat_map(|part| {
                saves.then(|| daw.host.save_state().unwrap());
                daw.host.process(&[part.to_vec()], &[]).unwrap().remove(0)
            });
            Vec::from_iter(parts)
        };
        [0, 1].map(pass)
    };
    let usual = passes(256, false);
    assert!(passes(37, true) == usual && passes(3000, false) == usual);
}

#[test]
fn what_an_old_song_drew_over_the_take_in_ardour_moves_once_with_the_corrected_position() {
    let curve = |pinned: bool| {
        format!("version = 1\n[curves.power]\npinned = {pinned}\npoints = [{{ time = 1.0, value = -6 }}]")
    };
    for (host_name, pinned, wanted) in [(ARDOUR, true, 1.04), (ARDOUR, false, 1.0), (USUAL, true, 1.0)] {
        let mut state = saved(&mut with_curves(start_with(Config::default(), &[]), &curve(pinned)));
        state["fields"].as_object_mut().unwrap().remove("take");
        for _ in 0..2 {
            state = saved(&mut Daw::open(host_name, 256, &state).host);
            let curves = Preset::from_text(state["fields"]["curves"].as_str().unwrap()).unwrap().curves;
            assert_eq!(curves.power.points()[0].time, wanted);
        }
    }
}
