//! What a window sees of the sound: a lock-free queue of frames from the audio thread.
//!
//! Each time the window draws, it asks for one more second of frames. So a window that is closed or stalled costs
//! the audio thread only the take's moments from a second later on, and can never hold it up.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use epiglot_engine::Reading;
use ringbuf::traits::{Consumer, Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};

use super::frame::{AFTER, BEFORE, FLOOR_DB, FRAME_SECONDS, MOST_SAMPLES, MonitorFrame};
use super::recorder::{MomentSender, Recorder};
use crate::lock::lock;

/// The number of frames that a window asks for each time it draws.
pub const ASKED_FRAMES: usize = 100;
/// The number of frames that are kept for a window that rests.
const RESTING_FRAMES: usize = 50;
/// Sound must stand out for so many frames in a row to wake a window. Hiss now and then does for fewer.
const WAKING_FRAMES: u8 = 10;

/// The window's end of the queues. Its methods lock.
#[derive(Default)]
pub struct Monitor {
    /// The frames from the latest tap. Absent until a tap is made.
    queue: Mutex<Option<HeapCons<MonitorFrame>>>,
    /// How many more frames the window has asked for.
    wanted: Arc<AtomicUsize>,
    /// Whether sound has peaked above [`FLOOR_DB`] with more than the room's steady noise, since the window last asked.
    audible: Arc<AtomicBool>,
    /// The song's take.
    pub recorder: Recorder,
}

impl Monitor {
    /// Makes the audio thread's end, for an engine at `sample_rate`. An earlier tap is no longer heard.
    pub fn tap(&self, sample_rate: f64) -> Tap {
        let (sender, receiver) = HeapRb::new(ASKED_FRAMES).split();
        *lock(&self.queue) = Some(receiver);
        let samples = ((sample_rate * FRAME_SECONDS).round() as usize).max(1);
        let stride = samples.div_ceil(MOST_SAMPLES);
        let frame = MonitorFrame::silent(sample_rate as f32 / stride as f32, samples / stride);
        let (wanted, audible) = (self.wanted.clone(), self.audible.clone());
        Tap {
            sender,
            moments: self.recorder.sender(),
            wanted,
            audible,
            frame,
            stride,
            sample_rate,
            filled: 0,
            sounding_frames: 0,
        }
    }

    /// Whether there has been more than hiss since the last call.
    pub fn take_audible(&self) -> bool {
        self.audible.swap(false, Relaxed)
    }

    /// Keeps the frames coming while the window rests, and drops all but the latest, which hold the start of what wakes it.
    pub fn rest(&self) {
        if let Some(queue) = &mut *lock(&self.queue) {
            queue.skip(queue.occupied_len().saturating_sub(RESTING_FRAMES));
        }
        self.wanted.store(ASKED_FRAMES, Relaxed);
    }

    /// Hands over the frames that have come, and asks for more.
    pub fn drain(&self, take: impl FnMut(MonitorFrame)) {
        if let Some(queue) = &mut *lock(&self.queue) {
            queue.pop_iter().take(ASKED_FRAMES).for_each(take);
        }
        self.wanted.store(ASKED_FRAMES, Relaxed);
    }
}

/// The audio thread's end of the queues, which gathers samples into frames.
pub struct Tap {
    sender: HeapProd<MonitorFrame>,
    pub(super) moments: MomentSender,
    wanted: Arc<AtomicUsize>,
    audible: Arc<AtomicBool>,
    /// The frame that is being filled.
    frame: MonitorFrame,
    /// The number of the engine's samples that are averaged into one of the frame's.
    stride: usize,
    /// The engine's sample rate, which `stride` has not divided.
    pub(super) sample_rate: f64,
    /// How many of the engine's samples have gone into `frame`.
    filled: usize,
    /// How many of the latest frames in a row have held more than the room's steady noise.
    sounding_frames: u8,
}

impl Tap {
    /// The samples that would complete the present frame, if the window or its take wants it.
    pub fn room(&self) -> Option<usize> {
        (self.wanted.load(Relaxed) > 0 || self.moments.is_wanted())
            .then(|| self.frame.length * self.stride - self.filled)
    }

    /// Takes one channel from before the engine and one from after it, which are as long and lined up, with the
    /// `reading` at their end.
    pub(crate) fn pass(&mut self, mut sides: [&mut [f32]; 2], reading: Option<Reading>) {
        while let Some(length) = self.room().map(|room| room.min(sides[BEFORE].len())).filter(|length| *length > 0) {
            let [(before, more_before), (after, more_after)] = sides.map(|side| side.split_at_mut(length));
            self.listen(BEFORE, &[before]);
            self.listen(AFTER, &[after]);
            self.advance(length, || reading, 0.0);
            sides = [more_before, more_after];
        }
    }

    /// Adds `audio`, at most [`room`](Self::room) samples long, to the frame's `side`: `BEFORE` or `AFTER`.
    pub(super) fn listen(&mut self, side: usize, audio: &[&mut [f32]]) {
        if self.wanted.load(Relaxed) == 0 {
            return;
        }
        let weight = ((audio.len() * self.stride) as f32).recip();
        for channel in audio {
            for (index, &sample) in (self.filled..).zip(channel.iter()).filter(|(_, sample)| sample.is_finite()) {
                self.frame.peaks[side] = self.frame.peaks[side].max(sample.abs());
                if let Some(sum) = self.frame.samples[side].get_mut(index / self.stride) {
                    *sum += weight * sample;
                }
            }
        }
    }

    /// Moves on by `samples`, once both sides of them have been listened to, and sends the frame if it is full.
    pub(super) fn advance(&mut self, samples: usize, reading: impl FnOnce() -> Option<Reading>, latency_seconds: f32) {
        self.filled += samples;
        if self.filled < self.frame.length * self.stride {
            return;
        }
        self.filled = 0;
        if self.wanted.load(Relaxed) == 0 {
            return;
        }
        let reading = reading();
        // A full queue means a stalled window, which can do without.
        let _ = self.sender.try_push(MonitorFrame { reading, latency_seconds, ..self.frame });
        self.wanted.fetch_sub(1, Relaxed);
        let is_loud = self.frame.peaks.iter().any(|peak| 20.0 * peak.log10() > FLOOR_DB);
        let is_sounding = is_loud && reading.is_some_and(|reading| !reading.quiet);
        self.sounding_frames = if is_sounding { self.sounding_frames.saturating_add(1) } else { 0 };
        self.audible.fetch_or(self.sounding_frames >= WAKING_FRAMES, Relaxed);
        self.frame = MonitorFrame::silent(self.frame.sample_rate, self.frame.length);
    }
}
