//! The Opus packets that a recorder of calls never got. Only a jump in the container's times tells of them.

use super::opus::{self, SAMPLE_RATE};
use crate::reader::stream::{Batch, Time};

/// A jump within 2 ms of a whole number of packets is taken to be that number, as times are rounded.
const ROUNDING_FRAMES: u64 = SAMPLE_RATE as u64 / 500;
/// The shortest packet whose loss can be told from the rounding of times: 10 ms.
const MIN_PACKET_FRAMES: u64 = SAMPLE_RATE as u64 / 100;

#[derive(Default)]
pub struct Losses {
    /// The times have strayed from the packets' lengths, as those of a wall clock do, so a short jump is no loss.
    has_jitter: bool,
}

impl Losses {
    /// Puts an empty packet before the `batch` for each that is lost since the frame `expected`, to be concealed.
    ///
    /// `packet_frames` is the length of the last packet. A jump of more than `max_frames` is left as a gap.
    pub fn restore(&mut self, batch: &mut Batch, expected: i64, packet_frames: u64, max_frames: u64) {
        let start = match batch.time {
            Time::Start(start) | Time::RoughStart(start) => start,
            Time::End(end) | Time::LastEnd(end) => end.saturating_sub(opus::frames(&batch.packets, packet_frames)),
            Time::Next => return,
        };
        let jump = start.saturating_sub(expected);
        let size = jump.unsigned_abs();
        if size <= ROUNDING_FRAMES || size > max_frames || packet_frames < MIN_PACKET_FRAMES {
            return;
        }
        let lost = (size + packet_frames / 2) / packet_frames;
        self.has_jitter |= jump < 0 || size.abs_diff(lost * packet_frames) > ROUNDING_FRAMES;
        if !self.has_jitter {
            batch.packets.splice(..0, (0..lost).map(|_| Vec::new()));
            if let Time::Start(start) | Time::RoughStart(start) = &mut batch.time {
                *start = start.saturating_sub_unsigned(lost * packet_frames);
            }
        }
    }
}
