//! The source, played as it is and spliced to keep time: unvoiced sound, and all sound while nothing is to change.

mod offset;
mod player;
mod splice;

pub use self::offset::Offset;
pub use self::player::Tape;
