//! Watches what every program records, and moves a call back as soon as the server tells of a change.

use std::ffi::{CStr, CString};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use anyhow::Result;
use epiglot_editing::lock;
use pulseaudio::protocol::{
    Command, MoveStreamParams, ServerInfo, SourceInfoList, SourceOutputInfo, SourceOutputInfoList, SubscriptionMask,
};

use super::modules::{SILENT_SOURCE, SINK, SOURCE};
use super::wire::{Message, Wire, text};
use crate::devices::backend::Stream;
use crate::devices::calls::{Calls, Place, Recorder, Snapshot};

struct Guard {
    calls: Arc<Mutex<Calls>>,
    /// The connection for snapshots.
    queries: Wire,
    /// The connection for moves. It is apart, since PipeWire tells whoever asked for a move that it has worked, even if
    /// it has not.
    moves: Wire,
}

/// Guards `calls` on a thread of its own, until the handle is dropped.
pub fn start(calls: Arc<Mutex<Calls>>) -> Result<Stream> {
    // The server's events have a connection to themselves, so that none is lost while an answer is awaited.
    let (mut events, mut guard) = (Wire::connect()?, Guard::connect(calls)?);
    let topics = SubscriptionMask::SOURCE | SubscriptionMask::SOURCE_OUTPUT | SubscriptionMask::SERVER;
    events.order(&Command::Subscribe(topics))?;
    events.socket().set_read_timeout(None)?;
    lock(&guard.calls).reconnect(Instant::now());
    guard.bring_back()?;
    events.run("calls", move |mut events| {
        while let Ok(message) = events.receive() {
            // A server that is too slow once is asked afresh.
            if matches!(message, Message::Change) && guard.bring_back().is_err() {
                guard = Guard::connect(guard.calls.clone()).unwrap_or(guard);
                drop(guard.bring_back());
            }
        }
        lock(&guard.calls).disconnect();
    })
}

impl Guard {
    fn connect(calls: Arc<Mutex<Calls>>) -> Result<Self> {
        Ok(Self { calls, queries: Wire::connect()?, moves: Wire::connect()? })
    }

    fn bring_back(&mut self) -> Result<()> {
        let snapshot = snapshot(&mut self.queries)?;
        let home = CString::new(if snapshot.is_whole { SOURCE } else { SILENT_SOURCE })?;
        let streams = lock(&self.calls).follow(snapshot, Instant::now());
        for stream in streams {
            let order = MoveStreamParams { index: Some(stream), device_index: None, device_name: Some(home.clone()) };
            // A program may forbid the move. It then stays among those that the user is warned of.
            drop(self.moves.order(&Command::MoveSourceOutput(order)));
        }
        Ok(())
    }
}

/// Asks the server what each program records.
pub fn snapshot(wire: &mut Wire) -> Result<Snapshot> {
    // The streams are asked for first, so that a move is never seen before its cause.
    let streams: SourceOutputInfoList = wire.ask(&Command::GetSourceOutputInfoList)?;
    let sources: SourceInfoList = wire.ask(&Command::GetSourceInfoList)?;
    let server: ServerInfo = wire.ask(&Command::GetServerInfo)?;

    let (own_process, feed) = (Some(std::process::id().to_string()), format!("{SINK}.monitor"));
    let own = streams.iter().find(|stream| property(stream, c"application.process.id") == own_process);
    let place = |stream: &SourceOutputInfo| {
        let source = sources.iter().find(|source| source.index == stream.source_index);
        match source.map(|source| text(&source.name)) {
            None => Place::Nowhere,
            Some(id) if id == SOURCE || id == feed => Place::Virtual,
            Some(id) if id == SILENT_SOURCE => Place::Silence,
            Some(_) if own.is_some_and(|own| own.source_index == stream.source_index) => Place::Microphone,
            Some(id) if id.ends_with(".monitor") => Place::Monitor,
            Some(_) => Place::OtherMicrophone,
        }
    };
    let recorders = streams.iter().filter(|stream| is_program(stream)).map(|stream| {
        let program = property(stream, c"application.name").unwrap_or_else(|| text(&stream.name));
        let process = property(stream, c"application.process.id").unwrap_or_else(|| program.clone());
        Recorder { stream: stream.index, process, program, place: place(stream) }
    });
    let inputs = Vec::from_iter(sources.iter().map(|source| text(&source.name)));
    let default_input = server.default_source_name.as_deref().map(text).unwrap_or_default();
    Ok(Snapshot {
        recorders: recorders.collect(),
        is_whole: inputs.iter().any(|id| id == SOURCE) && inputs.contains(&feed),
        inputs,
        is_default: default_input == SOURCE,
        default_input,
    })
}

/// Whether a stream is neither Epiglot's, nor the virtual microphone's own, nor a mixer's level meter.
fn is_program(stream: &SourceOutputInfo) -> bool {
    let is = |key: &CStr, value: &str| property(stream, key).is_some_and(|found| found == value);
    let is_meter = stream.resample_method.as_deref() == Some(c"peaks") || is(c"resample.peaks", "true");
    let is_remap = stream.client_index.is_none() || is(c"node.name", &format!("input.{SOURCE}"));
    !is_meter && !is_remap && !is(c"application.name", "Epiglot")
}

fn property(stream: &SourceOutputInfo, key: &CStr) -> Option<String> {
    CStr::from_bytes_until_nul(stream.props.get_bytes(key)?).ok().map(text)
}
