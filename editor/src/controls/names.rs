//! What the controls are called on screen, in a musician's words. Hosts, flags and presets keep the table's names.

use epiglot_editing::note_name::tonic_name;
use epiglot_engine::{Parameter, ParameterKind, Settings};

/// A parameter's name on screen. Most have the table's.
pub fn of(parameter: &Parameter) -> &'static str {
    match parameter.id {
        "tract" => "Size",
        "slack" => "Max lag",
        "intonation" => "Range",
        "centre" => "Pivot",
        "phrase" => "Opening",
        "vibrato" => "Depth",
        "vibrato-rate" => "Rate",
        "irregularity" => "Tremor",
        "leveling" => "Even out",
        "follow" => "Tune to",
        "glide" => "Speed",
        "keep-detail" => "Keep vibrato",
        "tuning" => "A4",
        "notes-from" => "Notes from",
        "breath" => "Noise level",
        "excitation" => "Source",
        "tension" => "Pulse shape",
        "damping" => "Decay",
        "formant-1" => "Jaw",
        "formant-2" => "Tongue",
        "formant-3" => "Lips",
        "roughness" => "Growl",
        "creak" => "Fry",
        "target" => "New pitch",
        "target-tract" => "New size",
        "target-tone" => "New tone",
        "usual-pitch" => "Own pitch",
        "usual-tract" => "Own size",
        "mute-lead" => "Mute lead",
        "harmony-1" | "harmony-2" | "harmony-3" => "Interval",
        id if id.starts_with("harmony-") && id.ends_with("-level") => "Level",
        id if id.starts_with("harmony-") && id.ends_with("-pan") => "Pan",
        id if id.starts_with("harmony-") => "Singer",
        _ => parameter.name,
    }
}

/// The name on screen of a parameter's choice with this `index`. A key is spelt for the present scale.
pub fn of_choice(parameter: &Parameter, index: usize, settings: &Settings) -> String {
    let ParameterKind::Choice(names) = parameter.kind else { return String::new() };
    let name = match (parameter.id, names[index]) {
        ("key", _) => return tonic_name(index as i32, settings.scale),
        ("engine", "TIPW") => "True",
        ("engine", "PSOLA") => "Classic",
        ("engine", "Hybrid") => "Airy",
        ("engine", "Glottal") => "Synth",
        ("excitation", "Residual") => "Own",
        ("excitation", "Impulse") => "Buzz",
        ("excitation", "Noise") => "Whisper",
        ("follow", "Right") => "Right channel",
        ("notes-from", "Switches") => "Keyboard",
        ("scale", "Minor-Pentatonic") => "Minor pentatonic",
        ("scale", "Harmonic-Minor") => "Harmonic minor",
        (_, name) => name,
    };
    name.to_owned()
}

/// The words at the two ends of a parameter's knob, if it has any.
pub fn ends(parameter: &Parameter) -> Option<[&'static str; 2]> {
    Some(match parameter.id {
        "pitch" => ["lower", "higher"],
        "tract" => ["smaller", "larger"],
        "duration" => ["faster", "slower"],
        "glide" => ["gentle", "hard"],
        "intonation" => ["flat", "lively"],
        "formant-1" => ["closed", "open"],
        "formant-2" => ["back", "front"],
        "formant-3" => ["round", "spread"],
        "effort" => ["soft", "pressed"],
        "tension" => ["round", "sharp"],
        "breath" => ["clean", "noisy"],
        "damping" | "ring" => ["short", "long"],
        _ => return None,
    })
}
