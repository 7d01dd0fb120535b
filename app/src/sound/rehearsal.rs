//! Records a few seconds of the microphone, and then plays them in a loop in its place.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::format::RATE;

/// The length of the recording: 4 s.
const LOOP_SAMPLES: usize = 4 * RATE as usize;
/// Each end of the loop fades over 10 ms, so that the join does not click.
const LOOP_FADE_SAMPLES: f32 = 0.01 * RATE as f32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    Off,
    /// Recording, with this many seconds left, rounded up.
    Recording(usize),
    Looping,
}

/// The samples since the recording began, plus 1, for other threads to read. 0 while there is no rehearsal.
#[derive(Default)]
pub struct Progress(AtomicUsize);

impl Progress {
    pub fn phase(&self) -> Phase {
        match self.0.load(Relaxed) {
            0 => Phase::Off,
            count @ ..=LOOP_SAMPLES => Phase::Recording((LOOP_SAMPLES + 1 - count).div_ceil(RATE as usize)),
            _ => Phase::Looping,
        }
    }
}

pub struct Rehearsal {
    samples: Vec<f32>,
    /// The number of the present recording.
    number: Option<u32>,
    /// The samples since that recording began.
    count: usize,
    pub progress: Arc<Progress>,
}

impl Rehearsal {
    pub fn new() -> Self {
        Self { samples: vec![0.0; LOOP_SAMPLES], number: None, count: 0, progress: Arc::default() }
    }

    /// Records `voice`, or replaces it with the loop. A new `number` starts a new recording, and `None` is off.
    pub fn process(&mut self, number: Option<u32>, voice: &mut [f32]) -> Phase {
        if std::mem::replace(&mut self.number, number) != number {
            self.count = 0;
        }
        for sample in voice.iter_mut().take_while(|_| number.is_some()) {
            let at = self.count % LOOP_SAMPLES;
            if self.count < LOOP_SAMPLES {
                self.samples[at] = *sample * (at.min(LOOP_SAMPLES - at) as f32 / LOOP_FADE_SAMPLES).min(1.0);
            } else {
                *sample = self.samples[at];
            }
            self.count += 1;
        }
        self.progress.0.store(number.map_or(0, |_| self.count + 1), Relaxed);
        self.progress.phase()
    }
}
