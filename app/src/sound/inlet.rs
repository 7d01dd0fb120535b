//! What the microphone's callback calls: it picks the channel with the voice, and brings it to the chain's rate.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, ensure};
use epiglot_editing::lock;
use rubato::{Async, FixedAsync, Resampler};

use super::chain::Chain;
use super::clock::now;
use super::format::{Frame, RATE};
use super::health::Health;
use super::port::Port;
use super::resampler::{self, CHUNK_FRAMES, Stereo};

/// The time constant of each channel's power. Shorter finds the voice sooner, and is misled by a knock.
const POWER_SECONDS: f32 = 0.5;
/// The time constant of the crossfade to another channel.
const CROSSFADE_SECONDS: f32 = 0.005;
/// Another channel takes over when it has this many times the power.
const TAKEOVER_POWER_RATIO: f32 = 4.0;
/// A sample this large, or one that is no number, is a device's fault and counts as silence: +40 dBFS.
const WILD_AMPLITUDE: f32 = 100.0;
/// Added to what decays, so that it never turns denormal.
const DENORMAL_GUARD: f32 = 1e-20;
/// Output below this is only the trace of `DENORMAL_GUARD`, and is made exact silence.
const SILENT_AMPLITUDE: f32 = 1e-15;

pub struct Inlet {
    chain: Port<Chain>,
    selector: ChannelSelector,
    /// The device's sample rate.
    rate: u32,
    /// The resampler to the chain's rate, and its output. Absent if the device has that rate.
    resampler: Option<(Async<f32>, Stereo)>,
    /// The frames of a chunk that is not yet whole.
    gathered: Stereo,
    pub health: Arc<Health>,
}

/// Takes the loudest channel, where a mean would halve a one-sided microphone and cancel one wired in antiphase.
struct ChannelSelector {
    channels: Vec<Channel>,
    /// The index of the channel that has the voice.
    chosen: usize,
    /// The coefficients of the one-pole filters on each channel's power and gain.
    power_coefficient: f32,
    gain_coefficient: f32,
}

#[derive(Clone, Default)]
struct Channel {
    power: f32,
    /// The channel's share of the output, from 0 to 1.
    gain: f32,
}

impl ChannelSelector {
    fn new(rate: u32, channels: usize) -> Self {
        let coefficient = |seconds: f32| (seconds * rate as f32).recip();
        Self {
            channels: vec![Channel::default(); channels],
            chosen: 0,
            power_coefficient: coefficient(POWER_SECONDS),
            gain_coefficient: coefficient(CROSSFADE_SECONDS),
        }
    }

    /// The voice on both sides, from one frame of the device. If `is_guided`, the first two channels pass as they are,
    /// since the second is a melody to follow.
    fn next(&mut self, samples: &[f32], is_guided: bool) -> Frame {
        let clean =
            |index: usize| samples.get(index).copied().filter(|sample| sample.abs() < WILD_AMPLITUDE).unwrap_or(0.0);
        if is_guided {
            return [clean(0), clean(1)];
        }
        let (mut voice, needed) = (0.0, TAKEOVER_POWER_RATIO * self.channels[self.chosen].power);
        for (index, Channel { power, gain }) in self.channels.iter_mut().enumerate() {
            *power += self.power_coefficient * (clean(index).powi(2) + DENORMAL_GUARD - *power);
            self.chosen = if *power > needed { index } else { self.chosen };
            *gain += self.gain_coefficient * (f32::from(index == self.chosen) + DENORMAL_GUARD - *gain);
            voice += *gain * clean(index);
        }
        [if voice.abs() < SILENT_AMPLITUDE { 0.0 } else { voice }; 2]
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
        Ok(Self {
            chain,
            selector: ChannelSelector::new(rate, channels),
            rate,
            resampler,
            gathered: [(); 2].map(|()| Vec::with_capacity(CHUNK_FRAMES)),
            health,
        })
    }

    /// Lends out the engine, to be told of notes and the song's position, which hold from the next sample.
    #[cfg(feature = "jack")]
    pub fn with_engine(&self, tell: impl FnOnce(&mut epiglot_engine::Engine)) {
        if let Ok(mut chain) = self.chain.try_lock() {
            tell(&mut chain.monitored.engine);
        }
    }

    /// Takes a block of interleaved frames. One that panics counts no heartbeat, so the stream is opened afresh.
    pub fn take(&mut self, samples: &[f32]) {
        if catch_unwind(AssertUnwindSafe(|| self.run(samples))).is_ok_and(|has_run| has_run) {
            self.health.beats.fetch_add(1, Relaxed);
        }
    }

    /// Tells whether the chain was free to take the block.
    fn run(&mut self, samples: &[f32]) -> bool {
        let Ok(mut chain) = self.chain.try_lock() else { return false };
        let mut frames = samples.chunks_exact(self.selector.channels.len()).peekable();
        let block_seconds = frames.len() as f32 / self.rate as f32;
        let age_seconds = self.health.delay_seconds() + block_seconds;
        let (is_guided, mut peak) = (chain.begin_block(age_seconds), 0.0_f32);
        while let Some(samples) = frames.next() {
            let frame = self.selector.next(samples, is_guided);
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
        self.health.silent_seconds.set(if peak > 0.0 { 0.0 } else { self.health.silent_seconds.get() + block_seconds });
        true
    }
}
