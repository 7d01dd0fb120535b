//! Cables: devices of other makers, such as VB-CABLE and BlackHole, whose output comes out of an input again.
//!
//! Windows names a cable's ends freely, often "Speakers", so a cable is known by its driver first.

use anyhow::{Context, Result};

use super::backend::{Device, Devices};
use super::choice;

/// VB-CABLE's driver.
const KNOWN_DRIVER: &str = "VB-Audio Virtual Cable";
/// What the names of the known cables' ends start with.
const KNOWN_NAMES: [&str; 4] = ["CABLE In", "CABLE Out", "BlackHole", "VB-Cable"];

/// Whether a device is an end of a cable that the app takes by itself.
fn is_known(device: &Device) -> bool {
    device.driver == KNOWN_DRIVER
        || device.name.contains(KNOWN_DRIVER)
        || KNOWN_NAMES.iter().any(|name| device.name.starts_with(name))
}

fn has_cable_driver(device: &Device) -> bool {
    device.driver.to_lowercase().contains("cable")
}

/// Whether what `output` plays comes out of `input`. A sound card's input shares a name and a driver with its output.
fn are_ends(output: &Device, input: &Device) -> bool {
    input.hears.as_ref() == Some(&output.id)
        || has_cable_driver(output) && input.driver == output.driver
        || is_known(output) && input.name == output.name
}

/// Marks the ends of every cable, and of the output that the user has `chosen` as one.
pub fn mark(devices: &mut Devices, chosen: Option<&str>) {
    let chosen = chosen.and_then(|name| choice::named(&devices.outputs, name)).cloned();
    for output in &mut devices.outputs {
        output.is_virtual |= is_known(output) || has_cable_driver(output) || chosen.as_ref() == Some(output);
    }
    // Another cable's input stays on offer, as it may bring the microphone from another program.
    for input in &mut devices.inputs {
        input.is_virtual |= is_known(input) || chosen.as_ref().is_some_and(|chosen| are_ends(chosen, input));
    }
}

/// A known cable's output, and the name that a call lists it by. Of several, one with two channels is preferred.
#[cfg(any(test, feature = "cards"))]
pub fn find(devices: &Devices) -> Option<(Device, String)> {
    let known = devices.outputs.iter().filter(|output| is_known(output));
    let is_wide = |output: &Device| ["16ch", "16 Ch", "64ch"].iter().any(|channels| output.name.contains(channels));
    known.min_by_key(|output| (is_wide(output), output.name.len())).map(|output| with_far_end(devices, output))
}

/// The cable that the user has chosen, and the name that a call lists it by.
pub fn named(devices: &Devices, name: &str) -> Result<(Device, String)> {
    let output = choice::named(&devices.outputs, name).with_context(|| format!("The cable {name} is not there"))?;
    Ok(with_far_end(devices, output))
}

/// `output`, and the name of the input at the cable's other end.
fn with_far_end(devices: &Devices, output: &Device) -> (Device, String) {
    let input = devices.inputs.iter().find(|input| are_ends(output, input));
    (
        output.clone(),
        input.map_or_else(|| output.name.replacen("CABLE Input", "CABLE Output", 1), |input| input.name.clone()),
    )
}
