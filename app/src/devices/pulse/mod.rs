//! PulseAudio and PipeWire, over the protocol that both serve. It needs no library of either.
//!
//! cpal has such a host too, but it cannot load modules, lets the server move its streams, and has the server drop
//! input that is one period late.

mod guard;
mod modules;
mod stream;
mod wire;

use std::ffi::CString;
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result};
use pulseaudio::protocol::{ChannelMap, Command, ServerInfo, SinkInfoList, SourceInfoList};

use self::modules::{Modules, SHOWN_AS, SINK, SOURCE};
use self::stream::Format;
use self::wire::{Wire, text};
use super::backend::{Backend, Device, Devices, Stream, StreamOptions};
use super::calls::Calls;
use crate::sound::{Chain, Health, Inlet, Outlet, Port, RATE, Receiver};

/// The length of a block: about 5 ms. Half as long saves a millisecond, and has the whole server wake twice as often.
const PERIOD_FRAMES: u32 = 256;

pub struct Pulse {
    wire: Wire,
    is_pipewire: bool,
    options: StreamOptions,
}

impl Pulse {
    pub fn connect(options: &StreamOptions) -> Result<Self> {
        let mut wire = Wire::connect()?;
        let server: ServerInfo = wire.ask(&Command::GetServerInfo)?;
        let is_pipewire = server.server_name.is_some_and(|name| text(&name).contains("PipeWire"));
        Ok(Self { wire, is_pipewire, options: options.clone() })
    }

    fn modules(&mut self) -> Modules<'_> {
        Modules { wire: &mut self.wire, is_pipewire: self.is_pipewire }
    }

    fn format(&self, channels: ChannelMap) -> Format {
        Format {
            rate: self.options.rate.unwrap_or(RATE),
            channels,
            period_frames: self.options.period_frames.unwrap_or(PERIOD_FRAMES),
        }
    }
}

impl Backend for Pulse {
    fn name(&self) -> String {
        if self.is_pipewire { "PipeWire" } else { "PulseAudio" }.to_owned()
    }

    fn list(&mut self) -> Result<Devices> {
        let server: ServerInfo = self.wire.ask(&Command::GetServerInfo)?;
        let device = |id: &CString, name: &Option<CString>, default: &Option<CString>| Device {
            id: text(id),
            name: text(name.as_ref().unwrap_or(id)),
            is_default: default.as_ref() == Some(id),
            is_virtual: modules::is_own(&text(id)),
            ..Device::default()
        };
        let sinks: SinkInfoList = self.wire.ask(&Command::GetSinkInfoList)?;
        let sources: SourceInfoList = self.wire.ask(&Command::GetSourceInfoList)?;
        let inputs = sources.iter().map(|source| {
            let device = device(&source.name, &source.description, &server.default_source_name);
            let master = source.props.get_bytes(c"device.master_device").unwrap_or_default();
            let is_virtual = device.is_virtual || [SINK, SOURCE].iter().any(|own| master.starts_with(own.as_bytes()));
            Device { hears: device.id.strip_suffix(".monitor").map(str::to_owned), is_virtual, ..device }
        });
        let outputs = sinks.iter().map(|sink| device(&sink.name, &sink.description, &server.default_sink_name));
        Ok(Devices { inputs: inputs.collect(), outputs: outputs.collect() })
    }

    fn capture(&mut self, device: &Device, chain: Port<Chain>, health: Arc<Health>) -> Result<Stream> {
        let sources: SourceInfoList = self.wire.ask(&Command::GetSourceInfoList)?;
        let source = sources.iter().find(|source| text(&source.name) == device.id).context("it has gone")?;
        let format = self.format(source.channel_map);
        let inlet = Inlet::new(chain, format.rate, format.channels.num_channels().into(), health)?;
        stream::capture(&device.id, format, inlet)
    }

    fn play(&mut self, device: &Device, source: Port<Receiver>, health: Arc<Health>) -> Result<Stream> {
        let format = self.format(ChannelMap::stereo());
        let outlet = Outlet::new(source, format.rate, 2, health)?;
        stream::play(&device.id, format, outlet)
    }

    fn make_virtual_microphone(&mut self, devices: &Devices) -> Result<(Device, String)> {
        self.modules().load_missing(devices).context("Cannot make the virtual microphone")?;
        let name = "The virtual microphone".to_owned();
        Ok((Device { id: SINK.to_owned(), name, is_virtual: true, ..Device::default() }, SHOWN_AS.to_owned()))
    }

    fn guard_calls(&mut self, calls: Arc<Mutex<Calls>>) -> Result<Stream> {
        guard::start(calls)
    }

    fn listeners(&mut self) -> Result<Vec<String>> {
        Ok(guard::snapshot(&mut self.wire)?.listeners())
    }

    fn remove_virtual_microphone(&mut self) -> Result<()> {
        self.modules().unload_all()
    }
}
