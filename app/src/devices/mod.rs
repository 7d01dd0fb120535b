//! The sound systems, behind one trait, and the thread that keeps the wanted devices open.

pub mod cable;
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only a sound server moves a call"))]
mod calls;
#[cfg(feature = "cards")]
mod cards;
mod choice;
mod dummy;
#[cfg(feature = "jack")]
mod jack;
pub mod keeper;
mod line;
pub mod midi;
#[cfg(target_os = "linux")]
mod pulse;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::sync::{Arc, Mutex};

use anyhow::{Result, bail};

use self::calls::Calls;
pub use crate::choices::System;
use crate::sound::{Chain, Health, Port, Receiver};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Device {
    pub id: String,
    /// For people.
    pub name: String,
    /// What the system calls the driver, where it says.
    pub driver: String,
    pub is_default: bool,
    /// For an input: the id of the output that it hears, if it is no microphone.
    pub hears: Option<String>,
    /// Whether it is a part of the virtual microphone, or an end of a cable.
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
pub struct Wishes {
    pub rate: Option<u32>,
    pub period_frames: Option<u32>,
    pub jack_inputs: Option<String>,
    pub jack_midi_input: Option<String>,
}

/// Dropping it closes the device.
pub type Stream = Box<dyn Any>;

pub trait Backend {
    fn name(&self) -> String;

    fn list(&mut self) -> Result<Devices>;

    /// Whether it is worth calling [`list`](Self::list) again, which on some systems disturbs the sound.
    fn may_have_changed(&self) -> bool {
        true
    }

    fn capture(&mut self, device: &Device, chain: Port<Chain>, health: Arc<Health>) -> Result<Stream>;

    fn play(&mut self, device: &Device, source: Port<Receiver>, health: Arc<Health>) -> Result<Stream>;

    /// Whether the virtual microphone is just the app's own ports, which are there whatever the switch says.
    fn has_own_ports(&self) -> bool {
        false
    }

    /// Makes or finds the virtual microphone. Gives the output that feeds it, and the name that a call lists it by.
    fn make_virtual_microphone(&mut self, devices: &Devices) -> Result<(Device, String)>;

    /// Keeps `calls` up to date, and on the virtual microphone, until what it gives is dropped.
    fn guard_calls(&mut self, _calls: Arc<Mutex<Calls>>) -> Result<Stream> {
        Ok(Box::new(()))
    }

    /// The programs that would fall to the real microphone if the virtual one were removed now.
    fn listeners(&mut self) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// Removes one that this app or an earlier one made.
    fn remove_virtual_microphone(&mut self) -> Result<()> {
        Ok(())
    }
}

impl System {
    const OWN: Self = if cfg!(windows) {
        Self::Wasapi
    } else if cfg!(target_os = "macos") {
        Self::CoreAudio
    } else {
        Self::Alsa
    };

    /// Those that this build can use, in the order in which `Auto` tries them.
    pub fn built() -> Vec<Self> {
        let all = [
            (Self::Pulseaudio, cfg!(target_os = "linux")),
            (Self::Jack, cfg!(feature = "jack")),
            (Self::OWN, cfg!(feature = "cards")),
        ];
        all.into_iter().filter_map(|(system, is_built)| is_built.then_some(system)).collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "Automatic",
            Self::Pulseaudio => "PulseAudio or PipeWire",
            Self::Jack => "JACK",
            Self::Alsa => "ALSA",
            Self::Wasapi => "WASAPI",
            Self::CoreAudio => "Core Audio",
            Self::Dummy => "No sound",
        }
    }

    pub fn connect(self, wishes: &Wishes) -> Result<Box<dyn Backend>> {
        Ok(match self {
            #[cfg(target_os = "linux")]
            Self::Pulseaudio => Box::new(pulse::Pulse::connect(wishes)?),
            #[cfg(feature = "jack")]
            Self::Jack => Box::new(jack::Jack::connect(wishes)?),
            #[cfg(feature = "cards")]
            Self::OWN => Box::new(cards::Cards::new(self.name(), wishes)),
            Self::Dummy => Box::new(dummy::Dummy::new(wishes)),
            _ => bail!("This build of Epiglot has no {}", self.name()),
        })
    }

    /// Connects to this one or, for `Auto`, to the first that answers and has the `microphone`.
    pub fn find(self, wishes: &Wishes, microphone: Option<&str>) -> Result<(Self, Box<dyn Backend>)> {
        if self != Self::Auto {
            return Ok((self, self.connect(wishes)?));
        }
        let (mut fallback, mut first_error) = (None, None);
        for system in Self::built() {
            match system.connect(wishes) {
                Ok(mut backend) => {
                    let has = |name| backend.list().is_ok_and(|devices| choice::named(&devices.inputs, name).is_some());
                    if microphone.is_none_or(has) {
                        return Ok((system, backend));
                    }
                    fallback.get_or_insert((system, backend));
                }
                Err(error) => drop(first_error.get_or_insert(error)),
            }
        }
        fallback
            .ok_or_else(|| first_error.unwrap_or_else(|| anyhow::anyhow!("This build of Epiglot has no sound system")))
    }
}
