//! Fault: a point of VST3 automation is the end of a straight line, and the framework plays it as a step.
//!
//! Here the line is sampled on a grid that is counted from the start of playing, so that the blocks' bounds leave no
//! mark on it. A point at a block's first frame, or one frame after another point, is a step and falls on its frame.

use crate::shared::events::{BlockEvent, EventQueue};

/// Under one tick of the engine at 44.1 kHz.
const GRID_FRAMES: i64 = 32;

pub struct Ramps {
    /// The frames before this block.
    played: i64,
    /// For each control whose line ran to the end of a block: that end, and its value at the last grid frame.
    carried: Box<[Option<(i64, f32)>]>,
}

impl Ramps {
    pub fn new(controls: usize) -> Self {
        Self { played: 0, carried: vec![None; controls].into() }
    }

    pub fn reset(&mut self) {
        self.played = 0;
        self.carried.fill(None);
    }

    pub fn advance(&mut self, frames: i32) {
        self.played += i64::from(frames.max(0));
    }

    /// `points` are one block's for a control that stands at `present`. The lines add at most about `room` events.
    pub fn sample(
        &mut self,
        (control, present): (usize, f32),
        points: impl Iterator<Item = (u32, f32)>,
        (frames, room): (i64, i64),
        events: &mut EventQueue,
    ) {
        let grid = GRID_FRAMES * (frames / GRID_FRAMES / room + 1);
        let mut emit =
            |frame: i64, normalized| events.extend([BlockEvent::Change { timing: frame as u32, control, normalized }]);
        let carried = self.carried[control].take().filter(|(end, _)| *end == self.played);
        let (mut from, mut heard) = ((-1, present), carried.map_or(present, |(_, heard)| heard));
        for (frame, value) in
            points.filter(|(_, value)| value.is_finite()).map(|(frame, value)| (i64::from(frame), value))
        {
            let is_line = frame - from.0 > 1;
            if is_line && from.0 < 0 && heard != present {
                emit(0, heard);
            }
            let first = from.0 + 1 + (-(self.played + from.0 + 1)).rem_euclid(grid);
            for at in (first..=frame).step_by(grid as usize).filter(|_| is_line && value != from.1) {
                heard = from.1 + (value - from.1) * (at - from.0) as f32 / (frame - from.0) as f32;
                emit(at, heard);
            }
            if is_line && frame == frames - 1 {
                // The line may go on in the next block, so its value here is taken only after this one.
                self.carried[control] = Some((self.played + frames, heard));
                emit(frames, value);
            } else {
                heard = value;
                emit(frame, value);
            }
            from = (frame, value);
        }
    }
}
