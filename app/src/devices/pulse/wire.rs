//! One connection to a PulseAudio server, or to PipeWire's.

use std::ffi::{CStr, CString};
use std::io::{BufReader, Read};
use std::net::Shutdown;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use pulseaudio::protocol::{
    self, AuthParams, AuthReply, Command, CommandReply, DESCRIPTOR_SIZE, Prop, Props, SetClientNameReply,
};

use crate::devices::backend::Stream;

/// A server that takes longer than this to read or answer has hung.
const TIMEOUT: Duration = Duration::from_secs(4);
/// The protocol's own limit on a message.
const MOST_MESSAGE_BYTES: usize = 16 << 20;
/// The room that is kept for a message. It holds any block of sound, so that a stream's thread does not allocate.
const BUFFER_BYTES: usize = 1 << 17;
/// The length of the cookie that a client authenticates with.
const COOKIE_BYTES: usize = 256;

pub struct Wire {
    reader: BufReader<UnixStream>,
    /// The protocol's version that both ends speak.
    pub version: u16,
    /// The number of the latest command.
    sequence: u32,
    /// The latest message, sent or received, with its descriptor.
    message: Vec<u8>,
}

pub enum Message<'a> {
    Sound(&'a [u8]),
    /// The answer to a command, which [`Wire::parse`] reads.
    Reply,
    /// An error, or the news that a stream has been killed or moved.
    Event(Box<Command>),
    /// Something that was subscribed to has changed.
    Change,
    /// Bytes that a playback stream wants.
    Request(usize),
    Other,
}

/// A thread that works on a connection. Dropping this shuts the socket, which ends the thread.
struct Running {
    socket: UnixStream,
    thread: Option<JoinHandle<()>>,
}

impl Drop for Running {
    fn drop(&mut self) {
        drop(self.socket.shutdown(Shutdown::Both));
        drop(self.thread.take().map(JoinHandle::join));
    }
}

pub fn text(text: &CStr) -> String {
    text.to_string_lossy().into_owned()
}

fn socket_path() -> Result<PathBuf> {
    if let Ok(servers) = std::env::var("PULSE_SERVER") {
        let paths = servers.split_whitespace().map(|server| server.rsplit('}').next().unwrap_or(server));
        let path = paths.map(|server| server.trim_start_matches("unix:")).find(|path| path.starts_with('/'));
        return path.map(PathBuf::from).context("PULSE_SERVER names no socket on this machine");
    }
    let in_folder = |variable: &str, name: &str| Some(PathBuf::from(std::env::var_os(variable)?).join(name));
    let paths = [in_folder("PULSE_RUNTIME_PATH", "native"), in_folder("XDG_RUNTIME_DIR", "pulse/native")];
    paths.into_iter().flatten().next().context("XDG_RUNTIME_DIR is not set")
}

impl Wire {
    pub fn connect() -> Result<Self> {
        let socket = socket_path().and_then(|path| Ok(UnixStream::connect(path)?));
        let socket = socket.context("Neither PulseAudio nor PipeWire is running")?;
        socket.set_read_timeout(Some(TIMEOUT))?;
        socket.set_write_timeout(Some(TIMEOUT))?;
        let (reader, message) = (BufReader::new(socket), Vec::with_capacity(BUFFER_BYTES));
        let mut wire = Self { reader, version: protocol::MAX_VERSION, sequence: 0, message };
        wire.greet().context("The sound server does not let Epiglot in")?;
        Ok(wire)
    }

    fn greet(&mut self) -> Result<()> {
        // A server takes the user's own programs without a cookie, but wants one of the right length.
        let cookie = pulseaudio::cookie_path_from_env()
            .and_then(|path| std::fs::read(path).ok())
            .unwrap_or_else(|| vec![0; COOKIE_BYTES]);
        let reply: AuthReply = self.ask(&Command::Auth(AuthParams {
            version: self.version,
            supports_shm: false,
            supports_memfd: false,
            cookie,
        }))?;
        self.version = self.version.min(reply.version);
        let mut props = Props::new();
        props.set(Prop::ApplicationName, c"Epiglot");
        props.set(Prop::ApplicationIconName, c"epiglot");
        // PipeWire would otherwise round every period up to 256 frames.
        for key in [c"pulse.min.req", c"pulse.min.frag"] {
            props.set_bytes(key, c"128/48000".to_bytes_with_nul());
        }
        props.set(Prop::ApplicationProcessId, CString::new(std::process::id().to_string())?);
        self.ask::<SetClientNameReply>(&Command::SetClientName(props)).map(drop)
    }

    pub fn socket(&self) -> &UnixStream {
        self.reader.get_ref()
    }

    /// Runs `work` on a thread of its own, until it fails or the handle is dropped.
    pub fn run(self, name: &str, work: impl FnOnce(Self) + Send + 'static) -> Result<Stream> {
        let socket = self.socket().try_clone()?;
        let thread = std::thread::Builder::new().name(name.to_owned()).spawn(move || work(self))?;
        Ok(Box::new(Running { socket, thread: Some(thread) }))
    }

    /// Sends a command, and waits for its answer.
    pub fn ask<T: CommandReply>(&mut self, command: &Command) -> Result<T> {
        self.order(command)?;
        self.parse()
    }

    /// Sends a command, and waits until the server has carried it out.
    pub fn order(&mut self, command: &Command) -> Result<()> {
        self.send(command)?;
        loop {
            match self.receive()? {
                Message::Reply => return Ok(()),
                Message::Event(event) => {
                    if let Command::Error(error) = *event {
                        bail!("the sound server refuses: {error}");
                    }
                }
                _ => {}
            }
        }
    }

    /// Sends a command without waiting.
    pub fn send(&mut self, command: &Command) -> Result<()> {
        self.sequence = (self.sequence + 1) % i32::MAX as u32;
        self.message.clear();
        protocol::encode_command_message(&mut self.message, self.sequence, command, self.version)?;
        Ok(std::io::Write::write_all(&mut self.reader.get_ref(), &self.message)?)
    }

    pub fn receive(&mut self) -> Result<Message<'_>> {
        self.message.resize(DESCRIPTOR_SIZE, 0);
        read(&mut self.reader, &mut self.message)?;
        let descriptor = protocol::read_descriptor(&mut &self.message[..])?;
        ensure!(descriptor.length as usize <= MOST_MESSAGE_BYTES, "the sound server sends nonsense");
        self.message.resize(DESCRIPTOR_SIZE + descriptor.length as usize, 0);
        read(&mut self.reader, &mut self.message[DESCRIPTOR_SIZE..])?;
        let body = &self.message[DESCRIPTOR_SIZE..];
        if descriptor.channel != u32::MAX {
            return Ok(Message::Sound(body));
        }
        Ok(match Command::read_tag_prefixed(&mut &*body, self.version) {
            Ok((_, Command::Reply)) => Message::Reply,
            Ok((_, Command::SubscribeEvent(_))) => Message::Change,
            Ok((_, Command::Request(request))) => Message::Request(request.length as usize),
            Ok((
                _,
                event @ (Command::Error(_)
                | Command::PlaybackStreamKilled(_)
                | Command::RecordStreamKilled(_)
                | Command::PlaybackStreamMoved(_)
                | Command::RecordStreamMoved(_)),
            )) => Message::Event(Box::new(event)),
            _ => Message::Other,
        })
    }

    /// The latest message, as a reply.
    pub fn parse<T: CommandReply>(&self) -> Result<T> {
        Ok(protocol::read_reply_message(&mut &self.message[..], self.version)?.1)
    }
}

fn read(reader: &mut impl Read, bytes: &mut [u8]) -> Result<()> {
    reader.read_exact(bytes).ok().context("the sound server has stopped")
}
