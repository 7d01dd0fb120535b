//! Which sound systems this build has, and connecting to one.

use anyhow::{Result, bail};

use super::backend::{Backend, StreamOptions};
use super::{choice, dummy};
use crate::choices::System;

impl System {
    /// The operating system's own way to its sound cards.
    const NATIVE: Self = if cfg!(windows) {
        Self::Wasapi
    } else if cfg!(target_os = "macos") {
        Self::CoreAudio
    } else {
        Self::Alsa
    };

    /// The systems that this build can use, in the order in which `Auto` tries them.
    pub fn built() -> Vec<Self> {
        let all = [
            (Self::Pulseaudio, cfg!(target_os = "linux")),
            (Self::Jack, cfg!(feature = "jack")),
            (Self::NATIVE, cfg!(feature = "cards")),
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

    pub fn connect(self, options: &StreamOptions) -> Result<Box<dyn Backend>> {
        Ok(match self {
            #[cfg(target_os = "linux")]
            Self::Pulseaudio => Box::new(super::pulse::Pulse::connect(options)?),
            #[cfg(feature = "jack")]
            Self::Jack => Box::new(super::jack::Jack::connect(options)?),
            #[cfg(feature = "cards")]
            Self::NATIVE => Box::new(super::cards::Cards::new(self.name(), options)),
            Self::Dummy => Box::new(dummy::Dummy::new(options)),
            _ => bail!("This build of Epiglot has no {}", self.name()),
        })
    }

    /// Connects to this system or, for `Auto`, to the first that answers and has the `microphone`.
    pub fn find(self, options: &StreamOptions, microphone: Option<&str>) -> Result<(Self, Box<dyn Backend>)> {
        if self != Self::Auto {
            return Ok((self, self.connect(options)?));
        }
        let (mut fallback, mut first_error) = (None, None);
        for system in Self::built() {
            match system.connect(options) {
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
