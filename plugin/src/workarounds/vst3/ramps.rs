//! Fault: a point of VST3 automation is the end of a straight line, and the framework plays it as a step.
//!
//! Here the line is sampled on a grid that is counted from the start of playing, so that the blocks' bounds leave no
//! mark on it. A point at a block's first frame, or one frame after another point, is a step and falls on its frame.

use crate::shared::events::{BlockEvent, EventQueue};

/// The grid's finest step, which is under one tick of the engine at 44.1 kHz.
const GRID_FRAMES: i64 = 32;

pub struct Ramps {
    /// The frames before this block.
    played_frames: i64,
    /// For each control whose line ran to the end of a block: that end, and its value at the last grid frame.
    carried: Box<[Option<(i64, f32)>]>,
}

impl Ramps {
    pub fn new(controls: usize) -> Self {
        Self { played_frames: 0, carried: vec![None; controls].into() }
    }

    pub fn reset(&mut self) {
        self.played_frames = 0;
        self.carried.fill(None);
    }

    pub fn advance(&mut self, frames: i32) {
        self.played_frames += i64::from(frames.max(0));
    }

    /// Turns one control's `points` in a block, each a frame and a value, into changes in `events`. The control stands
    /// at `present`. The grid is widened so that the lines add at most about `most_events`.
    pub fn sample(
        &mut self,
        control: usize,
        present: f32,
        points: impl Iterator<Item = (u32, f32)>,
        frames: i64,
        most_events: i64,
        events: &mut EventQueue,
    ) {
        let grid = GRID_FRAMES * (frames / GRID_FRAMES / most_events + 1);
        let mut emit =
            |frame: i64, normalized| events.extend([BlockEvent::Change { timing: frame as u32, control, normalized }]);
        let carried = self.carried[control].take().filter(|(end, _)| *end == self.played_frames);
        // The first line starts at the last frame of the block before. `heard` is the value that was last emitted.
        let (mut from_frame, mut from_value) = (-1, present);
        let mut heard = carried.map_or(present, |(_, heard)| heard);
        for (frame, value) in
            points.filter(|(_, value)| value.is_finite()).map(|(frame, value)| (i64::from(frame), value))
        {
            let is_line = frame - from_frame > 1;
            if is_line && from_frame < 0 && heard != present {
                emit(0, heard);
            }
            let first = from_frame + 1 + (-(self.played_frames + from_frame + 1)).rem_euclid(grid);
            for at in (first..=frame).step_by(grid as usize).filter(|_| is_line && value != from_value) {
                heard = from_value + (value - from_value) * (at - from_frame) as f32 / (frame - from_frame) as f32;
                emit(at, heard);
            }
            if is_line && frame == frames - 1 {
                // The line may go on in the next block, so its value here is taken only after this one.
                self.carried[control] = Some((self.played_frames + frames, heard));
                emit(frames, value);
            } else {
                heard = value;
                emit(frame, value);
            }
            (from_frame, from_value) = (frame, value);
        }
    }
}
