//! What an alignment finds.

/// The moments that correspond in two recordings.
pub struct Alignment {
    /// Seconds of the input and of the donor, in order.
    pub anchors: Vec<[f64; 2]>,
    /// Whether the two seem to say the same.
    pub same_words: bool,
}
