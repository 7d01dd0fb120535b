//! The threads that run with or without a window. Each has one job, so that a slow device, a slow disk or a stopped
//! terminal cannot hold up a mute.

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::{Builder, JoinHandle, sleep};

use anyhow::Result;
use epiglot_editing::lock;

use crate::app::App;
use crate::devices::keeper::{Keeper, Status, TICK, silent_microphone};
use crate::devices::{StreamOptions, midi};
use crate::flags::Flags;
use crate::report::say;
use crate::state::State;

/// The ticks, of [`TICK`] each, between the slow jobs: saving the settings, checking the MIDI keyboard and, if this app
/// was started beside another, looking whether that one has ended and left it the virtual microphone.
const SLOW_TICKS: u64 = 20;

/// The running threads. Dropping the service ends them, and removes a virtual microphone that no call uses.
pub struct Service {
    app: Arc<App>,
    threads: Vec<JoinHandle<()>>,
}

/// A thread's hold on the app. It ends the app when the thread ends, even by a panic, so that no window is left that
/// looks alive.
struct Worker(Arc<App>);

impl Worker {
    /// Counts from 0, with a sleep of one tick before each later number, until the app ends.
    fn ticks(&self) -> impl Iterator<Item = u64> {
        (0..).inspect(|tick| sleep(TICK * u32::from(*tick > 0))).take_while(|_| !self.0.is_ending.load(Relaxed))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.0.is_ending.store(true, Relaxed);
    }
}

impl Service {
    pub fn start(app: &Arc<App>, flags: &Flags) -> Result<Self> {
        let (mut service, options) = (Self { app: app.clone(), threads: Vec::new() }, flags.stream_options());
        service.spawn("devices", move |worker| keep_devices(worker, options))?;
        service.spawn("commands", take_commands)?;
        service.spawn("settings", save_settings)?;
        service.spawn("terminal", print_reports)?;
        Ok(service)
    }

    fn spawn(&mut self, name: &str, work: impl FnOnce(&Worker) + Send + 'static) -> Result<()> {
        let worker = Worker(self.app.clone());
        self.threads.push(Builder::new().name(name.to_owned()).spawn(move || work(&worker))?);
        Ok(())
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        self.app.is_ending.store(true, Relaxed);
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}

/// Holds the wanted devices and the MIDI keyboard open, and publishes their status.
fn keep_devices(worker: &Worker, options: StreamOptions) {
    let (app, mut keeper) = (&worker.0, Keeper::new(options));
    let mut keyboard: Option<(String, Result<Box<dyn Any>>)> = None;
    for tick in worker.ticks() {
        let mut status = app.tick_devices(&mut keeper);
        let name = app.read(|state| state.memory.midi_input.clone());
        let is_due = tick.is_multiple_of(SLOW_TICKS);
        keyboard.take_if(|(open, stream)| {
            Some(&*open) != name.as_ref() || is_due && (stream.is_err() || !midi::list().contains(open))
        });
        if let Some(name) = name {
            let (_, stream) = keyboard.get_or_insert_with(|| (name.clone(), midi::open(&name, &app.remote)));
            status.problems.extend(stream.as_ref().err().map(ToString::to_string));
        }
        *lock(&app.status) = status;
    }
    match keeper.close(app.read(|state| state.removes_microphone_on_quit)) {
        Ok(listeners) => silent_microphone(&listeners).iter().for_each(|line| say(line)),
        Err(error) => say(&format!("warning: the virtual microphone is left until the next start: {error:#}")),
    }
}

impl App {
    /// Runs one tick of the keeper, and acts on what that finds.
    pub fn tick_devices(&self, keeper: &mut Keeper) -> Status {
        let wanted = self.wanted();
        let takes_default = wanted.microphone.is_none() && self.read(|state| state.system.is_none());
        let has_held_back = wanted.owns_virtual_microphone && !wanted.virtual_microphone;
        let mut status = keeper.tick(wanted, &self.remote);
        if let Some((device, _)) = status.microphone.as_ref().filter(|_| takes_default) {
            self.remember_usual_microphone(&device.id);
        }
        // While a reason to mute is pending, `wanted` asks for no virtual microphone, so nothing is sent. Now the server
        // has told whether a call is listening to the one that an earlier app left. If so, mute.
        if has_held_back && status.is_connected && self.read(|state| state.pending_mute_reason.is_some()) {
            self.change(|state| {
                state.pending_mute_reason.take().filter(|_| status.is_microphone_left).map(|why| state.mute(why))
            });
        }
        status.notices.drain(..).for_each(|notice| self.warn(notice));
        status
    }
}

/// Answers `--send`, with a thread for each sender, and takes over when the first app ends.
fn take_commands(worker: &Worker) {
    let app = &worker.0;
    std::thread::scope(|scope| {
        for tick in worker.ticks() {
            let Some(mut mailbox) = app.mailbox.as_ref().map(lock) else { continue };
            for connection in mailbox.connections() {
                // The settings are saved before the answer, so that a command that was confirmed outlives a crash.
                let answer =
                    || connection.answer(|command, folder| app.run_command(command, folder).inspect(|_| app.save()));
                // If no thread can be made, the sender reports that it got no answer.
                drop(Builder::new().spawn_scoped(scope, answer));
            }
            if tick.is_multiple_of(SLOW_TICKS) && mailbox.take_over() {
                app.change(State::take_over);
            }
        }
    });
}

/// Saves the settings now and then, and at once after a change to whether the user is heard, or as whom.
fn save_settings(worker: &Worker) {
    let (app, mut before) = (&worker.0, None);
    for tick in worker.ticks() {
        let urgent = Some(app.read(|state| (state.memory.mute, state.memory.virtual_microphone, state.disguise())));
        if std::mem::replace(&mut before, urgent) != urgent || tick.is_multiple_of(SLOW_TICKS) {
            app.save();
        }
    }
    app.save();
}

/// Prints each line of the report when it first appears.
fn print_reports(worker: &Worker) {
    let mut printed = Vec::new();
    for _ in worker.ticks() {
        let report = worker.0.report();
        report.iter().filter(|line| !printed.contains(*line)).for_each(|line| say(line));
        printed = report;
    }
}
