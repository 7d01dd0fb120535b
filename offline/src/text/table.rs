//! Columns of times and values, as spreadsheets and Praat's headerless spreadsheet have them.
//!
//! Nothing about a table is stated, so its layout is guessed once, at the first line that reads as a row of numbers.
//! That line gives the separator, and the lines above it give the headings, which choose the columns. Every later row
//! must fit that layout. Where two readings are likely, an error asks the user to settle it.

use super::cells::{is_count, is_empty, is_marked, is_no_value, is_value, number};
pub use super::headings::Quantity;
use super::headings::{self, Columns};
use super::line_error::LineError;
use super::records::{self, SEPARATORS, records};

/// How pandas, R and Praat head a column that only numbers or names the rows.
const INDEX_HEADINGS: [&str; 2] = ["", "rowLabel"];

/// A time and its value.
pub struct Row {
    pub line: usize,
    pub time: f64,
    /// The end of the span, where the value holds for a span of time.
    pub end: Option<f64>,
    /// The value, or `None` where the file marks it as undefined.
    pub value: Option<f64>,
}

/// The rows of numbers, without the titles above them, empty rows and `#` comments.
pub fn rows(text: &str, quantity: Quantity) -> Result<Vec<Row>, LineError> {
    let mut records = records(text).filter(|(_, content)| !is_empty(content));
    let mut above = Above::default();
    let (layout, first) = loop {
        let Some((line, content)) = records.next() else { return Ok(Vec::new()) };
        match (Layout::of(content, &above, quantity), is_marked(content)) {
            (Ok(Some(layout)), true) if layout.may_be_row(content) => break (layout, (line, content)),
            (_, true) => above.comment = (line, content.trim_start().trim_start_matches('#')),
            (Ok(Some(layout)), false) => break (layout, (line, content)),
            (Ok(None), false) => above.before_header = std::mem::replace(&mut above.header, (line, content)),
            (Err(fault), false) => return Err(fault),
        }
    };
    let records = records.filter(|(_, content)| !is_marked(content) || layout.may_be_row(content));
    let records: Vec<_> = std::iter::once(first).chain(records).collect();
    layout.check_marked(&records)?;
    let rows = records.into_iter().map(|(line, content)| layout.row(line, content)).collect::<Result<Vec<_>, _>>()?;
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

/// The last lines before the first row of numbers, each after its line number.
#[derive(Default)]
struct Above<'a> {
    header: (usize, &'a str),
    before_header: (usize, &'a str),
    /// The last `#` comment, as NumPy writes its header as one.
    comment: (usize, &'a str),
}

/// What the first row of numbers and the header say about all rows.
struct Layout {
    separator: char,
    columns: Columns,
    /// The number of cells that a row should have.
    width: usize,
    /// A third column of numbers, which no heading explains.
    has_nameless_third: bool,
}

/// What speaks for a separator, the strongest first, so that the least value wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// The line has several numbers, under as many headings as cells, of which one names a time.
    HeadedNumbers,
    /// The line starts with a time and a value.
    NumbersFirst,
    /// The separator splits the header too.
    Headed,
    /// The separator only occurs in the line.
    OnlyPresent,
}

impl Layout {
    /// The layout, if `line` is the first row of numbers. `None` for a line that is no such row.
    fn of(line: &str, above: &Above, quantity: Quantity) -> Result<Option<Self>, LineError> {
        let columns = Columns { time: 0, end: None, value: 1 };
        let with = |separator| Self { separator, columns, width: 0, has_nameless_third: false };
        let found = SEPARATORS.into_iter().filter(|&one| records::unquoted(line.trim(), one).next().is_some());
        let mut layout = found.map(with).min_by_key(|layout| layout.evidence(line, above)).unwrap_or(with(','));
        let (separator, cells) = (layout.separator, layout.cells(line));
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
        // Under a header that names a time, a faulty row must not pass for another header, whose columns would differ.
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

    /// What shows that this layout's separator is the table's, and not punctuation within a note.
    fn evidence(&self, line: &str, above: &Above) -> Evidence {
        let cells = self.cells(line);
        let (_, headings) = self.headings(above, cells.len());
        let has_numbers = cells.iter().filter(|cell| number(cell).is_some()).count() > 1;
        let (is_as_wide, names_a_time) = (headings.len() == cells.len(), headings::name_a_time(&headings));
        if is_as_wide && names_a_time && has_numbers {
            Evidence::HeadedNumbers
        } else if matches!(cells[..], [time, value, ..] if number(time).is_some() && is_value(value)) {
            Evidence::NumbersFirst
        } else if self.separator != ' ' && headings.len() > 1 && (is_as_wide || has_numbers) {
            Evidence::Headed
        } else {
            Evidence::OnlyPresent
        }
    }

    /// Whether a `record` that starts with `#` has a label there, before its numbers. `# ` starts a comment.
    fn may_be_row(&self, record: &str) -> bool {
        let (cells, label) = (self.cells(record), self.label(record));
        let (Some(time), Some(value)) = (cells.get(self.columns.time), cells.get(self.columns.value)) else {
            return false;
        };
        let is_whole = self.separator != ' ' || cells.len() == self.width;
        let has_room = *time != label && *value != label;
        is_whole
            && has_room
            && !label.starts_with("# ")
            && (is_count(label) || number(time).is_some() && is_value(value))
    }

    /// Refuses a row that could as well have been put out of use by its `#`: `#word`, or `#2` between `1` and `3`.
    fn check_marked(&self, records: &[(usize, &str)]) -> Result<(), LineError> {
        let Some((_, plain)) = records.iter().find(|(_, record)| !is_marked(record)) else { return Ok(()) };
        let are_numbered = number(self.label(plain)).is_some();
        for &(line, record) in records.iter().filter(|(_, record)| is_marked(record)) {
            let label = self.label(record);
            if are_numbered || label != "#" && !is_count(label) {
                let problem =
                    format!("'{label}' may start a row or a comment; put it in quotes, or a space after the #");
                return Err(LineError::new(line, problem));
            }
        }
        Ok(())
    }

    /// The first cell that is not empty.
    fn label<'a>(&self, record: &'a str) -> &'a str {
        self.cells(record).into_iter().find(|cell| !cell.is_empty()).unwrap_or_default()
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

    fn cells<'a>(&self, record: &'a str) -> Vec<&'a str> {
        records::cells(record, self.separator)
    }

    /// Whether a row's commas may be decimal ones. Those leave more cells and more numbers than the table has columns
    /// for, where a note's commas leave words.
    fn may_have_decimal_commas(&self, record: &str, cells: &[&str]) -> bool {
        let numbers = cells.iter().filter(|cell| !cell.is_empty() && is_value(cell));
        self.separator == ','
            && cells.iter().skip(self.width).any(|cell| !cell.is_empty())
            && numbers.clone().count() > 2 + usize::from(self.columns.end.is_some())
            && !numbers.clone().any(|cell| cell.contains('.'))
            && !record.contains('"')
    }

    fn row(&self, line: usize, content: &str) -> Result<Row, LineError> {
        let cells = self.cells(content);
        if self.may_have_decimal_commas(content, &cells) {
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
