//! Pitches as musicians name them.

use epiglot_engine::internal::NOTE_NAMES;
use epiglot_engine::{Scale, Settings};

/// The most sharps that a key is written with: F♯ major. Beyond that it is written with flats.
const MOST_SHARPS: i32 = 6;
/// The most sharps that a minor key is written with: G♯ minor, as E♭ minor is commoner than D♯ minor.
const MOST_MINOR_SHARPS: i32 = 5;

/// How a key writes the black notes: each as a sharp or as a flat.
#[derive(Clone, Copy)]
pub struct Spelling {
    /// The farthest note that is a sharp, in fifths above C. F♯ is at 6, and A♯ at 10.
    last_sharp_fifths: i32,
}

impl Spelling {
    /// The spelling of the `scale` that starts this many semitones above C.
    pub fn new(tonic: i32, scale: Scale) -> Self {
        // A key has the signature of the major key that starts this many semitones up. A minor one raises its seventh.
        let (to_major, most_sharps, reach_fifths) = match scale {
            Scale::Chromatic | Scale::Major | Scale::Pentatonic => (0, MOST_SHARPS, 7),
            Scale::Dorian => (10, MOST_MINOR_SHARPS + 1, 7),
            _ => (3, MOST_MINOR_SHARPS, 8),
        };
        let sharps = fifths(tonic + to_major);
        Self { last_sharp_fifths: reach_fifths + if sharps > most_sharps { sharps - 12 } else { sharps } }
    }

    /// The spelling of Key and Scale.
    pub fn of(settings: &Settings) -> Self {
        Self::new(settings.key as i32, settings.scale)
    }

    /// A note's name without its octave, such as "B♭".
    pub fn letter(self, note: i32) -> String {
        let white = |note: i32| NOTE_NAMES[note.rem_euclid(12) as usize];
        match is_black(note) {
            false => white(note).to_owned(),
            true if fifths(note) <= self.last_sharp_fifths => format!("{}♯", white(note - 1)),
            true => format!("{}♭", white(note + 1)),
        }
    }

    /// A note's name with its octave, such as "B♭3".
    pub fn name(self, note: i32) -> String {
        format!("{}{}", self.letter(note), note.div_euclid(12) - 1)
    }
}

/// How many fifths above C a note lies, from 0 to 11.
fn fifths(note: i32) -> i32 {
    (7 * note).rem_euclid(12)
}

/// The tonic of the `scale` that starts this many semitones above C, as that key writes it.
pub fn tonic_name(tonic: i32, scale: Scale) -> String {
    Spelling::new(tonic, scale).letter(tonic)
}

/// `text` with each key in it, such as "A# major", as a musician writes it.
pub fn respelt(text: &str) -> String {
    let scales = [(Scale::Major, "major"), (Scale::Minor, "minor"), (Scale::Minor, "harmonic minor")];
    (0..).zip(NOTE_NAMES).flat_map(|tonic| scales.map(|scale| (tonic, scale))).fold(
        text.to_owned(),
        |text, ((tonic, name), (scale, word))| {
            text.replace(&format!("{name} {word}"), &format!("{} {word}", tonic_name(tonic, scale)))
        },
    )
}

/// A note's name with its octave, in plain letters for a file: "C4" for 60, and "C#4" for 61.
pub fn name_of(note: i32) -> String {
    format!("{}{}", NOTE_NAMES[note.rem_euclid(12) as usize], note.div_euclid(12) - 1)
}

/// The MIDI key that is nearest to `note`, and the cents by which `note` lies above it.
pub fn key_and_cents(note: f32) -> (i32, i32) {
    (note.round() as i32, (100.0 * (note - note.round())).round() as i32)
}

/// Whether the note is a black key of the piano.
pub fn is_black(note: i32) -> bool {
    NOTE_NAMES[note.rem_euclid(12) as usize].len() > 1
}

#[test]
fn notes_have_their_usual_names() {
    let name = |hertz| key_and_cents(epiglot_engine::internal::note_of(hertz));
    assert_eq!(
        [440.0, 261.6, 121.0].map(name).map(|(key, cents)| format!("{} {cents}", name_of(key))),
        ["A4 0", "C4 0", "B2 -35"]
    );
}

#[test]
fn keys_and_their_notes_are_spelt_as_musicians_do() {
    let tonics = |scale| Vec::from_iter((0..12).map(|tonic| tonic_name(tonic, scale))).join(" ");
    assert_eq!(tonics(Scale::Major), "C D♭ D E♭ E F F♯ G A♭ A B♭ B");
    assert_eq!(tonics(Scale::Minor), "C C♯ D E♭ E F F♯ G G♯ A B♭ B");
    let d_minor = Spelling::new(2, Scale::HarmonicMinor);
    assert_eq!([58, 61].map(|note| d_minor.name(note)), ["B♭3", "C♯4"]);
    assert_eq!(respelt("A# major, or G# minor"), "B♭ major, or G♯ minor");
}
