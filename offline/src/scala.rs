//! Scala's `.scl` files: a description, a count, and that many pitches, each in cents or as a ratio.

use std::path::Path;

use epiglot_engine::Scala;

use crate::Error;
use crate::text::{self, LineError};

/// The largest pitch that is taken for one, up or down.
const MOST_CENTS: f64 = 1e6;

/// Reads a scale. One without a description takes the file's name.
pub fn read_scala(path: &Path) -> Result<Scala, Error> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    parse(&text::read(path)?, &stem).map_err(|cause| Error::read(path, cause))
}

/// The scale in `text`, which is called `unnamed` if it has no description.
fn parse(text: &str, unnamed: &str) -> Result<Scala, LineError> {
    let last_line = text.lines().count().max(1);
    let mut lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.starts_with('!'));
    // The description may be empty. Other empty lines mean nothing.
    let name = lines.next().map(|(_, line)| line).filter(|line| !line.is_empty()).unwrap_or(unnamed);
    let mut lines = lines.filter(|(_, line)| !line.is_empty()).peekable();
    // An editor may have left an empty line before the description.
    let name = match lines.next_if(|(_, line)| name == unnamed && count(line).is_none()) {
        Some((_, description)) => description,
        None => name,
    };
    let (count_line, line) =
        lines.next().ok_or_else(|| LineError::new(last_line, "the number of pitches is missing"))?;
    let count =
        count(line).ok_or_else(|| LineError::new(count_line, format!("'{line}' is not the number of pitches")))?;

    let pitch = |(number, line): (usize, &str)| {
        let problem = || format!("'{line}' is neither cents, such as 701.955, nor a ratio, such as 3/2");
        cents(line).ok_or_else(|| LineError::new(number, problem()))
    };
    let pitches = lines.take(count).map(pitch).collect::<Result<Vec<_>, _>>()?;
    if pitches.len() < count {
        let problem = format!("the file ends after {} of the {count} pitches of line {count_line}", pitches.len());
        return Err(LineError::new(last_line, problem));
    }
    Scala::new(name.to_owned(), pitches).map_err(|cause| LineError::new(count_line, cause.to_string()))
}

/// The number of pitches, with which `line` starts.
fn count(line: &str) -> Option<usize> {
    line.split(['!', ' ', '\t']).next()?.parse().ok()
}

/// The pitch with which `line` starts: cents if it has a decimal point, and otherwise a ratio. Whatever follows the
/// value is a remark.
fn cents(line: &str) -> Option<f64> {
    let line = line.replace('\u{2212}', "-");
    let (first, rest) = leading_number(&line);
    let cents = if first.contains(['.', ',']) {
        first.replace(',', ".").parse().ok()?
    } else {
        let (denominator, rest) =
            rest.trim_start().strip_prefix('/').map_or(("1", rest), |rest| leading_number(rest.trim_start()));
        // Other programs write a step of an equal scale as 7\12, and that is not the ratio 7.
        if denominator.contains(['.', ',']) || rest.starts_with(['\\', ':', '^', '*', 'e', 'E']) {
            return None;
        }
        let [numerator, denominator] =
            [first, denominator].map(|whole| whole.parse::<f64>().ok().filter(|whole| *whole > 0.0));
        1200.0 * (numerator? / denominator?).log2()
    };
    Some(cents).filter(|cents| cents.abs() <= MOST_CENTS)
}

/// Splits `text` after the number with which it starts.
fn leading_number(text: &str) -> (&str, &str) {
    let end = text.find(|letter: char| !letter.is_ascii_digit() && !"+-.,".contains(letter)).unwrap_or(text.len());
    text.split_at(text[..end].trim_end_matches(',').len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cents_and_ratios_are_read_past_comments_and_remarks() {
        let text = "! a.scl\n!\n A scale \n 7 notes\n!\n100. c\n\n-5.5\n5/4!third\n 3 / 2 G\n701,5\n4294967296/2147483648\n3\nmore";
        let scale = parse(text, "a").unwrap();
        let cents: Vec<_> = scale.cents().iter().map(|cents| (cents * 10.0).round() / 10.0).collect();
        assert_eq!((scale.name(), cents), ("A scale", vec![100.0, -5.5, 386.3, 702.0, 701.5, 1200.0, 1902.0]));
    }

    #[test]
    fn the_description_may_be_empty_or_come_after_an_empty_line() {
        for (text, name) in [("\n1\n2/1", "a"), ("! a\n\nOctaves\n1\n2/1", "Octaves"), ("12\n1\n2/1", "12")] {
            let scale = parse(text, "a").unwrap();
            assert_eq!((scale.name(), scale.cents()), (name, &[1200.0][..]));
        }
    }

    #[test]
    fn an_error_names_its_line() {
        for pitch in ["3/0", "-3/2", "0", "fifth", "1.2.3", "3/", "3/2.5", "7\\12", "1e3"] {
            let message = parse(&format!("!\nname\n2\n{pitch}\n2/1"), "a").unwrap_err().to_string();
            assert!(message.starts_with(&format!("line 4: '{pitch}'")), "{message}");
        }
        for (text, start) in
            [("", "line 1: the number"), ("name\nmany", "line 2: 'many'"), ("name\n3\n2/1\n", "line 3: the file ends")]
        {
            assert!(parse(text, "a").unwrap_err().to_string().starts_with(start), "{text}");
        }
    }
}
