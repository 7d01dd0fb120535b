//! One stream that is kept open on a device: the microphone's, the call's or the ears'.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result};

use super::backend::{Device, Stream};
use crate::sound::Health;

/// A stream that handles no block for this many of the keeper's ticks has died.
const TIMEOUT_TICKS: u32 = 30;
/// A new stream has this long for its first block, since a headset may first change its mode.
const FIRST_TIMEOUT_TICKS: u32 = 100;

#[derive(Default)]
pub struct Line {
    pub open: Option<Open>,
    pub problem: Option<String>,
}

pub struct Open {
    pub device: Device,
    pub health: Arc<Health>,
    /// The blocks that the stream had handled at the latest tick.
    pub beats: u64,
    /// The ticks since `beats` last grew.
    still_ticks: u32,
    _stream: Stream,
}

impl Line {
    /// Closes the stream if it has failed or stopped. Call once a tick.
    pub fn watch(&mut self) {
        let Some(open) = &mut self.open else { return };
        let beats = open.health.beats.load(Relaxed);
        open.still_ticks = if std::mem::replace(&mut open.beats, beats) == beats { open.still_ticks + 1 } else { 0 };
        if open.still_ticks > if beats == 0 { FIRST_TIMEOUT_TICKS } else { TIMEOUT_TICKS } {
            open.health.fail("it has stopped");
        }
        if let Some(fault) = open.health.fault.get() {
            self.problem = Some(format!("{}: {fault}", open.device.name));
            self.open = None;
        } else if beats > 0 {
            self.problem = None;
        }
    }

    /// Opens `device` with `open`, unless it is open already. `None` closes the line, and an error becomes its problem.
    pub fn keep(&mut self, device: Option<Result<Device>>, open: impl FnOnce(&Device, Arc<Health>) -> Result<Stream>) {
        let Some(device) = device else { return *self = Self::default() };
        if device.as_ref().is_ok_and(|device| self.open.as_ref().is_some_and(|open| open.device.id == device.id)) {
            return;
        }
        self.open = None;
        let opened = device.and_then(|device| {
            let health = Arc::<Health>::default();
            let stream = open(&device, health.clone()).with_context(|| format!("Cannot open {}", device.name))?;
            Ok(Open { device, health, beats: 0, still_ticks: 0, _stream: stream })
        });
        match opened {
            Ok(open) => self.open = Some(open),
            Err(error) => self.problem = Some(format!("{error:#}")),
        }
    }
}
