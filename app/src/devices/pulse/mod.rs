//! PulseAudio and PipeWire, over the protocol that both serve. It needs no library of either.
//!
//! cpal has such a host too, but it cannot load modules, lets the server move its streams, and has the server drop
//! input that is one period late.

mod stream;
mod wire;

use std::ffi::{CStr, CString};
use std::sync::Arc;

use anyhow::{Context, Result};
use pulseaudio::protocol::{
    ChannelMap, Command, LoadModuleParams, ModuleInfoList, ServerInfo, SinkInfoList, SourceInfoList,
};

use self::stream::Format;
use self::wire::Wire;
use super::{Backend, Device, Devices, Stream, Wishes};
use crate::sound::{Chain, Health, Inlet, Outlet, Port, RATE, Receiver};

const SINK: &str = "epiglot_feed";
const SOURCE: &str = "epiglot_mic";
const SHOWN_AS: &str = "Epiglot";
/// 5 ms. Half of it saves a millisecond, and has the whole server wake twice as often.
const PERIOD_FRAMES: u32 = 256;

pub struct Pulse {
    wire: Wire,
    is_pipewire: bool,
    wishes: Wishes,
}

fn text(text: &CStr) -> String {
    text.to_string_lossy().into_owned()
}

impl Pulse {
    pub fn connect(wishes: &Wishes) -> Result<Self> {
        let mut wire = Wire::connect()?;
        let server: ServerInfo = wire.ask(&Command::GetServerInfo)?;
        let is_pipewire = server.server_name.is_some_and(|name| text(&name).contains("PipeWire"));
        Ok(Self { wire, is_pipewire, wishes: wishes.clone() })
    }

    fn format(&self, channels: ChannelMap) -> Format {
        Format {
            rate: self.wishes.rate.unwrap_or(RATE),
            channels,
            period_frames: self.wishes.period_frames.unwrap_or(PERIOD_FRAMES),
        }
    }

    fn load(&mut self, name: &CStr, arguments: String) -> Result<()> {
        self.wire.order(&Command::LoadModule(LoadModuleParams {
            name: name.to_owned(),
            arguments: Some(CString::new(arguments)?),
        }))
    }

    /// A sink that goes nowhere, and a source that hears it, since many programs list no sink's monitor.
    fn load_modules(&mut self, devices: &Devices) -> Result<()> {
        self.remove_virtual_microphone()?;
        let sink = format!(
            "sink_name={SINK} rate={RATE} channels=2 format=float32le \
             sink_properties='device.description=\"Epiglot (internal)\" priority.session=0'"
        );
        // Without this, PulseAudio starts with a second or more in the sink. Before version 12 it has no such option.
        if self.is_pipewire || self.load(c"module-null-sink", format!("{sink} norewinds=1")).is_err() {
            self.load(c"module-null-sink", sink)?;
        }
        let source =
            format!("master={SINK}.monitor source_name={SOURCE} source_properties=device.description={SHOWN_AS}");
        self.load(c"module-remap-source", source)?;

        // Some desktops switch to any new device, which would send all their sound into the call.
        let server: ServerInfo = self.wire.ask(&Command::GetServerInfo)?;
        let before = devices.outputs.iter().find(|device| device.is_default && !device.is_virtual);
        match before.filter(|_| server.default_sink_name.is_some_and(|name| text(&name) == SINK)) {
            Some(device) => self.wire.order(&Command::SetDefaultSink(CString::new(&*device.id)?)),
            None => Ok(()),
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
            hears: None,
            is_virtual: [SINK, SOURCE].contains(&text(id).trim_end_matches(".monitor")),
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
        let has = |devices: &[Device], id: &str| devices.iter().any(|device| device.id == id);
        if !has(&devices.outputs, SINK) || !has(&devices.inputs, SOURCE) {
            self.load_modules(devices).context("Cannot make the virtual microphone")?;
        }
        let name = "The virtual microphone".to_owned();
        Ok((Device { id: SINK.to_owned(), name, is_virtual: true, ..Device::default() }, SHOWN_AS.to_owned()))
    }

    /// The source goes first, so that the server does not move it to a real microphone.
    fn remove_virtual_microphone(&mut self) -> Result<()> {
        let modules: ModuleInfoList = self.wire.ask(&Command::GetModuleInfoList)?;
        for word in [format!("source_name={SOURCE}"), format!("sink_name={SINK}")] {
            let has_word = |arguments: &CString| text(arguments).split_whitespace().any(|found| found == word);
            for module in modules.iter().filter(|module| module.argument.as_ref().is_some_and(has_word)) {
                self.wire.order(&Command::UnloadModule(module.index))?;
            }
        }
        Ok(())
    }
}
