//! The one table of names, ranges and units that serves the plugin, the flags and the presets.
//!
//! To add a parameter, give [`Settings`] a field, and add one row at the *end* of [`PARAMETERS`]. A released row's id,
//! range and place never change. The field's type decides the macro:
//!
//! ```text
//! f32       number!(GROUP, field, "id", "Name", quantity, "One line of help"),
//! bool      switch!(GROUP, field, "id", "Name", "One line of help"),
//! an enum   choice!(GROUP, field, "id", "Name", Enum, "One line of help"),
//! ```
//!
//! The id is the plugin's parameter id, the flag and the preset key. The quantity is `linear(unit, low, high)`,
//! `logarithmic(unit, range)` or one of the shared ones below.

use std::ops::RangeInclusive;

use super::parameters::{
    FILE_DURATIONS, LIVE_DURATIONS, MOST_SLACK_SECONDS, NO_BREATH_DB, Parameter, ParameterKind, Quantity, TRACTS,
};
use super::settings::{Excitation, Follow, Key, Method, NotesFrom, Scale, Settings};

// The groups that parameters are listed under.
const VOICE: &str = "Voice";
const TIMING: &str = "Timing";
const LEVEL: &str = "Level";
const MELODY: &str = "Melody";
const FOLLOWING: &str = "Following";
const ENGINE: &str = "Engine";
const NOTES: &str = "Notes";
const QUALITY: &str = "Formants and Quality";
const HARMONY: &str = "Harmony";
const USUAL_TONE: &str = "Usual Tone";

/// A quantity whose control moves by equal differences.
const fn linear(unit: &'static str, low: f32, high: f32) -> Quantity {
    Quantity { unit, range: low..=high, file_range: low..=high, logarithmic: false, whole: false }
}

/// A quantity whose control moves by equal ratios.
const fn logarithmic(unit: &'static str, range: RangeInclusive<f32>) -> Quantity {
    Quantity { logarithmic: true, ..linear(unit, *range.start(), *range.end()) }
}

/// Duration with the whole range that it has in a recording.
pub static FILE_DURATION: Quantity = logarithmic("", FILE_DURATIONS);

// The quantities that several rows share.
const STEPS: Quantity = Quantity { whole: true, ..linear("", -14.0, 14.0) };
const BACKING_LEVEL: Quantity = linear("dB", -40.0, 6.0);
const BIPOLAR_PERCENT: Quantity = linear("%", -100.0, 100.0);
const PERCENT: Quantity = linear("%", 0.0, 100.0);
const TRACT_LENGTH: Quantity = linear("cm", 0.0, 25.0);
const TONE_LEVEL: Quantity = linear("dB", -24.0, 24.0);

/// A row of any kind, from its getter and setter. Only the three macros below use it.
macro_rules! row {
    ($group:ident, $id:literal, $name:literal, $kind:expr, $help:literal, $get:expr, $set:expr) => {
        Parameter {
            id: $id,
            name: $name,
            help: $help,
            group: $group,
            automatable: true,
            kind: $kind,
            get: $get,
            set: $set,
        }
    };
}

/// A row for an `f32` field, which may be an element (`formants[0]`) or a part of one (`harmonies[0].pan`).
macro_rules! number {
    ($group:ident, $field:ident $([$at:literal])? $(.$part:ident)?, $id:literal, $name:literal, $quantity:expr, $help:literal) => {
        row!($group, $id, $name, ParameterKind::Number($quantity), $help,
            |settings| settings.$field$([$at])?$(.$part)?,
            |settings, value| settings.$field$([$at])?$(.$part)? = value)
    };
}

/// A row for a `bool` field, which may be an element (`notes[0]`).
macro_rules! switch {
    ($group:ident, $field:ident $([$at:literal])?, $id:literal, $name:literal, $help:literal) => {
        row!($group, $id, $name, ParameterKind::Switch, $help,
            |settings| f32::from(settings.$field$([$at])?),
            |settings, value| settings.$field$([$at])? = value > 0.5)
    };
}

/// A row for a field whose enum is made by `choices!` in `settings.rs`.
macro_rules! choice {
    ($group:ident, $field:ident, $id:literal, $name:literal, $choices:ty, $help:literal) => {
        row!(
            $group,
            $id,
            $name,
            ParameterKind::Choice(<$choices>::NAMES),
            $help,
            |settings| f32::from(settings.$field as u8),
            |settings, value| settings.$field = <$choices>::ALL[value as usize]
        )
    };
}

impl Parameter {
    /// The parameter with this id.
    pub fn find(id: &str) -> Option<&'static Self> {
        PARAMETERS.iter().find(|parameter| parameter.id == id)
    }
}

impl Settings {
    /// These settings with every value within its range.
    pub(crate) fn held(&self) -> Self {
        let mut held = *self;
        for parameter in PARAMETERS {
            parameter.set(&mut held, parameter.get(self));
        }
        held
    }
}

/// Every field of [`Settings`], in the order in which a host lists them.
#[rustfmt::skip]
pub static PARAMETERS: &[Parameter] = &[
    number!(VOICE, pitch, "pitch", "Pitch", linear("st", -24.0, 24.0),
        "Shifts the pitch; the formants stay where they are"),
    number!(VOICE, tract, "tract", "Tract", logarithmic("", TRACTS),
        "Vocal-tract length: above 1 is a larger speaker; the pitch stays"),
    number!(TIMING, duration, "duration", "Duration",
        Quantity { file_range: FILE_DURATIONS, ..logarithmic("", LIVE_DURATIONS) },
        "Speaking rate: above 1 is slower, below 1 faster"),
    number!(TIMING, slack, "slack", "Slack", logarithmic("s", 0.1..=MOST_SLACK_SECONDS),
        "How far live output may trail the input while the rate is changed"),
    number!(LEVEL, mix, "mix", "Mix", PERCENT,
        "The share of the changed voice; the rest is the original"),
    number!(LEVEL, gain, "gain", "Gain", linear("dB", -24.0, 24.0),
        "Output level"),
    switch!(LEVEL, bypass, "bypass", "Bypass",
        "Fades to the original, delayed by the latency"),
    Parameter { automatable: false, ..switch!(TIMING, look_ahead, "look-ahead", "Look Ahead",
        "In a DAW, adds Slack to the latency, so that a faster phrase starts on time; files always do") },
    number!(MELODY, intonation, "intonation", "Intonation", linear("%", 0.0, 300.0),
        "The size of the melody: 0 is a monotone, 200 twice as lively"),
    number!(MELODY, centre, "centre", "Centre", linear("Hz", 0.0, 600.0),
        "The pitch that Intonation keeps in place; 0 is the speaker's own mean"),
    number!(MELODY, phrase, "phrase", "Phrase", linear("st", -12.0, 12.0),
        "The height of a swell in pitch at the start of each phrase"),
    number!(MELODY, accent, "accent", "Accent", linear("st", -12.0, 12.0),
        "Raises the pitch as a larynx would: automate it in steps for natural accents"),
    number!(MELODY, vibrato, "vibrato", "Vibrato", linear("st", 0.0, 3.0),
        "How far the pitch swings each way"),
    number!(MELODY, vibrato_rate, "vibrato-rate", "Vibrato Rate", logarithmic("Hz", 1.0..=16.0),
        "Swings a second"),
    number!(MELODY, irregularity, "irregularity", "Irregularity", PERCENT,
        "Turns the vibrato into an unsteady tremor"),
    number!(LEVEL, leveling, "leveling", "Leveling", PERCENT,
        "Evens out the power of syllables; plosives and pauses stay as they are"),
    choice!(FOLLOWING, follow, "follow", "Follow", Follow,
        "Pulls the pitch to a scale, to the held notes, or to the melody of the right channel"),
    choice!(FOLLOWING, key, "key", "Key", Key,
        "The tonic of the scale"),
    choice!(FOLLOWING, scale, "scale", "Scale", Scale,
        "The notes that the pitch is pulled to"),
    number!(FOLLOWING, amount, "amount", "Amount", PERCENT,
        "How far the pitch is pulled"),
    number!(FOLLOWING, glide, "glide", "Glide", linear("ms", 0.0, 1000.0),
        "The time to reach a new note, or for a scale's correction to set in"),
    number!(FOLLOWING, keep_detail, "keep-detail", "Keep Detail", PERCENT,
        "How much of the voice's own vibrato and inflection survives following"),
    choice!(ENGINE, method, "engine", "Engine", Method,
        "How the voiced sound is made; TIPW is the most natural"),
    number!(ENGINE, breath, "breath", "Breath", linear("dB", NO_BREATH_DB, 18.0),
        "Hybrid only: the level of the noise in the voice; the lowest value is none"),
    choice!(ENGINE, excitation, "excitation", "Excitation", Excitation,
        "Glottal only: what drives the vocal tract; noise makes a whisper"),
    number!(ENGINE, tension, "tension", "Tension", BIPOLAR_PERCENT,
        "Glottal with the pulse excitation only: from soft to pressed"),
    number!(ENGINE, damping, "damping", "Damping", linear("", 0.8, 1.0),
        "Glottal only: below 1, the formants die away faster while the glottis is open"),
    number!(ENGINE, ring, "ring", "Ring", logarithmic("", 0.25..=4.0),
        "Resonant only: how long the formants ring"),
    number!(FOLLOWING, tuning, "tuning", "Tuning", linear("Hz", 400.0, 480.0),
        "The pitch of A4, for scales, MIDI notes and harmonies"),
    number!(FOLLOWING, velocity, "velocity", "Velocity", PERCENT,
        "How much a MIDI note's velocity sets the level of its voice"),
    choice!(FOLLOWING, notes_from, "notes-from", "Notes From", NotesFrom,
        "What gives the allowed notes: Key and Scale, the twelve switches, the held MIDI notes, or a Scala scale"),
    switch!(NOTES, notes[0], "note-c", "Note C", "Allows C in every octave"),
    switch!(NOTES, notes[1], "note-c-sharp", "Note C#", "Allows C# in every octave"),
    switch!(NOTES, notes[2], "note-d", "Note D", "Allows D in every octave"),
    switch!(NOTES, notes[3], "note-d-sharp", "Note D#", "Allows D# in every octave"),
    switch!(NOTES, notes[4], "note-e", "Note E", "Allows E in every octave"),
    switch!(NOTES, notes[5], "note-f", "Note F", "Allows F in every octave"),
    switch!(NOTES, notes[6], "note-f-sharp", "Note F#", "Allows F# in every octave"),
    switch!(NOTES, notes[7], "note-g", "Note G", "Allows G in every octave"),
    switch!(NOTES, notes[8], "note-g-sharp", "Note G#", "Allows G# in every octave"),
    switch!(NOTES, notes[9], "note-a", "Note A", "Allows A in every octave"),
    switch!(NOTES, notes[10], "note-a-sharp", "Note A#", "Allows A# in every octave"),
    switch!(NOTES, notes[11], "note-b", "Note B", "Allows B in every octave"),
    number!(HARMONY, harmonies[0].steps, "harmony-1", "Harmony 1", STEPS,
        "A voice this many steps of the scale from the lead: 2 is a third above, and 0 is off"),
    number!(HARMONY, harmonies[0].level, "harmony-1-level", "Harmony 1 Level", BACKING_LEVEL,
        "Its level against the lead"),
    number!(HARMONY, harmonies[0].pan, "harmony-1-pan", "Harmony 1 Pan", BIPOLAR_PERCENT,
        "Its place, from left to right"),
    number!(HARMONY, harmonies[0].tract, "harmony-1-tract", "Harmony 1 Tract", logarithmic("", TRACTS),
        "Its singer's size against the lead's"),
    number!(HARMONY, harmonies[1].steps, "harmony-2", "Harmony 2", STEPS,
        "A voice this many steps of the scale from the lead: 2 is a third above, and 0 is off"),
    number!(HARMONY, harmonies[1].level, "harmony-2-level", "Harmony 2 Level", BACKING_LEVEL,
        "Its level against the lead"),
    number!(HARMONY, harmonies[1].pan, "harmony-2-pan", "Harmony 2 Pan", BIPOLAR_PERCENT,
        "Its place, from left to right"),
    number!(HARMONY, harmonies[1].tract, "harmony-2-tract", "Harmony 2 Tract", logarithmic("", TRACTS),
        "Its singer's size against the lead's"),
    number!(HARMONY, harmonies[2].steps, "harmony-3", "Harmony 3", STEPS,
        "A voice this many steps of the scale from the lead: 2 is a third above, and 0 is off"),
    number!(HARMONY, harmonies[2].level, "harmony-3-level", "Harmony 3 Level", BACKING_LEVEL,
        "Its level against the lead"),
    number!(HARMONY, harmonies[2].pan, "harmony-3-pan", "Harmony 3 Pan", BIPOLAR_PERCENT,
        "Its place, from left to right"),
    number!(HARMONY, harmonies[2].tract, "harmony-3-tract", "Harmony 3 Tract", logarithmic("", TRACTS),
        "Its singer's size against the lead's"),
    number!(HARMONY, humanise, "humanise", "Humanise", PERCENT,
        "Lets the harmonies drift a little in pitch and time"),
    number!(HARMONY, double, "double", "Double", PERCENT,
        "Adds two more takes of the same line, left and right"),
    number!(QUALITY, formants[0], "formant-1", "Formant 1", linear("st", -6.0, 6.0),
        "Moves the first formant alone: higher is a more open mouth"),
    number!(QUALITY, formants[1], "formant-2", "Formant 2", linear("st", -6.0, 6.0),
        "Moves the second formant alone: higher is a tongue farther forward"),
    number!(QUALITY, formants[2], "formant-3", "Formant 3", linear("st", -6.0, 6.0),
        "Moves the third formant alone: lower sounds like an r"),
    number!(QUALITY, effort, "effort", "Effort", BIPOLAR_PERCENT,
        "From a soft voice to a pressed one, at the same loudness"),
    number!(QUALITY, breathiness, "breathiness", "Breathiness", PERCENT,
        "Air in the voice, up to a whisper"),
    number!(QUALITY, roughness, "roughness", "Roughness", PERCENT,
        "Uneven pulses, up to a growl at half the pitch"),
    number!(QUALITY, creak, "creak", "Creak", PERCENT,
        "Vocal fry, first at the ends of phrases"),
    number!(VOICE, target, "target", "Target", linear("Hz", 0.0, 600.0),
        "The speaker's usual pitch lands here, whoever speaks; 0 is off"),
    number!(VOICE, usual_pitch, "usual-pitch", "Usual Pitch", linear("Hz", 0.0, 600.0),
        "The pitch that Target starts from; 0 finds it by listening"),
    switch!(VOICE, link, "link", "Link",
        "Moves the formants with Pitch, as a faster tape would, up to an octave; Tract comes on top"),
    number!(VOICE, target_tract, "target-tract", "Target Tract", TRACT_LENGTH,
        "The speaker's vocal tract lands on this length: 17 for a man, 14.5 for a woman; 0 is off"),
    number!(VOICE, target_tone, "target-tone", "Target Tone", PERCENT,
        "Brings the tone to that of a typical speaker of the new pitch and tract"),
    number!(VOICE, usual_tract, "usual-tract", "Usual Tract", TRACT_LENGTH,
        "The length that Target Tract starts from; 0 finds it by listening"),
    number!(USUAL_TONE, usual_tone[0], "usual-tone-1", "Usual Tone 1", TONE_LEVEL,
        "The speaker's tone at 125 Hz, for Target Tone; it is found by listening while all eight are 0"),
    number!(USUAL_TONE, usual_tone[1], "usual-tone-2", "Usual Tone 2", TONE_LEVEL,
        "The speaker's tone at 250 Hz, for Target Tone; it is found by listening while all eight are 0"),
    number!(USUAL_TONE, usual_tone[2], "usual-tone-3", "Usual Tone 3", TONE_LEVEL,
        "The speaker's tone at 500 Hz, for Target Tone; it is found by listening while all eight are 0"),
    number!(USUAL_TONE, usual_tone[3], "usual-tone-4", "Usual Tone 4", TONE_LEVEL,
        "The speaker's tone at 1000 Hz, for Target Tone; it is found by listening while all eight are 0"),
    number!(USUAL_TONE, usual_tone[4], "usual-tone-5", "Usual Tone 5", TONE_LEVEL,
        "The speaker's tone at 1600 Hz, for Target Tone; it is found by listening while all eight are 0"),
    number!(USUAL_TONE, usual_tone[5], "usual-tone-6", "Usual Tone 6", TONE_LEVEL,
        "The speaker's tone at 2500 Hz, for Target Tone; it is found by listening while all eight are 0"),
    number!(USUAL_TONE, usual_tone[6], "usual-tone-7", "Usual Tone 7", TONE_LEVEL,
        "The speaker's tone at 4000 Hz, for Target Tone; it is found by listening while all eight are 0"),
    number!(USUAL_TONE, usual_tone[7], "usual-tone-8", "Usual Tone 8", TONE_LEVEL,
        "The speaker's tone at 6000 Hz, for Target Tone; it is found by listening while all eight are 0"),
    switch!(HARMONY, mute_lead, "mute-lead", "Mute Lead",
        "Silences the lead, to hear or to print the harmonies alone"),
];
