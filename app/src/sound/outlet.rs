//! What an output's callback calls: it takes the changed voice from a bridge, and fits it to the device's channels.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, ensure};
use epiglot_editing::lock;

use super::bridge::{Follower, Receiver};
use super::clock::now;
use super::health::Health;
use super::port::Port;

pub struct Outlet {
    source: Port<Receiver>,
    follower: Follower,
    channels: usize,
    pub health: Arc<Health>,
}

impl Outlet {
    pub fn new(source: Port<Receiver>, rate: u32, channels: usize, health: Arc<Health>) -> Result<Self> {
        ensure!(channels > 0, "it has no channels");
        lock(&source).clear();
        let from_rate = lock(&source).rate;
        Ok(Self { source, follower: Follower::new(from_rate, rate.into())?, channels, health })
    }

    /// Fills interleaved frames. A mono device gets the mean of both sides, and channels after the second get silence.
    pub fn fill(&mut self, samples: &mut [f32]) {
        samples.fill(0.0);
        let Ok(mut source) = self.source.try_lock() else { return };
        let (mut frames, mut peak) = (samples.chunks_exact_mut(self.channels), 0.0_f32);
        self.follower.take(&mut source, frames.len(), now(), |[left, right]| {
            peak = peak.max(left.abs()).max(right.abs());
            match frames.next() {
                Some([only]) => *only = left.midpoint(right),
                Some([first, second, ..]) => [*first, *second] = [left, right],
                _ => {}
            }
        });
        self.health.peak.raise(peak);
        self.health.own_seconds.set(self.follower.delay_seconds as f32);
        self.health.beats.fetch_add(1, Relaxed);
    }
}
