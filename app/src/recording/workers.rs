//! The threads of an open recording: one plays it, and one keeps its unsaved edits for after a crash.

use std::io;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread::{Builder, JoinHandle};
use std::time::Duration;

use epiglot_editing::deck::{Deck, Player};
use epiglot_editing::lock;
use epiglot_editing::preset::Preset;
use epiglot_editor::explain;
use epiglot_offline::internal::Recovery;

use crate::sound::{Playback, Sender, waiting_bridge};

/// How far the player works ahead of the output. An edit is heard this much later, and a leap must be made within it.
const AHEAD_SECONDS: f64 = 0.09;
/// The player also stays this many of the output's blocks ahead, for a device with long ones.
const AHEAD_BLOCKS: f64 = 2.0;
/// The room in the queue to the output.
const CAPACITY_SECONDS: f64 = 8.0;
/// How often the player looks for room in the queue.
const PLAYER_PERIOD: Duration = Duration::from_millis(8);
/// How often unsaved edits are kept, and so the most that a crash loses.
const RECOVERY_PERIOD: Duration = Duration::from_secs(1);

/// A thread that does its work again and again. Dropping it has the work done once more, and waits for that.
pub struct Worker {
    /// The channel's end. Closing it ends the thread.
    alive: Option<mpsc::Sender<()>>,
    thread: Option<JoinHandle<()>>,
}

/// The edits that are not saved, as the window and the thread that keeps them share them.
#[derive(Default)]
pub struct Unsaved {
    /// The edits, unless they are the saved ones.
    pub edits: Option<Arc<Preset>>,
    /// Why they cannot be kept.
    pub problem: Option<String>,
}

impl Worker {
    fn start(name: &str, period: Duration, mut work: impl FnMut() + Send + 'static) -> io::Result<Self> {
        let (alive, ended) = mpsc::channel();
        let thread = Builder::new().name(name.to_owned()).spawn(move || {
            while ended.recv_timeout(period) == Err(RecvTimeoutError::Timeout) {
                work();
            }
            work();
        })?;
        Ok(Self { alive: Some(alive), thread: Some(thread) })
    }

    /// Plays `deck`, and gives the end of the queue for an output to take from.
    pub fn player(deck: Arc<Deck>) -> io::Result<(Self, Playback)> {
        let rate = f64::from(deck.recording.sample_rate());
        let ((mut sender, receiver), mut player) = (waiting_bridge(rate, CAPACITY_SECONDS), Player::new(deck));
        let worker = Self::start("player", PLAYER_PERIOD, move || fill(&mut sender, &mut player, rate))?;
        Ok((worker, Playback(Arc::new(receiver.into()))))
    }

    /// Keeps `recovery` in step with the `unsaved` edits.
    pub fn keeper(recovery: Recovery, unsaved: Arc<Mutex<Unsaved>>) -> io::Result<Self> {
        let mut kept = None;
        Self::start("edits", RECOVERY_PERIOD, move || {
            let edits = lock(&unsaved).edits.clone();
            let is_new = edits.as_ref().map(Arc::as_ptr) != kept.as_ref().map(Arc::as_ptr);
            if is_new || edits.is_some() != recovery.exists() {
                let outcome = edits.as_ref().map_or_else(|| recovery.forget(), |edits| recovery.keep(edits));
                kept = if outcome.is_ok() { edits } else { kept.take() };
                lock(&unsaved).problem = outcome.err().map(|error| explain(&error));
            }
        })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.alive = None;
        drop(self.thread.take().map(JoinHandle::join));
    }
}

/// Sends what `player` has to play, until the queue is as far ahead as it should be.
fn fill(sender: &mut Sender, player: &mut Player, rate: f64) {
    let wanted_seconds = (AHEAD_BLOCKS * sender.taken_seconds()).clamp(AHEAD_SECONDS, CAPACITY_SECONDS / 2.0);
    while let ahead_seconds = sender.waiting_frames() as f64 / rate
        && ahead_seconds < wanted_seconds
        && let Some(block) = player.next(ahead_seconds)
    {
        sender.send(block.into_iter());
    }
}
