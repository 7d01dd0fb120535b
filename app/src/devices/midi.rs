//! MIDI keyboards, other than JACK's.

use std::any::Any;

use anyhow::Result;

use crate::sound::Remote;

/// The keyboards' names. One client serves every listing, since macOS never frees one.
#[cfg(feature = "cards")]
pub fn list() -> Vec<String> {
    static CLIENT: std::sync::Mutex<Option<midir::MidiInput>> = std::sync::Mutex::new(None);
    let client = &mut *epiglot_editing::lock(&CLIENT);
    *client = client.take().or_else(|| midir::MidiInput::new("Epiglot").ok());
    let names = |input: &midir::MidiInput| input.ports().iter().filter_map(|port| input.port_name(port).ok()).collect();
    client.as_ref().map(names).unwrap_or_default()
}

/// Sends a keyboard's messages to the chain, until the handle is dropped.
#[cfg(feature = "cards")]
pub fn open(name: &str, remote: &Remote) -> Result<Box<dyn Any>> {
    use anyhow::{Context, anyhow, ensure};
    use ringbuf::traits::Producer;

    let missing = || format!("The MIDI input {name} is not there");
    ensure!(list().iter().any(|listed| listed == name), missing());
    let (input, queue) = (midir::MidiInput::new("Epiglot").with_context(missing)?, remote.midi.clone());
    let port = input
        .ports()
        .into_iter()
        .find(|port| input.port_name(port).is_ok_and(|found| found == name))
        .with_context(missing)?;
    let take = move |_time: u64, bytes: &[u8], (): &mut ()| {
        // The queue fills only while no microphone is open, when no note could be sung.
        let _ = bytes.try_into().map(|message| epiglot_editing::lock(&queue).try_push(message));
    };
    Ok(Box::new(input.connect(&port, "Epiglot", take, ()).map_err(|error| anyhow!("Cannot open {name}: {error}"))?))
}

#[cfg(not(feature = "cards"))]
pub fn list() -> Vec<String> {
    Vec::new()
}

#[cfg(not(feature = "cards"))]
pub fn open(name: &str, _remote: &Remote) -> Result<Box<dyn Any>> {
    anyhow::bail!("Cannot open {name}: this build of Epiglot has no MIDI")
}
