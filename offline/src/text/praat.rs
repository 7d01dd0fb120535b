//! Praat's text files. The long, short and spreadsheet forms hold the same sequence of free-standing numbers and
//! quoted strings; the rest (`xmin =`, `points [1]:`, whatever follows a `!`) is comment.

use super::line_error::LineError;

/// How Praat writes a value that it does not have.
pub const UNDEFINED: &str = "--undefined--";
/// The first string of a TextGrid that lists the labels of all tiers in order of time.
const CHRONOLOGICAL: &str = "Praat chronological TextGrid text file";

/// The values of a Praat object, in order.
#[derive(Clone)]
pub struct Tokens<'a> {
    rest: &'a str,
    line: usize,
    is_chronological: bool,
}

enum Token<'a> {
    Number(&'a str),
    Text(String),
}

impl<'a> Tokens<'a> {
    /// Whether `text` starts as Praat's files do.
    pub fn recognises(text: &str) -> bool {
        let first_line = text.trim_start().lines().next();
        first_line.is_some_and(|line| line.contains("ooTextFile") || line.contains(CHRONOLOGICAL))
    }

    /// Reads the header, which must announce an object of `class`, and the time domain.
    pub fn open(text: &'a str, class: &str) -> Result<Self, LineError> {
        let mut tokens = Self { rest: text, line: 1, is_chronological: false };
        tokens.is_chronological = tokens.text("the file type")? == CHRONOLOGICAL;
        let stated = if tokens.is_chronological { "TextGrid".to_owned() } else { tokens.text("the object class")? };
        // A version may follow the name.
        let found = stated.split_once(' ').map_or(stated.as_str(), |(name, _)| name);
        if found != class {
            return Err(tokens.error(format!("it holds a {found}, not a {class}")));
        }
        tokens.time_domain()?;
        Ok(tokens)
    }

    /// Passes over a start time and an end time.
    pub fn time_domain(&mut self) -> Result<(), LineError> {
        self.number("the start time").and_then(|_| self.number("the end time")).map(drop)
    }

    pub fn is_chronological(&self) -> bool {
        self.is_chronological
    }

    /// The line of the last value.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The next value, a number that an error calls `what`.
    pub fn number(&mut self, what: &str) -> Result<f64, LineError> {
        self.number_if_defined(what)?.ok_or_else(|| self.error(format!("{what} is undefined")))
    }

    /// The next value, a number or [`UNDEFINED`].
    pub fn number_if_defined(&mut self, what: &str) -> Result<Option<f64>, LineError> {
        match self.expect(what)? {
            Token::Number(UNDEFINED) => Ok(None),
            Token::Number(word) => (word.parse().ok().filter(|number: &f64| number.is_finite()).map(Some))
                .ok_or_else(|| self.error(format!("{what} is '{word}', which is not a number"))),
            Token::Text(text) => Err(self.error(format!("{what} is \"{text}\", which is not a number"))),
        }
    }

    /// The next value, a count.
    pub fn count(&mut self, what: &str) -> Result<usize, LineError> {
        let number = self.number(what)?;
        if number < 0.0 || number.fract() != 0.0 {
            return Err(self.error(format!("{what} is {number}, which is not a count")));
        }
        Ok(number as usize)
    }

    /// The next value, a string.
    pub fn text(&mut self, what: &str) -> Result<String, LineError> {
        match self.expect(what)? {
            Token::Text(text) => Ok(text),
            Token::Number(word) => Err(self.error(format!("{what} is {word}, which is not text in quotes"))),
        }
    }

    pub fn has_more(&self) -> bool {
        !matches!(self.clone().next(), Ok(None))
    }

    /// Checks that no value is left.
    pub fn finish(mut self) -> Result<(), LineError> {
        match self.next()? {
            Some(_) => Err(self.error("there are more values than the file's header announces")),
            None => Ok(()),
        }
    }

    fn expect(&mut self, what: &str) -> Result<Token<'a>, LineError> {
        self.next()?.ok_or_else(|| self.error(format!("the file ends before {what}")))
    }

    fn next(&mut self) -> Result<Option<Token<'a>>, LineError> {
        let separates = |character: char| character.is_whitespace() || character == '=';
        loop {
            let Some(start) = self.rest.find(|character| !separates(character)) else { return Ok(None) };
            self.take(start);
            if self.rest.starts_with('"') {
                return self.quoted().map(|text| Some(Token::Text(text)));
            }
            let end = if self.rest.starts_with('!') { self.rest.find('\n') } else { self.rest.find(separates) };
            let word = self.take(end.unwrap_or(self.rest.len()));
            if word.starts_with(|first: char| first.is_ascii_digit() || "+-.\u{2212}".contains(first)) {
                return Ok(Some(Token::Number(word)));
            }
        }
    }

    /// Takes the string that comes next. A string may span lines, and doubles the quotes inside it.
    fn quoted(&mut self) -> Result<String, LineError> {
        let mut pieces = Vec::new();
        while self.rest.starts_with('"') {
            let length = self.rest[1..].find('"').ok_or_else(|| self.error("a quote is never closed"))?;
            pieces.push(&self.take(length + 2)[1..=length]);
        }
        Ok(pieces.join("\""))
    }

    /// Takes the next `bytes` of the text, and counts their lines.
    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        self.line += taken.matches('\n').count();
        taken
    }

    fn error(&self, problem: impl Into<String>) -> LineError {
        LineError::new(self.line, problem)
    }
}
