//! The files of a recording that is edited in a window: the recording itself, its edits, its words, and its export.

mod edits_file;
mod export;
mod reading;
mod words;

pub use self::edits_file::{EditsFile, FoundEdits, Recovery};
pub use self::export::export;
pub use self::reading::{read_deck, read_guide};
pub use self::words::{WORD_FILE_ENDINGS, read_words, words_beside};
