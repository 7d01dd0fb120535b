//! The parameters as a host lists, shows and reads them.

use epiglot_engine::PARAMETERS;
use epiglot_tests::ParamInfoFlags;

use crate::start;

#[test]
fn the_host_lists_the_engines_table_and_latency_and_instant() {
    let names: Vec<_> = start(&[]).parameters().unwrap().into_iter().map(|info| info.name).collect();
    let mut rows: Vec<_> = PARAMETERS.iter().map(|row| row.name).collect();
    let released = include_str!("../released/0.1/parameters.txt").lines().count();
    rows.splice(released - 1..released - 1, ["Latency", "Instant"]);
    assert_eq!(names, rows);
}

#[test]
fn only_what_moves_the_latency_resists_automation_and_only_bypass_is_the_bypass() {
    for info in start(&[]).parameters().unwrap() {
        let automatable = !["Latency", "Instant", "Look Ahead"].contains(&info.name.as_str());
        assert_eq!(info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE), automatable, "{}", info.name);
        assert_eq!(info.flags.contains(ParamInfoFlags::IS_BYPASS), info.name == "Bypass", "{}", info.name);
    }
}

#[test]
fn typed_text_sets_a_parameter() {
    let mut host = start(&[]);
    for (name, typed, shown) in [
        ("Pitch", "7", "7.00 st"),
        ("Pitch", "-0.32", "-0.32 st"),
        ("Pitch", " +3 st", "3.00 st"),
        ("Pitch", "-0.001", "0.00 st"),
        ("Tract", "0.85", "0.85"),
        ("Duration", "3", "2.00"),
        ("Slack", "0.1s", "0.10 s"),
        ("Mix", "50%", "50.0 %"),
        ("Gain", "-6 db", "-6.00 dB"),
        ("Latency", "Live", "Live"),
        ("Latency", "studio", "Studio"),
        ("Bypass", "On", "On"),
        ("Bypass", "off", "Off"),
    ] {
        host.set(name, typed).unwrap();
        assert_eq!(host.text(name).unwrap(), shown, "{name} typed as '{typed}'");
    }
}

#[test]
fn text_that_is_no_value_is_refused() {
    let mut host = start(&[]);
    for (name, typed) in [("Pitch", ""), ("Pitch", "NaN"), ("Tract", "0"), ("Latency", "Offline"), ("Bypass", "maybe")]
    {
        assert_eq!(host.set(name, typed).unwrap_err().to_string(), format!("{name} does not take '{typed}'"));
    }
}

#[test]
fn shown_text_can_be_typed_back_over_the_whole_range() {
    let mut host = start(&[]);
    for info in host.parameters().unwrap() {
        for step in 0..=37 {
            let shown = host.text_of(&info.name, info.max_value * f64::from(step) / 37.0).unwrap();
            host.set(&info.name, &shown).unwrap();
            assert_eq!(host.text(&info.name).unwrap(), shown);
        }
    }
}

#[test]
fn the_three_knobs_are_neutral_at_half_travel() {
    let mut host = start(&[]);
    assert_eq!(
        ["Pitch", "Tract", "Duration"].map(|name| host.text_of(name, 0.5).unwrap()),
        ["0.00 st", "1.00", "1.00"]
    );
}
