use epiglot_offline::Preset;

use crate::*;

fn spoken() -> Folder {
    let folder = Folder::new();
    let demo = concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav");
    folder.write("me.wav", fs::read(demo).unwrap());
    folder
}

#[test]
fn match_finds_the_pitch_and_tract_that_changed_a_voice_and_says_so() {
    let folder = spoken();
    folder.run("render me.wav them.wav --pitch 4 --tract 0.88 --gain -6");
    let said = String::from_utf8(folder.command("match me.wav them.wav a.toml").output().unwrap().stdout).unwrap();
    let Preset { name, settings, .. } = Preset::load(&folder.path("a.toml")).unwrap();
    assert!((settings.pitch - 4.0).abs() < 0.5 && (settings.tract / 0.88 - 1.0).abs() < 0.04, "{settings:?}");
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
}
