//! Text from a file or a name, made safe to show: a terminal obeys control characters, and draws none.

use std::borrow::Cow;

/// `text` with each control character written out, such as `\n` or `\u{1b}`. The result is always one line.
///
/// A backslash stays as it is, so a Windows path reads as usual, and a second pass changes nothing.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_control) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_control(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown.into()
}

/// Whether a character steers a terminal, breaks a line or sets the direction of text. The joiners that Persian, Indic
/// scripts and emoji are spelt with do not count.
fn is_control(character: char) -> bool {
    let breaks_line = matches!(character, '\u{2028}' | '\u{2029}');
    let sets_direction =
        matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{206f}');
    character.is_control() || breaks_line || sets_direction
}

#[cfg(test)]
mod tests {
    use super::printable;

    #[test]
    fn controls_are_written_out() {
        assert_eq!(printable("a\x1b[2J\r\n\t\0\x7f"), r"a\u{1b}[2J\r\n\t\u{0}\u{7f}");
        assert_eq!(printable("\u{9b}\u{85}\u{2028}\u{202e}\u{2067}"), r"\u{9b}\u{85}\u{2028}\u{202e}\u{2067}");
    }

    #[test]
    fn names_in_any_script_stay_as_they_are() {
        for name in [r"C:\takes\new 'one'.wav", "Zoe\u{308} 声", "می\u{200c}خواهم", "👩\u{200d}🎤"] {
            assert_eq!(printable(name), name);
        }
    }
}
