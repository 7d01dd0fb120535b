//! What an alignment finds.

/// The moments that correspond in two recordings.
pub struct Alignment {
    /// Pairs of moments that correspond, each as seconds of the input and of the donor, in order of time.
    pub anchors: Vec<[f64; 2]>,
    /// Whether the two recordings seem to say the same words.
    pub same_words: bool,
}
