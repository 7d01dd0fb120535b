//! Columns of times and values, as spreadsheets and Praat's headerless spreadsheet have them.

use super::LineError;
pub use super::headings::Quantity;
use super::headings::{self, Columns};
use super::praat::UNDEFINED;

/// In the order of trust: a comma may be a decimal one, and a space may be padding.
const SEPARATORS: [char; 4] = ['\t', ';', ',', ' '];
/// How Praat, NumPy, R, spreadsheets and pandas write a value that is not there.
const NO_VALUE: [&str; 5] = [UNDEFINED, "NaN", "NA", "#N/A", ""];
/// A row that starts with one of these has lost its time, and is no comment.
const SPREADSHEET_ERRORS: [&str; 6] = ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];
/// How pandas, R and Praat head a column that only numbers or names the rows.
const INDEX_HEADINGS: [&str; 2] = ["", "rowLabel"];

/// A time and its value.
pub struct Row {
    pub line: usize,
    pub time: f64,
    /// Where the value holds for a span of time.
    pub end: Option<f64>,
    /// `None` where the file marks it as undefined.
    pub value: Option<f64>,
}

/// The rows of numbers, without the titles above them, empty rows and `#` comments.
pub fn rows(text: &str, quantity: Quantity) -> Result<Vec<Row>, LineError> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, content)| !is_empty(content));
    let mut above = Above::default();
    let (layout, first) = loop {
        let Some((line, content)) = lines.next() else { return Ok(Vec::new()) };
        if is_comment(content) {
            above.comment = (line, content.trim_start().trim_start_matches('#'));
        } else if let Some(layout) = Layout::of(content, &above, quantity)? {
            break (layout, (line, content));
        } else {
            above.before_header = std::mem::replace(&mut above.header, (line, content));
        }
    };
    let lines = std::iter::once(first).chain(lines.filter(|(_, content)| !is_comment(content)));
    let rows = lines.map(|(line, content)| layout.row(line, content)).collect::<Result<Vec<_>, _>>()?;
    if quantity == Quantity::Ratio && layout.has_nameless_third && are_spans(&rows) {
        let problem = "the columns may be start, end and ratio; head them so, or else time and ratio";
        return Err(LineError::new(first.0, problem));
    }
    Ok(rows)
}

/// Whether each value could as well be the end of a span that starts at its time.
fn are_spans(rows: &[Row]) -> bool {
    rows.iter().all(|row| row.value > Some(row.time))
        && rows.array_windows().all(|[row, next]| row.value <= Some(next.time))
}

/// The last lines before the numbers, each after its number.
#[derive(Default)]
struct Above<'a> {
    header: (usize, &'a str),
    before_header: (usize, &'a str),
    /// NumPy writes its header as one.
    comment: (usize, &'a str),
}

/// What the first row of numbers and the header say about all rows.
struct Layout {
    separator: char,
    columns: Columns,
    width: usize,
    /// A third column of numbers, which no heading explains.
    has_nameless_third: bool,
}

impl Layout {
    /// `None` for a line that is no row of numbers.
    fn of(line: &str, above: &Above, quantity: Quantity) -> Result<Option<Self>, LineError> {
        let unquoted: String = line.trim().split('"').step_by(2).collect();
        let separator = SEPARATORS.into_iter().find(|&separator| unquoted.contains(separator)).unwrap_or(',');
        let columns = Columns { time: 0, end: None, value: 1 };
        let mut layout = Self { separator, columns, width: 0, has_nameless_third: false };
        let cells = layout.cells(line);
        let (header_line, mut headings) = layout.headings(above, cells.len());
        // R's `write.table` gives its quoted row numbers no heading.
        if headings.len() > 1 && cells.len() == headings.len() + 1 && line.starts_with("\"1\"") {
            headings.insert(0, String::new());
        }
        let is_headed = headings.len() == cells.len() && cells.len() > 1 && headings::name_a_time(&headings);
        let margin = margin(&headings, &cells, is_headed);
        layout.columns = Columns { time: margin, end: None, value: margin + 1 };
        layout.width = headings.len().max(margin + 2);
        // Words that do not match the cells in number are a title, unless they start as a header does.
        if separator == ' ' && headings.len() != cells.len() {
            let is_header = headings.get(..1).is_some_and(headings::name_a_time);
            headings.truncate(if is_header { 2 } else { 0 });
        }

        let chosen = headings::choose(&headings, margin, quantity);
        let time = chosen.as_ref().map_or(margin, |columns| columns.time);
        let is_number = |column: usize| cells.get(column).is_some_and(|cell| number(cell).is_some());
        // A title may start with a number too.
        let is_title = separator == ' '
            && time == 0
            && cells.get(1).is_some_and(|cell| cell.chars().all(char::is_alphabetic) && !is_no_value(cell))
            && !chosen.as_ref().is_ok_and(|columns| columns.value > 1 && is_number(columns.value));
        // Under such a header a faulty row must not pass for another header, whose columns would be others.
        let is_row = is_headed && separator != ' ' && !headings::name_a_time(&cells) && !headings::are_units(&cells);
        if !is_row && (!(is_number(time) || is_number(margin)) || is_title) {
            return Ok(None);
        }
        // A faulty first row would pass for a header.
        if let Some(value) = headings.get(margin + 1)
            && value.contains(char::is_numeric)
            && !value.contains(char::is_alphabetic)
        {
            layout.row(header_line, above.header.1)?;
        }
        layout.columns = chosen.map_err(|problem| LineError::new(header_line, problem))?;
        layout.has_nameless_third = headings.len() <= margin + 1 && is_number(margin + 2);
        Ok(Some(layout))
    }

    /// The line that heads rows of `width` cells, and its headings with their units.
    fn headings(&self, above: &Above, width: usize) -> (usize, Vec<String>) {
        let of = |line: &str| {
            // Columns that are lined up by spaces may have headings of several words.
            let wide_apart = line.split("  ").map(str::trim).filter(|heading| !heading.is_empty());
            if self.separator == ' ' && width > 1 && wide_apart.clone().count() == width {
                return wide_apart.map(str::to_owned).collect();
            }
            let mut headings = Vec::<String>::new();
            for cell in self.cells(line) {
                match headings.last_mut() {
                    Some(name) if self.separator == ' ' && cell.starts_with(['(', '[']) => *name += cell,
                    _ => headings.push(cell.to_owned()),
                }
            }
            headings
        };
        let (header, names, comment) = (of(above.header.1), of(above.before_header.1), of(above.comment.1));
        if header.len() < 2 && comment.len() == width && headings::name_a_time(&comment) {
            (above.comment.0, comment)
        } else if header.len() > 1 && names.len() == header.len() && headings::are_units(&self.cells(above.header.1)) {
            let with_unit = |(name, unit)| format!("{name} {unit}").trim().to_owned();
            (above.before_header.0, names.iter().zip(&header).map(with_unit).collect())
        } else {
            (above.header.0, header)
        }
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

    fn row(&self, line: usize, content: &str) -> Result<Row, LineError> {
        let cells = self.cells(content);
        let surplus = cells.iter().skip(self.width).any(|cell| !cell.is_empty());
        if self.separator == ',' && surplus && !content.contains(['.', '"']) {
            let problem =
                "the commas may be decimal ones or separators; use decimal points, or semicolons between cells";
            return Err(LineError::new(line, problem));
        }
        let cell = |column: usize, what: &str| match cells.get(column).filter(|cell| !cell.is_empty()) {
            Some(cell) => {
                number(cell).ok_or_else(|| LineError::new(line, format!("{what} is '{cell}', which is not a number")))
            }
            None => Err(LineError::new(line, format!("{what} is missing"))),
        };
        let has_value = !cells.get(self.columns.value).is_some_and(|cell| is_no_value(cell));
        Ok(Row {
            line,
            time: cell(self.columns.time, "the time")?,
            end: self.columns.end.map(|end| cell(end, "the end")).transpose()?,
            value: has_value.then(|| cell(self.columns.value, "the value")).transpose()?,
        })
    }
}

/// How many columns on the left are empty, or only number the rows.
fn margin(headings: &[String], cells: &[&str], is_headed: bool) -> usize {
    let is_index = |heading: &String| INDEX_HEADINGS.contains(&heading.as_str());
    if is_headed {
        return headings.iter().take_while(|heading| is_index(heading)).count();
    }
    let has_index = matches!(headings, [first, time, value, ..]
        if is_index(first) && !time.is_empty() && !value.is_empty() && cells.len() > 2);
    cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0).max(has_index.into())
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error))
}

fn is_empty(line: &str) -> bool {
    line.chars().all(|character| character.is_whitespace() || ",;\"".contains(character))
}

fn is_no_value(cell: &str) -> bool {
    NO_VALUE.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// A comma is a decimal one: no time or pitch needs its thousands grouped.
fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").replace('\u{2212}', "-").parse().ok().filter(|number: &f64| number.is_finite())
}
