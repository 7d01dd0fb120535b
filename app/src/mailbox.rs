//! How a command reaches a running app: through a local socket, or on Windows a pipe, so that a full or read-only disk
//! cannot stop a mute.
//!
//! Each running app has one of a few numbered slots. The app in slot 0 is the first, and has the virtual microphone.
//! The app greets before the sender speaks, so an app that was suspended never obeys a command that has been given up.
//!
//! ```text
//! app:     the byte 1
//! sender:  its working folder, a zero, the command, a zero
//! app:     the answer, or "refused: " and the reason; then it closes
//! ```
//!
//! Released apps speak this, so it cannot change. No single-instance crate fits: `single-instance` is only a lock, and
//! `single-application` has one slot, a format of its own, and no answer.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use interprocess::local_socket::prelude::*;
use interprocess::local_socket::{GenericNamespaced, Listener, ListenerNonblockingMode, ListenerOptions, Stream};

/// The most apps that can be reached at once.
const SLOTS: usize = 16;
/// How long each end waits for the other.
const TIMEOUT: Duration = Duration::from_secs(5);
/// A new app waits this long for one that is ending.
const ENDING_TIMEOUT: Duration = Duration::from_secs(1);
const MOST_REQUEST_BYTES: u64 = 1 << 16;
const GREETING: [u8; 1] = [1];
/// What an answer starts with when the command has failed.
const REFUSAL: &str = "refused: ";
/// The answer of an app that has been muted.
pub const MUTED: &str = "Mute is on";

/// The name under which the apps of one user and one settings folder are found.
#[derive(Clone)]
pub struct Address(pub String);

/// A running app's slot. The system frees it when the app ends, however it ends.
pub struct Mailbox {
    address: Address,
    slot: usize,
    listener: Listener,
}

/// A sender's connection, which the app has accepted and not yet answered.
pub struct Connection(Stream);

impl Address {
    /// The address for a settings folder.
    pub fn of(folder: Option<&Path>) -> Self {
        let path = PathBuf::from_iter(folder.iter().flat_map(|folder| folder.components()));
        // A CRC, since the standard hash may differ between two builds.
        Self(format!("epiglot-{}-{:08x}", user(), crc32fast::hash(path.as_os_str().as_encoded_bytes())))
    }

    fn slot(&self, slot: usize) -> io::Result<interprocess::local_socket::Name<'static>> {
        format!("{}-{slot}", self.0).to_ns_name::<GenericNamespaced>()
    }

    fn listen(&self, slot: usize) -> io::Result<Listener> {
        // On macOS the socket is a file, which a crash leaves behind, and Wine gives a pipe's name to all who ask. So
        // there a slot is taken if an app can be reached in it.
        let name = self.slot(slot)?;
        if !cfg!(target_os = "linux") && with_timeout(ENDING_TIMEOUT, || Stream::connect(name).is_ok()).unwrap_or(true)
        {
            return Err(io::ErrorKind::AddrInUse.into());
        }
        let options = ListenerOptions::new().name(self.slot(slot)?).try_overwrite(cfg!(target_os = "macos"));
        options.nonblocking(ListenerNonblockingMode::Accept).create_sync()
    }

    /// A connection to the app in a slot, once it has greeted. `None` if there is none, or if it ends meanwhile.
    fn connect(&self, slot: usize) -> Option<Stream> {
        let mut stream = Stream::connect(self.slot(slot).ok()?).ok().filter(is_own)?;
        stream.read_exact(&mut GREETING.clone()).is_ok().then_some(stream)
    }

    /// Sends a command to the first app, and gives its answer. If that app is now muted, the others are muted too.
    pub fn send(&self, command: &str) -> Result<String> {
        let folder = std::env::current_dir().unwrap_or_default();
        let mut slots = 0..SLOTS;
        let answer = slots.find_map(|slot| self.ask(slot, &folder, command)).context("Epiglot is not running")??;
        if answer == MUTED {
            slots.for_each(|slot| drop(self.ask(slot, &folder, "mute on")));
        }
        Ok(answer)
    }

    /// Sends a command to one slot, and gives the answer. `None` if the slot has no app.
    fn ask(&self, slot: usize, folder: &Path, command: &str) -> Option<Result<String>> {
        let (address, request) = (self.clone(), format!("{}\0{command}\0", folder.display()));
        let Some(stream) = with_timeout(TIMEOUT, move || address.connect(slot)) else {
            return Some(Err(anyhow!("Epiglot does not answer")));
        };
        let mut stream = stream?;
        let exchange = move || {
            let mut answer = String::new();
            stream.write_all(request.as_bytes())?;
            stream.read_to_string(&mut answer).map(|_| answer)
        };
        let answer = with_timeout(TIMEOUT, exchange).and_then(Result::ok).filter(|answer| !answer.is_empty());
        Some(answer.context("Epiglot does not answer").and_then(|answer| match answer.strip_prefix(REFUSAL) {
            Some(refusal) => bail!("{refusal}"),
            None => Ok(answer),
        }))
    }
}

impl Mailbox {
    /// Takes the lowest slot that is free.
    pub fn claim(address: &Address) -> io::Result<Self> {
        let take = |slot| address.listen(slot).map(|listener| Self { address: address.clone(), slot, listener });
        take(0).or_else(|error| {
            let first = address.clone();
            with_timeout(ENDING_TIMEOUT, move || first.connect(0));
            (0..SLOTS).find_map(|slot| take(slot).ok()).ok_or(error)
        })
    }

    pub fn is_first(&self) -> bool {
        self.slot == 0
    }

    /// Takes the place of a first app that has ended. Tells whether it did.
    pub fn take_over(&mut self) -> bool {
        let Some(Ok(listener)) = (!self.is_first()).then(|| self.address.listen(0)) else { return false };
        (self.slot, self.listener) = (0, listener);
        true
    }

    /// The senders who are waiting now.
    pub fn connections(&self) -> impl Iterator<Item = Connection> {
        std::iter::from_fn(|| self.listener.accept().ok()).filter(is_own).map(Connection)
    }
}

impl Connection {
    /// Reads the command, and sends back what `run` makes of it and of the sender's working folder.
    pub fn answer(self, run: impl FnOnce(&str, &Path) -> Result<String>) -> io::Result<()> {
        // A pipe of Windows has no time limit.
        drop(self.0.set_recv_timeout(Some(TIMEOUT)));
        (&self.0).write_all(&GREETING)?;
        let mut request = BufReader::new((&self.0).take(MOST_REQUEST_BYTES));
        let mut part = || {
            let mut bytes = Vec::new();
            request.read_until(0, &mut bytes)?;
            let whole = bytes.strip_suffix(&[0]).ok_or(io::ErrorKind::UnexpectedEof)?;
            io::Result::Ok(String::from_utf8_lossy(whole).into_owned())
        };
        let (folder, command) = (part()?, part()?);
        let answer = run(&command, Path::new(&folder)).unwrap_or_else(|error| format!("{REFUSAL}{error:#}"));
        (&self.0).write_all(answer.as_bytes())
    }
}

/// What `work` gives on a thread of its own, or `None` if it takes too long. The thread is then left behind.
fn with_timeout<T: Send + 'static>(timeout: Duration, work: impl FnOnce() -> T + Send + 'static) -> Option<T> {
    let (give, outcome) = channel();
    std::thread::Builder::new().spawn(move || drop(give.send(work()))).ok()?;
    outcome.recv_timeout(timeout).ok()
}

#[cfg(unix)]
fn user() -> u32 {
    nix::unistd::geteuid().as_raw()
}

/// Whether the other end is the same user's. Any user can reach a socket.
#[cfg(unix)]
fn is_own(stream: &Stream) -> bool {
    stream.peer_creds().is_ok_and(|peer| peer.euid() == Some(user()))
}

/// Windows needs no number for the user, since the settings folder holds the user's name.
#[cfg(windows)]
fn user() -> u32 {
    0
}

/// On Windows every sender counts as the user, since only a pipe's owner and the administrators may write to it.
#[cfg(windows)]
fn is_own(_stream: &Stream) -> bool {
    true
}
