//! A system with a silent microphone and an output that goes nowhere, for the window alone.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use anyhow::{Result, bail};

use super::backend::{Backend, Device, Devices, Stream, StreamOptions};
use crate::sound::{Chain, Health, Inlet, Outlet, Port, RATE, Receiver};

/// The length of a block: 10 ms at the chain's rate.
const PERIOD_FRAMES: u32 = 480;

pub struct Dummy {
    rate: u32,
    frames: u32,
}

impl Dummy {
    pub fn new(options: &StreamOptions) -> Self {
        Self { rate: options.rate.unwrap_or(RATE), frames: options.period_frames.unwrap_or(PERIOD_FRAMES) }
    }

    /// Calls `work` with a mono block once a period, on a thread of its own, until the handle is dropped.
    fn run(&self, mut work: impl FnMut(&mut [f32]) + Send + 'static) -> Result<Stream> {
        let (period, mut block) =
            (Duration::from_secs(self.frames.into()) / self.rate, vec![0.0; self.frames as usize]);
        let (stream, ended) = channel::<()>();
        std::thread::Builder::new().name("dummy".to_owned()).spawn(move || {
            while ended.recv_timeout(period) == Err(RecvTimeoutError::Timeout) {
                work(&mut block);
            }
        })?;
        Ok(Box::new(stream))
    }
}

impl Backend for Dummy {
    fn name(&self) -> String {
        "No sound".to_owned()
    }

    fn list(&mut self) -> Result<Devices> {
        let only = |name: &str| {
            vec![Device { id: "dummy".to_owned(), name: name.to_owned(), is_default: true, ..Device::default() }]
        };
        Ok(Devices { inputs: only("Silence"), outputs: only("Nowhere") })
    }

    fn capture(&mut self, _device: &Device, chain: Port<Chain>, health: Arc<Health>) -> Result<Stream> {
        let mut inlet = Inlet::new(chain, self.rate, 1, health)?;
        self.run(move |block| inlet.take(block))
    }

    fn play(&mut self, _device: &Device, source: Port<Receiver>, health: Arc<Health>) -> Result<Stream> {
        let mut outlet = Outlet::new(source, self.rate, 1, health)?;
        self.run(move |block| outlet.fill(block))
    }

    fn make_virtual_microphone(&mut self, _devices: &Devices) -> Result<(Device, String)> {
        bail!("The dummy backend has no virtual microphone")
    }
}
