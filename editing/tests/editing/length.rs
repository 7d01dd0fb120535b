//! Fitting a recording, or a part of it, to a length.

use epiglot_editing::edit::{Draft, Pace, duration_for};
use epiglot_editing::progress::to_the_end;
use epiglot_engine::{Curves, Settings};

use super::{phrase, semitones_at};

#[test]
fn a_part_and_then_the_whole_come_out_as_long_as_asked_and_where_the_pace_says() {
    let (recording, mut draft) = (phrase(24_000, 1, &[120.0, 150.0, 180.0]), Draft::new(Curves::default()));
    draft.fit_span([0.6, 0.9], 0.5, 1.0).unwrap();
    draft.fit_span([0.6, 0.9], 0.9, 1.0).unwrap();
    let pace = Pace::new(1.0, &draft.curves.duration, recording.seconds());
    let places = [0.6, 0.9, 1.8].map(|seconds| (1000.0 * pace.result_of(seconds)).round());
    assert_eq!(places, [600.0, 1500.0, 2400.0]);

    let mut settings = Settings::default();
    settings.duration = duration_for(3.0, &draft.curves.duration, recording.seconds()).unwrap();
    let result = to_the_end(|progress| recording.render(&settings, draft.curves.clone(), progress));
    assert!((result.seconds() - 3.0).abs() < 0.002, "{} s", result.seconds());
    let pace = Pace::new(settings.duration, &draft.curves.duration, recording.seconds());
    for (seconds, hertz) in [(0.55, 120.0), (0.65, 150.0), (0.85, 150.0), (0.95, 180.0)] {
        assert!(semitones_at(&result, pace.result_of(seconds), hertz).abs() < 0.2, "at {seconds} s");
        assert!((pace.source_of(pace.result_of(seconds)) - seconds).abs() < 1e-9);
    }
}

#[test]
fn a_length_out_of_reach_names_the_reach_and_changes_nothing() {
    let mut draft = Draft::new(Curves::default());
    assert!(duration_for(30.0, &draft.curves.duration, 2.0).unwrap_err().contains("0.40 to 10.00 s"));
    assert!(draft.fit_span([1.0, 2.0], 0.1, 1.0).unwrap_err().contains("0.20 to 5.00 s"));
    assert_eq!(draft.curves, Curves::default());
}
