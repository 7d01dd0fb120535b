//! Columns of times and values, as spreadsheets and Praat's headerless spreadsheet have them.

use super::LineError;
use super::praat::UNDEFINED;

/// In the order of trust: a comma may be a decimal one, and a space may be padding.
const SEPARATORS: [char; 4] = ['\t', ';', ',', ' '];
/// How Praat, NumPy, R, spreadsheets and pandas write a value that is not there.
const NO_VALUE: [&str; 5] = [UNDEFINED, "NaN", "NA", "#N/A", ""];
/// A row that starts with one of these has lost its time, and is no comment.
const SPREADSHEET_ERRORS: [&str; 6] = ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];
/// How pandas, R and Praat head a column that only numbers or names the rows.
const INDEX_HEADINGS: [&str; 2] = ["", "rowLabel"];
/// A column headed by one of these holds neither hertz nor ratios.
const OTHER_UNITS: [&str; 10] =
    ["bark", "cents", "db", "erb", "intensity", "mel", "midi", "semitone", "semitones", "st"];

/// The first two cells of a row.
pub struct Row {
    pub line: usize,
    pub time: f64,
    /// `None` where the file marks it as undefined.
    pub value: Option<f64>,
}

/// The rows of numbers, without the titles above them, empty rows and `#` comments.
pub fn rows(text: &str) -> Result<Vec<Row>, LineError> {
    let mut rows = Vec::new();
    let mut layout = None;
    let (mut header_line, mut header) = (0, "");
    for (line, content) in (1..).zip(text.lines()) {
        if is_comment(content) || content.chars().all(|c| c.is_whitespace() || ",;\"".contains(c)) {
            continue;
        }
        if layout.is_none() {
            layout = Layout::of(content, header);
            layout.iter().try_for_each(|layout| layout.check_header(header_line, header))?;
        }
        match &layout {
            Some(layout) => rows.push(layout.row(line, content)?),
            None => (header_line, header) = (line, content),
        }
    }
    Ok(rows)
}

/// What the first row of numbers says about all of them.
struct Layout {
    separator: char,
    /// Columns on the left that are empty, or only number the rows.
    margin: usize,
    columns: usize,
}

impl Layout {
    /// `None` for a line that does not start with a number.
    fn of(line: &str, header: &str) -> Option<Self> {
        let unquoted: String = line.trim().split('"').step_by(2).collect();
        let separator = SEPARATORS.into_iter().find(|&separator| unquoted.contains(separator));
        let separator = separator.unwrap_or(',');
        let mut layout = Self { separator, margin: 0, columns: 0 };
        let cells = layout.cells(line);
        let headings = layout.cells(header);
        let has_index = matches!(&headings[..], [first, time, value, ..]
            if INDEX_HEADINGS.contains(first) && !time.is_empty() && !value.is_empty() && cells.len() > 2);
        // R's `write.table` gives its quoted row numbers no heading.
        let has_index =
            has_index || headings.len() > 1 && cells.len() == headings.len() + 1 && line.starts_with("\"1\"");
        layout.margin = cells.iter().position(|cell| !cell.is_empty())?.max(has_index.into());
        number(cells[layout.margin])?;
        // A title may start with a number too.
        if separator == ' '
            && cells.get(1).is_some_and(|cell| cell.chars().all(char::is_alphabetic) && !is_no_value(cell))
        {
            return None;
        }
        layout.columns = headings.len().max(layout.margin + 2);
        Some(layout)
    }

    /// Without their padding and quotes. A separator between quotes is text.
    ///
    /// Lines are judged one by one, and setting up the `csv` crate for each is fifty times slower.
    fn cells<'a>(&self, line: &'a str) -> Vec<&'a str> {
        let mut is_quoted = false;
        let cells = line.split(|character| {
            is_quoted ^= character == '"';
            character == self.separator && !is_quoted
        });
        let bare = cells.map(|cell| cell.trim_matches(|character: char| character.is_whitespace() || character == '"'));
        bare.filter(|cell| self.separator != ' ' || !cell.is_empty()).collect()
    }

    /// Refuses a faulty first row that would pass for a header, and a header that says the columns are not ours.
    fn check_header(&self, line: usize, header: &str) -> Result<(), LineError> {
        let lower_case = header.to_lowercase();
        let cells = self.cells(&lower_case);
        let Some([time, value, ..]) = cells.get(self.margin..) else { return Ok(()) };
        if value.contains(char::is_numeric) && !value.contains(char::is_alphabetic) {
            return self.row(line, header).map(drop);
        }
        let problem = if self.separator != ' ' && value.starts_with("time") && !time.starts_with("time") {
            "the time is in the second column; put it first, and the value second"
        } else if has_word(time, &["ms"]) {
            "the times are in milliseconds; give them in seconds"
        } else if time.starts_with("time") && has_word(value, &OTHER_UNITS) {
            "the second column is in another unit; give pitches in hertz and durations as ratios, right after the time"
        } else {
            return Ok(());
        };
        Err(LineError::new(line, problem))
    }

    fn row(&self, line: usize, content: &str) -> Result<Row, LineError> {
        let cells = self.cells(content);
        let surplus = cells.iter().skip(self.columns).any(|cell| !cell.is_empty());
        if self.separator == ',' && surplus && !content.contains(['.', '"']) {
            let problem =
                "the commas may be decimal ones or separators; use decimal points, or semicolons between cells";
            return Err(LineError::new(line, problem));
        }
        let cell = |column: usize, what: &str| match cells.get(self.margin + column).filter(|cell| !cell.is_empty()) {
            Some(cell) => {
                number(cell).ok_or_else(|| LineError::new(line, format!("{what} is '{cell}', which is not a number")))
            }
            None => Err(LineError::new(line, format!("{what} is missing"))),
        };
        let has_value = !cells.get(self.margin + 1).is_some_and(|cell| is_no_value(cell));
        Ok(Row { line, time: cell(0, "the time")?, value: has_value.then(|| cell(1, "the value")).transpose()? })
    }
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error))
}

fn has_word(heading: &str, words: &[&str]) -> bool {
    heading.split(|letter: char| !letter.is_alphabetic()).any(|word| words.contains(&word))
}

fn is_no_value(cell: &str) -> bool {
    NO_VALUE.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// A comma is a decimal one: no time or pitch needs its thousands grouped.
fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").replace('\u{2212}', "-").parse().ok().filter(|number: &f64| number.is_finite())
}
