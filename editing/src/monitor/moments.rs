//! What the song has played, on its way to a document's take: a lock-free queue from the audio thread.
//!
//! The queue starts to fill when the window first draws, and is long enough to go on while the window is closed.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use epiglot_engine::Reading;
use ringbuf::traits::{Consumer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};

use super::frame::Moment;
use crate::lock::lock;

/// The queue's length: twenty minutes. Its memory is not touched until it is used.
const MOST_WAITING_MOMENTS: usize = 120_000;

/// The window's end of the queue. Its methods lock.
#[derive(Default)]
pub struct Moments {
    /// The moments that earlier senders left, and the present sender's queue.
    waiting: Mutex<(Vec<Moment>, Option<HeapCons<Moment>>)>,
    is_wanted: Arc<AtomicBool>,
}

impl Moments {
    /// Makes a new queue, and gives its sending end. What waits in the old queue is kept.
    pub fn sender(&self) -> MomentSender {
        let (queue, receiver) = HeapRb::new(MOST_WAITING_MOMENTS).split();
        let (left, present) = &mut *lock(&self.waiting);
        left.extend(present.iter_mut().flat_map(Consumer::pop_iter));
        left.drain(..left.len().saturating_sub(MOST_WAITING_MOMENTS));
        *present = Some(receiver);
        MomentSender { queue, is_wanted: self.is_wanted.clone() }
    }

    /// Hands over the waiting moments, the oldest first. The first call starts the sending.
    pub fn drain(&self, take: impl FnMut(Moment)) {
        self.is_wanted.store(true, Relaxed);
        let (left, present) = &mut *lock(&self.waiting);
        std::mem::take(left).into_iter().chain(present.iter_mut().flat_map(Consumer::pop_iter)).for_each(take);
    }
}

/// The audio thread's end of the queue.
pub struct MomentSender {
    queue: HeapProd<Moment>,
    is_wanted: Arc<AtomicBool>,
}

impl MomentSender {
    /// Whether a window has ever asked for moments.
    pub fn is_wanted(&self) -> bool {
        self.is_wanted.load(Relaxed)
    }

    /// Sends the moment in `reading`, if it is wanted and the song is playing. A full queue takes no more: the take
    /// then shows those parts as they were last heard.
    pub fn send(&mut self, reading: Option<Reading>) {
        if let Some(moment) = reading.as_ref().and_then(Moment::of).filter(|_| self.is_wanted()) {
            let _ = self.queue.try_push(moment);
        }
    }
}
