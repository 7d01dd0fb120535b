//! What was heard, from a live engine or from a recording: its level, notes, syllables and key.

mod heard;
mod key;
mod key_finder;
mod listening;
mod slot;
mod spikes;
mod syllables;
mod time_axis;
mod timeline;
mod trace;
mod voice;

pub use self::heard::{Heard, TakeCache};
pub use self::key::KeyGuess;
pub use self::key_finder::KeyFinder;
pub use self::slot::{Slot, seconds_of, slot_at};
pub use self::syllables::Syllable;
pub use self::time_axis::TimeAxis;
pub use self::timeline::Take;
pub use self::trace::Trace;
pub use self::voice::RecentVoice;
