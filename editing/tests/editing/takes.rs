use epiglot_editing::Recording;
use epiglot_editing::edit::{Action, Draft, Scene};
use epiglot_editing::monitor::Moment;
use epiglot_editing::progress::to_the_end;
use epiglot_editing::take::Take;
use epiglot_engine::{Curves, Settings};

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
    let (recording, settings) = (phrase(48_000, 1, &LINE), Settings::default());
    let take = take_of(&recording);
    let before = take.syllables([0.0, recording.seconds()]);
    let mut draft = Draft::new(Curves::default());
    draft.perform(Action::Stress, before[1].span, &Scene::new(&take, &settings)).unwrap();
    let stressed = to_the_end(|progress| recording.render(&settings, draft.curves, progress));

    let after = take_of(&stressed);
    let after = after.syllables([0.0, stressed.seconds()]);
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
        let syllables = take.syllables([0.0, 10.0]);
        assert_eq!(syllables.len(), LINE.len(), "at {rate} Hz");
        for ((syllable, hertz), beats) in syllables.iter().zip(LINE).zip([1.5, 2.5, 3.5, 4.5]) {
            let cents = 100.0 * (syllable.note - 69.0) - 1200.0 * (hertz / 440.0).log2();
            let late = syllable.span[0].midpoint(syllable.span[1]) - beats * BEAT_SECONDS;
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
            take.push(Moment { seconds: start + f64::from(slot) / 100.0, level: 0.1, note, output_note: note });
        }
        take.settle();
        take.syllables([0.0, 1e9]).len()
    };
    assert_eq!(play(36_000.0, 20), 2400);
    assert!((7190..=7210).contains(&play(0.0, 50)));
}
