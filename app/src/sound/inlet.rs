//! What the microphone's callback calls: it picks the channel with the voice, and brings it to the chain's rate.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, ensure};
use epiglot_editing::lock;
use rubato::{Async, FixedAsync, Resampler};

use super::resampler::{self, CHUNK_FRAMES, Stereo};
use super::{Chain, Frame, Health, Port, RATE, now};

/// The time over which the channels' powers are compared, and in which the choice moves.
const LISTENING_SECONDS: [f32; 2] = [0.5, 0.005];
/// Another channel takes over when it has this many times the power.
const CLEARLY: f32 = 4.0;

pub struct Inlet {
    chain: Port<Chain>,
    chooser: Chooser,
    rate: u32,
    /// Absent at the chain's own rate. With its output.
    resampler: Option<(Async<f32>, Stereo)>,
    gathered: Stereo,
    pub health: Arc<Health>,
}

/// Takes the loudest channel, where a mean would halve a one-sided microphone and cancel one wired in antiphase.
struct Chooser {
    /// Each channel's power and gain.
    channels: Vec<[f32; 2]>,
    chosen: usize,
    paces: [f32; 2],
}

impl Chooser {
    /// A guide is the second channel, as it is.
    fn next(&mut self, samples: &[f32], is_guided: bool) -> Frame {
        let clean = |index: usize| samples.get(index).copied().filter(|sample| sample.abs() < 100.0).unwrap_or(0.0);
        if is_guided {
            return [clean(0), clean(1)];
        }
        let (mut voice, needed) = (0.0, CLEARLY * self.channels[self.chosen][0]);
        for (index, [power, gain]) in self.channels.iter_mut().enumerate() {
            *power += self.paces[0] * (clean(index).powi(2) + 1e-20 - *power);
            self.chosen = if *power > needed { index } else { self.chosen };
            *gain += self.paces[1] * (f32::from(index == self.chosen) + 1e-20 - *gain);
            voice += *gain * clean(index);
        }
        [if voice.abs() < 1e-15 { 0.0 } else { voice }; 2]
    }
}

impl Inlet {
    pub fn new(chain: Port<Chain>, rate: u32, channels: usize, health: Arc<Health>) -> Result<Self> {
        ensure!(channels > 0 && rate > 0, "it has no channels");
        lock(&chain).reset();
        let resampler =
            (rate != RATE).then(|| resampler::new(f64::from(RATE) / f64::from(rate), 1.0, FixedAsync::Input));
        let resampler = resampler.transpose()?.map(|resampler| {
            health.own_seconds.set(resampler.output_delay() as f32 / RATE as f32);
            let output = resampler::silence(resampler.output_frames_max());
            (resampler, output)
        });
        let paces = LISTENING_SECONDS.map(|seconds| (seconds * rate as f32).recip());
        let chooser = Chooser { channels: vec![[0.0; 2]; channels], chosen: 0, paces };
        Ok(Self {
            chain,
            chooser,
            rate,
            resampler,
            gathered: [(); 2].map(|()| Vec::with_capacity(CHUNK_FRAMES)),
            health,
        })
    }

    /// For notes and the song's position, which hold from the next sample.
    #[cfg(feature = "jack")]
    pub fn with_engine(&self, tell: impl FnOnce(&mut epiglot_engine::Engine)) {
        if let Ok(mut chain) = self.chain.try_lock() {
            tell(&mut chain.monitored.engine);
        }
    }

    /// Takes interleaved frames. After a panic there is no beat, so the stream is opened afresh.
    pub fn take(&mut self, samples: &[f32]) {
        if catch_unwind(AssertUnwindSafe(|| self.run(samples))).is_ok_and(|has_run| has_run) {
            self.health.beats.fetch_add(1, Relaxed);
        }
    }

    fn run(&mut self, samples: &[f32]) -> bool {
        let Ok(mut chain) = self.chain.try_lock() else { return false };
        let mut frames = samples.chunks_exact(self.chooser.channels.len()).peekable();
        let age_seconds = self.health.delay_seconds() + frames.len() as f32 / self.rate as f32;
        let (is_guided, mut peak) = (chain.begin_block(age_seconds), 0.0_f32);
        while let Some(samples) = frames.next() {
            let frame = self.chooser.next(samples, is_guided);
            peak = peak.max(frame[0].abs());
            self.gathered.iter_mut().zip(frame).for_each(|(side, sample)| side.push(sample));
            let is_full = self.gathered[0].len() == CHUNK_FRAMES;
            match &mut self.resampler {
                None if is_full || frames.peek().is_none() => {
                    chain.process(self.gathered.each_mut().map(|side| &mut side[..]))
                }
                Some((resampler, output)) if is_full => {
                    let made = resampler::process(resampler, &self.gathered, output).unwrap_or(0);
                    chain.process(output.each_mut().map(|side| &mut side[..made]));
                }
                _ => continue,
            }
            self.gathered.iter_mut().for_each(Vec::clear);
        }
        chain.end_block(now());
        self.health.peak.raise(peak);
        true
    }
}
