//! The notes' tools, as the pointer works them.

use egui::{Event, Key, Modifiers, Pos2, Role, Vec2, vec2};
use egui_kittest::kittest::Queryable;
use epiglot_editing::edit::Host;
use epiglot_engine::internal::{Note, note_of};

use super::Desk;
use super::song::hertz_in;
use super::take::{LINE, heard, semitone_points};

impl Desk {
    /// The notes of the one edited passage.
    pub fn notes(&self) -> Vec<Note> {
        self.host.curves().note_edits.passages().iter().flat_map(|passage| passage.notes().to_vec()).collect()
    }

    fn double_click(&mut self, pos: Pos2) {
        self.harness.run_steps(40);
        (0..2).for_each(|_| self.drag(pos, Vec2::ZERO, 0));
        self.harness.run_steps(3);
    }

    /// Every text that the last frame painted, whether or not it is a widget.
    fn paints(&self, wanted: &str) -> bool {
        self.harness
            .output()
            .shapes
            .iter()
            .any(|clipped| matches!(&clipped.shape, egui::Shape::Text(text) if text.galley.text() == wanted))
    }
}

#[test]
fn a_double_click_and_a_snapped_drag_put_a_note_on_a_true_note_and_its_name_says_so() {
    let (mut desk, sound) = heard();
    assert!(desk.paints("D3 +37") && desk.paints("E♭3 +49"));
    let step = semitone_points(&desk);
    desk.double_click(desk.find(Role::Slider, "Note 1"));
    desk.drag(desk.find(Role::Slider, "Note 4"), vec2(0.0, -0.4 * step), 4);
    let output = desk.play(&sound);
    for (number, wanted) in [(1, 50.0), (2, note_of(LINE[1].0)), (4, 51.0)] {
        assert!((note_of(hertz_in(&output, number, 0.5)) - wanted).abs() < 0.05, "note {number}");
    }
    assert!(!desk.paints("D3 +37"));
}

#[test]
fn every_row_is_named_and_the_ruler_counts_seconds_or_bars() {
    let (mut desk, _) = heard();
    assert!(["B♭2", "B2", "C3", "C♯3", "F3", "F♯3", "1 s"].iter().all(|text| desk.paints(text)));
    desk.press("View");
    desk.click(Role::CheckBox, "Ruler in bars");
    assert!(desk.paints("bar 2") && !desk.paints("1 s"));
}

#[test]
fn a_box_and_ctrl_choose_many_and_correct_moves_them_by_the_typed_amount() {
    let (mut desk, _) = heard();
    let plot = desk.harness.get_by_role_and_label(Role::Canvas, "Curve").rect();
    let corner = egui::pos2(desk.find(Role::Slider, "Note 3").x, plot.bottom() - 2.0);
    desk.drag(plot.min + Vec2::splat(2.0), (corner - plot.min) / 2.0, 2);
    assert!(desk.shows("3 notes"));
    desk.send(Event::ModifiersChanged(Modifiers::COMMAND));
    ["Note 2", "Note 3", "Note 4"].into_iter().for_each(|note| desk.click(Role::Slider, note));
    desk.send(Event::ModifiersChanged(Modifiers::NONE));
    desk.type_in("Correct", "50");
    desk.press("Correct");
    let cents = Vec::from_iter(desk.notes().iter().map(|note| (100.0 * note.edit.shift_semitones).round()));
    assert!(matches!(cents[..], [-20.0..=-17.0, 0.0, 0.0, -10.0..=-7.0]), "{cents:?}");
}

#[test]
fn the_split_tool_cuts_where_it_is_clicked_and_merge_joins_again() {
    let (mut desk, _) = heard();
    let note = desk.harness.get_by_label("Note 2").rect();
    desk.press("Split");
    desk.drag(note.lerp_inside(vec2(0.3, 0.5)), Vec2::ZERO, 0);
    desk.harness.run_steps(3);
    assert!(desk.notes().len() == 5 && desk.notes()[2].slots.start.abs_diff(69) <= 1, "{:?}", desk.notes());
    desk.press("Notes");
    desk.press("Select all");
    desk.press("Merge");
    assert_eq!(desk.notes().len(), 1);
    desk.press("Undo");
    assert_eq!(desk.notes().len(), 5);
}

#[test]
fn each_handle_turns_its_own_value_in_one_step_of_undo() {
    let (mut desk, _) = heard();
    desk.click(Role::Slider, "Note 3");
    for handle in ["Drift", "Vibrato", "Slide", "Level", "Formant", "Sibilants"] {
        desk.drag(desk.find(Role::Slider, &format!("{handle} handle")), vec2(0.0, 5.0), 4);
        desk.harness.run_steps(2);
    }
    let edit = desk.notes()[2].edit;
    assert_eq!([edit.drift_ratio, edit.vibrato_ratio, edit.slide_ratio], [0.6; 3]);
    assert_eq!([edit.level_db, edit.formant_semitones, edit.sibilants_db], [-4.0, -2.0, -4.0]);
    desk.key(Modifiers::COMMAND, Key::Z);
    desk.type_in("Note's Level", "-1,5");
    assert_eq!([desk.notes()[2].edit.level_db, desk.notes()[2].edit.sibilants_db], [-1.5, 0.0]);
}

#[test]
fn an_edge_follows_the_pointer_and_an_earlier_one_offers_look_ahead() {
    let (mut desk, _) = heard();
    let rect = |desk: &Desk| desk.harness.get_by_label("Note 2").rect();
    let before = rect(&desk);
    desk.drag(desk.find(Role::Splitter, "End of note 2"), vec2(10.0, 0.0), 3);
    desk.harness.run_steps(2);
    assert!((rect(&desk).right() - before.right() - 30.0).abs() < 1.0 && rect(&desk).left() == before.left());
    let drag_back = |desk: &mut Desk| {
        desk.drag(desk.find(Role::Slider, "Note 2"), vec2(-10.0, 0.0), 2);
        desk.harness.run_steps(2);
        before.left() - rect(desk).left()
    };
    assert!(drag_back(&mut desk) < 1.0 && desk.shows("cannot play a note before it has heard it"));
    desk.press("Turn on Look Ahead");
    assert!((drag_back(&mut desk) - 20.0).abs() < 1.0);
    desk.press("Next preset");
    assert!(desk.host.settings().look_ahead && desk.shows("Preset: Higher Voice"));
    desk.automate("look-ahead", 0.0);
    assert!(desk.shows("too late without Look Ahead"));
}

#[test]
fn a_harmonys_note_is_dragged_along_the_scale_and_silenced() {
    let (mut desk, _) = heard();
    [("scale", 1.0), ("harmony-1", 2.0)].into_iter().for_each(|(id, value)| desk.automate(id, value));
    desk.click(Role::ComboBox, "Whose notes");
    desk.press("Voice 1");
    desk.click(Role::Slider, "Note 1");
    desk.key(Modifiers::NONE, Key::ArrowUp);
    desk.double_click(desk.find(Role::Slider, "Note 2"));
    let harmonies = Vec::from_iter(
        desk.notes().iter().map(|note| (note.edit.harmonies[0].steps, note.edit.harmonies[0].is_silent)),
    );
    assert_eq!(harmonies, [(1, false), (0, true), (0, false), (0, false)]);
    assert!(desk.notes().iter().all(|note| !note.edit.is_by_hand));
}

#[test]
fn the_notes_are_exported_as_midi_as_they_come_out() {
    let (mut desk, _) = heard();
    desk.click(Role::Slider, "Note 2");
    desk.type_in("Shift", "4.5");
    let path = desk.folder.path().join("line.mid");
    desk.press("File");
    desk.press("Export MIDI");
    desk.enter(path.to_str().unwrap());
    let messages = epiglot_offline::read_midi(&path).unwrap();
    let starts = Vec::from_iter(messages.iter().filter(|(_, message)| message[0] == 0x90));
    assert_eq!(Vec::from_iter(starts.iter().map(|(_, message)| message[1])), [50, 56, 50, 49]);
    assert!((starts[1].0 - 0.6).abs() < 0.02);
}

#[test]
fn a_typed_value_goes_to_its_own_note_when_another_is_clicked() {
    let (mut desk, _) = heard();
    desk.click(Role::Slider, "Note 1");
    desk.click(Role::SpinButton, "Note's Level value");
    desk.send(Event::Text("-6".to_owned()));
    desk.click(Role::Slider, "Note 3");
    desk.click(Role::Slider, "Note 1");
    desk.click(Role::SpinButton, "Note's Level value");
    desk.click(Role::Slider, "Note 3");
    assert_eq!(Vec::from_iter(desk.notes().iter().map(|note| note.edit.level_db)), [-6.0, 0.0, 0.0, 0.0]);
}
