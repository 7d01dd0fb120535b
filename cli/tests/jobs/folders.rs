use crate::{Folder, tone};

#[test]
fn an_original_within_the_input_folder_is_not_replaced() {
    let folder = Folder::new();
    folder.record("t/first.wav", &[tone(120.0, 0.2)]);
    folder.record("t/take.wav", &[tone(120.0, 0.2)]);
    let original = folder.record("t/sub/take.wav", &[tone(200.0, 0.2)]);
    for output in ["t/sub", "./t/../t/sub/"] {
        assert!(folder.ends(2, &format!("render t {output}")).contains("take.wav"));
    }
    assert!(folder.bytes("t/sub/take.wav") == original && folder.names("t/sub") == "take.wav");
    assert!(folder.ends(2, "render t t/new/..").contains("input folder"));
}

#[test]
fn a_folder_is_rendered_to_the_same_place_again_and_again() {
    for output in ["t/sub", "beside"] {
        let folder = Folder::new();
        folder.record("t/a.wav", &[tone(120.0, 0.25)]);
        folder.record("t/b.flac", &[tone(120.0, 0.25)]);
        for duration in 1..=3 {
            assert_eq!(folder.run(&format!("render t {output} --duration {duration}")), "");
            assert_eq!(folder.names(output), "a.wav b.flac");
            for name in ["a.wav", "b.flac"] {
                assert_eq!(folder.samples(&format!("{output}/{name}")).len(), 2_000 * duration);
            }
        }
    }
}

#[test]
fn swapped_folders_lose_no_original() {
    let folder = Folder::new();
    let original = folder.record("takes/a.wav", &[tone(120.0, 0.2)]);
    folder.run("render takes lower --pitch -3");
    assert!(folder.run("render lower takes").contains("a.wav.kept"));
    assert!(folder.bytes("takes/a.wav.kept") == original);
}

#[test]
fn what_can_be_read_is_rendered_and_the_rest_is_named_in_few_lines() {
    let folder = Folder::new();
    for name in ["clip.mov", "clip.mp3", "call.webm", "take.wav.bak"] {
        let hertz = if name == "clip.mp3" { 200.0 } else { 100.0 };
        folder.write(&format!("t/{name}"), folder.record("source.wav", &[tone(hertz, 0.1)]));
    }
    (0..40).for_each(|number| folder.write(&format!("t/film{number}.avi"), "no sound"));
    folder.write("t/old.wma", "no sound");
    folder.write("t/notes.txt", "no sound");
    let warnings = folder.run("render t out");
    assert_eq!(folder.names("out"), "call.wav clip.mov.wav clip.wav");
    assert!(folder.samples("out/clip.wav") == folder.samples("t/clip.mp3"));
    for named in ["film0.avi", "35 more", "old.wma", "take.wav.bak"] {
        assert!(warnings.contains(named), "{warnings}");
    }
    assert!(warnings.lines().count() == 2 && !warnings.contains("notes"), "{warnings}");
}
