use std::collections::BTreeSet;

use epiglot_editing::preset::Disguise;
use epiglot_engine::{Key, Parameter};

use super::{child, start};
use crate::app::App;

fn set(app: &App, id: &str, value: f32) {
    app.edit(|_, host| host.set_value(Parameter::find(id).unwrap(), value));
}

#[test]
fn stepping_stays_among_changed_voices_and_the_users_own() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "");
    std::fs::create_dir(folder.path().join("presets")).unwrap();
    for (name, text) in [("Thick", "double = 50"), ("Plain", ""), ("Half", "pitch = 7\nmix = 30")] {
        std::fs::write(folder.path().join(format!("presets/{name}.toml")), format!("version = 1\n{text}")).unwrap();
    }
    for command in ["next", "previous"] {
        let names = BTreeSet::from_iter((0..100).map(|_| {
            let (name, settings) = (app.tell(command), app.settings());
            assert!(name == "Thick" || app.read(|state| state.disguise()) == Disguise::Changed, "{name}");
            assert_eq!(settings.mix, 100.0);
            name
        }));
        assert!(["Child", "Giant", "Thick"].iter().all(|name| names.contains(*name)), "{names:?}");
        assert!(
            ["Natural", "Plain", "Slow and Clear", "Pressed"].iter().all(|name| !names.contains(*name)),
            "{names:?}"
        );
    }
}

#[test]
fn a_learnt_speaker_outlives_the_app_and_is_stepped_to_every_voice_but_their_own() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "--preset woman");
    assert!(app.tell("status").contains("press Learn"));
    for (id, value) in [("usual-pitch", 112.0), ("usual-tract", 17.2), ("usual-tone-3", -2.5)] {
        set(&app, id, value);
    }
    assert!(!app.tell("status").contains("unchanged"));
    let names = BTreeSet::from_iter((0..40).map(|_| app.tell("next")));
    assert!(names.contains("Woman") && names.contains("Kid") && !names.contains("Man"), "{names:?}");
    app.save();
    drop(app);
    for arguments in ["", "--preset kid"] {
        let settings = start(folder.path(), arguments).settings();
        assert_eq!((settings.usual_pitch, settings.usual_tract, settings.usual_tone[2]), (112.0, 17.2, -2.5));
    }
}

#[test]
fn a_voice_that_was_not_saved_is_one_step_back_and_outlives_the_app() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "--preset child");
    set(&app, "pitch", 9.5);
    let own = app.settings();
    assert!(app.tell("next") != "Unsaved voice" && app.settings() != own);
    assert_eq!((app.tell("previous").as_str(), app.settings()), ("Unsaved voice", own));
    assert_eq!((app.tell("preset child").as_str(), app.settings()), ("Child", child()));
    drop(app);
    assert_eq!(start(folder.path(), "--preset unsaved-voice").settings(), own);
}

#[test]
fn the_status_says_plainly_when_the_voice_is_unchanged() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "");
    for (command, is_unchanged) in [
        ("preset natural", true),
        ("preset slow and clear", true),
        ("preset child", false),
        ("bypass on", true),
        ("bypass off", false),
    ] {
        app.tell(command);
        assert_eq!(app.tell("status").contains("unchanged"), is_unchanged, "{command}");
    }
    assert!(app.tell("status").contains("Voice: Child"));
    app.tell("preset natural");
    set(&app, "target", 128.0);
    assert!(app.tell("status").contains("If Target is near your own pitch, your voice is unchanged"));
    app.tell("preset child");
    set(&app, "mix", 80.0);
    assert!(app.tell("status").contains("your real voice is heard too"));
}

#[test]
fn a_preset_file_in_c_is_in_c() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "");
    for (name, key) in [("E", Key::E), ("C", Key::C)] {
        std::fs::write(folder.path().join("song.toml"), format!("version = 1\nkey = '{name}'\nscale = 'minor'"))
            .unwrap();
        app.run_command("preset song.toml", folder.path()).unwrap();
        assert_eq!(app.settings().key, key);
    }
}
