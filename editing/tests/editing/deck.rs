//! Playing a recording while it is edited.

use std::sync::Arc;

use epiglot_editing::Recording;
use epiglot_editing::deck::{Deck, Player, Sound};
use epiglot_editing::edit::Action;
use epiglot_editing::progress::to_the_end;
use epiglot_engine::internal::hertz_of;

use super::page::Page;
use super::semitones_at;
use super::singer::{Part, RATE, sing};

fn song() -> Page {
    let note = |note| [Part::Note(note, 0.8), Part::Rest(0.2)];
    Page::new(sing(&[&[Part::Rest(0.2)][..], &[57.0, 60.0, 62.0, 64.0].map(note).concat()].concat()))
}

fn deck_of(page: &Page) -> (Arc<Deck>, Player) {
    let deck = Arc::new(Deck::new(page.recording.clone(), page.take.clone()));
    hand_over(page, &deck);
    (deck.clone(), Player::new(deck))
}

fn hand_over(page: &Page, deck: &Deck) {
    let sound = Sound { settings: page.settings, curves: page.draft.curves.clone(), is_spread: false };
    deck.transport().sound = Arc::new(sound);
}

/// The left side of up to these `seconds` of playing.
fn hear(player: &mut Player, seconds: f64) -> Recording {
    let blocks = std::iter::from_fn(|| player.next(0.0)).take((100.0 * seconds) as usize);
    Recording::new(RATE, 1, blocks.flatten().map(|[left, _]| left).collect()).unwrap()
}

fn assert_note(sound: &Recording, seconds: f64, note: f32) {
    let off = semitones_at(sound, seconds, hertz_of(note));
    assert!(off.abs() < 0.15, "{off} semitones from {note} at {seconds} s");
}

#[test]
fn playing_from_the_start_gives_what_a_render_does_and_then_stops() {
    let mut page = song();
    (page.settings.pitch, page.settings.duration) = (3.0, 0.3);
    let (deck, mut player) = deck_of(&page);
    assert!(player.next(0.0).is_none());
    deck.transport().is_playing = true;
    let heard = hear(&mut player, 9.0);
    let rendered = to_the_end(|progress| page.recording.render(&page.settings, Default::default(), progress));
    let sung = rendered.frames_in(1.1);
    assert!(heard.samples[..sung] == rendered.samples[..sung] && (heard.seconds() - rendered.seconds()).abs() < 0.03);
    assert!(!deck.transport().is_playing);
}

#[test]
fn a_note_that_is_edited_while_it_plays_changes_at_once_and_bypass_gives_the_original() {
    let mut page = song();
    let (deck, mut player) = deck_of(&page);
    deck.transport().seek(2.2);
    deck.transport().is_playing = true;
    assert_note(&hear(&mut player, 0.2), 0.1, 62.0);
    page.perform(Action::Shift(4.0), &[2.5]);
    hand_over(&page, &deck);
    assert_note(&hear(&mut player, 0.2), 0.06, 66.0);
    page.settings.bypass = true;
    hand_over(&page, &deck);
    let original = hear(&mut player, 0.2).samples.split_off(page.recording.frames_in(0.02));
    assert!(page.recording.samples.windows(original.len()).any(|part| part == original));
    assert!((deck.transport().seconds - 2.8).abs() < 0.02);
}

#[test]
fn a_loop_goes_round_without_a_click_and_a_dragged_note_sounds_without_moving_the_playhead() {
    let page = song();
    let (deck, mut player) = deck_of(&page);
    deck.transport().looped = Some([1.4, 1.8]);
    deck.transport().is_playing = true;
    let looped = hear(&mut player, 2.0);
    [0.2, 1.0, 1.8].into_iter().for_each(|seconds| assert_note(&looped, seconds, 60.0));
    let steepest = |sound: &Recording| sound.samples.windows(2).map(|two| (two[1] - two[0]).abs()).fold(0.0, f32::max);
    assert!(steepest(&looped) <= 1.01 * steepest(&page.recording));

    deck.transport().is_playing = false;
    let playhead = deck.transport().seconds;
    deck.transport().dragged = Some([3.2, 4.0]);
    assert_note(&hear(&mut player, 1.5), 1.2, 64.0);
    deck.transport().dragged = None;
    assert!(hear(&mut player, 1.0).seconds() < 0.02 && deck.transport().seconds == playhead);
}
