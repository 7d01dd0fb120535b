//! Bounds on what a damaged file can make the metadata hold.

/// More than any editor makes; a damaged count must not fill the memory.
pub(super) const MOST_ITEMS: usize = 100_000;
/// A warning names this many things that are lost.
pub(super) const MOST_NAMED_LOSSES: usize = 12;
