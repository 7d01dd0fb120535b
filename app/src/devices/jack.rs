//! JACK: one client, whose devices are the ports of other clients.
//!
//! `output_1` and `output_2` always carry the changed voice, for any program to connect to. `monitor_1` and `monitor_2`
//! are for the user's own ears.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Weak};

use anyhow::{Context, Result, ensure};
use epiglot_editing::lock;
use epiglot_engine::Playhead;
use jack::{
    AsyncClient, AudioIn, AudioOut, Client, ClientOptions, Control, LatencyType, MidiIn, PortFlags, ProcessScope,
    TransportState,
};

use super::backend::{Backend, Device, Devices, Stream, StreamOptions};
use crate::sound::{Chain, Health, Inlet, Outlet, Port, Receiver};

const AUDIO_PORT_TYPE: &str = "32 bit float mono audio";
/// The longest block that is handled whole.
const MOST_FRAMES: usize = 8192;
/// What the names of the call's two ports start with.
const CALL_PORT: &str = "output";

type Active = AsyncClient<ShutdownWatcher, Process>;

pub struct Jack {
    client: Arc<Active>,
    /// Whether the server has shut down.
    has_ended: Arc<AtomicBool>,
    inlet: Port<Option<Inlet>>,
    /// The outlets to the call and to the ears.
    outlets: [Port<Option<Outlet>>; 2],
    options: StreamOptions,
}

struct ShutdownWatcher(Arc<AtomicBool>);

impl jack::NotificationHandler for ShutdownWatcher {
    // SAFETY: the server asks that this do no more than a signal handler may, and it only sets a flag.
    unsafe fn shutdown(&mut self, _status: jack::ClientStatus, _reason: &str) {
        self.0.store(true, Relaxed);
    }
}

/// What JACK's one callback owns. It serves the microphone and both outputs.
struct Process {
    inputs: [jack::Port<AudioIn>; 2],
    midi: jack::Port<MidiIn>,
    /// The call's two ports, and the ears'.
    outputs: [[jack::Port<AudioOut>; 2]; 2],
    inlet: Port<Option<Inlet>>,
    outlets: [Port<Option<Outlet>>; 2],
    /// Room for one block of interleaved stereo.
    samples: Vec<f32>,
}

impl jack::ProcessHandler for Process {
    fn process(&mut self, client: &Client, scope: &ProcessScope) -> Control {
        let samples = &mut self.samples[..2 * (scope.n_frames() as usize).min(MOST_FRAMES)];
        if let Ok(Some(inlet)) = self.inlet.try_lock().as_deref_mut() {
            for (side, port) in self.inputs.iter().enumerate() {
                samples[side..]
                    .iter_mut()
                    .step_by(2)
                    .zip(port.as_slice(scope))
                    .for_each(|(slot, sample)| *slot = *sample);
            }
            inlet.with_engine(|engine| {
                playhead(client).into_iter().for_each(|playhead| engine.set_playhead(playhead));
                self.midi
                    .iter(scope)
                    .filter_map(|event| event.bytes.try_into().ok())
                    .for_each(|message| engine.send_midi(message));
            });
            inlet.take(samples);
        }
        for (ports, outlet) in self.outputs.iter_mut().zip(&self.outlets) {
            match outlet.try_lock().as_deref_mut() {
                Ok(Some(outlet)) => outlet.fill(samples),
                _ => samples.fill(0.0),
            }
            for (side, port) in ports.iter_mut().enumerate() {
                port.as_mut_slice(scope)
                    .iter_mut()
                    .zip(samples[side..].iter().step_by(2))
                    .for_each(|(slot, sample)| *slot = *sample);
            }
        }
        Control::Continue
    }
}

/// The song's position, while JACK's transport rolls and has a tempo.
fn playhead(client: &Client) -> Option<Playhead> {
    let transport = client.transport().query().ok().filter(|transport| transport.state == TransportState::Rolling)?;
    let (place, beats) = (transport.pos.bbt()?, f64::from(transport.pos.bbt()?.sig_num));
    Some(Playhead {
        seconds: f64::from(transport.pos.frame()) / f64::from(transport.pos.frame_rate()?),
        bars: place.bar as f64 - 1.0 + (place.beat as f64 - 1.0 + place.tick as f64 / place.ticks_per_beat) / beats,
        bars_per_second: place.bpm / 60.0 / beats,
        playing: true,
    })
}

/// An open stream. Dropping it takes the inlet or outlet from the callback, and undoes the stream's connections.
struct Plugged<T> {
    port: Port<Option<T>>,
    client: Weak<Active>,
    has_ended: Arc<AtomicBool>,
    connections: Vec<[String; 2]>,
}

impl<T> Drop for Plugged<T> {
    fn drop(&mut self) {
        lock(&self.port).take();
        if let Some(client) = self.client.upgrade().filter(|_| !self.has_ended.load(Relaxed)) {
            self.connections.iter().for_each(|[from, to]| drop(client.as_client().disconnect_ports_by_name(from, to)));
        }
    }
}

impl Jack {
    pub fn connect(options: &StreamOptions) -> Result<Self> {
        let (client, _) = Client::new("epiglot", ClientOptions::NO_START_SERVER).ok().context("JACK is not running")?;
        let pair = |name: &str| -> Result<_> {
            Ok([
                client.register_port(&format!("{name}_1"), AudioOut::default())?,
                client.register_port(&format!("{name}_2"), AudioOut::default())?,
            ])
        };
        let (inlet, outlets, has_ended): (Port<_>, [Port<_>; 2], Arc<AtomicBool>) = Default::default();
        let process = Process {
            inputs: [
                client.register_port("input_1", AudioIn::default())?,
                client.register_port("input_2", AudioIn::default())?,
            ],
            midi: client.register_port("midi_input", MidiIn::default())?,
            outputs: [pair(CALL_PORT)?, pair("monitor")?],
            inlet: inlet.clone(),
            outlets: outlets.clone(),
            samples: vec![0.0; 2 * MOST_FRAMES],
        };
        let client = Arc::new(client.activate_async(ShutdownWatcher(has_ended.clone()), process)?);
        Ok(Self { client, has_ended, inlet, outlets, options: options.clone() })
    }

    /// The full name of one of this client's ports.
    fn own(&self, port: &str) -> String {
        format!("{}:{port}", self.client.as_client().name())
    }

    /// Makes the `connections`, each from a port to a port, and hands `end` to the callback.
    fn plug<T: 'static>(&self, port: &Port<Option<T>>, end: T, connections: Vec<[String; 2]>) -> Result<Stream> {
        let plugged = Plugged {
            port: port.clone(),
            client: Arc::downgrade(&self.client),
            has_ended: self.has_ended.clone(),
            connections,
        };
        for [from, to] in &plugged.connections {
            match self.client.as_client().connect_ports_by_name(from, to) {
                Ok(()) | Err(jack::Error::PortAlreadyConnected(..)) => {}
                Err(_) => anyhow::bail!("{from} cannot be connected to {to}"),
            }
        }
        *lock(port) = Some(end);
        Ok(Box::new(plugged))
    }

    fn latency_seconds(&self, port: &str, kind: LatencyType) -> f32 {
        let client = self.client.as_client();
        client.port_by_name(port).map_or(0, |port| port.get_latency_range(kind).1) as f32 / client.sample_rate() as f32
    }
}

impl Backend for Jack {
    fn name(&self) -> String {
        "JACK".to_owned()
    }

    /// A device's id is one port's name, or two with a comma between them.
    fn list(&mut self) -> Result<Devices> {
        ensure!(!self.has_ended.load(Relaxed), "it has stopped");
        let ports = |flags: PortFlags| self.client.as_client().ports(None, Some(AUDIO_PORT_TYPE), flags);
        let others =
            |flags: PortFlags| Vec::from_iter(ports(flags).into_iter().filter(|port| !port.starts_with(&self.own(""))));
        let device = |id: String, is_default: bool| Device { name: id.clone(), id, is_default, ..Device::default() };
        let first = |flags: PortFlags| ports(flags | PortFlags::IS_PHYSICAL).into_iter().next();
        let (sources, capture, playback) =
            (others(PortFlags::IS_OUTPUT), first(PortFlags::IS_OUTPUT), first(PortFlags::IS_INPUT));
        let pair = self.options.jack_inputs.clone().filter(|ports| {
            ports.contains(',') && ports.split(',').all(|port| sources.iter().any(|known| known == port))
        });
        let inputs = sources.into_iter().chain(pair).map(|port| device(port.clone(), Some(port) == capture));
        let sinks = others(PortFlags::IS_INPUT);
        let of_one_client = sinks.chunk_by(|one, next| one.split(':').next() == next.split(':').next());
        let outputs = of_one_client
            .flat_map(|ports| ports.chunks(2))
            .map(|pair| device(pair.join(","), pair.first() == playback.as_ref()));
        Ok(Devices { inputs: inputs.collect(), outputs: outputs.collect() })
    }

    fn capture(&mut self, device: &Device, chain: Port<Chain>, health: Arc<Health>) -> Result<Stream> {
        let ports = device.id.split(',').cycle().zip(["input_1", "input_2"]);
        let midi = self.options.jack_midi_input.as_deref().map(|port| (port, "midi_input"));
        let connections: Vec<_> = ports.chain(midi).map(|(from, to)| [from.to_owned(), self.own(to)]).collect();
        health.device_seconds.set(self.latency_seconds(&connections[0][0], LatencyType::Capture));
        let inlet = Inlet::new(chain, self.client.as_client().sample_rate(), 2, health)?;
        self.plug(&self.inlet, inlet, connections)
    }

    fn play(&mut self, device: &Device, source: Port<Receiver>, health: Arc<Health>) -> Result<Stream> {
        let ports =
            ["monitor_1", "monitor_2"].into_iter().zip(device.id.split(',').cycle()).filter(|_| !device.is_virtual);
        let connections: Vec<_> = ports.map(|(from, to)| [self.own(from), to.to_owned()]).collect();
        health
            .device_seconds
            .set(connections.first().map_or(0.0, |[_, to]| self.latency_seconds(to, LatencyType::Playback)));
        let outlet = Outlet::new(source, self.client.as_client().sample_rate(), 2, health)?;
        self.plug(&self.outlets[usize::from(!device.is_virtual)], outlet, connections)
    }

    fn has_own_ports(&self) -> bool {
        true
    }

    fn make_virtual_microphone(&mut self, _devices: &Devices) -> Result<(Device, String)> {
        let name = self.own(&format!("{CALL_PORT}_1"));
        Ok((Device { id: CALL_PORT.to_owned(), name: name.clone(), is_virtual: true, ..Device::default() }, name))
    }
}
