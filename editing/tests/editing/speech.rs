//! The actions for speech.

use epiglot_editing::edit::Action;

use super::page::{Page, assert_near, centre_in, level_db};
use super::singer::Part::{Falling, Note, Rest, Whisper};
use super::singer::sing;

#[test]
fn a_statement_becomes_a_question_and_back_whichever_syllable_is_chosen() {
    let sentence = [Note(50.0, 0.2), Note(52.0, 0.2), Note(50.0, 0.2), Rest(0.1), Falling(51.0, 0.3)];
    let breath = [Rest(0.15), Whisper(0.2), Rest(0.15)];
    let mut page = Page::new(sing(&[&[Rest(0.3)], &sentence[..], &breath, &sentence, &[Rest(0.3)]].concat()));
    let ending =
        |page: &Page, start: f64| [start, start + 0.2].map(|at| centre_in(&page.play(), [at + 0.03, at + 0.07]));
    page.perform(Action::Question, &[0.4]);
    let [from, to] = ending(&page, 1.0);
    assert!(to - from > 4.0 && to > 55.0, "it goes from {from} to {to}");
    assert_near(ending(&page, 2.5)[1], 47.7, 0.2);
    page.perform(Action::Question, &[0.6]);
    assert_near(ending(&page, 1.0)[1], to, 0.25);
    page.perform(Action::Statement, &[1.1]);
    let [from, to] = ending(&page, 1.0);
    assert!(from - to > 3.0 && to < 47.5, "it goes from {from} to {to}");
}

#[test]
fn a_whispered_syllable_has_a_block_that_can_be_stressed_and_has_no_pitch_to_move() {
    let mut page = Page::new(sing(&[
        Rest(0.3),
        Note(50.0, 0.3),
        Rest(0.15),
        Whisper(0.3),
        Rest(0.15),
        Note(50.0, 0.3),
        Rest(0.3),
    ]));
    let notes = page.sheet().played_notes();
    assert_eq!(Vec::from_iter(notes.iter().map(|note| note.note.is_some())), [true, false, true]);
    assert!(page.attempt(Action::Shift(1.0), &[0.9]).unwrap_err().contains("no pitch"));
    page.perform(Action::Stress, &[0.9]);
    assert_near(level_db(&page.play(), [0.82, 1.05]) - level_db(&page.recording, [0.8, 1.0]), 3.0, 1.0);
    assert_near(page.spans()[1][1] - notes[1].span[1], 0.08, 0.005);
}
