use epiglot_editing::Recording;
use epiglot_editing::edit::Action;
use epiglot_editing::monitor::Moment;
use epiglot_editing::take::{Take, TakeListener, seconds_of};
use epiglot_engine::internal::SlotSound;
use epiglot_engine::{Latency, Setup};

use super::page::{Page, samples};
use super::{BEAT_SECONDS, phrase, semitones_at};

const LINE: [f32; 4] = [150.0, 160.0, 130.0, 140.0];

fn take_of(recording: &Recording) -> Take {
    Take::of(recording, &mut |_| Ok(())).unwrap()
}

fn level_db(recording: &Recording, seconds: f64) -> f32 {
    let samples = recording.span(recording.frames_in(seconds - 0.05), recording.frames_in(0.1));
    10.0 * samples.iter().map(|sample| sample * sample).sum::<f32>().log10()
}

#[test]
fn a_stressed_syllable_of_a_recording_is_higher_longer_and_louder_and_the_rest_stay() {
    let mut page = Page::new(phrase(48_000, 1, &LINE));
    let before = page.sheet().played_notes();
    page.perform(Action::Stress, &[2.5 * BEAT_SECONDS]);
    let (stressed, recording) = (page.render(), page.recording);

    let after = &Page::new(stressed.clone()).sheet().played_notes()[..];
    let middle = |[start, end]: [f64; 2]| start.midpoint(end);
    // The accent's rise and fall may itself be parted, so the stressed syllable is all between its neighbours.
    let [.., third, last] = after else { panic!("{after:?}") };
    let second = [after[0].span[1], third.span[0]];
    for (number, span, semitones, db) in [(0, after[0].span, 0.0, 0.0), (1, second, 3.5, 3.0), (3, last.span, 0.0, 0.0)]
    {
        let old = before[number].span;
        let higher = semitones_at(&stressed, middle(span), LINE[number]);
        let louder = level_db(&stressed, middle(span)) - level_db(&recording, middle(old));
        assert!((higher - semitones).abs() < 0.3, "syllable {number} is {higher} st higher");
        assert!((louder - db).abs() < 1.0, "syllable {number} is {louder} dB louder");
    }
    let longer = 1000.0 * (second[1] - second[0] - (before[1].span[1] - before[1].span[0]));
    assert!((longer - 75.0).abs() < 25.0, "the stressed syllable is {longer} ms longer");
    let late = 1000.0 * (last.span[1] - before[3].span[1]);
    assert!(late.abs() < 15.0, "the phrase ends {late} ms late");
}

#[test]
fn a_recordings_take_has_each_syllable_at_its_time_and_note_at_any_rate() {
    for (rate, channels) in [(16_000, 1), (22_050, 2), (96_000, 1)] {
        let take = take_of(&phrase(rate, channels, &LINE));
        let syllables = take.syllables();
        assert_eq!(syllables.len(), LINE.len(), "at {rate} Hz");
        for ((syllable, hertz), beats) in syllables.iter().zip(LINE).zip([1.5, 2.5, 3.5, 4.5]) {
            let cents = 100.0 * (syllable.note.unwrap() - 69.0) - 1200.0 * (hertz / 440.0).log2();
            let late = seconds_of(syllable.slots.start + syllable.slots.end) / 2.0 - beats * BEAT_SECONDS;
            assert!(cents.abs() < 15.0 && late.abs() < 0.025, "{cents} cents and {late} s off at {rate} Hz");
        }
    }
}

#[test]
fn a_take_holds_twenty_minutes_however_late_the_song_starts_and_an_hour_at_most() {
    let mut take = Take::default();
    let mut play = |start: f64, minutes: u32| {
        for slot in 0..6000 * minutes {
            let note = (slot % 50 < 30).then_some(55.0);
            let sound = SlotSound::new(note, note.map_or(0.0, |_| 0.1), 80.0, 0);
            take.push(Moment::Heard { slot: 100 * start as i64 + i64::from(slot), sound });
        }
        take.settle();
        take.syllables().len()
    };
    assert_eq!(play(36_000.0, 20), 2400);
    assert!((7190..=7210).contains(&play(0.0, 50)));
}

#[test]
fn the_same_sound_played_again_keeps_every_bound_and_other_sound_replaces_it() {
    let mut take = take_of(&phrase(48_000, 1, &LINE));
    let first = take.syllables().to_vec();
    // Playback starts in the middle of a syllable, between two ticks, and the clip has been turned down.
    let mut play = |recording: Recording| {
        let mut listener = TakeListener::new(Setup::new(48_000.0, 1, Latency::Live).unwrap());
        listener.process(&Vec::from_iter(samples(&recording)[21_611..].iter().map(|sample| 0.5 * sample)));
        for (slot, heard) in listener.finish().slots(0..150) {
            take.push(Moment::Heard { slot: slot + 45, sound: heard.sound });
        }
        take.settle();
        take.syllables().to_vec()
    };
    assert_eq!(play(phrase(48_000, 1, &LINE)), first);
    let other = play(phrase(48_000, 1, &[150.0, 160.0, 200.0, 140.0]));
    assert!(other.len() == 4 && other[2].note.unwrap() > first[2].note.unwrap() + 7.0, "{other:?}");
}
