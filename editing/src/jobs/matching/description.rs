//! A match in plain words.

use epiglot_engine::Settings;
use epiglot_engine::internal::hertz_of;

use super::excerpt::Excerpt;
use super::line::Fault;

/// What `settings` do to bring the voice `own` toward `other`, with a line for each trait.
pub fn of(settings: &Settings, own: &Excerpt, other: &Excerpt) -> String {
    let (from, to) = (hertz_of(own.speaker.voice.note), settings.target);
    let (from_cm, to_cm) = (own.speaker.voice.tract_cm, settings.target_tract);
    let pitch = change(12.0 * (to / from).log2(), 1, "semitones", ["lower", "higher"]);
    let range = change(settings.intonation - 100.0, 0, "%", ["flatter", "livelier"]);
    let tract =
        change(100.0 * (to_cm / from_cm - 1.0), 0, "%", ["shorter: a smaller speaker", "longer: a larger speaker"]);
    let formants = ["first", "second", "third"].into_iter().zip(settings.formants).filter(|(_, moved)| *moved != 0.0);
    let formants = formants.map(|(name, moved)| format!("the {name} {}", change(moved, 1, "st", ["lower", "higher"])));
    let qualities = [
        (if settings.effort < 0.0 { "softer" } else { "more pressed" }, settings.effort.abs()),
        ("breathier", settings.breathiness),
        ("rougher", settings.roughness),
        ("creakier", settings.creak),
    ];
    let qualities =
        qualities.iter().filter(|(_, amount)| *amount > 0.0).map(|(word, amount)| format!("{word} ({amount} %)"));
    let whose = if own.fault.is_some() { "your recording" } else { "their recording" };
    let [formants, qualities] = match own.fault.or(other.fault) {
        None => [list(formants), list(qualities)],
        Some(Fault::Narrow) => [UNCOMPARED.to_owned(), format!("{UNCOMPARED}: {whose} is as dull as a telephone")],
        Some(Fault::Noisy) => [UNCOMPARED.to_owned(), format!("{UNCOMPARED}: {whose} is noisy")],
    };
    format!(
        "Pitch     {pitch}, from {from:.0} to {to:.0} Hz\nMelody    {range}\n\
         Tract     {tract}, from {from_cm:.1} to {to_cm:.1} cm\nFormants  {formants}\nQuality   {qualities}\n"
    )
}

/// The words for a trait that does not change.
const SAME: &str = "the same";
/// The words for a trait that a poor line hides.
const UNCOMPARED: &str = "not compared";

/// A signed amount in words, such as "2.5 semitones lower".
fn change(amount: f32, decimals: usize, unit: &str, [less, more]: [&str; 2]) -> String {
    let size = format!("{:.decimals$}", amount.abs());
    if size.parse() == Ok(0.0) {
        return SAME.to_owned();
    }
    format!("{size} {unit} {}", if amount < 0.0 { less } else { more })
}

fn list(parts: impl Iterator<Item = String>) -> String {
    parts.reduce(|all, part| format!("{all}, {part}")).unwrap_or_else(|| SAME.to_owned())
}
