//! Decoded frames in their place in time. What is missing between two packets is measured, so that silence can fill it.
//!
//! Each batch's time is compared with where the batch before it ended. An exact start that jumps ahead is always a gap.
//! Other times are a gap only after known damage, or if they jump further than a clock's jitter. Where a container has
//! no times, the gap is the length of the packets that failed to decode.

use super::codecs::decoder::Decoder;
use super::codecs::opus_losses::Losses;
use super::stream::{Batch, End, Next, Packets, Time};
use crate::error::Cause;

/// Without damage, a rough time must jump by this much to be a gap, and not a clock's jitter.
const MIN_GAP_SECONDS: f64 = 0.1;
/// A gap within this of a whole number of packets is taken to be that number, as times are rounded.
const ROUNDING_SECONDS: f64 = 0.002;
/// A bound on the samples of one batch, far above any real one.
const MAX_BATCH_SAMPLES: usize = 1 << 24;

pub(super) struct Timeline {
    pub decoder: Decoder,
    packets: Box<dyn Packets>,
    /// Where the next batch should start. The first batch sets it, unless there is damage before it.
    expected: Option<i64>,
    is_after_damage: bool,
    losses: Losses,
    /// The packets that could not be decoded since the last good batch.
    failed_packets: u64,
    /// Why the latest of the failed packets failed.
    failure: Option<Cause>,
    /// The length of the last good packet.
    packet_frames: u64,
    /// The end of the recording, once found. Kept, as the container must not be asked again.
    end: Option<End>,
}

pub(super) enum Decoded {
    /// This many frames are missing before the samples.
    After {
        missing: u64,
    },
    End(End),
}

/// How a decoded batch is fitted to its time, in frames.
#[derive(Default)]
struct Placement {
    /// The gap before the batch.
    missing: u64,
    /// What to cut from the batch's start.
    lead_in: u64,
    /// What to cut from the batch's end.
    padding: u64,
}

impl Placement {
    fn after_gap(missing: u64) -> Self {
        Self { missing, ..Self::default() }
    }
}

impl Timeline {
    pub fn new(decoder: Decoder, packets: Box<dyn Packets>) -> Self {
        Self {
            decoder,
            packets,
            expected: None,
            is_after_damage: false,
            losses: Losses::default(),
            failed_packets: 0,
            failure: None,
            packet_frames: 0,
            end: None,
        }
    }

    /// Replaces `samples` with the next ones.
    pub fn next(&mut self, samples: &mut Vec<f32>) -> Result<Decoded, Cause> {
        loop {
            samples.clear();
            match self.next_packets()? {
                Next::Batch(batch) => {
                    if let Some(missing) = self.decode(batch, samples)? {
                        return Ok(Decoded::After { missing });
                    }
                }
                Next::Damage => self.note_damage()?,
                Next::End(end) => {
                    return match self.failure.take() {
                        Some(cause) if self.packet_frames == 0 => {
                            Err(format!("none of its sound can be decoded ({cause})").into())
                        }
                        Some(_) => Ok(Decoded::After { missing: self.failed_packets * self.packet_frames }),
                        None => Ok(Decoded::End(end)),
                    };
                }
            }
        }
    }

    /// Passes over the remaining packets.
    pub fn skip_to_end(&mut self) -> Result<End, Cause> {
        loop {
            if let Next::End(end) = self.next_packets()? {
                return Ok(end);
            }
        }
    }

    fn next_packets(&mut self) -> Result<Next, Cause> {
        let next = self.end.map_or_else(|| self.packets.next(), |end| Ok(Next::End(end)))?;
        if let Next::End(end) = next {
            self.end = Some(end);
        }
        Ok(next)
    }

    fn note_damage(&mut self) -> Result<(), Cause> {
        self.is_after_damage = true;
        self.decoder.reset()
    }

    /// Decodes a batch into `samples`, and gives the frames that are missing before it. `None` if the batch is damaged.
    fn decode(&mut self, mut batch: Batch, samples: &mut Vec<f32>) -> Result<Option<u64>, Cause> {
        if let Some(expected) = self.expected.filter(|_| self.decoder.is_opus() && !self.is_after_damage) {
            let max_frames = (MIN_GAP_SECONDS * f64::from(self.decoder.format.sample_rate)) as u64;
            self.losses.restore(&mut batch, expected, self.packet_frames, max_frames);
        }
        let (channels, count) = (self.decoder.format.channels, batch.packets.len() as u64);
        if let Time::Start(start) | Time::RoughStart(start) = batch.time
            && !self.is_after_damage
        {
            self.expected.get_or_insert(start);
        }
        for packet in batch.packets {
            let start = samples.len();
            if let Err(cause) = self.decoder.decode(packet, samples) {
                self.failed_packets += count;
                self.failure = Some(cause);
                return self.note_damage().map(|()| None);
            }
            if samples.len() > MAX_BATCH_SAMPLES {
                return Err("a packet is impossibly long".into());
            }
            if samples.len() > start {
                self.packet_frames = ((samples.len() - start) / channels) as u64;
            }
        }
        // After a reset, Vorbis gives nothing for one packet.
        if samples.is_empty() && self.is_after_damage {
            return Ok(None);
        }
        let frames = (samples.len() / channels) as i64;
        let Placement { missing, lead_in, padding } = self.place(batch.time, frames);
        samples.truncate((frames as u64).saturating_sub(padding.max(batch.padding)) as usize * channels);
        samples.drain(..samples.len().min(lead_in as usize * channels));
        self.is_after_damage = false;
        self.failed_packets = 0;
        self.failure = None;
        Ok(Some(missing))
    }

    /// Compares the `time` of a batch of `frames` with where the last batch ended.
    fn place(&mut self, time: Time, frames: i64) -> Placement {
        let start = match time {
            Time::Next => return Placement::after_gap(self.failed_packets * self.packet_frames),
            Time::Start(start) | Time::RoughStart(start) => start,
            Time::End(end) | Time::LastEnd(end) => end.saturating_sub(frames),
        };
        let is_first = self.expected.is_none();
        let jump = start.saturating_sub(self.expected.replace(start.saturating_add(frames)).unwrap_or(0));
        let (size, rate) = (jump.unsigned_abs(), f64::from(self.decoder.format.sample_rate));
        match time {
            Time::LastEnd(_) if jump < 0 => Placement { padding: size, ..Placement::default() },
            Time::End(_) if jump < 0 && is_first => {
                Placement { lead_in: size.min(frames as u64), ..Placement::default() }
            }
            Time::Start(_) if jump > 0 => Placement::after_gap(size),
            Time::RoughStart(_) if jump > 0 && self.is_after_damage => {
                let packets = (size as f64 / self.packet_frames as f64).round() as u64;
                let whole = packets.saturating_mul(self.packet_frames);
                Placement::after_gap(if whole.abs_diff(size) as f64 <= ROUNDING_SECONDS * rate { whole } else { size })
            }
            _ if jump > 0 && (self.is_after_damage || !is_first && size as f64 > MIN_GAP_SECONDS * rate) => {
                Placement::after_gap(size)
            }
            _ => Placement::default(),
        }
    }
}
