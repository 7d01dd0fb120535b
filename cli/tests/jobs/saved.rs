//! Presets that the editor has saved. Only on Linux does a variable move their folder.

use crate::Folder;

#[test]
fn a_saved_preset_comes_after_a_built_in_one_and_a_file() {
    let folder = Folder::new();
    let render = |name: &str| {
        let mut command = folder.command(&format!("render in.wav out.wav --preset {name}"));
        let message = command.env("XDG_CONFIG_HOME", folder.path("config")).output().unwrap().stderr;
        (folder.samples("out.wav").len(), String::from_utf8(message).unwrap())
    };
    for name in ["Mine", "Child"] {
        let text = format!("version = 1\nname = '{name}'\nduration = 2");
        folder.write(&format!("config/Epiglot/presets/{}.toml", name.to_lowercase()), text);
    }
    assert_eq!(render("mine"), (8_000, String::new()));
    let (frames, warning) = render("child");
    assert!(frames < 8_000 && warning.contains("presets/child.toml"), "{warning}");
    folder.write("mine", "version = 1\nduration = 3");
    assert_eq!(render("mine").0, 12_000);
    assert!(render("yours").1.contains("config/Epiglot/presets"));
}
