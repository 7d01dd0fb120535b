//! What was heard, from a live engine or from a recording: its level, notes, syllables and key.

mod heard;
mod key;
mod key_finder;
mod listening;
pub(crate) mod packing;
mod rehearing;
mod slot;
mod spikes;
mod syllables;
mod text;
mod time_axis;
mod timeline;
mod trace;
mod voice;

pub use self::heard::{Heard, TakeCache};
pub use self::key::KeyGuess;
pub use self::key_finder::KeyFinder;
pub use self::listening::TakeListener;
pub(crate) use self::rehearing::heard_evidence;
pub(crate) use self::slot::note_in;
pub use self::slot::{Slot, seconds_of, slot_at};
pub use self::syllables::Syllable;
pub(crate) use self::syllables::find as find_syllables;
pub use self::time_axis::TimeAxis;
pub(crate) use self::timeline::PAGE_SLOTS;
pub use self::timeline::Take;
pub use self::trace::Trace;
pub use self::voice::RecentVoice;
