use epiglot_offline::read_model;

use crate::{assert_passes_through, refusal, released};

const RFC: &str = "0.1/models/rfc.json";
const FUJISAKI: &str = "0.1/models/fujisaki.json";

#[test]
fn an_rfc_model_of_0_1_keeps_its_contour() {
    let hertz = [(0.0, 100.0), (0.625, 110.0), (1.0, 180.0), (1.25, 175.0), (2.25, 150.0), (2.75, 90.0), (4.0, 80.0)];
    assert_passes_through(&read_model(&released(RFC)).unwrap(), &hertz);
}

#[test]
fn a_fujisaki_model_of_0_1_keeps_its_contour() {
    let one_time_constant = (-1.0_f32).exp();
    let (phrase_peak, accent_onset, accent_ceiling) =
        (0.5 * 2.0 * one_time_constant, 0.4 * (1.0 - 2.0 * one_time_constant), 0.4 * 0.8);
    let log_pitch = [(0.3, phrase_peak), (6.9, 0.0), (7.04, accent_onset), (7.9, accent_ceiling), (9.0, 0.0)];
    let hertz = log_pitch.map(|(seconds, above_base)| (seconds, 90.0 * f32::exp(above_base)));
    assert_passes_through(&read_model(&released(FUJISAKI)).unwrap(), &hertz);
}

#[test]
fn a_later_version_is_refused_as_such_whatever_it_holds() {
    assert_eq!(
        refusal(read_model, RFC, &[("\"version\": 1", "\"version\": 99"), ("rfc", "tilt")]),
        "the model has version 99, and this Epiglot reads up to version 1; update Epiglot"
    );
}

#[test]
fn commands_that_would_take_minutes_to_draw_are_refused() {
    let accents = r#"{"start_s": 0, "end_s": 18000, "amplitude": 0.1},"#.repeat(1000);
    let message = refusal(read_model, FUJISAKI, &[("\"accents\": [", &format!("\"accents\": [{accents}"))]);
    assert!(message.contains("100 hours"), "{message}");
}

#[test]
fn the_models_of_0_2_keep_their_contours() {
    assert_passes_through(&read_model(&released("0.2/models/rfc.json")).unwrap(), &[(0.45, 239.6), (1.566, 260.8)]);
    let first_phrase = 0.178 * 3.0 * 1.02 * (-1.02_f32).exp();
    let fujisaki = read_model(&released("0.2/models/fujisaki.json")).unwrap();
    assert_passes_through(&fujisaki, &[(0.2, 128.6 * first_phrase.exp())]);
}
