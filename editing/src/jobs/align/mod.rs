//! Finds the moments that correspond in two recordings of the same words: by their labels, by their sound,
//! or by the slots of their takes.
//!
//! Pairs hold the input's value first and the donor's second. The donor is the recording to which the input is
//! aligned.

mod alignment;
mod features;
mod labels;
mod slots;
mod time_map;
mod warping;

pub use self::alignment::Alignment;
pub use self::labels::{Label, Overhang, Tier, by_labels};
pub(crate) use self::slots::by_slots;
pub use self::time_map::{STRETCH_RATIOS, TimeMap};
pub use self::warping::Reach;
pub(super) use self::warping::by_sound;
