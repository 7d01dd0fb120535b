//! Reads a number as people type it: with a comma, in another unit, or as a note.

use std::ops::RangeInclusive;

use epiglot_engine::Parameter;
use epiglot_engine::internal::hertz_of;

/// How far outside the range a value may lie. It lets `0.8` pass where the limit is an `f32` a little above that.
const RANGE_TOLERANCE: f64 = 1e-6;
/// A field in hertz that reaches above this holds a pitch and not a rate, so its help offers notes.
const FASTEST_RATE_HZ: f32 = 100.0;

/// What a field takes.
pub struct Wanted<'a> {
    pub name: &'a str,
    /// The value's unit, which is empty for a ratio.
    pub unit: &'a str,
    pub range: RangeInclusive<f64>,
    pub is_whole: bool,
    /// Whether the value is a tract's length, which can also be given as the formants' shift in semitones.
    pub is_tract: bool,
    /// The word for zero, such as "Auto".
    pub zero: Option<&'a str>,
}

impl<'a> Wanted<'a> {
    pub fn new(name: &'a str, unit: &'a str, range: RangeInclusive<f32>) -> Self {
        let range = f64::from(*range.start())..=f64::from(*range.end());
        Self { name, unit, range, is_whole: false, is_tract: false, zero: None }
    }

    pub fn range_in_words(&self) -> String {
        let [low, high] = [*self.range.start(), *self.range.end()].map(|end| end as f32);
        let mut words = format!("{} takes {low} to {high} {}", self.name, self.unit).trim_end().to_owned();
        words += if self.is_whole { ", in whole numbers" } else { "" };
        words += if self.is_tract { " ×, or -12 to +12 st" } else { "" };
        words += if self.unit == "Hz" && high > FASTEST_RATE_HZ { ", or a note such as A3" } else { "" };
        words + &self.zero.map(|word| format!(", or {word}")).unwrap_or_default()
    }

    /// The value that `text` means. The error is a sentence that gives the range.
    pub fn read(&self, text: &str) -> Result<f64, String> {
        let refuse = |why: &str| format!("\"{}\" {why}. {}", text.trim(), self.range_in_words());
        let typed: String = text.to_lowercase().replace(['−', '–'], "-").split_whitespace().collect();
        let value = self.value(&typed).filter(|value| value.is_finite()).ok_or_else(|| refuse("is not clear"))?;
        let held = value.clamp(*self.range.start(), *self.range.end());
        if (held - value).abs() > RANGE_TOLERANCE {
            return Err(refuse("is out of range"));
        }
        if self.is_whole && value.fract() != 0.0 { Err(refuse("is not whole")) } else { Ok(held) }
    }

    fn value(&self, typed: &str) -> Option<f64> {
        if self.zero.is_some_and(|word| word.eq_ignore_ascii_case(typed)) {
            return Some(0.0);
        }
        if let Some(hertz) = note_hertz(typed).filter(|_| self.unit == "Hz") {
            return Some(hertz);
        }
        let typed = typed.strip_prefix(['x', '×']).map_or(typed.to_owned(), |rest| format!("{rest}x"));
        let (digits, unit) = typed.split_at(typed.find(|sign| !"+-.,0123456789".contains(sign)).unwrap_or(typed.len()));
        let number = number(digits)?;
        let unit = match unit {
            "x" | "×" | "*" => "x",
            "semi" | "semitone" | "semitones" => "st",
            "c" | "ct" | "cent" | "cents" | "¢" => "cents",
            "sec" => "s",
            "" if self.is_tract && digits.starts_with(['+', '-']) => "st",
            other => other,
        };
        Some(match (self.unit, unit) {
            (_, "") | ("", "x") => number,
            (own, unit) if own.eq_ignore_ascii_case(unit) => number,
            ("", "st") if self.is_tract => (-number / 12.0).exp2(),
            ("", "%") | ("st", "cents") => number / 100.0,
            ("%", "x") => number * 100.0,
            ("ms", "s") | ("Hz", "k" | "khz") => number * 1000.0,
            ("s", "ms") => number / 1000.0,
            _ => return None,
        })
    }
}

/// Parses `digits`. A comma is a decimal point, unless it could as well part the thousands.
fn number(digits: &str) -> Option<f64> {
    let is_unclear = digits
        .split_once(',')
        .is_some_and(|(whole, rest)| rest.len() == 3 && !whole.trim_start_matches(['+', '-', '0']).is_empty());
    digits.replace(',', ".").parse().ok().filter(|_| !is_unclear)
}

/// The frequency of a note's name in lower case, such as "a3" or "bb2".
fn note_hertz(typed: &str) -> Option<f64> {
    let (name, octave) = typed.split_at(typed.find(|sign: char| sign.is_ascii_digit())?);
    let key = Parameter::find("key")?;
    let (letter, sign) = name.split_at_checked(1)?;
    // 0 for a flat, 1 for a natural and 2 for a sharp.
    let raised = ["b", "♭", "", "", "#", "♯"].iter().position(|known| *known == sign)? / 2;
    let note = key.parse(letter).ok()? + raised as f32 - 1.0 + 12.0 * (f32::from(octave.parse::<u8>().ok()?) + 1.0);
    Some(hertz_of(note).into())
}

#[test]
fn what_is_clear_is_taken_and_the_rest_is_told_the_range() {
    let tract = Wanted { is_tract: true, ..Wanted::new("Tract", "", 0.5..=2.0) };
    let pitch = Wanted::new("Pitch", "st", -24.0..=24.0);
    let glide = Wanted::new("Glide", "ms", 0.0..=1000.0);
    let centre = Wanted { zero: Some("Auto"), ..Wanted::new("Centre", "Hz", 0.0..=600.0) };
    for (wanted, text, value) in [
        (&pitch, "3,5", 3.5),
        (&pitch, "− 7 ST", -7.0),
        (&pitch, "50 cents", 0.5),
        (&tract, "1.2x", 1.2),
        (&tract, "80%", 0.8),
        (&tract, "0,875", 0.875),
        (&tract, "+12", 0.5),
        (&tract, "-12 st", 2.0),
        (&glide, "0.2 s", 200.0),
        (&centre, "auto", 0.0),
        (&centre, "A3", 220.0),
        (&centre, "Bb2", 116.54),
    ] {
        assert!((wanted.read(text).unwrap() - value).abs() < 0.01, "{text}");
    }
    for (wanted, text) in
        [(&pitch, "30"), (&pitch, "3 Hz"), (&pitch, ""), (&glide, "1,000"), (&tract, "nan"), (&centre, "é3")]
    {
        assert!(wanted.read(text).unwrap_err().contains(" takes "), "{text}");
    }
}
