//! What a table's cell or line is: a number, a missing value, a comment, or nothing.

use super::praat::UNDEFINED;

/// How Praat, NumPy, R, spreadsheets and pandas write a value that is not there.
const NO_VALUE: [&str; 5] = [UNDEFINED, "NaN", "NA", "#N/A", ""];
/// What a spreadsheet writes for a failed formula. A row that starts with one has lost its time, and is no comment.
const SPREADSHEET_ERRORS: [&str; 6] = ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];

/// Whether `line` starts as a comment does.
pub fn is_marked(line: &str) -> bool {
    line.trim_start().starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error))
}

/// Whether `label` is a `#` and a number, such as `#1`.
pub fn is_count(label: &str) -> bool {
    label.strip_prefix('#').is_some_and(|rest| rest.starts_with(|digit: char| digit.is_ascii_digit()))
}

/// Whether `line` holds nothing but separators and quotes.
pub fn is_empty(line: &str) -> bool {
    line.chars().all(|character| character.is_whitespace() || ",;\"".contains(character))
}

/// Whether `cell` is a number, or says that it has none.
pub fn is_value(cell: &str) -> bool {
    number(cell).is_some() || is_no_value(cell)
}

pub fn is_no_value(cell: &str) -> bool {
    NO_VALUE.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// The finite number in `cell`. A comma is a decimal one: no time or pitch needs its thousands grouped.
pub fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").replace('\u{2212}', "-").parse().ok().filter(|number: &f64| number.is_finite())
}
