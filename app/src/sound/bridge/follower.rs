//! The output's side of a bridge: it resamples the queue at the servo's ratio, and fades over gaps and skips.

use rubato::{Adjustable, Async, FixedAsync, Resampler, ResamplerConstructionError};

use super::queue::Receiver;
use super::servo::{Action, MOST_CORRECTION_SHARE, SUDDEN_BACKLOG_SECONDS, Servo};
use crate::sound::format::Frame;
use crate::sound::resampler::{self, CHUNK_FRAMES, Stereo};

/// Sound fades in over this time after a gap or a skip. Shorter would click.
const FADE_SECONDS: f64 = 0.003;
/// Meanwhile the last frame before the gap dies away, by this many time constants.
const DECAYS_PER_FADE: f32 = 3.0;
/// A dying sample below this is set to zero, before it can turn denormal: -120 dB.
const SILENT_AMPLITUDE: f32 = 1e-6;
/// The time constant of the reported delay. Shorter would show each block's jitter.
const DELAY_SMOOTHING_SECONDS: f64 = 0.45;
/// The start of a wait that is no dropout, or is one that the servo has been told of.
const LONG_AGO: f64 = f64::MIN;

/// Takes from a [`Receiver`] at one device's pace.
pub struct Follower {
    resampler: Async<f32>,
    servo: Servo,
    /// The device's sample rate.
    rate: f64,
    /// The resampler's latest chunk, before and after.
    input: Stereo,
    output: Stereo,
    /// The frames of `output` that have been given out.
    used_frames: usize,
    /// The frames of silence that a new resampler has yet to give before its input comes through. The fade waits.
    priming_frames: usize,
    /// When the queue ran dry, in seconds. `None` while sound is playing.
    dry_since: Option<f64>,
    /// The fade-in, from 0 to 1.
    gain: f32,
    /// What is left of the last frame before a gap or a skip.
    decaying: Frame,
    /// The frame that was last given out.
    latest: Frame,
    pub dropouts: u64,
    /// How long sound has lately waited in the queue and the resampler.
    pub delay_seconds: f64,
}

impl Follower {
    /// `from_rate` is the queue's sample rate, and `rate` the device's.
    pub fn new(from_rate: f64, rate: f64) -> Result<Self, ResamplerConstructionError> {
        let resampler = resampler::new(rate / from_rate, 1.0 + 2.0 * MOST_CORRECTION_SHARE, FixedAsync::Output)?;
        Ok(Self {
            input: resampler::silence(resampler.input_frames_max()),
            output: resampler::silence(CHUNK_FRAMES),
            priming_frames: resampler.output_delay(),
            resampler,
            servo: Servo::new(CHUNK_FRAMES as f64 / rate),
            rate,
            used_frames: CHUNK_FRAMES,
            dry_since: Some(LONG_AGO),
            gain: 0.0,
            decaying: [0.0; 2],
            latest: [0.0; 2],
            dropouts: 0,
            delay_seconds: 0.0,
        })
    }

    /// Plays one block: calls `give` with exactly `frames` frames. `now` is in seconds, on the shared clock.
    pub fn take(&mut self, source: &mut Receiver, frames: usize, now: f64, mut give: impl FnMut(Frame)) {
        let block_seconds = frames as f64 / self.rate;
        if !source.sender_waits {
            self.begin_block(source, block_seconds, now);
        } else if source.ask_for(block_seconds) {
            self.dry_since = None;
        }
        let step = (FADE_SECONDS * self.rate).recip() as f32;
        let decay = |side: f32| if side.abs() < SILENT_AMPLITUDE { 0.0 } else { side * (1.0 - DECAYS_PER_FADE * step) };
        for _ in 0..frames {
            let frame = self.next_frame(source, now);
            let is_heard = self.dry_since.is_none() && self.priming_frames == 0;
            self.gain = if is_heard { (self.gain + step).min(1.0) } else { 0.0 };
            self.decaying = self.decaying.map(decay);
            self.latest = [0, 1].map(|side| self.gain * frame[side] + self.decaying[side]);
            give(self.latest);
        }
        if self.dry_since.is_none() && !source.sender_waits {
            self.measure_delay(source, block_seconds, now);
            self.steer(source, block_seconds, now);
        }
    }

    /// Ends a wait once this block would leave the margin, and skips what is over it. Skips a sudden backlog too.
    fn begin_block(&mut self, source: &mut Receiver, block_seconds: f64, now: f64) {
        let reserve = source.reserve_seconds(now) - block_seconds;
        let gap_start = self.dry_since.take_if(|_| reserve >= 0.0);
        if let Some(start) = gap_start {
            self.servo.note_dropout(now - start);
        }
        let excess = reserve - self.servo.margin_seconds(source.least_margin_seconds);
        if gap_start.is_some() && excess < 0.0 {
            self.dry_since = Some(LONG_AGO);
        } else if gap_start.is_some() || self.dry_since.is_none() && excess > SUDDEN_BACKLOG_SECONDS {
            self.skip(source, excess);
        }
    }

    /// The next resampled frame, or silence while the queue is dry.
    fn next_frame(&mut self, source: &mut Receiver, now: f64) -> Frame {
        if self.used_frames == CHUNK_FRAMES && self.dry_since.is_none() {
            self.resample_chunk(source, now);
        }
        if self.used_frames == CHUNK_FRAMES {
            return [0.0; 2];
        }
        self.used_frames += 1;
        self.priming_frames = self.priming_frames.saturating_sub(1);
        [0, 1].map(|side| self.output[side][self.used_frames - 1])
    }

    /// Fills `output` anew. If the queue has too little, a dropout begins.
    fn resample_chunk(&mut self, source: &mut Receiver, now: f64) {
        let Some(frames) = source.pop(self.resampler.input_frames_next()) else {
            self.dry_since = Some(now);
            self.dropouts += 1;
            self.decaying = self.latest;
            return;
        };
        for (index, frame) in frames.enumerate() {
            [self.input[0][index], self.input[1][index]] = frame;
        }
        if resampler::process(&mut self.resampler, &self.input, &mut self.output).is_some() {
            self.used_frames = 0;
        }
    }

    fn measure_delay(&mut self, source: &Receiver, block_seconds: f64, now: f64) {
        let in_resampler = (CHUNK_FRAMES - self.used_frames + self.resampler.output_delay()) as f64 / self.rate;
        let waited = source.age_seconds(now) + in_resampler;
        self.delay_seconds += (block_seconds / DELAY_SMOOTHING_SECONDS).min(1.0) * (waited - self.delay_seconds);
    }

    fn steer(&mut self, source: &mut Receiver, block_seconds: f64, now: f64) {
        match self.servo.next(block_seconds, source.reserve_seconds(now), source.least_margin_seconds) {
            Some(Action::Skip(seconds)) => self.skip(source, seconds),
            // This cannot fail: the servo's ratio is within the bounds that the resampler was made with.
            Some(Action::SetRatio(ratio)) => _ = self.resampler.set_resample_ratio_relative(ratio, true),
            None => {}
        }
    }

    /// Drops the oldest `seconds` of the queue, and starts a fade over the jump.
    fn skip(&mut self, source: &mut Receiver, seconds: f64) {
        source.skip(seconds);
        self.servo.forget_lows();
        self.gain = 0.0;
        self.decaying = self.latest;
    }
}
