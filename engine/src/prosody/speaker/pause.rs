//! What counts as a pause: every length that prosody uses, and the ways to measure one.
//!
//! A gap is either *quiet*, with no speech at all, or *voiceless*, which takes in fricatives and breaths. Every length
//! is above that of a stop's closure. They differ by what a false pause would cost, and what a missed one would.

use num_traits::Float;

use crate::analysis::Frames;

/// The shortest quiet that live timing may shorten or lengthen. It is short because every pause is needed to repay the
/// lag. A shorter one may be the closure of a stop.
const RETIMED_PAUSE_SECONDS: f64 = 0.2;
/// The two ends of a retimed pause are timed as speech for this long, so that it is still heard as a pause.
const RETIMED_EDGE_SECONDS: f64 = 0.07;
/// The quiet that ends a phrase. It is longer than a retimed pause, as a false end fires Phrase and restarts the
/// phrase's curves in the middle of a sentence.
pub const PHRASE_END_SECONDS: f64 = 0.25;
/// The voiceless gap before which Creak sets in. It is short, as a false end only adds a patch of fry.
pub const CREAK_PAUSE_SECONDS: f64 = 0.2;
/// The gap without a sure voice after which another person may be speaking. It is long, as consonants and doubtful
/// frames count toward it, and a short phrase tells little of its speaker.
pub const TURN_PAUSE_SECONDS: f32 = 0.3;
/// The voiceless gap in the guide after which Follow lets the voice go. It is long, so that the guide's last pitch is
/// held through its consonants.
pub const GUIDE_PAUSE_SECONDS: f64 = 0.3;

/// Times the gap that is going on.
#[derive(Clone, Copy, Default)]
pub struct PauseTimer<T> {
    seconds: T,
}

impl<T: Float> PauseTimer<T> {
    /// Takes `seconds` more of sound, which lengthen the gap or end it.
    pub fn next(&mut self, is_gap: bool, seconds: T) {
        self.seconds = if is_gap { self.seconds + seconds } else { T::zero() };
    }

    pub fn seconds(&self) -> T {
        self.seconds
    }

    pub fn exceeds(&self, pause_seconds: T) -> bool {
        self.seconds > pause_seconds
    }
}

/// Whether `position` is in the middle of a pause, where live timing may change the pace freely.
pub fn may_be_retimed(frames: &Frames, position: f64, rate: f64) -> bool {
    let (shortest, edge) = (RETIMED_PAUSE_SECONDS * rate, RETIMED_EDGE_SECONDS * rate);
    let (here, most) = (frames.number_at(position), (shortest / frames.hop).ceil() as i64);
    let is_quiet = |number: &i64| frames.get(*number).is_quiet();
    let before = (here - most..=here).rev().take_while(is_quiet).count() as f64 * frames.hop;
    let after = (here..here + most).take_while(is_quiet).count() as f64 * frames.hop;
    // Quiet that has not been heard yet counts for the edge, but not for the length.
    before.min(after) >= edge && before + after.min(frames.known_until() - position) >= shortest
}

/// How many frames after `position` the voice ends, if a voiceless gap of `pause_frames` follows within `reach_frames`.
pub fn frames_until_pause(frames: &Frames, position: f64, pause_frames: i64, reach_frames: i64) -> Option<i64> {
    let (here, mut last_voiced) = (frames.number_at(position), 0);
    for ahead in 0..reach_frames {
        if frames.get(here + ahead).is_voiced() {
            last_voiced = ahead;
        } else if ahead - last_voiced >= pause_frames {
            return Some(last_voiced);
        }
    }
    None
}
