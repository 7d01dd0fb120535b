//! A table's text as records and cells. Between quotes, a separator or a line break is text.
//!
//! The `csv` crate must know the separator before it can find a record, takes no quote that follows padding, and lets
//! one stray quote swallow the rest of a file. Here records are found first, and a quote without a partner is text.

/// The separators of cells, the most trusted first: a comma may be a decimal one, and a space may be padding.
pub const SEPARATORS: [char; 4] = ['\t', ';', ',', ' '];
const QUOTE: char = '"';

/// The records of `text`, each after the number of its first line.
pub fn records(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut rest, mut next_line) = (text, 1);
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        // The quotes of a comment pair with none below it.
        let end = if is_plain_comment(rest) { rest.find('\n') } else { unquoted(rest, '\n').next() };
        let (line, record) = (next_line, &rest[..end.unwrap_or(rest.len())]);
        rest = rest.get(record.len() + 1..).unwrap_or_default();
        next_line += 1 + record.matches('\n').count();
        Some((line, record))
    })
}

/// The cells of `record`, without their padding and quotes.
pub fn cells(record: &str, separator: char) -> Vec<&str> {
    let mut start = 0;
    let ends = unquoted(record, separator).chain([record.len()]);
    let padded = ends.map(|end| &record[std::mem::replace(&mut start, end + 1)..end]);
    let written = padded.filter(|cell| separator != ' ' || !cell.trim().is_empty());
    written.map(|cell| cell.trim_matches(|character: char| character.is_whitespace() || character == QUOTE)).collect()
}

/// The places of `wanted` outside quotes.
pub fn unquoted(text: &str, wanted: char) -> impl Iterator<Item = usize> {
    let mut next = 0;
    std::iter::from_fn(move || {
        loop {
            let place = next + text[next..].find([wanted, QUOTE])?;
            next = place + 1;
            if text[place..].starts_with(wanted) {
                return Some(place);
            }
            next += quoted_length(&text[..place], &text[next..]).unwrap_or(0);
        }
    })
}

fn is_plain_comment(text: &str) -> bool {
    text.trim_start_matches([' ', '\t']).starts_with("# ")
}

/// For a quote that stands between `before` and `after`: how many bytes of `after` it quotes, its closing partner
/// included. `None` if the quote is only text.
fn quoted_length(before: &str, after: &str) -> Option<usize> {
    // Within a word, a quote stands for inches or seconds.
    if !before.is_empty() && !before.ends_with(SEPARATORS) {
        return None;
    }
    let mut length = after.find(QUOTE)? + 1;
    while after[length..].starts_with(QUOTE) {
        length += 1 + after[length + 1..].find(QUOTE)? + 1;
    }
    // Only a whole cell goes on over a line's end. Where spaces separate, its neighbours are numbers or quoted too.
    let is_edge = |neighbour: Option<char>| {
        neighbour.is_none_or(|next| SEPARATORS.contains(&next) || next.is_ascii_digit() || "\"\n".contains(next))
    };
    let is_cell = || {
        let beyond = &after[length..];
        is_edge(before.trim_end_matches(' ').chars().next_back())
            && !beyond.starts_with(|next: char| next.is_ascii_digit())
            && is_edge(beyond.trim_start_matches(' ').chars().next())
    };
    (!after[..length].contains('\n') || is_cell()).then_some(length)
}
