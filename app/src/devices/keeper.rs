//! Keeps open the devices that are wanted, opens again what has failed, and says what is wrong.
//!
//! It never removes the virtual microphone from under a call, which would then fall to the real one.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::{Context, Result};
use epiglot_editing::lock;

use super::backend::{Backend, Device, Devices, Stream, StreamOptions};
use super::calls::Calls;
use super::line::Line;
use super::{cable, choice};
use crate::choices::System;
use crate::sound::{Health, Playback, Remote};

/// The time between two calls of [`Keeper::tick`]. Waits are counted in ticks, so that a stall of the whole app is
/// not taken for one of a device.
pub const TICK: Duration = Duration::from_millis(50);
/// What has failed is tried again, and the devices are listed, this often.
const RETRY_TICKS: u64 = 10;

/// What the user wants open. A device that is `None` is the default.
#[derive(Clone, Default, PartialEq)]
pub struct Wanted {
    pub system: System,
    pub microphone: Option<String>,
    /// The microphone that was last the default, for when the virtual microphone is.
    pub usual_microphone: Option<String>,
    pub output: Option<String>,
    pub needs_output: bool,
    /// Whether the microphone stays closed, because a recording is being edited.
    pub is_editing: bool,
    /// What the output plays in place of the changed microphone.
    pub playback: Option<Playback>,
    /// Whether a flag named the output. Naming a cable there is how release 0.1 reached a call.
    pub output_may_be_cable: bool,
    pub cable: Option<String>,
    pub virtual_microphone: bool,
    /// Whether this app may make and remove the virtual microphone, which another may be using.
    pub owns_virtual_microphone: bool,
    /// Changes when the user wants the devices listed afresh.
    pub rescans: u32,
}

/// What is open, and what is wrong.
#[derive(Clone, Default)]
pub struct Status {
    pub system: String,
    pub is_connected: bool,
    pub devices: Devices,
    /// The outputs that the user may choose as the cable.
    pub possible_cables: Vec<Device>,
    pub microphone: Option<(Device, Arc<Health>)>,
    pub call: Option<(Device, Arc<Health>)>,
    pub ears: Option<(Device, Arc<Health>)>,
    /// What a call lists the virtual microphone as.
    pub call_name: String,
    /// The programs that record the virtual microphone, where the system tells.
    pub listeners: Vec<String>,
    /// The programs that record the real microphone beside it.
    pub eavesdroppers: Vec<String>,
    /// Whether the virtual microphone is not wanted, and stays only for its listeners.
    pub is_microphone_left: bool,
    /// What is wrong, and is being tried again.
    pub problems: Vec<String>,
    /// What has happened in this tick, for the user to be told once.
    pub notices: Vec<String>,
}

/// A sentence on the virtual microphone that is left behind for these programs, if there are any.
pub fn silent_microphone(listeners: &[String]) -> Option<String> {
    let names = listeners.join(", ");
    (!listeners.is_empty()).then(|| format!("The virtual microphone stays, silent, as it is in use by {names}"))
}

/// A sentence on a program that the system had moved to a real microphone.
fn brought_back(program: &str) -> String {
    let risk = "It may have heard your real voice for a moment";
    format!("{program} was moved off the virtual microphone, and Epiglot brought it back. {risk}")
}

/// Connects as [`System::find`] does, given the wanted microphone. Tests put a fake in its place.
type Connect = Box<dyn FnMut(System, Option<&str>) -> Result<(System, Box<dyn Backend>)>>;

pub struct Keeper {
    connect: Connect,
    /// The microphone, the call and the ears. They are dropped before their backend.
    lines: [Line; 3],
    backend: Option<Box<dyn Backend>>,
    /// The guard of calls, which runs while there is a virtual microphone.
    guard: Option<Stream>,
    calls: Arc<Mutex<Calls>>,
    /// The system that has given sound, which `Auto` then stays with: taking the sound card of a server that is
    /// restarting would keep that server from coming back.
    proven: Option<System>,
    /// The system that was last connected to.
    present: System,
    wanted: Wanted,
    ticks: u64,
    /// Whether there may be a virtual microphone to remove, of this app or of one that crashed.
    may_have_virtual_microphone: bool,
    status: Status,
    /// What is wrong with the whole system.
    problem: Option<String>,
}

impl Keeper {
    pub fn new(options: StreamOptions) -> Self {
        Self::with(Box::new(move |system, microphone| system.find(&options, microphone)))
    }

    pub fn with(connect: Connect) -> Self {
        let (lines, calls, wanted, status, present) = Default::default();
        Self {
            connect,
            lines,
            backend: None,
            guard: None,
            calls,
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
        let mut notices = Vec::new();
        if wanted.system != self.wanted.system {
            notices.extend(self.close(false).ok().and_then(|listeners| silent_microphone(&listeners)));
            self.proven = None;
        }
        let [_, call, ears] = &mut self.lines;
        if wanted.playback != self.wanted.playback {
            *ears = Line::default();
        }
        let had_call = call.open.as_ref().is_some_and(|open| open.beats > 0);
        self.lines.iter_mut().for_each(Line::watch);
        // A call hears the real microphone for as long as the virtual one is missing.
        let [_, call, _] = &self.lines;
        let is_server_lost = self.backend.is_none() && self.proven == Some(System::Pulseaudio);
        let is_urgent = is_server_lost || had_call && call.open.is_none();
        let is_changed = std::mem::replace(&mut self.wanted, wanted) != self.wanted;
        if is_changed || is_urgent || self.ticks.is_multiple_of(RETRY_TICKS) {
            self.problem = self.reconcile(remote, is_changed).err().map(|error| format!("{error:#}"));
            if self.problem.is_some() {
                (self.lines, self.guard, self.backend, self.status) = Default::default();
            }
        }
        self.ticks += 1;

        let [microphone, call, ears] =
            self.lines.each_ref().map(|line| line.open.as_ref().map(|open| (open.device.clone(), open.health.clone())));
        let problems = self.lines.iter().flat_map(|line| &line.problem);
        let problems = self.problem.iter().chain(&self.status.problems).chain(problems).cloned().collect();
        let calls = &mut *lock(&self.calls);
        notices.extend(calls.returned.drain(..).map(|name| brought_back(&name)));
        let (listeners, eavesdroppers, is_connected) =
            (calls.listeners(), calls.eavesdroppers(), self.backend.is_some());
        Status {
            is_connected,
            microphone,
            call,
            ears,
            listeners,
            eavesdroppers,
            problems,
            notices,
            ..self.status.clone()
        }
    }

    /// Brings what is open into line with what is wanted. An error is one of the whole system, not of one device.
    fn reconcile(&mut self, remote: &Remote, is_changed: bool) -> Result<()> {
        let is_new = self.choose_system()?;
        let Some(mut backend) = self.backend.take() else { return Ok(()) };
        let outcome = self.keep_lines(&mut *backend, remote, is_new || is_changed);
        self.backend = Some(backend);
        outcome
    }

    fn keep_lines(&mut self, backend: &mut dyn Backend, remote: &Remote, must_list: bool) -> Result<()> {
        let is_amiss = self.lines.iter().any(|line| line.problem.is_some());
        if must_list || is_amiss || backend.may_have_changed() {
            self.list(backend)?;
        }
        // The call comes first, as a microphone may take seconds to open.
        self.keep_call(backend, remote)?;
        self.keep_microphone_and_ears(backend, remote);
        Ok(())
    }

    /// Connects to a system if there is no backend, or a better one may have started. Tells whether it did.
    fn choose_system(&mut self) -> Result<bool> {
        let [microphone, call, ears] = &self.lines;
        if microphone.open.as_ref().is_some_and(|open| open.beats > 0) || call.open.is_some() {
            self.proven = Some(self.present);
        } else if self.proven.is_none()
            && microphone.open.is_none()
            && ears.open.is_none()
            && self.present != System::Pulseaudio
        {
            // A better system may have started since.
            (self.guard, self.backend) = (None, None);
        }
        if self.backend.is_some() {
            return Ok(false);
        }
        let system = self.proven.unwrap_or(self.wanted.system);
        let (system, backend) = (self.connect)(system, self.wanted.microphone.as_deref())?;
        self.present = system;
        self.may_have_virtual_microphone = true;
        self.status.system = backend.name();
        self.backend = Some(backend);
        Ok(true)
    }

    fn list(&mut self, backend: &mut dyn Backend) -> Result<()> {
        let status = &mut self.status;
        status.devices = backend.list().with_context(|| format!("{} does not answer", status.system))?;
        let outputs = status.devices.outputs.iter().filter(|output| !output.is_virtual && !backend.has_own_ports());
        status.possible_cables = outputs.cloned().collect();
        cable::mark(&mut status.devices, self.wanted.cable.as_deref().filter(|_| !backend.has_own_ports()));
        Ok(())
    }

    /// The cable that a flag has named as the output, if it has.
    fn output_cable(&self) -> Option<String> {
        let name = self.wanted.output.clone().filter(|_| self.wanted.output_may_be_cable)?;
        let output = choice::named(&self.status.devices.outputs, &name)?;
        (output.is_virtual && self.status.possible_cables.iter().any(|cable| cable.id == output.id)).then_some(name)
    }

    fn keep_call(&mut self, backend: &mut dyn Backend, remote: &Remote) -> Result<()> {
        let output_cable = self.output_cable();
        let Self { wanted, status, lines: [_, call, _], .. } = self;
        let is_on = wanted.virtual_microphone && wanted.owns_virtual_microphone;
        let cable = output_cable.or(wanted.cable.clone().filter(|_| is_on && !backend.has_own_ports()));
        let makes_own = cable.is_none() && is_on || backend.has_own_ports();
        self.may_have_virtual_microphone |= makes_own;
        status.is_microphone_left = false;
        status.problems.clear();
        if !makes_own && wanted.owns_virtual_microphone && self.may_have_virtual_microphone {
            status.is_microphone_left = !backend.listeners()?.is_empty();
            if !status.is_microphone_left {
                (*call, self.guard, self.calls, self.may_have_virtual_microphone) = Default::default();
                backend.remove_virtual_microphone()?;
            }
        }
        if self.guard.is_none() && (makes_own || status.is_microphone_left) {
            // A virtual microphone without a guard is still better than none.
            let guard = backend.guard_calls(self.calls.clone());
            status.problems.extend(guard.as_ref().err().map(|error| format!("Cannot look after the call: {error:#}")));
            self.guard = guard.ok();
        }

        let ends = match cable {
            Some(name) => Some(cable::named(&status.devices, &name)),
            None => makes_own.then(|| backend.make_virtual_microphone(&status.devices)),
        };
        let device = ends.map(|ends| {
            let (device, name) = ends?;
            status.call_name = name;
            Ok(device)
        });
        call.keep(device, |device, health| backend.play(device, remote.call.clone(), health));
        if wanted.virtual_microphone && !wanted.owns_virtual_microphone && call.open.is_none() {
            call.problem = Some("Another Epiglot is running, and has the virtual microphone".to_owned());
        }
        Ok(())
    }

    fn keep_microphone_and_ears(&mut self, backend: &mut dyn Backend, remote: &Remote) {
        let needs_output = self.wanted.needs_output && self.output_cable().is_none();
        let Self { wanted, status: Status { devices, .. }, lines: [microphone, _, ears], .. } = self;
        let input =
            choice::microphone(&devices.inputs, wanted.microphone.as_deref(), wanted.usual_microphone.as_deref());
        microphone.keep((!wanted.is_editing).then_some(input), |device, health| {
            backend.capture(device, remote.chain.clone(), health)
        });
        let heard = microphone.open.as_ref().map(|open| &open.device);
        let output = needs_output.then(|| choice::output(&devices.outputs, wanted.output.as_deref(), heard));
        let source = wanted.playback.as_ref().map_or(&remote.ears, |playback| &playback.0);
        ears.keep(output, |device, health| backend.play(device, source.clone(), health));
    }

    /// Closes all, and removes the virtual microphone. Unless `even_if_in_use`, one that is in use is left, silent, and
    /// its listeners are given.
    pub fn close(&mut self, even_if_in_use: bool) -> Result<Vec<String>> {
        (self.lines, self.guard, self.calls, self.status) = Default::default();
        let Some(mut backend) = self.backend.take().filter(|_| self.wanted.owns_virtual_microphone) else {
            return Ok(Vec::new());
        };
        let listeners = if even_if_in_use { Vec::new() } else { backend.listeners()? };
        if listeners.is_empty() {
            backend.remove_virtual_microphone()?;
        }
        Ok(listeners)
    }
}
