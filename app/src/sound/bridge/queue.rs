//! The ring between the two callbacks, and the timing of the sender's blocks, from which the reserve follows.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};

use crate::sound::format::Frame;
use crate::sound::health::Gauge;

/// How far the usual block length moves toward each new block's. More follows sooner, and makes the reserve noisier.
const BLOCK_SMOOTHING_SHARE: f32 = 0.05;
/// A block counts as at most this many usual ones, since one huge block after a stall says nothing of the next.
const MOST_BLOCK_RATIO: f32 = 2.0;

/// What the sender tells the receiver about its blocks.
#[derive(Default)]
struct Arrival {
    /// When the latest block came: the bits of an `f64`, in seconds.
    time: AtomicU64,
    /// The usual length of a block: a running mean.
    block_frames: Gauge,
    /// The length of the receiver's latest block in seconds, for a sender that waits.
    taken_seconds: Gauge,
}

/// The microphone's end of the queue.
pub struct Sender {
    ring: HeapProd<Frame>,
    arrival: Arc<Arrival>,
    /// The frames sent so far of the present block.
    sent_frames: f32,
}

/// An output's end of the queue.
pub struct Receiver {
    ring: HeapCons<Frame>,
    arrival: Arc<Arrival>,
    /// The sender's nominal sample rate.
    pub rate: f64,
    /// Whether the sender has no clock, and waits for room. There is then no drift to follow, and no backlog to skip.
    pub(super) sender_waits: bool,
    /// The margin that the servo keeps before any dropout has widened it.
    pub(super) least_margin_seconds: f64,
}

/// Makes a queue for sound at the sample rate `rate`.
pub fn bridge(rate: f64, capacity_seconds: f64, least_margin_seconds: f64) -> (Sender, Receiver) {
    let (producer, consumer) = HeapRb::new((rate * capacity_seconds) as usize).split();
    let arrival = Arc::<Arrival>::default();
    (
        Sender { ring: producer, arrival: arrival.clone(), sent_frames: 0.0 },
        Receiver { ring: consumer, arrival, rate, sender_waits: false, least_margin_seconds },
    )
}

/// Makes a queue whose sender makes its sound only as fast as that is taken, as a recording's player does.
pub fn waiting_bridge(rate: f64, capacity_seconds: f64) -> (Sender, Receiver) {
    let (sender, receiver) = bridge(rate, capacity_seconds, 0.0);
    (sender, Receiver { sender_waits: true, ..receiver })
}

impl Sender {
    /// The frames that have been sent and not yet taken.
    pub fn waiting_frames(&self) -> usize {
        self.ring.occupied_len()
    }

    /// How many seconds the receiver last took at once, on a bridge whose sender waits.
    pub fn taken_seconds(&self) -> f64 {
        self.arrival.taken_seconds.get().into()
    }

    /// Queues a part of a block. Frames that do not fit are dropped: a full ring means that no output is listening.
    pub fn send(&mut self, frames: impl ExactSizeIterator<Item = Frame>) {
        self.sent_frames += frames.len() as f32;
        self.ring.push_iter(frames);
    }

    /// Call when all of a device's block has been sent. `now` is in seconds, on the clock that the callbacks share.
    pub fn end_block(&mut self, now: f64) {
        let usual = self.arrival.block_frames.get();
        let frames = std::mem::take(&mut self.sent_frames);
        let smoothed = usual + BLOCK_SMOOTHING_SHARE * (frames.min(MOST_BLOCK_RATIO * usual) - usual);
        self.arrival.block_frames.set(if usual == 0.0 { frames } else { smoothed });
        self.arrival.time.store(now.to_bits(), Relaxed);
    }
}

impl Receiver {
    pub fn clear(&mut self) {
        self.ring.clear();
    }

    /// The oldest `frames` frames, or `None` if the queue has fewer.
    pub(super) fn pop(&mut self, frames: usize) -> Option<impl Iterator<Item = Frame>> {
        (self.ring.occupied_len() >= frames).then(|| self.ring.pop_iter().take(frames))
    }

    /// Tells a sender that waits how long this block is. Tells whether the queue holds all of it.
    pub(super) fn ask_for(&self, block_seconds: f64) -> bool {
        self.arrival.taken_seconds.set(block_seconds as f32);
        self.fill_seconds() > block_seconds
    }

    pub(super) fn skip(&mut self, seconds: f64) {
        self.ring.skip((seconds * self.rate) as usize);
    }

    /// The fill, less the part of the sender's latest block that is not yet due.
    pub(super) fn reserve_seconds(&self, now: f64) -> f64 {
        let block_seconds = f64::from(self.arrival.block_frames.get()) / self.rate;
        self.fill_seconds() + (self.seconds_since_arrival(now) - block_seconds).min(0.0)
    }

    /// The age of the oldest frame, counted as if the newest was made when its block came.
    pub(super) fn age_seconds(&self, now: f64) -> f64 {
        self.fill_seconds() + self.seconds_since_arrival(now)
    }

    fn fill_seconds(&self) -> f64 {
        self.ring.occupied_len() as f64 / self.rate
    }

    fn seconds_since_arrival(&self, now: f64) -> f64 {
        (now - f64::from_bits(self.arrival.time.load(Relaxed))).max(0.0)
    }
}
