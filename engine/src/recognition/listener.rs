//! Measures the input on the song's grid of slots, a little behind the newest sample.
//!
//! It listens to what comes in, and not to what is played. So a take is the same at every latency and Duration.

use crate::Setup;
use crate::analysis::front_end::FrontEnd;
use crate::prosody::{Transport, sound_at};
use crate::take::{SLOT_SECONDS, SlotSound};

/// How far behind the input a take is measured: as far as Studio looks ahead, so its pitch has settled as much.
pub const TAKE_LAG_SECONDS: f64 = 0.04;

/// One slot of the song, as it was heard.
#[derive(Clone, Copy, Debug, Default)]
pub struct HeardSlot {
    /// The slot's number in the song.
    pub slot: i64,
    /// The slot's sound.
    pub sound: SlotSound,
    /// The input position of the slot's centre.
    pub(crate) position: f64,
}

#[derive(Clone, Copy)]
pub struct Listener {
    lag_seconds: f64,
    latest_slot: Option<i64>,
}

impl Listener {
    pub fn new(lag_seconds: f64) -> Self {
        Self { lag_seconds, latest_slot: None }
    }

    pub fn reset(&mut self) {
        self.latest_slot = None;
    }

    /// The slot that the newest tick of input has brought within reach, if it has brought one while the song plays.
    pub fn next(
        &mut self,
        setup: &Setup,
        front_end: &FrontEnd,
        transport: &Transport,
        guided: bool,
    ) -> Option<HeardSlot> {
        let lagging = front_end.history.end() as f64 - self.lag_seconds * setup.rate;
        let seconds = transport.input_seconds(lagging)?;
        let slot = (seconds / SLOT_SECONDS).floor() as i64;
        if self.latest_slot.replace(slot) == Some(slot) {
            return None;
        }
        let position = lagging - (seconds - slot as f64 * SLOT_SECONDS) * setup.rate;
        // The slot may lie before the place at which playback started. The margin is for rounding.
        transport.input_seconds(position + 0.5)?;
        Some(HeardSlot { slot, sound: sound_at(setup, front_end, guided, position), position })
    }
}

/// Measures the take of a recording that is fed to it piece by piece, as the live engine does.
pub struct TakeMeter {
    setup: Setup,
    front_end: FrontEnd,
    transport: Transport,
    listener: Listener,
}

impl TakeMeter {
    /// Starts a recording.
    pub fn new(setup: Setup) -> Self {
        let (front_end, transport) = (FrontEnd::new(&setup, 0.0), Transport::new(setup.rate));
        Self { setup, front_end, transport, listener: Listener::new(TAKE_LAG_SECONDS) }
    }

    /// Takes interleaved samples, and hands over each slot that they complete.
    pub fn process(&mut self, mut input: &[f32], mut take: impl FnMut(HeardSlot)) {
        while self.front_end.take(&mut input, false) {
            self.listener.next(&self.setup, &self.front_end, &self.transport, false).into_iter().for_each(&mut take);
        }
    }

    /// Ends the recording, and hands over its last slots.
    pub fn finish(mut self, take: impl FnMut(HeardSlot)) {
        self.process(&vec![0.0; self.setup.samples(TAKE_LAG_SECONDS + SLOT_SECONDS) * self.setup.channels], take);
    }
}
