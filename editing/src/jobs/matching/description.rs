//! A match in plain words.

use epiglot_engine::Settings;
use epiglot_engine::internal::hertz_of;

use super::profile::Profile;

/// What `settings` do to bring the voice `own` toward `other`, with a line for each trait.
pub fn of(settings: &Settings, own: &Profile, other: &Profile) -> String {
    let (from, to) = (hertz_of(own.note), hertz_of(other.note));
    let pitch = change(settings.pitch, 1, "semitones", ["lower", "higher"]);
    let range = change(settings.intonation - 100.0, 0, "%", ["flatter", "livelier"]);
    let tract =
        change(100.0 * (settings.tract - 1.0), 0, "%", ["shorter: a smaller speaker", "longer: a larger speaker"]);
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
    format!(
        "Pitch     {pitch}, from {from:.0} to {to:.0} Hz\nMelody    {range}\nTract     {tract}\nFormants  {}\n\
         Quality   {}\n",
        list(formants),
        list(qualities),
    )
}

/// The words for a trait that does not change.
const SAME: &str = "the same";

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
