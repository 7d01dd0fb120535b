use epiglot_offline::Preset;

use crate::*;

fn spoken() -> Folder {
    let folder = Folder::new();
    let demo = concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav");
    folder.write("me.wav", fs::read(demo).unwrap());
    folder
}

fn learnt(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.command(&format!("learn {name}")).output().unwrap().stdout).unwrap().trim().to_owned()
}

fn values(flags: &str) -> Vec<f32> {
    flags.split(' ').map(|flag| flag.split_once('=').unwrap().1.parse().unwrap()).collect()
}

#[test]
fn the_voices_that_suit_anyone_land_a_low_and_a_high_speaker_and_keep_the_length() {
    let folder = spoken();
    folder.run("render me.wav low.wav --pitch -10 --tract 1.2");
    for name in ["woman", "man", "kid", "old-woman", "grandfather"] {
        let wanted = Preset::find(name).unwrap().settings;
        assert_eq!(wanted.duration, 1.0);
        for speaker in ["me.wav", "low.wav"] {
            folder.run(&format!("render {speaker} out.wav --preset {name}"));
            let found = values(&learnt(&folder, "out.wav"));
            let errors = [found[0] / wanted.target, found[1] / wanted.target_tract].map(|ratio| (ratio - 1.0).abs());
            assert!(errors.iter().all(|error| *error < 0.05), "{speaker} as {name}: {found:?}");
        }
    }
}

#[test]
fn render_takes_what_learn_prints_without_a_warning_and_learn_refuses_too_little_voice() {
    let folder = spoken();
    let flags = learnt(&folder, "me.wav");
    assert!(flags.starts_with("--usual-pitch=") && values(&flags).len() == 10, "{flags}");
    assert!(!folder.run(&format!("render me.wav out.wav --preset narrator {flags}")).contains("no effect"));
    assert!(folder.ends(3, "learn in.wav").contains("too little to learn"));
    folder.run("render me.wav low.wav --pitch -12 --tract 1.25");
    folder.run("join both.wav me.wav low.wav");
    assert!(folder.run("learn both.wav").contains("both.wav seems to hold several speakers"));
}

#[test]
fn match_finds_the_pitch_and_tract_that_changed_a_voice_and_says_so() {
    let folder = spoken();
    folder.run("render me.wav them.wav --pitch 4 --tract 0.88 --gain -6");
    let said = String::from_utf8(folder.command("match me.wav them.wav a.toml").output().unwrap().stdout).unwrap();
    let own = values(&learnt(&folder, "me.wav"));
    let Preset { name, settings, .. } = Preset::load(&folder.path("a.toml")).unwrap();
    let (semitones, ratio) = (12.0 * (settings.target / own[0]).log2(), settings.target_tract / own[1]);
    assert!((semitones - 4.0).abs() < 0.5 && (ratio / 0.88 - 1.0).abs() < 0.04, "{settings:?}");
    assert_eq!((settings.pitch, settings.tract, settings.usual_pitch, settings.usual_tract), (0.0, 1.0, 0.0, 0.0));
    assert!(name == "Like them" && said.contains("semitones higher") && said.contains("% shorter"), "{said}");
}

#[test]
fn match_refuses_too_little_voice_and_spares_recordings() {
    let folder = spoken();
    for pair in ["me.wav in.wav", "in.wav me.wav"] {
        assert!(
            folder.ends(3, &format!("match {pair} a.toml")).contains("in.wav: it holds 0.5 s of voice, too little")
        );
    }
    assert!(folder.ends(4, "match me.wav me.wav in.wav").contains("end its name in .toml"));
    assert_eq!(folder.names(""), "in.wav me.wav");
}

#[test]
fn analyze_writes_formants_in_order_and_zero_in_pauses() {
    let folder = spoken();
    folder.run("analyze me.wav --formants a.csv");
    let text = String::from_utf8(folder.bytes("a.csv")).unwrap();
    let rows = text.strip_prefix("time_s,f1_hz,f2_hz,f3_hz\n").unwrap().lines();
    let rows = rows.map(|row| Vec::from_iter(row.split(',').skip(1).map(|cell| cell.parse::<u32>().unwrap())));
    let (pauses, voiced): (Vec<_>, Vec<_>) = rows.partition(|row| *row == [0; 3]);
    assert!(pauses.len() > 10 && voiced.len() > 100 && voiced.iter().all(|row| row.is_sorted() && row[0] > 150));
}

#[test]
fn a_target_too_low_to_count_is_named() {
    assert!(Folder::new().run("render in.wav out.wav --target 5").contains("it needs 20 Hz or more"));
    assert!(Folder::new().run("render in.wav out.wav --target-tract 0.9").contains("for a ratio, use --tract"));
}
