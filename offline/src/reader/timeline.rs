//! Decoded frames in their place in time. What is missing between two packets is measured, so that silence can fill it.

use super::codecs::decoder::Decoder;
use super::codecs::opus_losses::Losses;
use super::stream::{Batch, End, Next, Packets, Time};
use crate::error::Cause;

/// Without damage, a rough time must jump by this much to be a gap, and not a clock's jitter.
const MIN_GAP_SECONDS: f64 = 0.1;
/// A gap this near to a whole number of packets is that number, with rounded times.
const ROUNDING_SECONDS: f64 = 0.002;
/// More than any real batch decodes to.
const MAX_BATCH_SAMPLES: usize = 1 << 24;

pub(super) struct Timeline {
    pub decoder: Decoder,
    packets: Box<dyn Packets>,
    /// Where the next batch should start. The first batch sets it, unless there is damage before it.
    expected: Option<i64>,
    is_after_damage: bool,
    losses: Losses,
    /// Since the last good batch, and the cause for the latest.
    failed_packets: u64,
    failure: Option<Cause>,
    /// The length of the last good packet.
    packet_frames: u64,
    /// The end that was found with the last frames still to give.
    end: Option<End>,
}

pub(super) enum Decoded {
    /// This many frames are missing before the samples.
    After {
        missing: u64,
    },
    End(End),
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

    /// The frames that are missing before the batch, or `None` if it is damaged itself.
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
        let (missing, lead_in, padding) = self.place(batch.time, frames);
        samples.truncate((frames as u64).saturating_sub(padding.max(batch.padding)) as usize * channels);
        samples.drain(..samples.len().min(lead_in as usize * channels));
        self.is_after_damage = false;
        self.failed_packets = 0;
        self.failure = None;
        Ok(Some(missing))
    }

    /// The frames that are missing before a batch, and those to cut from its start and from its end.
    fn place(&mut self, time: Time, frames: i64) -> (u64, u64, u64) {
        let start = match time {
            Time::Next => return (self.failed_packets * self.packet_frames, 0, 0),
            Time::Start(start) | Time::RoughStart(start) => start,
            Time::End(end) | Time::LastEnd(end) => end.saturating_sub(frames),
        };
        let is_first = self.expected.is_none();
        let jump = start.saturating_sub(self.expected.replace(start.saturating_add(frames)).unwrap_or(0));
        let (size, rate) = (jump.unsigned_abs(), f64::from(self.decoder.format.sample_rate));
        match time {
            Time::LastEnd(_) if jump < 0 => (0, 0, size),
            Time::End(_) if jump < 0 && is_first => (0, size.min(frames as u64), 0),
            Time::Start(_) if jump > 0 => (size, 0, 0),
            Time::RoughStart(_) if jump > 0 && self.is_after_damage => {
                let packets = (size as f64 / self.packet_frames as f64).round() as u64;
                let whole = packets.saturating_mul(self.packet_frames);
                (if whole.abs_diff(size) as f64 <= ROUNDING_SECONDS * rate { whole } else { size }, 0, 0)
            }
            _ if jump > 0 && (self.is_after_damage || !is_first && size as f64 > MIN_GAP_SECONDS * rate) => {
                (size, 0, 0)
            }
            _ => (0, 0, 0),
        }
    }
}
