//! The trait that each sound system implements, and how it describes its devices.

use std::any::Any;
use std::sync::{Arc, Mutex};

use anyhow::Result;

use super::calls::Calls;
use crate::sound::{Chain, Health, Port, Receiver};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Device {
    /// What the system knows the device by.
    pub id: String,
    /// The name that the user is shown.
    pub name: String,
    /// What the system calls the driver, where it says.
    pub driver: String,
    pub is_default: bool,
    /// For an input: the id of the output that it hears, if it is no microphone.
    pub hears: Option<String>,
    /// Whether the device is a part of the virtual microphone, or an end of a cable.
    pub is_virtual: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Devices {
    pub inputs: Vec<Device>,
    pub outputs: Vec<Device>,
}

/// What the flags ask of the devices.
#[derive(Clone, Default)]
#[cfg_attr(not(all(feature = "cards", feature = "jack")), allow(dead_code, reason = "each system heeds its own"))]
pub struct StreamOptions {
    pub rate: Option<u32>,
    pub period_frames: Option<u32>,
    pub jack_inputs: Option<String>,
    pub jack_midi_input: Option<String>,
}

/// A handle on an open stream, or on other running work, which ends when the handle is dropped.
pub type Stream = Box<dyn Any>;

/// A connection to one sound system.
pub trait Backend {
    fn name(&self) -> String;

    fn list(&mut self) -> Result<Devices>;

    /// Whether it is worth calling [`list`](Self::list) again, which on some systems disturbs the sound.
    fn may_have_changed(&self) -> bool {
        true
    }

    /// Opens an input, whose callback runs `chain`.
    fn capture(&mut self, device: &Device, chain: Port<Chain>, health: Arc<Health>) -> Result<Stream>;

    /// Opens an output, whose callback takes from `source`.
    fn play(&mut self, device: &Device, source: Port<Receiver>, health: Arc<Health>) -> Result<Stream>;

    /// Whether the virtual microphone is just the app's own ports, which are there whatever the switch says.
    fn has_own_ports(&self) -> bool {
        false
    }

    /// Makes or finds the virtual microphone. Gives the output that feeds it, and the name that a call lists it by.
    fn make_virtual_microphone(&mut self, devices: &Devices) -> Result<(Device, String)>;

    /// Keeps `calls` up to date, and each call on the virtual microphone, until the handle is dropped.
    fn guard_calls(&mut self, _calls: Arc<Mutex<Calls>>) -> Result<Stream> {
        Ok(Box::new(()))
    }

    /// The programs that would fall to the real microphone if the virtual one were removed now.
    fn listeners(&mut self) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// Removes a virtual microphone that this app or an earlier one made.
    fn remove_virtual_microphone(&mut self) -> Result<()> {
        Ok(())
    }
}
