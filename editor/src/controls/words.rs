//! Plain words for the controls, beyond those of the parameter table.

use epiglot_engine::{Latency, Parameter, Settings};

use super::names;

/// The latencies on offer, each with its name and its help.
pub const LATENCIES: [(Latency, &str, &str); 3] = [
    (Latency::Studio, "Studio", "40 ms, and the best sound"),
    (Latency::Live, "Live", "10 ms, for calls and the stage"),
    (Latency::Instant, "Instant", "3 ms, for singers who hear themselves"),
];

/// A parameter's help. It gives the table's name where the screen has another, and says if the control is idle.
pub fn help(parameter: &Parameter, settings: &Settings) -> String {
    let idle = if parameter.unmet_need(settings).is_some() { "A touch turns on what it needs. " } else { "" };
    match names::of(parameter).eq_ignore_ascii_case(parameter.name) {
        true => format!("{idle}{}", parameter.help),
        false => format!("{idle}{} ({})", parameter.help, parameter.name),
    }
}

/// The word that a parameter shows in place of zero, if it has one.
pub fn for_zero(id: &str) -> Option<&'static str> {
    match id {
        "centre" | "usual-pitch" | "usual-tract" => Some("Auto"),
        "target" | "target-tract" | "harmony-1" | "harmony-2" | "harmony-3" => Some("Off"),
        _ => None,
    }
}

/// What a harmony's steps are called: as an interval in a scale of seven notes, and in any other as a count.
pub fn interval(steps: f32, has_seven_notes: bool) -> String {
    const NAMES: [&str; 14] = [
        "A second",
        "A third",
        "A fourth",
        "A fifth",
        "A sixth",
        "A seventh",
        "An octave",
        "A ninth",
        "A tenth",
        "An eleventh",
        "A twelfth",
        "A thirteenth",
        "A fourteenth",
        "Two octaves",
    ];
    let name = NAMES.get((steps.abs() as usize).wrapping_sub(1));
    let way = if steps > 0.0 { "above" } else { "below" };
    match name {
        None => "Off".to_owned(),
        Some(name) if has_seven_notes => format!("{name} {way}"),
        Some(_) => format!("{} {} {way}", steps.abs(), if steps.abs() == 1.0 { "note" } else { "notes" }),
    }
}

/// The help for a choice of the parameter `id`, by its `name` in the table.
pub fn for_choice(id: &str, name: &str) -> &'static str {
    match (id, name) {
        ("key", _) => "The note on which the scale starts",
        ("engine", "TIPW") => "The most natural, at any pitch",
        ("engine", "PSOLA") => "The classic sound; keeps vowels closest",
        ("engine", "Hybrid") => "Lets you turn the breath up or down",
        ("engine", "Glottal") => "New vocal folds: soft, hard or whispered",
        ("engine", "Resonant") => "Vowels that ring, for monsters",
        ("excitation", "Residual") => "The speaker's own vocal folds",
        ("excitation", "Pulse") => "Smooth, modelled vocal folds, which Pulse shape makes round or sharp",
        ("excitation", "Impulse") => "A bare click in each period: a buzzing robot",
        ("excitation", "Noise") => "Only air: a whisper",
        ("follow", "Off") => "The voice keeps its own melody",
        ("follow", "Scale") => "Tunes the voice to the nearest allowed note",
        ("follow", "MIDI") => "The voice sings the notes that you hold, up to four",
        ("follow", "Right") => "The left channel sings the melody of the right channel",
        ("notes-from", "Scale") => "The notes of Key and Scale are allowed",
        ("notes-from", "Switches") => "Click keys on the keyboard to allow or forbid them",
        ("notes-from", "MIDI") => "The chord that you hold is allowed, in every octave",
        ("notes-from", "Scala") => "The notes of a Scala file are allowed, starting on Key",
        ("scale", "Chromatic") => "All twelve notes; safe in any key",
        ("scale", "Major") => "The bright seven: the white keys, from C",
        ("scale", "Minor") => "The dark seven: the white keys, from A",
        ("scale", "Pentatonic") => "Five major notes, for folk and pop; wide steps",
        ("scale", "Minor-Pentatonic") => "Five minor notes, for rock and rap; wide steps",
        ("scale", "Harmonic-Minor") => "Minor with a raised seventh",
        ("scale", "Dorian") => "Minor with a raised sixth",
        ("scale", "Blues") => "The minor pentatonic with a flat fifth",
        _ => "",
    }
}

#[test]
fn every_choice_has_a_line_of_its_own() {
    let mut lines = std::collections::BTreeSet::from([""]);
    for parameter in epiglot_engine::PARAMETERS.iter().filter(|parameter| parameter.id != "key") {
        if let epiglot_engine::ParameterKind::Choice(names) = parameter.kind {
            names.iter().for_each(|name| assert!(lines.insert(for_choice(parameter.id, name)), "{name}"));
        }
    }
}

#[test]
fn the_delays_are_the_engines() {
    for (latency, _, help) in LATENCIES {
        let engine = epiglot_engine::Engine::new(epiglot_engine::Setup::new(48e3, 1, latency).unwrap());
        assert!(help.starts_with(&format!("{} ms,", engine.latency_samples() as f32 / 48.0)), "{help}");
    }
}
