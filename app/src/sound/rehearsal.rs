//! Records a few seconds of the microphone, and then plays them in a loop in its place.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::RATE;

const LENGTH: usize = 4 * RATE as usize;
/// Each end of the loop fades in 10 ms.
const FADE: f32 = 0.01 * RATE as f32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    Off,
    /// With the whole seconds that are left.
    Recording(usize),
    Looping,
}

/// Samples since the recording began, counted from 1.
#[derive(Default)]
pub struct Progress(AtomicUsize);

impl Progress {
    pub fn phase(&self) -> Phase {
        match self.0.load(Relaxed) {
            0 => Phase::Off,
            count @ ..=LENGTH => Phase::Recording((LENGTH + 1 - count).div_ceil(RATE as usize)),
            _ => Phase::Looping,
        }
    }
}

pub struct Rehearsal {
    samples: Vec<f32>,
    number: Option<u32>,
    count: usize,
    pub progress: Arc<Progress>,
}

impl Rehearsal {
    pub fn new() -> Self {
        Self { samples: vec![0.0; LENGTH], number: None, count: 0, progress: Arc::default() }
    }

    pub fn process(&mut self, number: Option<u32>, voice: &mut [f32]) -> Phase {
        if std::mem::replace(&mut self.number, number) != number {
            self.count = 0;
        }
        for sample in voice.iter_mut().take_while(|_| number.is_some()) {
            let at = self.count % LENGTH;
            if self.count < LENGTH {
                self.samples[at] = *sample * (at.min(LENGTH - at) as f32 / FADE).min(1.0);
            } else {
                *sample = self.samples[at];
            }
            self.count += 1;
        }
        self.progress.0.store(number.map_or(0, |_| self.count + 1), Relaxed);
        self.progress.phase()
    }
}
