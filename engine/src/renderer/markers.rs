//! Frames of a recording, followed to the frames of the output at which they are heard.

use std::cmp::Reverse;

use crate::prosody::Timing;

struct Marker {
    input_frame: u64,
    /// Zero until the marker has been passed.
    output_frame: u64,
}

#[derive(Default)]
pub struct Markers {
    markers: Vec<Marker>,
    /// The indices of the markers that are still to come, the latest first.
    coming: Vec<usize>,
}

impl Markers {
    pub fn new(frames: Vec<u64>) -> Self {
        let mut coming: Vec<usize> = (0..frames.len()).collect();
        coming.sort_by_key(|&index| Reverse(frames[index]));
        Self {
            markers: frames.into_iter().map(|input_frame| Marker { input_frame, output_frame: 0 }).collect(),
            coming,
        }
    }

    /// Places the markers before source position `until`, which the tick of `timing` reaches.
    pub fn pass(&mut self, timing: &Timing, until: f64) {
        while let Some(index) = self.coming.pop_if(|index| (self.markers[*index].input_frame as f64) < until) {
            let marker = &mut self.markers[index];
            marker.output_frame = timing.time_at(marker.input_frame as f64).round() as u64;
        }
    }

    /// The output frames, for a recording of `length` whose output has `end` frames. Later time runs at `duration`.
    pub fn finish(mut self, length: f64, end: f64, duration: f64) -> Vec<u64> {
        self.pass(&Timing { time: end as i64, position: length, speed: duration.recip() }, f64::MAX);
        let within = |Marker { input_frame, output_frame }| {
            if input_frame as f64 <= length { output_frame.min(end as u64) } else { output_frame }
        };
        self.markers.into_iter().map(within).collect()
    }
}
