//! Plain words for the controls, beyond those of the parameter table.

use epiglot_engine::{Latency, Parameter, Settings};

/// The latencies on offer, each with its name and its help.
pub const LATENCIES: [(Latency, &str, &str); 3] = [
    (Latency::Studio, "Studio", "40 ms, and the best sound"),
    (Latency::Live, "Live", "10 ms, for calls and the stage"),
    (Latency::Instant, "Instant", "3 ms, for singers who hear themselves"),
];

/// A parameter's help, led by what it needs if it has no effect at these settings.
pub fn help(parameter: &Parameter, settings: &Settings) -> String {
    match parameter.unmet_need(settings) {
        Some(need) => format!("No effect without {need}. {}", parameter.help),
        None => parameter.help.to_owned(),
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

/// What a harmony's steps are called in a scale of seven notes.
pub fn interval(steps: f32) -> String {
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
    name.map_or("Off".to_owned(), |name| format!("{name} {}", if steps > 0.0 { "above" } else { "below" }))
}

/// The help for the choice `name` of the parameter `id`.
pub fn for_choice(id: &str, name: &str) -> String {
    let words = match (id, name) {
        ("key", _) => return format!("The scale starts on {name}"),
        ("engine", "TIPW") => "The most natural, at any pitch",
        ("engine", "PSOLA") => "The classic sound; keeps vowels closest",
        ("engine", "Hybrid") => "Lets you turn the breath up or down",
        ("engine", "Glottal") => "New vocal folds: soft, hard or whispered",
        ("engine", "Resonant") => "Vowels that ring, for monsters",
        ("excitation", "Residual") => "The speaker's own vocal folds",
        ("excitation", "Pulse") => "Smooth, modelled vocal folds, which Tension shapes",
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
    };
    words.to_owned()
}

#[test]
fn every_choice_has_a_line_of_its_own() {
    let mut lines = std::collections::BTreeSet::from([String::new()]);
    for parameter in epiglot_engine::PARAMETERS {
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
