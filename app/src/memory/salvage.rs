//! Reads the settings key by key, so that one mistyped key costs that key alone.

use epiglot_offline::Preset;
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::format::{Memory, VERSION};

/// Each bad line costs one more reading, so after this many the rest of the file is given up.
const MOST_BAD_LINES: usize = 50;

/// What could be read of a settings file.
#[derive(Default)]
pub struct Salvage {
    pub memory: Memory,
    /// The parts that were left out, such as `line 3` or `gate-bd`.
    pub faults: Vec<String>,
    /// Whether the voice is all there.
    pub has_voice: bool,
    /// Whether it is sure that the app was, or was not, muted.
    pub knows_mute: bool,
}

impl Salvage {
    pub fn of(text: &str) -> Self {
        let (mut table, mut faults) = parse(text.trim_start_matches('\u{feff}'));
        let version = table.remove("version").and_then(|version| version.as_integer());
        let is_later = version.is_some_and(|version| version > VERSION);
        if is_later {
            faults.push("what a later Epiglot added".to_owned());
        } else if version.is_none_or(|version| version < 1) {
            faults.push("version".to_owned());
        }
        let voice = table.remove("voice");
        let table = sift(table, &|table| Memory::from_table(table).is_ok(), &mut faults);
        let has_mute = table.contains_key("mute");
        let mut memory = Memory::from_table(table).unwrap_or_default();

        let other_faults = faults.len();
        match &voice {
            Some(Value::String(text)) => memory.voice = read_voice(text, &mut faults),
            Some(_) => faults.push("voice".to_owned()),
            None => {}
        }
        memory.voice.settings.bypass = false;
        let has_voice = voice.is_some() && faults.len() == other_faults && !is_later;
        Self { memory, knows_mute: has_mute || faults.is_empty(), faults, has_voice }
    }
}

/// The preset in `text`, or as much of it as can be read. What is left out is added to `faults`.
fn read_voice(text: &str, faults: &mut Vec<String>) -> Preset {
    let read = |mut table: Table| {
        table.insert("version".to_owned(), 1.into());
        Preset::from_text(&table.to_string())
    };
    Preset::from_text(text).unwrap_or_else(|_| {
        let (table, mut left_out) = parse(text);
        let table = sift(table, &|table| read(table).is_ok(), &mut left_out);
        if left_out.is_empty() {
            faults.push("voice".to_owned());
        }
        faults.extend(left_out.iter().map(|part| format!("{part} of the voice")));
        read(table).unwrap_or_default()
    })
}

/// Leaves out one line after another until the rest is good TOML. Gives the rest, and the lines that were left out.
fn parse(text: &str) -> (Table, Vec<String>) {
    let (mut text, mut faults) = (text.to_owned(), Vec::new());
    while let Some(at) = first_fault(&text) {
        let start = text[..text.floor_char_boundary(at)].rfind('\n').map_or(0, |end| end + 1);
        faults.push(format!("line {}", 1 + text[..start].matches('\n').count()));
        let length = text[start..].find('\n').filter(|length| *length > 0 && faults.len() < MOST_BAD_LINES);
        match length {
            Some(length) => text.replace_range(start..start + length, ""),
            None if faults.len() > MOST_BAD_LINES => text.clear(),
            None => text.truncate(start.saturating_sub(1)),
        }
    }
    (text.parse().unwrap_or_default(), faults)
}

/// The byte at which the first bad statement starts. The parser notices an unclosed list or text only far on.
fn first_fault(text: &str) -> Option<usize> {
    fn key_over(table: &DeTable, at: usize) -> Option<usize> {
        table.iter().find_map(|(key, value)| match value.get_ref() {
            DeValue::Table(inner) => key_over(inner, at),
            _ => (key.span().start..=value.span().end).contains(&at).then_some(key.span().start),
        })
    }
    let error = text.parse::<Table>().err()?;
    let (document, more) = DeTable::parse_recoverable(text);
    let at = more.iter().chain([&error]).filter_map(|error| Some(error.span()?.start)).min().unwrap_or(0);
    Some(key_over(document.get_ref(), at).unwrap_or(at))
}

/// Keeps the keys that `accepts` takes, each by itself. Of a table that it refuses, it keeps the keys that it takes.
fn sift(table: Table, accepts: &dyn Fn(Table) -> bool, faults: &mut Vec<String>) -> Table {
    let alone = |key: &str, value: Value| Table::from_iter([(key.to_owned(), value)]);
    let mut kept = Table::new();
    for (key, value) in table {
        match value {
            value if accepts(alone(&key, value.clone())) => drop(kept.insert(key, value)),
            Value::Table(mut inner) if accepts(alone(&key, Table::new().into())) => {
                inner.retain(|name, value| {
                    let is_taken = accepts(alone(&key, alone(name, value.clone()).into()));
                    faults.extend((!is_taken).then(|| format!("{key}.{name}")));
                    is_taken
                });
                kept.insert(key, inner.into());
            }
            _ => faults.push(key),
        }
    }
    kept
}
