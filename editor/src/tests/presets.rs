use egui::Role;
use epiglot_editing::edit::Host;
use epiglot_offline::Preset;

use super::Desk;

#[test]
fn one_click_makes_a_child_and_a_change_is_marked() {
    let mut desk = Desk::new();
    desk.press("Shift");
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
    desk.press("Robot, built in");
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
    desk.press("Shift");
    desk.press("Child");
    desk.press("Preset: Child");
    desk.press("Me/Too, yours");
    assert_eq!(desk.host.settings().pitch, 3.0);
}

#[test]
fn a_file_that_cannot_be_read_is_named_in_the_window() {
    let mut desk = Desk::new();
    std::fs::write(desk.folder.path().join("odd.toml"), "version = 1\npich = 3").unwrap();
    desk.press("Preset: Natural");
    assert!(desk.shows("Cannot read odd.toml: unknown key 'pich'"));
    desk.key(egui::Modifiers::NONE, egui::Key::Escape);
    desk.press("Dismiss");
    assert!(!desk.shows("odd.toml"));
}

#[test]
fn each_preset_replaces_the_last_and_leaves_bypass_on() {
    let mut desk = Desk::new();
    desk.press("Bypass");
    for mut preset in Preset::built_in() {
        desk.click_containing("Preset: ");
        desk.press(&format!("{}, built in", preset.name));
        preset.settings.bypass = true;
        assert_eq!(desk.host.settings(), preset.settings, "{}", preset.name);
        assert!(desk.host.curves() == preset.curves, "{}", preset.name);
    }
}

impl Desk {
    fn click_containing(&mut self, label: &str) {
        egui_kittest::kittest::Queryable::get_by_label_contains(&self.harness, label).click();
        self.harness.run_steps(3);
    }

    fn save_as(&mut self, name: &str, pitch: f32) {
        self.automate("pitch", pitch);
        self.press("Save");
        self.enter(name);
    }

    fn saved(&self, folder: &str) -> Vec<(String, f32)> {
        let files = self.folder.path().join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
        let presets = files.filter(|path| path.is_file()).map(|path| Preset::load(&path).unwrap());
        let mut saved: Vec<_> = presets.map(|preset| (preset.name, preset.settings.pitch)).collect();
        saved.sort_by(|one, other| one.1.total_cmp(&other.1));
        saved
    }
}

#[test]
fn names_that_differ_in_a_sign_are_two_presets_and_a_replaced_one_is_kept() {
    let mut desk = Desk::new();
    for (name, pitch) in [("Lead +7", 6.0), ("Lead -7", -7.0), ("Lead +7", 7.0)] {
        desk.save_as(name, pitch);
    }
    assert_eq!(desk.saved(""), [("Lead -7".to_owned(), -7.0), ("Lead +7".to_owned(), 7.0)]);
    assert_eq!(desk.saved("deleted"), [("Lead +7".to_owned(), 6.0)]);
}

#[test]
fn a_preset_is_renamed_found_and_deleted() {
    let mut desk = Desk::new();
    desk.save_as("Child", 2.0);
    desk.press("Preset: Child");
    assert!(["Child, yours", "Child, built in", "Voices", "Singing"].iter().all(|label| desk.shows(label)));
    desk.press("Rename");
    desk.enter("Nephew");
    assert!(desk.saved("") == [("Nephew".to_owned(), 2.0)] && desk.shows("Preset: Nephew"));
    desk.press("Open folder");
    assert_eq!(desk.revealed.try_recv().ok().as_deref(), Some(desk.folder.path()));
    desk.press("Delete preset");
    assert!(desk.saved("").is_empty() && !desk.shows("Nephew, yours") && desk.saved("deleted").len() == 2);
}

#[test]
fn a_voice_that_turns_off_the_users_own_harmony_says_so() {
    let mut desk = Desk::new();
    desk.automate("harmony-1", 2.0);
    desk.press("Man");
    assert!(desk.shows("Man turned off your harmony."));
}

#[test]
fn locks_keep_mix_gain_and_the_curves_and_without_them_the_loss_is_told() {
    let mut desk = Desk::on_curves();
    desk.press("Phrase");
    desk.tap(0.5, 0.2);
    desk.automate("mix", 70.0);
    desk.automate("gain", -3.0);
    desk.press("Next preset");
    assert!(desk.pitch().is_empty() && desk.shows("replaced your curves"));
    desk.press("Undo");
    desk.click_containing("Preset: ");
    ["Lock Mix", "Lock Gain", "Lock Curves"].into_iter().for_each(|lock| desk.click(Role::CheckBox, lock));
    desk.press("Child, built in");
    desk.press("Next preset");
    let settings = desk.host.settings();
    assert_eq!((settings.pitch, settings.mix, settings.gain, desk.pitch().len()), (-3.0, 70.0, -3.0, 1));
}

#[test]
fn a_built_in_preset_keeps_the_songs_key() {
    let mut desk = Desk::new();
    [("key", 2.0), ("scale", 2.0), ("tuning", 443.0)].into_iter().for_each(|(id, value)| desk.automate(id, value));
    desk.click_containing("Preset: ");
    desk.press("Third Above, built in");
    let settings = desk.host.settings();
    assert_eq!(
        (settings.key as u8, settings.scale as u8, settings.tuning, settings.harmonies[0].steps),
        (2, 2, 443.0, 2.0)
    );
}
