//! A stream to or from the server, on a connection and a thread of its own.
//!
//! The stream may not be moved to another device: a server would move it to the default when its own goes, which may be
//! the virtual microphone or a loudspeaker.

use std::ffi::CString;
use std::io::Write;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Result, bail};
use pulseaudio::protocol::stream::{BufferAttr, StreamFlags};
use pulseaudio::protocol::{
    self, ChannelMap, Command, CreatePlaybackStreamReply, CreateRecordStreamReply, DESCRIPTOR_SIZE, LatencyParams,
    PlaybackLatency, PlaybackStreamParams, Prop, Props, RecordLatency, RecordStreamParams, SampleFormat, SampleSpec,
};
use thread_priority::{RealtimeThreadSchedulePolicy, ThreadPriority, ThreadSchedulePolicy};

use super::wire::{Message, Wire};
use crate::devices::backend::Stream;
use crate::sound::{Health, Inlet, Outlet};

const SAMPLE_BYTES: usize = 4;
/// Sound is converted in pieces of at most this many frames.
const PIECE_FRAMES: usize = 2048;
/// Output is asked for in half periods, and this many are kept in hand. One fewer is 2 ms sooner, and less safe.
const BUFFERED_HALF_PERIODS: u32 = 5;
/// How often the server is asked for the delay.
const TIMING_INTERVAL: Duration = Duration::from_millis(200);
/// How far the reported delay moves toward each new answer.
const DELAY_SMOOTHING_SHARE: f32 = 0.3;
/// The real-time priority of a stream's thread, which is below that of the servers' own threads.
const PRIORITY: u8 = 4;

pub struct Format {
    pub rate: u32,
    pub channels: ChannelMap,
    pub period_frames: u32,
}

impl Format {
    fn spec(&self) -> SampleSpec {
        SampleSpec { format: SampleFormat::Float32Le, channels: self.channels.num_channels(), sample_rate: self.rate }
    }

    fn frame_bytes(&self) -> usize {
        SAMPLE_BYTES * usize::from(self.channels.num_channels())
    }

    fn period_bytes(&self) -> u32 {
        self.period_frames * self.frame_bytes() as u32
    }
}

/// Asks now and then how far behind the device is.
struct Timing {
    channel: u32,
    asked_at: Instant,
    bytes_per_second: f32,
}

impl Timing {
    fn new(channel: u32, format: &Format) -> Self {
        Self { channel, asked_at: Instant::now(), bytes_per_second: format.rate as f32 * format.frame_bytes() as f32 }
    }

    fn ask(&mut self, wire: &mut Wire, command: fn(LatencyParams) -> Command) -> Result<()> {
        if self.asked_at.elapsed() > TIMING_INTERVAL {
            self.asked_at = Instant::now();
            wire.send(&command(LatencyParams { channel: self.channel, now: SystemTime::now() }))?;
        }
        Ok(())
    }

    fn note(&self, health: &Health, device_microseconds: u64, queued_bytes: i64) {
        let seconds =
            device_microseconds.cast_signed().max(0) as f32 / 1e6 + queued_bytes.max(0) as f32 / self.bytes_per_second;
        let known = health.device_seconds.get();
        health.device_seconds.set(if known == 0.0 {
            seconds
        } else {
            known + DELAY_SMOOTHING_SHARE * (seconds - known)
        });
    }
}

fn props(name: &str) -> Result<Props> {
    let mut props = Props::new();
    props.set(Prop::MediaName, CString::new(name)?);
    props.set_bytes(c"node.dont-reconnect", c"true".to_bytes_with_nul());
    Ok(props)
}

fn flags() -> StreamFlags {
    StreamFlags { no_move: true, adjust_latency: true, ..StreamFlags::default() }
}

/// Runs `work` on a real-time thread. Its error becomes the fault in `health`.
fn start(wire: Wire, health: Arc<Health>, work: impl FnOnce(Wire) -> Result<()> + Send + 'static) -> Result<Stream> {
    wire.run("sound", move |wire| {
        // Where the user may not raise the priority, an ordinary thread serves.
        let policy = ThreadSchedulePolicy::Realtime(RealtimeThreadSchedulePolicy::RoundRobin);
        let priority = PRIORITY.try_into().map_or(ThreadPriority::Min, ThreadPriority::Crossplatform);
        drop(thread_priority::set_thread_priority_and_policy(thread_priority::thread_native_id(), priority, policy));
        work(wire).unwrap_or_else(|error| health.fail(format!("{error:#}")));
    })
}

pub fn capture(source: &str, format: Format, mut inlet: Inlet) -> Result<Stream> {
    let mut wire = Wire::connect()?;
    let reply: CreateRecordStreamReply = wire.ask(&Command::CreateRecordStream(RecordStreamParams {
        sample_spec: format.spec(),
        channel_map: format.channels,
        source_name: Some(CString::new(source)?),
        buffer_attr: BufferAttr { fragment_size: format.period_bytes(), ..BufferAttr::default() },
        flags: flags(),
        props: props("Microphone")?,
        ..RecordStreamParams::default()
    }))?;
    let (mut timing, frame_bytes) = (Timing::new(reply.channel, &format), format.frame_bytes());
    let mut samples = Vec::with_capacity(PIECE_FRAMES * frame_bytes / SAMPLE_BYTES);
    start(wire, inlet.health.clone(), move |mut wire| {
        loop {
            match wire.receive()? {
                Message::Sound(bytes) => {
                    for piece in bytes.chunks(PIECE_FRAMES * frame_bytes) {
                        samples.clear();
                        samples.extend(piece.as_chunks().0.iter().copied().map(f32::from_le_bytes));
                        inlet.take(&samples);
                    }
                    timing.ask(&mut wire, Command::GetRecordLatency)?;
                }
                Message::Reply => {
                    let latency: RecordLatency = wire.parse()?;
                    timing.note(&inlet.health, latency.source_usec, latency.write_offset - latency.read_offset);
                }
                Message::Event(_) => bail!("it has gone"),
                _ => {}
            }
        }
    })
}

pub fn play(sink: &str, format: Format, mut outlet: Outlet) -> Result<Stream> {
    let (mut wire, half_bytes) = (Wire::connect()?, format.period_frames.div_ceil(2) * format.frame_bytes() as u32);
    let reply: CreatePlaybackStreamReply = wire.ask(&Command::CreatePlaybackStream(PlaybackStreamParams {
        sample_spec: format.spec(),
        channel_map: format.channels,
        sink_name: Some(CString::new(sink)?),
        buffer_attr: BufferAttr {
            target_length: BUFFERED_HALF_PERIODS * half_bytes,
            minimum_request_length: half_bytes,
            ..BufferAttr::default()
        },
        flags: flags(),
        props: props("Changed voice")?,
        ..PlaybackStreamParams::default()
    }))?;
    let (mut timing, frame_bytes) = (Timing::new(reply.channel, &format), format.frame_bytes());
    let mut samples = vec![0.0; PIECE_FRAMES * frame_bytes / SAMPLE_BYTES];
    let mut packet = Vec::with_capacity(DESCRIPTOR_SIZE + PIECE_FRAMES * frame_bytes);
    let mut owed_bytes = reply.requested_bytes as usize;
    start(wire, outlet.health.clone(), move |mut wire| {
        loop {
            while owed_bytes >= frame_bytes {
                let bytes = (owed_bytes / frame_bytes).min(PIECE_FRAMES) * frame_bytes;
                let piece = &mut samples[..bytes / SAMPLE_BYTES];
                outlet.fill(piece);
                let descriptor = protocol::Descriptor {
                    length: bytes as u32,
                    channel: timing.channel,
                    offset: 0,
                    flags: protocol::DescriptorFlags::empty(),
                };
                packet.clear();
                protocol::write_descriptor(&mut packet, &descriptor)?;
                packet.extend(piece.iter().flat_map(|sample| sample.to_le_bytes()));
                wire.socket().write_all(&packet)?;
                owed_bytes -= bytes;
                timing.ask(&mut wire, Command::GetPlaybackLatency)?;
            }
            match wire.receive()? {
                Message::Request(bytes) => owed_bytes += bytes,
                Message::Reply => {
                    let latency: PlaybackLatency = wire.parse()?;
                    timing.note(&outlet.health, latency.sink_usec, latency.write_offset - latency.read_offset);
                }
                Message::Event(_) => bail!("it has gone"),
                _ => {}
            }
        }
    })
}
