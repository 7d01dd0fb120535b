//! Carries sound from one device's clock to another's, with as little waiting as their jitter allows.
//!
//! The *reserve* is what would be left after a block is taken, had the sender's latest block come as late as it could.
//! Unlike the plain fill, it does not jump when the two devices' blocks slip past each other. A resampler holds the
//! reserve's recent low at a margin. A dropout widens the margin, calm narrows it, and a backlog is skipped.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use rubato::{Adjustable, Async, FixedAsync, Resampler, ResamplerConstructionError};

use crate::sound::resampler::{self, CHUNK_FRAMES, Stereo};
use crate::sound::{Frame, Gauge};

pub const LEAST_MARGIN_SECONDS: f64 = 0.002;
/// Each dropout adds the first to the margin, up to the second. More would keep the sound whole on a worse machine, and
/// keep it late for minutes after.
const WIDENING_SECONDS: [f64; 2] = [0.003, 0.012];
const NARROWING_PER_SECOND: f64 = 2e-4;
/// A gap this long is a stall, which no margin would have covered.
const STALL_SECONDS: f64 = 0.06;
/// Nor is a dropout counted while the devices settle.
const STARTING_SECONDS: f64 = 1.0;
const WINDOW_SECONDS: f64 = 0.15;
const WINDOWS: usize = 13;
/// The time in which an error in the reserve is worked off. Shorter would swing, since the low is that of two seconds.
const SETTLING_SECONDS: f64 = 4.0;
/// Five cents.
const MOST_CORRECTION: f64 = 0.003;
/// A reserve this far above the margin is skipped: if that is its low in all windows, or in the latest, or at once.
const BACKLOG_SECONDS: [f64; 3] = [0.008, 0.012, 0.15];
/// Sound fades in over this after a gap or a skip, and what was last played dies away as fast.
const FADE_SECONDS: f64 = 0.003;

#[derive(Default)]
struct Arrival {
    /// The bits of the time of the latest block.
    seconds: AtomicU64,
    /// About the longest of the latest blocks.
    frames: Gauge,
}

pub struct Sender {
    ring: HeapProd<Frame>,
    arrival: Arc<Arrival>,
    frames: f32,
}

pub struct Receiver {
    ring: HeapCons<Frame>,
    arrival: Arc<Arrival>,
    rate: f64,
    least_margin: f64,
}

pub fn bridge(rate: f64, capacity_seconds: f64, least_margin: f64) -> (Sender, Receiver) {
    let (producer, consumer) = HeapRb::new((rate * capacity_seconds) as usize).split();
    let arrival = Arc::<Arrival>::default();
    (
        Sender { ring: producer, arrival: arrival.clone(), frames: 0.0 },
        Receiver { ring: consumer, arrival, rate, least_margin },
    )
}

impl Sender {
    /// A full ring means that no output is listening.
    pub fn send(&mut self, frames: impl ExactSizeIterator<Item = Frame>) {
        self.frames += frames.len() as f32;
        self.ring.push_iter(frames);
    }

    /// Call when all of a device's block has been sent.
    pub fn end_block(&mut self, now: f64) {
        let usual = self.arrival.frames.get();
        let frames = std::mem::take(&mut self.frames);
        // One huge block after a stall says nothing of the next.
        self.arrival.frames.set(if usual == 0.0 { frames } else { usual + 0.05 * (frames.min(2.0 * usual) - usual) });
        self.arrival.seconds.store(now.to_bits(), Relaxed);
    }
}

impl Receiver {
    pub fn clear(&mut self) {
        self.ring.clear();
    }

    fn seconds(&self) -> f64 {
        self.ring.occupied_len() as f64 / self.rate
    }

    fn since_arrival(&self, now: f64) -> f64 {
        (now - f64::from_bits(self.arrival.seconds.load(Relaxed))).max(0.0)
    }

    fn reserve(&self, now: f64) -> f64 {
        self.seconds() + (self.since_arrival(now) - f64::from(self.arrival.frames.get()) / self.rate).min(0.0)
    }
}

/// Takes from a [`Receiver`] at one device's pace.
pub struct Follower {
    resampler: Async<f32>,
    rate: f64,
    input: Stereo,
    output: Stereo,
    /// Frames of `output` that have been given out.
    used: usize,
    /// The frames of silence that a new resampler has yet to give before its input comes through. The fade waits.
    priming_frames: usize,
    /// Since when it has waited for sound, if it does.
    dry_since: Option<f64>,
    widening: f64,
    played_seconds: f64,
    /// The lowest reserve in each window, the present one first.
    lows: [f64; WINDOWS],
    window_seconds: f64,
    gain: f32,
    fading: Frame,
    latest: Frame,
    pub dropouts: u64,
    /// How long the sound lately waited here.
    pub delay_seconds: f64,
}

impl Follower {
    pub fn new(from_rate: f64, rate: f64) -> Result<Self, ResamplerConstructionError> {
        let resampler = resampler::new(rate / from_rate, 1.0 + 2.0 * MOST_CORRECTION, FixedAsync::Output)?;
        Ok(Self {
            input: resampler::silence(resampler.input_frames_max()),
            output: resampler::silence(CHUNK_FRAMES),
            priming_frames: resampler.output_delay(),
            resampler,
            rate,
            used: CHUNK_FRAMES,
            dry_since: Some(f64::MIN),
            widening: 0.0,
            played_seconds: 0.0,
            lows: [f64::MAX; WINDOWS],
            window_seconds: 0.0,
            gain: 0.0,
            fading: [0.0; 2],
            latest: [0.0; 2],
            dropouts: 0,
            delay_seconds: 0.0,
        })
    }

    /// Gives `give` exactly `frames` frames.
    pub fn take(&mut self, source: &mut Receiver, frames: usize, now: f64, mut give: impl FnMut(Frame)) {
        let seconds = frames as f64 / self.rate;
        self.prepare(source, seconds, now);
        let pace = (FADE_SECONDS * self.rate).recip() as f32;
        for _ in 0..frames {
            let frame = self.next(source, now);
            let is_heard = self.dry_since.is_none() && self.priming_frames == 0;
            self.gain = if is_heard { (self.gain + pace).min(1.0) } else { 0.0 };
            self.fading = self.fading.map(|side| if side.abs() < 1e-6 { 0.0 } else { side * (1.0 - 3.0 * pace) });
            self.latest = [0, 1].map(|side| self.gain * frame[side] + self.fading[side]);
            give(self.latest);
        }
        if self.dry_since.is_none() {
            self.steer(source, seconds, now);
        }
    }

    /// With room for the resampler's own bite.
    fn margin(&self, source: &Receiver) -> f64 {
        source.least_margin + self.widening + CHUNK_FRAMES as f64 / self.rate
    }

    /// Starts once there is enough, and never with a backlog.
    fn prepare(&mut self, source: &mut Receiver, seconds: f64, now: f64) {
        let reserve = source.reserve(now) - seconds;
        if let Some(since) = self.dry_since.take_if(|_| reserve >= 0.0) {
            if now - since < STALL_SECONDS && self.played_seconds > STARTING_SECONDS {
                self.widening = (self.widening + WIDENING_SECONDS[0]).min(WIDENING_SECONDS[1]);
            }
            if reserve < self.margin(source) {
                self.dry_since = Some(f64::MIN);
            } else {
                self.skip(source, reserve - self.margin(source));
            }
        } else if self.dry_since.is_none() && reserve - self.margin(source) > BACKLOG_SECONDS[2] {
            self.skip(source, reserve - self.margin(source));
        }
    }

    fn next(&mut self, source: &mut Receiver, now: f64) -> Frame {
        if self.used == CHUNK_FRAMES && self.dry_since.is_none() {
            let wanted = self.resampler.input_frames_next();
            if source.ring.occupied_len() < wanted {
                self.dry_since = Some(now);
                self.dropouts += 1;
                self.fading = self.latest;
            } else {
                for (index, frame) in source.ring.pop_iter().take(wanted).enumerate() {
                    [self.input[0][index], self.input[1][index]] = frame;
                }
                let is_made = resampler::process(&mut self.resampler, &self.input, &mut self.output).is_some();
                self.used = if is_made { 0 } else { CHUNK_FRAMES };
            }
        }
        if self.used == CHUNK_FRAMES {
            return [0.0; 2];
        }
        self.used += 1;
        self.priming_frames = self.priming_frames.saturating_sub(1);
        [0, 1].map(|side| self.output[side][self.used - 1])
    }

    fn steer(&mut self, source: &mut Receiver, seconds: f64, now: f64) {
        let inside = (CHUNK_FRAMES - self.used + self.resampler.output_delay()) as f64 / self.rate;
        let waited = source.seconds() + source.since_arrival(now) + inside;
        self.delay_seconds += (seconds / (3.0 * WINDOW_SECONDS)).min(1.0) * (waited - self.delay_seconds);
        self.lows[0] = self.lows[0].min(source.reserve(now));
        self.window_seconds += seconds;
        self.played_seconds += seconds;
        if self.window_seconds < WINDOW_SECONDS {
            return;
        }
        self.widening = (self.widening - NARROWING_PER_SECOND * std::mem::take(&mut self.window_seconds)).max(0.0);
        let margin = self.margin(source);
        if self.lows[0] - margin > BACKLOG_SECONDS[1] {
            return self.skip(source, self.lows[0] - margin);
        }
        let excess = self.lows.into_iter().fold(f64::MAX, f64::min) - margin;
        if excess > BACKLOG_SECONDS[0] {
            return self.skip(source, excess);
        }
        let correction = (excess / SETTLING_SECONDS).clamp(-MOST_CORRECTION, MOST_CORRECTION);
        // It is within the bounds that the resampler was made with.
        let _ = self.resampler.set_resample_ratio_relative(1.0 - correction, true);
        self.lows.rotate_right(1);
        self.lows[0] = f64::MAX;
    }

    fn skip(&mut self, source: &mut Receiver, seconds: f64) {
        source.ring.skip((seconds * source.rate) as usize);
        self.lows = [f64::MAX; WINDOWS];
        self.window_seconds = 0.0;
        self.gain = 0.0;
        self.fading = self.latest;
    }
}
