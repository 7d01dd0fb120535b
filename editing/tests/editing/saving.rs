//! The take and the notes' edits as text.

use epiglot_editing::edit::{Action, Choice, Draft, Handle, Scene};
use epiglot_editing::monitor::Moment;
use epiglot_editing::preset::Preset;
use epiglot_editing::sheet::Sheet;
use epiglot_editing::take::Take;
use epiglot_engine::internal::{Match, Place, SlotSound};
use epiglot_engine::{Curves, Settings};

use super::page::Page;
use super::singer::Part::{Lively, Note, Rest};
use super::singer::sing;

fn edited() -> (Page, String) {
    let mut page = Page::new(sing(&[Rest(0.3), Note(55.3, 0.5), Lively(58.0, 0.8), Rest(0.4)]));
    page.perform(Action::Split(1.2), &[1.2]);
    let handles = Handle::ALL.map(|(handle, _)| Action::Adjust(handle, -3.3));
    for action in
        handles.into_iter().chain([Action::Stress, Action::StepHarmony(1, -2), Action::SilenceHarmony(2, true)])
    {
        page.perform(action, &[0.5]);
    }
    page.perform(Action::Question, &[1.4]);
    let text = Preset { curves: page.draft.curves.clone(), ..Preset::default() }.to_text();
    (page, text)
}

#[test]
fn a_take_and_every_edit_come_back_from_their_texts() {
    let (page, text) = edited();
    assert_eq!(Preset::from_text(&text).unwrap().curves, page.draft.curves);
    let take = Take::from_text(&page.take.to_text()).unwrap();
    assert!(take.slots(0..300).eq(page.take.slots(0..300)) && take.syllables() == page.take.syllables());
    assert!(Take::from_text(&page.take.to_text().replace("version = 1", "version = 2")).is_none());
}

#[test]
fn damaged_edits_are_refused_with_the_cause() {
    let (_, text) = edited();
    for (from, to, cause) in [
        ("[edits]\nversion = 1", "[edits]\nversion = 7", "version 7"),
        ("sound = \"", "sound = \"AA", "damaged"),
        ("level = ", "level = 99", "level = 99"),
        ("notes = [\n", "notes = [\n{ at = [900, 901] },", "out of order"),
        ("by = 0.0", "by = nan", "shifted by NaN"),
        ("slide = ", "glide = ", "unknown field `glide`"),
    ] {
        let damaged = text.replace("level = -", "level = ").replace(from, to);
        let problem = Preset::from_text(&damaged).unwrap_err().to_string();
        assert!(problem.contains(cause), "{problem}");
    }
}

#[test]
fn ten_minutes_with_every_note_edited_are_saved_in_under_a_megabyte() {
    // Four notes a second with no pause, and more noise in every number than a voice has.
    let mut noise = fastrand::Rng::with_seed(2);
    let take = Take::whole((0..60_000).map(|slot: i64| {
        let note = (slot % 25 < 22).then(|| 50.0 + (slot / 25 % 13) as f32 + 0.6 * noise.f32());
        Moment::Heard { slot, sound: SlotSound::new(note, 0.1 + 0.03 * noise.f32(), 75.0 + 6.0 * noise.f32(), 12) }
    }));
    let (mut draft, settings) = (Draft::new(Curves::default()), Settings::default());
    for action in
        [Action::Correct(0.7), Action::Set(Handle::Vibrato, 55.0), Action::Louder, Action::Set(Handle::Drift, 20.0)]
    {
        let sheet = Sheet::of(&take, &draft.curves, &settings);
        let (scene, all) = (Scene::new(&take, &sheet, &settings), Vec::from_iter(0..sheet.blocks().len()));
        assert_eq!(all.len(), 2400);
        draft.perform(action, &Choice::new(&all, action, &draft, &scene), &scene).unwrap();
    }
    let edits = Preset { curves: draft.curves.clone(), ..Preset::default() }.to_text();
    assert!(take.to_text().len() + edits.len() < 1_000_000, "{} and {} bytes", take.to_text().len(), edits.len());
    assert_eq!(Preset::from_text(&edits).unwrap().curves, draft.curves);
}

#[test]
fn a_place_that_overshoots_its_passage_and_a_merged_slide_come_back_as_they_play() {
    let mut page = Page::new(sing(&[Rest(0.3), Note(55.0, 0.6), Note(58.0, 0.3), Note(55.0, 0.3), Rest(0.2)]));
    page.perform(Action::Louder, &[0.5]);
    page.perform(Action::Set(Handle::Slide, 200.0), &[1.05]);
    page.perform(Action::Merge, &[0.5, 1.05]);
    let edits = &mut page.draft.curves.note_edits;
    let found = Match { shift_seconds: 9.996, ..edits.places()[0].found };
    edits.lay(Place { slots: 1100..1300, found, is_seam: false });
    assert_eq!(edits.places()[1].slots.end, edits.places()[0].slots.end + 1000);
    let text = Preset { curves: page.draft.curves.clone(), ..Preset::default() }.to_text();
    assert_eq!(Preset::from_text(&text).unwrap().curves, page.draft.curves);
}
