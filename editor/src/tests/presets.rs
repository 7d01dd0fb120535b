use epiglot_offline::Preset;

use super::Desk;
use crate::host::Host;
use crate::presets::sound;

#[test]
fn one_click_makes_a_child_and_a_change_is_marked() {
    let mut desk = Desk::new();
    desk.press("Child");
    assert_eq!(desk.host.settings(), Preset::find("child").unwrap().settings);
    assert_eq!(desk.take_edits(), "(=)(=)(=)");
    assert!(desk.shows("Preset: Child") && !desk.shows("changed"));
    desk.automate("gain", 3.0);
    assert!(desk.shows("Preset: Child, changed"));
}

#[test]
fn the_menu_and_the_arrows_browse() {
    let mut desk = Desk::new();
    desk.press("Preset: Natural");
    desk.press("Robot");
    assert_eq!(desk.host.settings(), Preset::find("robot").unwrap().settings);
    desk.press("Previous preset");
    assert_eq!(desk.host.settings(), Preset::find("giant").unwrap().settings);
}

#[test]
fn a_and_b_each_keep_their_sound() {
    let mut desk = Desk::new();
    desk.automate("pitch", 3.0);
    desk.press("B");
    desk.automate("pitch", -5.0);
    for (side, pitch) in [("A", 3.0), ("B", -5.0)] {
        desk.press(side);
        assert_eq!(desk.host.settings().pitch, pitch);
    }
}

#[test]
fn a_saved_preset_is_a_file_in_the_folder_and_an_entry_in_the_menu() {
    let mut desk = Desk::new();
    desk.automate("pitch", 3.0);
    desk.press("Save");
    desk.enter("Me/Too");
    assert_eq!(Preset::load(&desk.folder.path().join("me-too.toml")).unwrap().settings.pitch, 3.0);
    desk.press("Child");
    desk.press("Preset: Child");
    desk.press("Me/Too");
    assert_eq!(desk.host.settings().pitch, 3.0);
}

#[test]
fn a_file_that_cannot_be_read_is_named_in_the_window() {
    let mut desk = Desk::new();
    std::fs::write(desk.folder.path().join("odd.toml"), "version = 1\npich = 3").unwrap();
    desk.press("Preset: Natural");
    assert!(desk.shows("Cannot read odd.toml: unknown key 'pich'"));
    desk.press("Dismiss");
    assert!(!desk.shows("odd.toml"));
}

#[test]
fn each_preset_replaces_the_last_and_leaves_bypass_on() {
    let mut desk = Desk::new();
    desk.press("Bypass");
    for mut preset in Preset::built_in() {
        sound::apply(&preset, &*desk.host).unwrap();
        preset.settings.bypass = true;
        assert_eq!(desk.host.settings(), preset.settings, "{}", preset.name);
        assert!(desk.host.curves() == preset.curves, "{}", preset.name);
    }
}
