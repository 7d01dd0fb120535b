//! Why a text is no preset.

/// The version of the format that is written, and the newest that is read.
pub const VERSION: i64 = 1;

/// Text that is no preset.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PresetError {
    /// The text is not TOML. The message names the line.
    #[error("{0}")]
    Syntax(String),
    /// The text does not say which version of the format it is in.
    #[error("a preset starts with 'version = {VERSION}'")]
    NoVersion,
    /// A later Epiglot wrote the preset, in this version of the format.
    #[error("the preset has version {0}, and this Epiglot reads up to version {VERSION}; update Epiglot")]
    NewerVersion(i64),
    /// A key is no parameter's id.
    #[error("unknown key '{0}'")]
    UnknownKey(String),
    /// A value is of the wrong kind or out of range.
    #[error("{key}: {problem}")]
    Value {
        /// The key at which the value stands.
        key: String,
        /// What is wrong with the value.
        problem: String,
    },
}

impl PresetError {
    /// A syntax error in one line. The parser's own message repeats the faulty line, however long that is and whatever
    /// it holds.
    pub(super) fn syntax(text: &str, cause: &toml::de::Error) -> Self {
        let before = text.bytes().take(cause.span().map_or(0, |span| span.start));
        let line = 1 + before.filter(|&byte| byte == b'\n').count();
        Self::Syntax(format!("line {line}: {}", cause.message()))
    }

    /// An error in the value at `key`, in one line.
    pub(super) fn value(key: &str, problem: impl ToString) -> Self {
        Self::Value { key: key.to_owned(), problem: problem.to_string().trim().replace('\n', " ") }
    }
}
