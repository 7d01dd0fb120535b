//! A long curve's points, read a batch at a time.
//!
//! The TOML parser takes forty times the memory of its text. So each full batch of points is parsed alone, and one
//! short stand-in takes its place in the text. What is no batch of points stays, and is judged with the rest.

use epiglot_engine::Point;
use serde::Deserialize;
use toml::Value;
use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use super::error::PresetError;
use super::point::PointTable;

const BATCH_POINTS: usize = 1000;
/// The most tokens that may be left for the parser: several times what the last batches of four curves can hold.
const MOST_TOKENS: usize = 1 << 20;
/// The most tokens in a text with edited notes: enough for an hour of them, each with every edit.
const MOST_EDITED_TOKENS: usize = 1 << 22;
/// A stand-in's only key. Its value is the batch's number, and as many line breaks as the batch had.
const STAND_IN: &str = "batch";

/// The points that were taken out of a preset's text.
#[derive(Default)]
pub struct Batches {
    /// Each batch's points, under the number that its stand-in holds.
    points: Vec<Vec<Point>>,
    /// Why the first run of tables that failed to parse is no batch of points.
    problem: Option<String>,
}

/// Tables in a row, which may be points.
struct Run<'a> {
    /// The header, such as `[[curves.pitch.points]]`, unless the tables are inline.
    header: Option<&'a str>,
    /// The byte of the text at which the first table starts.
    start: usize,
    /// The number of tables so far.
    tables: usize,
    /// The count of tokens at `start`, to which it returns when the run is taken out.
    tokens_before: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Batch {
    points: Vec<PointTable>,
}

impl Batches {
    /// Takes the full batches of points out of `text`. Also gives the text that is left, whose lines keep their
    /// numbers.
    pub fn take_from(text: &str) -> Result<(Self, String), PresetError> {
        let (mut batches, mut rest, mut copied) = (Self::default(), String::new(), 0);
        let (mut run, mut tokens, mut starts_line) = (None::<Run>, 0, true);
        let most_tokens = if text.contains("[[edits.passages]]") { MOST_EDITED_TOKENS } else { MOST_TOKENS };
        for token in Source::new(text).lex() {
            let (kind, start) = (token.kind(), token.span().start());
            let header =
                (starts_line && kind == TokenKind::LeftSquareBracket).then(|| header(&text[start..])).flatten();
            starts_line = kind == TokenKind::Newline || starts_line && kind == TokenKind::Whitespace;
            tokens += 1;
            if tokens > most_tokens {
                let problem = batches.problem.unwrap_or("it holds far more than settings and curves".to_owned());
                return Err(PresetError::Syntax(problem));
            }
            if header.is_some() || kind == TokenKind::LeftCurlyBracket {
                // A table starts here, and so the one before it has ended.
                run = run.filter(|run| run.header == header);
                if let Some(full) = run.take_if(|run| run.tables == BATCH_POINTS)
                    && let Some(stand_in) = batches.add(&text[full.start..start], full.header)
                {
                    rest.extend([&text[copied..full.start], &stand_in]);
                    (copied, tokens) = (start, full.tokens_before);
                }
                run.get_or_insert(Run { header, start, tables: 0, tokens_before: tokens }).tables += 1;
            } else if kind == TokenKind::LeftSquareBracket || kind == TokenKind::RightSquareBracket {
                run = run.filter(|run| run.header.is_some());
            }
        }
        Ok((batches, rest + &text[copied..]))
    }

    /// Keeps `tables` as a batch and gives its stand-in, if they are points.
    fn add(&mut self, tables: &str, header: Option<&str>) -> Option<String> {
        let document =
            header.map_or_else(|| format!("points = [{tables}]"), |header| tables.replace(header, "[[points]]"));
        let batch = toml::from_str::<Batch>(&document);
        let batch =
            batch.inspect_err(|cause| self.problem = self.problem.take().or(Some(cause.message().to_owned()))).ok()?;
        let (number, breaks) = (self.points.len(), tables.matches('\n').count());
        self.points.push(batch.points.iter().map(PointTable::point).collect());
        let entry = |breaks| format!("{STAND_IN} = '''{number}{}'''", "\n".repeat(breaks));
        Some(match header {
            Some(header) => format!("{header}\n{}\n", entry(breaks.saturating_sub(2))),
            None => format!("{{ {} }}, ", entry(breaks)),
        })
    }

    /// Hands over the points that `value` stands in for, if it is a stand-in.
    pub fn take_points(&mut self, value: &Value) -> Option<Vec<Point>> {
        let number: usize = value.get(STAND_IN)?.as_str()?.trim_end().parse().ok()?;
        self.points.get_mut(number).map(std::mem::take)
    }
}

/// The header of one of an array of tables, if `text` starts with one.
fn header(text: &str) -> Option<&str> {
    let line = text.strip_prefix("[[")?.lines().next()?;
    Some(&text[..line.find("]]")? + "[[]]".len()])
}
