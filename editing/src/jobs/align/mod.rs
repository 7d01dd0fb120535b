//! Finds the moments that correspond in two recordings of the same words: by their labels, or by their sound.
//!
//! Pairs hold the input's value first and the donor's second. The donor is the recording to which the input is
//! aligned.

mod alignment;
mod features;
mod labels;
mod time_map;
mod warping;

pub use self::alignment::Alignment;
pub use self::labels::{Label, Overhang, Tier, by_labels};
pub use self::time_map::{STRETCH_RATIOS, TimeMap};
pub use self::warping::Reach;
pub(super) use self::warping::by_sound;
