//! Keeps open the devices that are wanted, opens again what has failed, and says what is wrong.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use anyhow::{Context, Result};

use super::{Backend, Device, Devices, Stream, System, Wishes, choice};
use crate::sound::{Health, Remote};

/// Time is counted in these, so that a stall of the whole app is not taken for one of a device.
pub const TICK: Duration = Duration::from_millis(50);
/// What has failed is tried again, and the devices are listed, this often.
const RETRY_TICKS: u64 = 10;
/// A stream that is silent for this long has died. A new one gets longer, since a headset may first change its mode.
const PATIENCE_TICKS: [u32; 2] = [30, 100];

#[derive(Clone, Default, PartialEq)]
pub struct Wanted {
    pub system: System,
    pub microphone: Option<String>,
    pub usual_microphone: Option<String>,
    pub output: Option<String>,
    pub needs_output: bool,
    pub virtual_microphone: bool,
    /// Whether this app may make and remove the virtual microphone, which another may be using.
    pub owns_virtual_microphone: bool,
    /// Changes when the user wants the devices listed afresh.
    pub listing: u32,
}

/// What is open.
#[derive(Clone, Default)]
pub struct Status {
    pub system: String,
    pub devices: Devices,
    pub microphone: Option<(Device, Arc<Health>)>,
    pub call: Option<(Device, Arc<Health>)>,
    pub ears: Option<(Device, Arc<Health>)>,
    /// What a call lists the virtual microphone as.
    pub call_name: String,
    pub problems: Vec<String>,
}

#[derive(Default)]
struct Line {
    open: Option<Open>,
    problem: Option<String>,
}

struct Open {
    device: Device,
    health: Arc<Health>,
    beats: u64,
    still_ticks: u32,
    _stream: Stream,
}

type Connect = Box<dyn FnMut(System, Option<&str>) -> Result<(System, Box<dyn Backend>)>>;

pub struct Keeper {
    connect: Connect,
    /// The microphone, the call and the ears. They are dropped before their backend.
    lines: [Line; 3],
    backend: Option<Box<dyn Backend>>,
    /// The one that `Auto` has had sound from. While a server restarts, taking its sound card would keep it from that.
    proven: Option<System>,
    present: System,
    wanted: Wanted,
    ticks: u64,
    may_have_virtual_microphone: bool,
    status: Status,
    problem: Option<String>,
}

impl Line {
    fn watch(&mut self) {
        let Some(open) = &mut self.open else { return };
        let beats = open.health.beats.load(Relaxed);
        open.still_ticks = if std::mem::replace(&mut open.beats, beats) == beats { open.still_ticks + 1 } else { 0 };
        if open.still_ticks > PATIENCE_TICKS[usize::from(beats == 0)] {
            open.health.fail("it has stopped");
        }
        if let Some(fault) = open.health.fault.get() {
            self.problem = Some(format!("{}: {fault}", open.device.name));
            self.open = None;
        } else if beats > 0 {
            self.problem = None;
        }
    }

    /// `device` is `None` if none is wanted.
    fn keep(&mut self, device: Option<Result<Device>>, open: impl FnOnce(&Device, Arc<Health>) -> Result<Stream>) {
        let Some(device) = device else { return *self = Self::default() };
        if device.as_ref().is_ok_and(|device| self.open.as_ref().is_some_and(|open| open.device.id == device.id)) {
            return;
        }
        self.open = None;
        let opened = device.and_then(|device| {
            let health = Arc::<Health>::default();
            let stream = open(&device, health.clone()).with_context(|| format!("Cannot open {}", device.name))?;
            Ok(Open { device, health, beats: 0, still_ticks: 0, _stream: stream })
        });
        match opened {
            Ok(open) => self.open = Some(open),
            Err(error) => self.problem = Some(format!("{error:#}")),
        }
    }
}

impl Keeper {
    pub fn new(wishes: Wishes) -> Self {
        Self::with(Box::new(move |system, microphone| system.find(&wishes, microphone)))
    }

    pub fn with(connect: Connect) -> Self {
        let (lines, wanted, status, present) = Default::default();
        Self {
            connect,
            lines,
            backend: None,
            proven: None,
            present,
            wanted,
            ticks: 0,
            may_have_virtual_microphone: false,
            status,
            problem: None,
        }
    }

    pub fn tick(&mut self, wanted: Wanted, remote: &Remote) -> Status {
        if wanted.system != self.wanted.system {
            self.close();
            self.proven = None;
        }
        self.lines.iter_mut().for_each(Line::watch);
        let is_changed = std::mem::replace(&mut self.wanted, wanted) != self.wanted;
        if is_changed || self.ticks.is_multiple_of(RETRY_TICKS) {
            self.problem = self.reconcile(remote, is_changed).err().map(|error| format!("{error:#}"));
            if self.problem.is_some() {
                self.lines = Default::default();
                self.backend = None;
                self.status.devices = Devices::default();
            }
        }
        self.ticks += 1;
        let [microphone, call, ears] =
            self.lines.each_ref().map(|line| line.open.as_ref().map(|open| (open.device.clone(), open.health.clone())));
        let problems = self.problem.iter().chain(self.lines.iter().flat_map(|line| &line.problem)).cloned().collect();
        Status { microphone, call, ears, problems, ..self.status.clone() }
    }

    /// An error is one of the whole system.
    fn reconcile(&mut self, remote: &Remote, is_changed: bool) -> Result<()> {
        let Self { wanted, status, lines: [microphone, call, ears], .. } = self;
        if microphone.open.as_ref().is_some_and(|open| open.beats > 0) || call.open.is_some() {
            self.proven = Some(self.present);
        } else if self.proven.is_none()
            && microphone.open.is_none()
            && ears.open.is_none()
            && self.present != System::Pulseaudio
        {
            // A better system may have started since.
            self.backend = None;
        }
        let is_new = self.backend.is_none();
        let backend = match &mut self.backend {
            Some(backend) => backend,
            None => {
                let (system, backend) =
                    (self.connect)(self.proven.unwrap_or(wanted.system), wanted.microphone.as_deref())?;
                self.present = system;
                self.may_have_virtual_microphone = true;
                status.system = backend.name();
                self.backend.insert(backend)
            }
        };
        let is_amiss = [&microphone, &call, &ears].iter().any(|line| line.problem.is_some());
        if is_new || is_changed || is_amiss || backend.lists_cheaply() {
            status.devices = backend.list().with_context(|| format!("{} does not answer", status.system))?;
        }

        let input = choice::microphone(
            &status.devices.inputs,
            wanted.microphone.as_deref(),
            wanted.usual_microphone.as_deref(),
        );
        microphone.keep(Some(input), |device, health| backend.capture(device, remote.chain.clone(), health));
        let heard = microphone.open.as_ref().map(|open| &open.device);
        let output =
            wanted.needs_output.then(|| choice::output(&status.devices.outputs, wanted.output.as_deref(), heard));
        ears.keep(output, |device, health| backend.play(device, remote.ears.clone(), health));

        if !wanted.owns_virtual_microphone && !backend.has_own_ports() {
            call.problem = wanted
                .virtual_microphone
                .then(|| "Another Epiglot is running, and has the virtual microphone".to_owned());
        } else if wanted.virtual_microphone || backend.has_own_ports() {
            self.may_have_virtual_microphone = true;
            let made = backend.make_virtual_microphone(&status.devices).map(|(device, name)| {
                status.call_name = name;
                device
            });
            call.keep(Some(made), |device, health| backend.play(device, remote.call.clone(), health));
        } else if std::mem::take(&mut self.may_have_virtual_microphone) {
            *call = Line::default();
            backend.remove_virtual_microphone()?;
        }
        Ok(())
    }

    /// Closes all, and removes the virtual microphone.
    pub fn close(&mut self) {
        self.lines = Default::default();
        if let Some(mut backend) = self.backend.take().filter(|_| self.wanted.owns_virtual_microphone)
            && let Err(error) = backend.remove_virtual_microphone()
        {
            eprintln!("warning: the virtual microphone is left until the next start: {error:#}");
        }
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        self.close();
    }
}
