//! One label a line. HTK has `start end name` in units of 100 ns, or in seconds as Audacity and WaveSurfer write it.
//! Festival has `end colour name` in seconds, below a header that ends in `#`.

use epiglot_editing::jobs::align::{Label, Tier};

use super::label::checked_label;
use crate::text::LineError;

const HTK_UNITS_PER_SECOND: f64 = 1e7;
/// Whole numbers below this are seconds: as HTK's units, they would end within a millisecond.
const LEAST_HTK_END: f64 = 1e4;
/// Labels that come faster than one to an aligner's frame count something else, as TIMIT's count samples.
const LEAST_MEAN_SECONDS: f64 = 0.005;

struct Row<'a> {
    line: usize,
    numbers: [f64; 2],
    name: &'a str,
}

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
    let has_one_colour = rows.len() > 1 && rows.iter().all(|row| row.numbers[1] == rows[0].numbers[1]);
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
    Ok(Row { line, numbers: [first, second], name: words.next().unwrap_or("") })
}

fn festival(rows: &[Row]) -> Result<Vec<Label>, LineError> {
    let starts = std::iter::once(0.0).chain(rows.iter().map(|row| row.numbers[0]));
    rows.iter().zip(starts).map(|(row, start)| checked_label(row.line, start, row.numbers[0], row.name)).collect()
}

fn htk(rows: &[Row]) -> Result<Vec<Label>, LineError> {
    let has_htk_units = rows.iter().any(|row| row.numbers[1] >= LEAST_HTK_END);
    let unit = if has_htk_units { HTK_UNITS_PER_SECOND } else { 1.0 };
    let mut labels: Vec<Label> = Vec::new();
    for row in rows {
        let (name, state) = without_state(row.name);
        let label = checked_label(row.line, row.numbers[0] / unit, row.numbers[1] / unit, without_context(name))?;
        match labels.last_mut() {
            // A phone's first state is number 2.
            Some(phone) if state > Some(2) && phone.text == label.text => phone.end_seconds = label.end_seconds,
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

/// Splits `name[3]`.
fn without_state(name: &str) -> (&str, Option<u8>) {
    let split = name.strip_suffix(']').and_then(|name| name.rsplit_once('['));
    split.map_or((name, None), |(name, state)| (name, state.parse().ok()))
}

/// The phone in the middle of `left-phone+right`, as in a triphone or a full-context label.
fn without_context(name: &str) -> &str {
    name.split_once('-').and_then(|(_, rest)| rest.split_once('+')).map_or(name, |(phone, _)| phone)
}
