//! Bounds on what a damaged file can make the metadata hold.

/// The most markers, loops or tags that are kept: more than any editor makes, and too few to fill the memory.
pub(super) const MOST_ITEMS: usize = 100_000;
/// The most losses that a warning names.
pub(super) const MOST_NAMED_LOSSES: usize = 12;
