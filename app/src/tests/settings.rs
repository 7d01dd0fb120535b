use std::fs;

use epiglot_engine::Latency;

use super::start;
use crate::memory::{Memory, Salvage};
use crate::store::Store;

const RELEASED: &str = include_str!("../../tests/released/0.2/app.toml");

fn unmuted() -> String {
    RELEASED.replace("mute = true", "mute = false")
}

#[test]
fn the_settings_of_0_2_open_whole() {
    let Salvage { memory, faults, has_voice, .. } = Salvage::of(RELEASED);
    assert!(faults.is_empty() && has_voice);
    let [mut released, saved] = [RELEASED, &memory.to_text().unwrap()].map(|text| text.parse::<toml::Table>().unwrap());
    released.retain(|key, _| !["version", "voice"].contains(&key));
    released.iter().for_each(|(key, value)| assert_eq!(&saved[key], value, "{key}"));
    assert_eq!(
        (memory.voice.settings.pitch, memory.voice.settings.tract, memory.latency.latency()),
        (7.0, 0.87, Latency::Instant)
    );
}

#[test]
fn one_mistyped_key_costs_that_key_alone_and_the_file_is_kept() {
    let whole = Salvage::of(&unmuted()).memory;
    let without_gate = Memory { gate_db: Memory::default().gate_db, ..whole.clone() };
    let mut without_hotkey = whole.clone();
    without_hotkey.hotkeys.next = Memory::default().hotkeys.next;
    for (right, wrong, named, memory) in [
        ("gate-db", "gate-bd", "gate-bd", &without_gate),
        ("-38.0", "38.0", "gate-db", &without_gate),
        ("-38.0", "'loud'", "gate-db", &without_gate),
        ("-38.0", "-38 dB", "line 11", &without_gate),
        ("gate-db =", "gate-db", "line 11", &without_gate),
        ("-38.0", "\"-38", "line 11", &without_gate),
        ("next = \"Alt+N\"", "next = Alt+N", "line 33", &without_hotkey),
        ("-38.0", "99999999999999999999", "line 11", &without_gate),
        ("-38.0", "[-38", "line 11", &without_gate),
        ("gate = true", "gate = true\ngate = false", "line 11", &whole),
        ("next =", "nxet =", "hotkeys.nxet", &without_hotkey),
        ("version = 1\nsystem", "system", "version", &whole),
    ] {
        let (folder, text) = (tempfile::tempdir().unwrap(), unmuted().replace(right, wrong));
        fs::write(folder.path().join("app.toml"), &text).unwrap();
        let app = start(folder.path(), "");
        assert_eq!(&app.read(|state| state.memory.clone()), memory, "{wrong}");
        let status = app.tell("status");
        assert!(
            status.contains(&format!("cannot be read: {named}\n")) && status.contains("app.unread-1.toml"),
            "{status}"
        );
        assert_eq!(fs::read_to_string(folder.path().join("app.unread-1.toml")).unwrap(), text);
    }
}

#[test]
fn a_voice_or_a_mute_that_is_in_doubt_starts_muted_and_says_why() {
    let text = unmuted();
    let mut damaged = vec![vec![0, 0, 159, 146], b"?".to_vec(), RELEASED.replace("mute = true", "mutte = true").into()];
    for (right, wrong) in [("pitch", "ptich"), ("= 7", "= seven"), ("voice", "vioce"), ("1\nsystem", "2\nsystem")] {
        damaged.push(text.replace(right, wrong).into());
    }
    for bytes in damaged {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("app.toml"), &bytes).unwrap();
        let app = start(folder.path(), "--virtual-microphone");
        assert!(app.is_muted() && app.tell("status").contains("has muted itself, as"), "{}", bytes.escape_ascii());
        assert_eq!(fs::read(folder.path().join("app.unread-1.toml")).unwrap(), bytes);
        drop(app);

        let app = start(folder.path(), "");
        assert!(app.is_muted());
        app.tell("mute off");
        assert!(!app.tell("status").contains("muted"));
    }
}

#[test]
fn a_file_that_is_cut_short_anywhere_has_its_whole_voice_or_none_to_trust() {
    let (text, whole) = (unmuted(), Salvage::of(RELEASED).memory.voice);
    for length in 0..=text.len() {
        let salvage = Salvage::of(&text[..length]);
        let is_closed = text[..length].matches("\"\"\"").count() == 2;
        assert_eq!(salvage.has_voice, is_closed, "{length}");
        assert!(!is_closed || salvage.memory.voice == whole);
    }
}

#[test]
fn the_rest_of_a_damaged_voice_is_kept_and_a_preset_flag_needs_no_mute() {
    let text = unmuted().replace("pitch", "ptich");
    let salvage = Salvage::of(&text);
    assert_eq!((salvage.memory.voice.settings.tract, salvage.faults), (0.87, vec!["ptich of the voice".to_owned()]));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("app.toml"), text).unwrap();
    assert!(!start(folder.path(), "--preset child").is_muted());
}

#[test]
fn a_mute_that_cannot_be_saved_in_its_folder_is_still_found_by_the_next_start() {
    let home = tempfile::tempdir().unwrap();
    let (folder, spare) = (home.path().join("Epiglot"), home.path().join("spare.toml"));
    fs::write(&folder, "").unwrap();
    let muted = Memory { mute: true, ..Memory::default() };
    assert!(Store::open(&folder, Some(spare.clone())).0.save(&muted).is_err());

    let (mut store, found) = Store::open(&folder, Some(spare.clone()));
    assert_eq!(found.unwrap().salvage.memory, muted);
    fs::remove_file(&folder).unwrap();
    assert!(store.save(&muted).is_ok() && !spare.exists());
}

#[test]
fn no_start_is_bypassed() {
    let salvage = Salvage::of(&RELEASED.replace("tract =", "bypass = true\ntract ="));
    assert!(salvage.has_voice && !salvage.memory.voice.settings.bypass);
}
