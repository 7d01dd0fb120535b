//! What the song has played, on its way to a take: a lock-free queue from the audio thread.
//!
//! The queue starts to fill when the take is first asked for, or one is loaded. It is long enough to go on while the
//! window is closed.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use ringbuf::traits::{Consumer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};

use super::moment::Moment;
use crate::lock::lock;
use crate::take::Take;

/// The queue's length: twenty minutes, with two moments for each slot. Its memory is not touched until it is used.
const MOST_WAITING_MOMENTS: usize = 240_000;

/// The song's take, and the end of the queue that feeds it. Its methods lock.
#[derive(Default)]
pub struct Recorder {
    /// The take so far, and the present sender's queue.
    shared: Mutex<(Arc<Take>, Option<HeapCons<Moment>>)>,
    is_wanted: Arc<AtomicBool>,
}

impl Recorder {
    /// Makes a new queue, and gives its sending end. What waits in the old queue goes into the take.
    pub(super) fn sender(&self) -> MomentSender {
        let (queue, receiver) = HeapRb::new(MOST_WAITING_MOMENTS).split();
        self.catch_up();
        lock(&self.shared).1 = Some(receiver);
        MomentSender { queue, is_wanted: self.is_wanted.clone() }
    }

    /// The take, with all that has been played. The first call starts the recording.
    pub fn take(&self) -> Arc<Take> {
        self.is_wanted.store(true, Relaxed);
        self.catch_up()
    }

    /// The text to save with the song. It is empty if the recording has never started.
    pub fn text(&self) -> String {
        if self.is_wanted.load(Relaxed) { self.catch_up().to_text() } else { String::new() }
    }

    /// Replaces the take with the one that [`text`](Self::text) gave. One that cannot be read is empty until the song
    /// plays again; the edits do not depend on it.
    pub fn read(&self, text: &str) {
        let (take, queue) = &mut *lock(&self.shared);
        queue.iter_mut().for_each(|queue| _ = queue.clear());
        *take = Arc::new(Take::from_text(text).unwrap_or_default());
        self.is_wanted.store(!text.is_empty(), Relaxed);
    }

    /// Brings the waiting moments into the take, and gives it.
    fn catch_up(&self) -> Arc<Take> {
        let (take, queue) = &mut *lock(&self.shared);
        let mut waiting = queue.iter_mut().flat_map(Consumer::pop_iter).peekable();
        if waiting.peek().is_some() {
            let take = Arc::make_mut(take);
            waiting.for_each(|moment| take.push(moment));
            take.settle();
        }
        take.clone()
    }
}

/// The audio thread's end of the queue.
pub struct MomentSender {
    queue: HeapProd<Moment>,
    is_wanted: Arc<AtomicBool>,
}

impl MomentSender {
    /// Whether the take is being recorded.
    pub fn is_wanted(&self) -> bool {
        self.is_wanted.load(Relaxed)
    }

    /// Sends `moment`. A full queue takes no more: the take then shows those parts as they were last heard.
    pub fn send(&mut self, moment: Moment) {
        let _ = self.queue.try_push(moment);
    }
}
