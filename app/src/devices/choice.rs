//! Which device to take. The app never listens to its own output, and never takes another for one that was named.

use anyhow::{Context, Result, ensure};

use super::backend::Device;

/// The device that has `name` as its id, or else as its name.
pub fn named<'a>(devices: &'a [Device], name: &str) -> Option<&'a Device> {
    devices.iter().find(|device| device.id == name).or_else(|| devices.iter().find(|device| device.name == name))
}

/// The input to listen to: the `wanted` one, or else the default. `usual` is the one that was last the default, for
/// when the virtual microphone has taken that place.
pub fn microphone(inputs: &[Device], wanted: Option<&str>, usual: Option<&str>) -> Result<Device> {
    if let Some(name) = wanted {
        let device = named(inputs, name).with_context(|| format!("The microphone {name} is not there"))?;
        ensure!(!device.is_virtual, "{} is Epiglot's own output. Choose a real microphone", device.name);
        return Ok(device.clone());
    }
    let real = || inputs.iter().filter(|device| !device.is_virtual);
    // With no microphone, a server makes some output's monitor the default, and the call would hear itself.
    let default = real().find(|device| device.is_default && device.hears.is_none());
    let found = default.or_else(|| real().find(|device| Some(&*device.id) == usual));
    let found = found.or_else(|| real().find(|device| device.hears.is_none()));
    found.cloned().context("There is no microphone. Plug one in, or choose an input")
}

/// The output for Hear myself or a recording: the `wanted` one, or else the default. It may not lead to a call or to `microphone`.
pub fn output(outputs: &[Device], wanted: Option<&str>, microphone: Option<&Device>) -> Result<Device> {
    let real = || outputs.iter().filter(|device| !device.is_virtual);
    let device = match wanted {
        Some(name) => named(outputs, name).with_context(|| format!("The output {name} is not there"))?,
        None => real().find(|device| device.is_default).or(real().next()).context("There is no output to listen on")?,
    };
    ensure!(!device.is_virtual, "{} leads to a call, so nothing is played there. Choose another output", device.name);
    let is_heard = microphone.is_some_and(|microphone| microphone.hears.as_ref() == Some(&device.id));
    ensure!(!is_heard, "The input listens to {}, so playing there would howl", device.name);
    Ok(device.clone())
}
