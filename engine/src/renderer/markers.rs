//! Frames of a recording, followed to the frames of the output at which they are heard.

use std::cmp::Reverse;

use crate::prosody::Timing;

#[derive(Default)]
pub struct Markers {
    /// Frames of the input, and of the output once they have been passed.
    frames: Vec<(u64, u64)>,
    /// The indices of those that are still to come, the latest first.
    coming: Vec<usize>,
}

impl Markers {
    pub fn new(frames: Vec<u64>) -> Self {
        let mut coming: Vec<usize> = (0..frames.len()).collect();
        coming.sort_by_key(|&index| Reverse(frames[index]));
        Self { frames: frames.into_iter().map(|frame| (frame, 0)).collect(), coming }
    }

    /// Places those before source position `until`, which the tick of `timing` reaches.
    pub fn pass(&mut self, timing: &Timing, until: f64) {
        while let Some(index) = self.coming.pop_if(|index| (self.frames[*index].0 as f64) < until) {
            let (input, output) = &mut self.frames[index];
            *output = timing.time_at(*input as f64).round() as u64;
        }
    }

    /// The output frames, for a recording of `length` that came to `end`. Beyond it, time goes on at `duration`.
    pub fn finish(mut self, length: f64, end: f64, duration: f64) -> Vec<u64> {
        self.pass(&Timing { time: end as i64, position: length, speed: duration.recip() }, f64::MAX);
        let within = |(input, output): (u64, u64)| if input as f64 <= length { output.min(end as u64) } else { output };
        self.frames.into_iter().map(within).collect()
    }
}
