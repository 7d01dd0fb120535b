//! The server's modules that make up the virtual microphone.
//!
//! The virtual microphone is a sink that goes nowhere and a source that hears it, since many programs list no sink's
//! monitor.
//!
//! Two silent devices go with it. When the last real microphone is unplugged, a server makes some other source the
//! default, and when it returns, moves every program from that source to it. When the last output goes, all the
//! desktop's sound moves to some other sink. The silent devices outrank the virtual microphone, and take those turns.

use std::ffi::{CStr, CString};

use anyhow::Result;
use pulseaudio::protocol::{Command, LoadModuleParams, ModuleInfoList, ServerInfo};

use super::wire::{Wire, text};
use crate::devices::backend::{Device, Devices};
use crate::sound::RATE;

pub const SINK: &str = "epiglot_feed";
pub const SOURCE: &str = "epiglot_mic";
pub const SILENT_SOURCE: &str = "epiglot_no_input";
const SILENT_SINK: &str = "epiglot_no_output";
/// The name that a call lists the virtual microphone by.
pub const SHOWN_AS: &str = "Epiglot";
/// The devices' ids, in the order of removal. The source goes before its sink, so that the server does not move it to a
/// real microphone.
const ALL: [&str; 4] = [SOURCE, SINK, SILENT_SOURCE, SILENT_SINK];

/// PipeWire takes the device of the highest rank as the default, and gives a sound card hundreds. PulseAudio takes the
/// older one, so the silent devices are loaded first.
const SILENT_RANK: u32 = 2;
const SOURCE_RANK: u32 = 1;
const SINK_RANK: u32 = 0;

/// Whether a device is made by these modules, or is a monitor of one that is.
pub fn is_own(id: &str) -> bool {
    ALL.contains(&id.trim_end_matches(".monitor"))
}

fn properties(description: &str, rank: u32) -> String {
    format!("'device.description=\"{description}\" priority.session={rank}'")
}

/// Loads and unloads the modules, over one connection.
pub struct Modules<'a> {
    pub wire: &'a mut Wire,
    pub is_pipewire: bool,
}

impl Modules<'_> {
    /// Loads what is missing. What is there stays, as a call may be using it.
    pub fn load_missing(&mut self, devices: &Devices) -> Result<()> {
        let lacks = |id: &str| devices.inputs.iter().chain(&devices.outputs).all(|device| device.id != id);
        if !ALL.into_iter().any(lacks) {
            return Ok(());
        }
        if lacks(SILENT_SOURCE) {
            self.load_silent_source()?;
        }
        if lacks(SILENT_SINK) {
            self.load_sink(SILENT_SINK, &properties("Silence (no output)", SILENT_RANK))?;
        }
        if lacks(SINK) {
            // PipeWire has linked a source that lost its sink to the loudspeakers.
            self.unload(&[SOURCE])?;
            self.load_sink(SINK, &properties("Epiglot (internal)", SINK_RANK))?;
        }
        if lacks(SINK) || lacks(SOURCE) {
            let properties = properties(SHOWN_AS, SOURCE_RANK);
            let source = format!("master={SINK}.monitor source_name={SOURCE} source_properties={properties}");
            self.load(SOURCE, c"module-remap-source", source)?;
        }
        self.restore_defaults(devices)
    }

    pub fn unload_all(&mut self) -> Result<()> {
        self.unload(&ALL)
    }

    fn load_silent_source(&mut self) -> Result<()> {
        const DESCRIPTION: &str = "Silence (no input)";
        if self.is_pipewire {
            let properties = properties(DESCRIPTION, SILENT_RANK);
            let arguments =
                format!("sink_name={SILENT_SOURCE} media.class=Audio/Source/Virtual sink_properties={properties}");
            self.load(SILENT_SOURCE, c"module-null-sink", arguments)
        } else {
            let arguments = format!("source_name={SILENT_SOURCE} rate={RATE} description='{DESCRIPTION}'");
            self.load(SILENT_SOURCE, c"module-null-source", arguments)
        }
    }

    fn load_sink(&mut self, id: &str, properties: &str) -> Result<()> {
        let arguments = format!("sink_name={id} rate={RATE} channels=2 format=float32le sink_properties={properties}");
        // Without `norewinds`, PulseAudio starts with a second or more in the sink. Before version 12 it has no such
        // option.
        if self.is_pipewire || self.load(id, c"module-null-sink", format!("{arguments} norewinds=1")).is_err() {
            self.load(id, c"module-null-sink", arguments)?;
        }
        Ok(())
    }

    /// Loads the module that makes the device `id`. A module may outlast its device, so an older one is unloaded first.
    fn load(&mut self, id: &str, module: &CStr, arguments: String) -> Result<()> {
        self.unload(&[id])?;
        let arguments = Some(CString::new(arguments)?);
        self.wire.order(&Command::LoadModule(LoadModuleParams { name: module.to_owned(), arguments }))
    }

    fn unload(&mut self, ids: &[&str]) -> Result<()> {
        let modules: ModuleInfoList = self.wire.ask(&Command::GetModuleInfoList)?;
        for id in ids {
            let words = [format!("source_name={id}"), format!("sink_name={id}")];
            let makes =
                |arguments: &CString| text(arguments).split(' ').any(|word| words.iter().any(|own| own == word));
            for module in modules.iter().filter(|module| module.argument.as_ref().is_some_and(makes)) {
                self.wire.order(&Command::UnloadModule(module.index))?;
            }
        }
        Ok(())
    }

    /// Puts back the defaults of `before`. Some desktops switch to any new device, which would send all their sound
    /// into the call, or into silence.
    fn restore_defaults(&mut self, before: &Devices) -> Result<()> {
        let server: ServerInfo = self.wire.ask(&Command::GetServerInfo)?;
        let mut restore = |now: Option<CString>, before: &[Device], set: fn(CString) -> Command| {
            // A user may well want the virtual microphone as the default.
            let is_wrong = now.map(|id| text(&id)).is_some_and(|id| is_own(&id) && id != SOURCE);
            match before.iter().find(|device| device.is_default && !device.is_virtual && device.hears.is_none()) {
                Some(device) if is_wrong => self.wire.order(&set(CString::new(&*device.id)?)),
                _ => Ok(()),
            }
        };
        restore(server.default_sink_name, &before.outputs, Command::SetDefaultSink)?;
        restore(server.default_source_name, &before.inputs, Command::SetDefaultSource)
    }
}
