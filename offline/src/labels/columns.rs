//! One label a line. HTK has `start end name` in units of 100 ns, or in seconds as Audacity and WaveSurfer write it.
//! Festival has `end colour name` in seconds, below a header that ends in `#`.

use epiglot_editing::jobs::align::{Label, Tier};

use super::label::checked_label;
use crate::text::LineError;

const HTK_UNITS_PER_SECOND: f64 = 1e7;
/// A file's times are in HTK's units if a label ends at this or later. Smaller times are seconds: in HTK's units they
/// would all lie within a millisecond.
const LEAST_HTK_END: f64 = 1e4;
/// The shortest mean length of a label: an aligner's frame. Shorter ones show times in another unit, as TIMIT's count
/// samples.
const LEAST_MEAN_SECONDS: f64 = 0.005;
/// The number that HTK gives a phone's first state.
const FIRST_STATE: u8 = 2;

struct Row<'a> {
    line: usize,
    /// HTK's start, or Festival's end.
    first: f64,
    /// HTK's end, or Festival's colour.
    second: f64,
    name: &'a str,
}

/// The one tier of a file in either format.
pub fn tier(text: &str) -> Result<Tier, LineError> {
    // A `#` below a label ends no header.
    let mut above_labels = text.lines().take_while(|line| row((0, line)).is_err());
    let header = above_labels.position(|line| line.trim() == "#").map(|last| last + 1);
    let lines = (1..).zip(text.lines().map(str::trim)).skip(header.unwrap_or(0));
    // Audacity puts a label's frequencies on a line of their own, after a backslash.
    let rows = lines
        .filter(|(_, content)| !content.is_empty() && !content.starts_with('\\'))
        .map(row)
        .collect::<Result<Vec<_>, _>>()?;
    let has_one_colour = rows.len() > 1 && rows.iter().all(|row| row.second == rows[0].second);
    let labels = if header.is_some() || has_one_colour { festival(&rows) } else { htk(&rows) };
    Ok(Tier { name: None, labels: labels? })
}

fn row((line, content): (usize, &str)) -> Result<Row<'_>, LineError> {
    let mut words = content.split_whitespace();
    let mut number = || words.next()?.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite());
    let (Some(first), Some(second)) = (number(), number()) else {
        let problem = "it is not a TextGrid's header, HTK's 'start end name' or Festival's 'end colour name'";
        return Err(LineError::new(line, problem));
    };
    Ok(Row { line, first, second, name: words.next().unwrap_or("") })
}

fn festival(rows: &[Row]) -> Result<Vec<Label>, LineError> {
    let starts = std::iter::once(0.0).chain(rows.iter().map(|row| row.first));
    rows.iter().zip(starts).map(|(row, start)| checked_label(row.line, start, row.first, row.name)).collect()
}

fn htk(rows: &[Row]) -> Result<Vec<Label>, LineError> {
    let has_htk_units = rows.iter().any(|row| row.second >= LEAST_HTK_END);
    let unit = if has_htk_units { HTK_UNITS_PER_SECOND } else { 1.0 };
    let mut labels: Vec<Label> = Vec::new();
    for row in rows {
        let (name, state) = without_state(row.name);
        let label = checked_label(row.line, row.first / unit, row.second / unit, without_context(name))?;
        match labels.last_mut() {
            // A phone's later states lengthen it.
            Some(phone) if state > Some(FIRST_STATE) && phone.text.eq_ignore_ascii_case(&label.text) => {
                phone.end_seconds = label.end_seconds
            }
            _ => labels.push(label),
        }
    }
    match labels.last() {
        Some(last) if has_htk_units && last.end_seconds < LEAST_MEAN_SECONDS * labels.len() as f64 => {
            let problem = "the times are neither seconds nor HTK's units of 100 ns; convert samples to seconds";
            Err(LineError::new(last.line, problem))
        }
        _ => Ok(labels),
    }
}

/// Splits `name[3]` into the phone's name and the number of its state.
fn without_state(name: &str) -> (&str, Option<u8>) {
    let split = name.strip_suffix(']').and_then(|name| name.rsplit_once('['));
    split.map_or((name, None), |(name, state)| (name, state.parse().ok()))
}

/// The phone in the middle of `left-phone+right`, as in a triphone or a full-context label.
fn without_context(name: &str) -> &str {
    name.split_once('-').and_then(|(_, rest)| rest.split_once('+')).map_or(name, |(phone, _)| phone)
}
