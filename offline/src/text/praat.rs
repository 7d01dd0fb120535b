//! Praat's text files. The long, short and spreadsheet forms hold the same sequence of free-standing numbers and
//! quoted strings; the rest (`xmin =`, `points [1]:`, whatever follows a `!`) is comment.

use super::LineError;

/// The values of a Praat object, in order.
pub struct Tokens<'a> {
    rest: &'a str,
    line: usize,
}

enum Token<'a> {
    Number(&'a str),
    Text(String),
}

impl<'a> Tokens<'a> {
    /// Whether `text` starts as Praat's files do.
    pub fn recognises(text: &str) -> bool {
        text.trim_start().lines().next().is_some_and(|line| line.contains("ooTextFile"))
    }

    /// Reads the header, which must announce an object of `class`.
    pub fn open(text: &'a str, class: &str) -> Result<Self, LineError> {
        let mut tokens = Self { rest: text, line: 1 };
        tokens.text("the file type")?;
        let found = tokens.text("the object class")?;
        if found != class {
            return Err(tokens.error(format!("it holds a {found}, not a {class}")));
        }
        Ok(tokens)
    }

    /// The line of the last value.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The next value, a number that an error calls `what`.
    pub fn number(&mut self, what: &str) -> Result<f64, LineError> {
        match self.expect(what)? {
            Token::Number(word) => (word.parse().ok().filter(|number: &f64| number.is_finite()))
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

    /// A string may span lines, and doubles the quotes inside it.
    fn quoted(&mut self) -> Result<String, LineError> {
        let mut pieces = Vec::new();
        while self.rest.starts_with('"') {
            let length = self.rest[1..].find('"').ok_or_else(|| self.error("a quote is never closed"))?;
            pieces.push(&self.take(length + 2)[1..=length]);
        }
        Ok(pieces.join("\""))
    }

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
