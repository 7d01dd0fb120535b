//! The two threads that run with or without a window. One keeps the devices, which may take seconds to answer. The
//! other takes commands, saves the settings and reports to the terminal.

use std::any::Any;
use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::{Builder, JoinHandle, sleep};

use anyhow::Result;
use epiglot_editor::lock;

use crate::app::App;
use crate::devices::keeper::{Keeper, TICK};
use crate::devices::{Wishes, midi};
use crate::flags::Flags;
use crate::memory::Memory;

/// The settings are saved, and a keyboard is looked for, this often.
const SLOW_TICKS: u64 = 20;

/// Dropping it ends the threads, and with them the virtual microphone.
pub struct Service {
    app: Arc<App>,
    threads: Vec<JoinHandle<()>>,
}

/// Ends the app when a thread ends, even by a panic, so that no window is left that looks alive.
struct Running(Arc<App>);

impl Running {
    fn ticks(&self) -> impl Iterator<Item = u64> {
        (0..).inspect(|tick| sleep(TICK * u32::from(*tick > 0))).take_while(|_| !self.0.is_ending.load(Relaxed))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.is_ending.store(true, Relaxed);
    }
}

impl Service {
    pub fn start(app: &Arc<App>, flags: &Flags) -> Result<Self> {
        let (devices, chores, wishes) = (Running(app.clone()), Running(app.clone()), flags.wishes());
        let threads = vec![
            Builder::new().name("devices".to_owned()).spawn(move || keep_devices(&devices, wishes))?,
            Builder::new().name("chores".to_owned()).spawn(move || do_chores(&chores))?,
        ];
        Ok(Self { app: app.clone(), threads })
    }

    /// Until the app is told to end.
    pub fn wait(mut self) {
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        self.app.is_ending.store(true, Relaxed);
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}

fn keep_devices(running: &Running, wishes: Wishes) {
    let (app, mut keeper) = (&running.0, Keeper::new(wishes));
    let mut keyboard: Option<(String, Result<Box<dyn Any>>)> = None;
    for tick in running.ticks() {
        let wanted = app.wanted();
        let takes_default = wanted.microphone.is_none() && app.read(|state| state.system.is_none());
        let mut status = keeper.tick(wanted, &app.remote);
        if let Some((device, _)) = status.microphone.as_ref().filter(|_| takes_default) {
            app.remember_usual(&device.id);
        }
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
}

fn do_chores(running: &Running) {
    let (app, mut said, mut saved) = (&running.0, Vec::new(), None);
    for tick in running.ticks() {
        app.mailbox.iter().for_each(|mailbox| mailbox.answer(|command| app.obey(command)));
        let report = app.report();
        // A closed terminal is no reason to end a call.
        report.iter().filter(|line| !said.contains(*line)).for_each(|line| drop(writeln!(std::io::stderr(), "{line}")));
        said = report;
        if tick.is_multiple_of(SLOW_TICKS) {
            save(app, &mut saved);
        }
    }
    save(app, &mut saved);
}

fn save(app: &App, saved: &mut Option<Memory>) {
    let changed = app.read(|state| (Some(&state.memory) != saved.as_ref()).then(|| state.memory.clone()));
    if let Some((memory, mailbox)) = changed.zip(app.mailbox.as_ref()) {
        match memory.save(&mailbox.folder) {
            Ok(()) => *saved = Some(memory),
            Err(error) => app.warn(format!("{error:#}")),
        }
    }
}
