//! What is done to a note's pitch, level and bounds is heard on that note, and on no other.

use epiglot_editing::Recording;
use epiglot_editing::edit::{Action, Handle};
use epiglot_engine::{Curves, Engine, Follow, Key, Latency, Playhead, Scale, Setup};

use super::page::{Page, assert_near, centre_in, level_db, notes_in, samples, time_of_note};
use super::singer::Part::{Hiss, Lively, Note, Rest};
use super::singer::{RATE, sing};

/// The seconds between which the middle of each note of [`line`] lies.
const MIDDLES: [[f64; 2]; 3] = [[0.4, 0.7], [0.9, 1.2], [1.4, 1.7]];
/// A time within each note.
const NOTE_SECONDS: [f64; 3] = [0.55, 1.05, 1.55];
/// The sung pitch of each note, as a MIDI note number.
const SUNG_NOTES: [f32; 3] = [55.3, 57.8, 54.6];

fn line() -> Page {
    Page::new(sing(&[
        Rest(0.3),
        Note(SUNG_NOTES[0], 0.5),
        Note(SUNG_NOTES[1], 0.5),
        Note(SUNG_NOTES[2], 0.5),
        Rest(0.4),
    ]))
}

#[track_caller]
fn assert_sings(page: &Page, wanted: [f32; 3]) {
    let (sound, drawn) = (page.play(), page.sheet().played_notes());
    for (index, (middle, wanted)) in MIDDLES.into_iter().zip(wanted).enumerate() {
        assert_near(centre_in(&sound, middle), wanted, 0.04);
        assert_near(drawn[index].note.unwrap(), wanted, 0.04);
    }
}

#[test]
fn a_snapped_note_lands_on_a_true_note_of_the_scale_and_the_tuning() {
    let mut page = line();
    page.perform(Action::Snap(0.0), &NOTE_SECONDS[..1]);
    page.perform(Action::Snap(1.0), &NOTE_SECONDS[1..2]);
    assert_sings(&page, [55.0, 59.0, SUNG_NOTES[2]]);
    (page.settings.key, page.settings.scale, page.settings.tuning) = (Key::F, Scale::Major, 445.0);
    page.perform(Action::Step(1), &NOTE_SECONDS[..2]);
    assert_sings(&page, [57.196, 60.196, SUNG_NOTES[2]]);
}

#[test]
fn correct_goes_the_chosen_share_of_the_way_and_reset_leaves_nothing() {
    let mut page = line();
    page.perform(Action::Correct(0.5), &NOTE_SECONDS);
    assert_sings(&page, [55.15, 57.9, 54.8]);
    page.perform(Action::Reset, &NOTE_SECONDS);
    assert_eq!(page.draft.curves, Curves::default());
}

#[test]
fn the_tuner_leaves_a_hand_edited_pitch_alone_and_a_level_does_not_stop_it() {
    let mut page = line();
    page.settings.follow = Follow::Scale;
    page.perform(Action::Shift(0.3), &NOTE_SECONDS[1..2]);
    page.perform(Action::Louder, &NOTE_SECONDS[2..]);
    assert_sings(&page, [55.0, 58.3, 55.0]);
}

#[test]
fn the_notes_before_an_edit_and_after_the_next_break_are_an_exact_copy() {
    let mut page =
        Page::new(sing(&[Rest(0.3), Note(55.0, 0.5), Note(58.0, 0.5), Rest(0.1), Note(55.0, 0.5), Rest(0.3)]));
    page.perform(Action::Shift(2.0), &[1.05]);
    let (sound, [end, start]) = (page.play(), [0.7, 1.38].map(|seconds| page.recording.frames_in(seconds)));
    let (wet, dry) = (samples(&sound), samples(&page.recording));
    assert!(wet[..end] == dry[..end] && wet[start..] == dry[start..]);
}

#[test]
fn a_split_note_changes_on_the_millisecond_and_a_merged_one_moves_as_one() {
    let mut page = line();
    page.perform(Action::Split(1.1), &NOTE_SECONDS[1..2]);
    page.perform(Action::Shift(2.0), &[1.2]);
    assert_eq!(page.spans().len(), 4);
    for sound in [page.play(), page.render()] {
        assert_near(time_of_note(&sound, 0.95, SUNG_NOTES[1] + 1.0), 1.1, 0.003);
    }
    page.perform(Action::Merge, &[1.0, 1.2]);
    assert_sings(&page, [SUNG_NOTES[0], SUNG_NOTES[1] + 2.0, SUNG_NOTES[2]]);
    assert!(page.attempt(Action::Merge, &[NOTE_SECONDS[0], NOTE_SECONDS[2]]).is_err());
}

/// How far the pitch rises through the note, and how wide its vibrato is, in semitones.
fn drift_and_vibrato(sound: &Recording) -> [f32; 2] {
    let cycles = [0.45, 1.45].map(|start| notes_in(sound, [start, start + 1.0 / 5.5]));
    let [first, last] = cycles.each_ref().map(|notes| notes.iter().sum::<f32>() / notes.len() as f32);
    let spread = cycles[1].iter().map(|note| (note - last).powi(2)).sum::<f32>() / cycles[1].len() as f32;
    [last - first, (2.0 * spread).sqrt()]
}

#[test]
fn drift_and_vibrato_are_separate() {
    for (drift, vibrato) in [(0.0, 100.0), (100.0, 0.0), (100.0, 200.0)] {
        let mut page = Page::new(sing(&[Rest(0.3), Lively(57.0, 1.5), Rest(0.3)]));
        page.perform(Action::Set(Handle::Drift, drift), &[1.0]);
        page.perform(Action::Set(Handle::Vibrato, vibrato), &[1.0]);
        let [rise, width] = drift_and_vibrato(&page.play());
        assert_near(rise, drift / 150.0, 0.08);
        assert_near(width, 0.004 * vibrato, 0.08);
    }
}

#[test]
fn the_slide_into_the_next_note_takes_the_time_that_is_set() {
    let slide_seconds = |percent: f32| {
        let mut page = line();
        page.perform(Action::Set(Handle::Slide, percent), &NOTE_SECONDS[..1]);
        let sound = page.play();
        time_of_note(&sound, 0.5, SUNG_NOTES[1] - 0.4) - time_of_note(&sound, 0.5, SUNG_NOTES[0] + 0.4)
    };
    assert_near(slide_seconds(300.0) / slide_seconds(100.0), 3.0, 0.5);
    assert!(slide_seconds(0.0) < 0.5 * slide_seconds(100.0));
}

#[test]
fn level_tract_and_sibilants_are_each_a_notes_own() {
    let parts = [Rest(0.3), Hiss(0.15), Note(55.0, 0.4), Rest(0.3), Hiss(0.15), Note(55.0, 0.4), Rest(0.3)];
    let spans = [[0.33, 0.42], [0.55, 0.8], [1.18, 1.27], [1.4, 1.65]];
    for (handle, wanted) in [(Handle::Level, [-9.0, -9.0, 0.0, 0.0]), (Handle::Sibilants, [-9.0, 0.0, 0.0, 0.0])] {
        let mut page = Page::new(sing(&parts));
        page.perform(Action::Set(handle, -9.0), &[0.65]);
        let sound = page.play();
        for (span, db) in spans.into_iter().zip(wanted) {
            assert_near(level_db(&sound, span) - level_db(&page.recording, span), db, 0.3);
        }
    }
    let mut page = Page::new(sing(&parts));
    page.perform(Action::Set(Handle::Formant, 4.0), &[0.65]);
    let crossings = |sound: &Recording, span: [f64; 2]| {
        let samples = sound.span(sound.frames_in(span[0]), sound.frames_in(span[1] - span[0]));
        samples.array_windows().filter(|[one, next]| one * next < 0.0).count() as f32
    };
    let (sound, [_, first, _, second]) = (page.play(), spans);
    assert!(crossings(&sound, first) > 1.15 * crossings(&page.recording, first));
    assert_eq!(crossings(&sound, second), crossings(&page.recording, second));
    assert_near(centre_in(&sound, first), 55.0, 0.04);
}

#[test]
fn one_note_of_a_harmony_is_changed_or_silenced_and_printed_without_the_lead() {
    let mut page = Page::new(sing(&[Rest(0.3), Note(55.0, 0.5), Note(57.0, 0.5), Note(53.0, 0.5), Rest(0.4)]));
    (page.settings.scale, page.settings.harmonies[0].steps, page.settings.mute_lead) = (Scale::Major, 2.0, true);
    page.perform(Action::ShiftHarmony(0, 1.8), &NOTE_SECONDS[1..2]);
    page.perform(Action::SilenceHarmony(0, true), &NOTE_SECONDS[2..]);
    for sound in [page.play(), page.render()] {
        assert_near(centre_in(&sound, MIDDLES[0]), 59.0, 0.05);
        assert_near(centre_in(&sound, MIDDLES[1]), 62.0, 0.05);
        assert!(level_db(&sound, MIDDLES[2]) < -80.0);
    }
    page.settings.harmonies[0].steps = 0.0;
    assert!(samples(&page.play()).iter().all(|sample| sample.abs() < 1e-6));
}

#[test]
fn playback_that_starts_anywhere_in_an_edited_note_has_the_edit() {
    let mut page = Page::new(sing(&[Rest(0.3), Lively(57.0, 1.5), Rest(0.3)]));
    page.perform(Action::Set(Handle::Level, -20.0), &[1.0]);
    for seconds in (0..12).map(|step| 0.31 + 0.0837 * f64::from(step)) {
        let mut engine = Engine::new(Setup::new(RATE.into(), 1, Latency::Studio).unwrap());
        engine.set_playhead(Playhead { seconds, bars: 0.0, bars_per_second: 0.5, playing: true });
        let mut sound = samples(&page.recording)[page.recording.frames_in(seconds)..].to_vec();
        engine.process_with_curves(&mut [&mut sound], &page.settings, &page.draft.curves);
        let sound = Recording::new(RATE, 1, sound).unwrap();
        assert_near(
            level_db(&sound, [0.09, 0.39]) - level_db(&page.recording, [seconds + 0.05, seconds + 0.35]),
            -20.0,
            0.5,
        );
    }
}

#[test]
fn a_handle_keeps_the_notes_tuning_under_bypass() {
    let mut page = line();
    page.perform(Action::Shift(2.0), &NOTE_SECONDS[1..2]);
    page.settings.bypass = true;
    page.perform(Action::Set(Handle::Vibrato, 50.0), &NOTE_SECONDS[1..2]);
    page.settings.bypass = false;
    assert_sings(&page, [SUNG_NOTES[0], SUNG_NOTES[1] + 2.0, SUNG_NOTES[2]]);
}
