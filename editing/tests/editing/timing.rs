//! A moved edge is heard where it was put, its neighbours give way, and the rest stays in time.

use epiglot_editing::edit::Action;
use epiglot_editing::take::seconds_of;
use epiglot_engine::Curves;

use super::page::{Page, assert_near, centre_in, samples, time_of_note};
use super::singer::Part::{Note, Rest};
use super::singer::sing;

/// Four notes, with their bounds at 0.8, 1.3 and 1.5 s.
fn line() -> Page {
    Page::new(sing(&[Rest(0.3), Note(55.0, 0.5), Note(58.0, 0.5), Note(55.0, 0.2), Note(58.0, 0.5), Rest(0.6)]))
}

/// Holds the three bounds of [`line`] to these delays: on the page, in the plugin and in a file.
#[track_caller]
fn assert_delays(page: &Page, delays: [f64; 3]) {
    let (sounds, spans, unedited) = ([page.play(), page.render()], page.spans(), line().spans());
    let line = Vec::from_iter(
        page.sheet().foreseen(0..300).filter_map(|(slot, at)| Some((seconds_of(slot), at.result? - 56.5))),
    );
    let crossings = line.array_windows().filter(|[one, next]| one.1 * next.1 <= 0.0);
    let drawn = Vec::from_iter(crossings.map(|[one, next]| one.0 + 0.01 * f64::from(one.1 / (one.1 - next.1))));
    let mut heard = [0.4; 2];
    for (index, delay) in delays.into_iter().enumerate() {
        assert_near(spans[index][1] - unedited[index][1], delay, 0.012);
        for (sound, heard) in sounds.iter().zip(&mut heard) {
            *heard = time_of_note(sound, *heard + 0.05, 56.5);
            assert_near(*heard, drawn[index], 0.003);
        }
    }
    assert_eq!(sounds[1].frames(), page.recording.frames());
}

#[test]
fn a_longer_note_takes_its_time_from_the_next_one_alone() {
    let mut page = line();
    page.perform(Action::Move([0.0, 0.15]), &[0.5]);
    assert_delays(&page, [0.15, 0.0, 0.0]);
    let (sound, start) = (page.play(), page.recording.frames_in(2.1));
    assert_near(centre_in(&sound, [1.35, 1.45]), 55.0, 0.02);
    assert!(samples(&sound)[start..] == samples(&page.recording)[start..]);
}

#[test]
fn a_short_neighbour_passes_the_rest_on_and_reset_brings_all_back() {
    let mut page = line();
    page.perform(Action::Move([0.0, 0.18]), &[1.0]);
    assert_delays(&page, [0.0, 0.18, 0.08]);
    page.perform(Action::Reset, &[1.0]);
    assert_eq!(page.draft.curves, Curves::default());
}

#[test]
fn a_note_comes_earlier_only_with_look_ahead_and_the_page_says_so() {
    let mut page = line();
    assert!(page.attempt(Action::Move([-0.1; 2]), &[1.0]).unwrap_err().contains("Look Ahead"));
    assert_eq!(page.draft.curves, Curves::default());
    (page.settings.look_ahead, page.settings.slack) = (true, 0.1);
    assert!(page.attempt(Action::Move([-0.2; 2]), &[1.0]).unwrap_err().contains("Max lag"));
    assert_delays(&page, [-0.1, -0.1, 0.0]);
    assert_eq!(page.sheet().too_early_count(), 0);
    page.settings.look_ahead = false;
    assert_eq!(page.sheet().too_early_count(), 3);
    assert_near(time_of_note(&page.play(), 0.4, 56.5), 0.8, 0.005);
}

#[test]
fn an_edge_stops_where_there_is_no_more_time() {
    let mut page = line();
    assert!(page.attempt(Action::Move([0.0, 0.9]), &[1.8]).unwrap_err().contains("no more time"));
    assert_near(page.spans()[3][1], 2.5, 0.05);
}

#[test]
fn shorter_ends_a_syllable_early_or_else_starts_it_late() {
    for (look_ahead, delays) in [(false, [0.08, 0.0, 0.0]), (true, [0.0, -0.08, -0.053])] {
        let mut page = line();
        page.settings.look_ahead = look_ahead;
        page.perform(Action::Shorter, &[1.0]);
        assert_delays(&page, delays);
    }
}

#[test]
fn a_reset_between_moved_notes_leaves_the_others_free_to_move() {
    let mut page = line();
    page.perform(Action::Move([0.25; 2]), &[1.0, 1.4]);
    page.perform(Action::Reset, &[1.3]);
    page.perform(Action::Move([0.0, 0.1]), &[1.9]);
    assert_near(page.spans()[1][1], 1.3, 0.012);
}
