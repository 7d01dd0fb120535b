//! Which programs are in a call on the virtual microphone, and which of them to bring back to it.
//!
//! A sound server moves a program to another microphone when its own goes, or when the default changes. A user may
//! move it too. The two look alike, so a move counts as the server's if the devices have only just changed. Such a call
//! is brought back. Any other move is the user's choice, and gets a warning.
//!
//! PipeWire has a program follow the default as soon as its microphone has been the default for a moment, unless it was
//! moved there. So each call is *pinned*: moved to where it already is.

use std::time::{Duration, Instant};

/// A move this soon after a change of the devices is the server's.
const GRACE_AFTER_CHANGE: Duration = Duration::from_secs(2);
/// A program that has lost its microphone, or its server, may take this long to open another.
const GRACE_AFTER_LOSS: Duration = Duration::from_secs(15);

/// What a program records.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    /// The virtual microphone.
    Virtual,
    /// The silent input, where a call waits for the virtual microphone.
    Silence,
    /// The input that the app itself listens to.
    Microphone,
    OtherMicrophone,
    /// What an output plays.
    Monitor,
    /// No input, while the stream is being moved.
    Nowhere,
}

/// One recording stream of a program.
#[derive(Clone, Debug)]
pub struct Recorder {
    /// The server's number for the stream.
    pub stream: u32,
    /// Tells one running program from another of the same name.
    pub process: String,
    pub program: String,
    pub place: Place,
}

/// The sound server at one moment.
#[derive(Clone, Default)]
pub struct Snapshot {
    pub recorders: Vec<Recorder>,
    /// The ids of all inputs.
    pub inputs: Vec<String>,
    pub default_input: String,
    /// Whether the virtual microphone is the default. A move to it then undoes a pin.
    pub is_default: bool,
    /// Whether every part of the virtual microphone is there.
    pub is_whole: bool,
}

/// The calls that are known. They outlast the connection to the server, so that each is known again after a restart.
#[derive(Default)]
pub struct Calls {
    latest: Snapshot,
    calls: Vec<Call>,
    /// The processes that have been in a call.
    callers: Vec<String>,
    /// Until when a move is the server's.
    unsettled_until: Option<Instant>,
    /// The programs that were brought back, until the user is told.
    pub returned: Vec<String>,
}

struct Call {
    process: String,
    stream: StreamState,
    /// Whether the call has been on a real input since it was last on the virtual one.
    has_strayed: bool,
    is_pinned: bool,
}

#[derive(PartialEq)]
enum StreamState {
    Open(u32),
    ClosedAt(Instant),
}

/// The programs' names, sorted, each once.
fn programs<'a>(recorders: impl Iterator<Item = &'a Recorder>) -> Vec<String> {
    let mut names = Vec::from_iter(recorders.map(|recorder| recorder.program.clone()));
    names.sort();
    names.dedup();
    names
}

impl Snapshot {
    /// The programs that record the virtual microphone, or wait for it.
    pub fn listeners(&self) -> Vec<String> {
        let listens = |place: Place| place == Place::Virtual || place == Place::Silence && !self.is_whole;
        programs(self.recorders.iter().filter(|recorder| listens(recorder.place)))
    }
}

impl Calls {
    pub fn listeners(&self) -> Vec<String> {
        self.latest.listeners()
    }

    /// The programs that record the app's own microphone, and those that have left a call for any real one.
    pub fn eavesdroppers(&self) -> Vec<String> {
        programs(self.latest.recorders.iter().filter(|recorder| match recorder.place {
            Place::Microphone => true,
            Place::OtherMicrophone => self.callers.contains(&recorder.process),
            _ => false,
        }))
    }

    /// Call on each new connection. A server that has started again numbers its streams anew.
    pub fn reconnect(&mut self, now: Instant) {
        self.calls.iter_mut().for_each(|call| call.stream = StreamState::ClosedAt(now));
        self.unsettled_until = Some(now + GRACE_AFTER_LOSS).filter(|_| !self.calls.is_empty());
        self.disconnect();
    }

    pub fn disconnect(&mut self) {
        self.latest = Snapshot::default();
    }

    /// Takes in a new snapshot. Gives the streams to move to the virtual microphone, or to silence while that is not
    /// whole.
    pub fn follow(&mut self, snapshot: Snapshot, now: Instant) -> Vec<u32> {
        if self.latest.is_whole && !snapshot.is_whole {
            self.unsettled_until = Some(now + GRACE_AFTER_LOSS);
        } else if (&snapshot.inputs, &snapshot.default_input) != (&self.latest.inputs, &self.latest.default_input) {
            self.unsettled_until = self.unsettled_until.max(Some(now + GRACE_AFTER_CHANGE));
        }
        let is_unsettled = self.unsettled_until.is_some_and(|until| now <= until);
        self.note_closed(&snapshot, now);
        self.note_opened(&snapshot);

        let (home, mut moves) = (if snapshot.is_whole { Place::Virtual } else { Place::Silence }, Vec::new());
        self.calls.retain_mut(|call| {
            let is_call = |recorder: &&Recorder| call.stream == StreamState::Open(recorder.stream);
            let Some(recorder) = snapshot.recorders.iter().find(is_call) else { return true };
            let is_away = ![home, Place::Nowhere].contains(&recorder.place);
            call.has_strayed |= ![Place::Virtual, Place::Silence, Place::Nowhere].contains(&recorder.place);
            if recorder.place == Place::Virtual && std::mem::take(&mut call.has_strayed) {
                self.returned.push(recorder.program.clone());
            }
            let can_pin = recorder.place == Place::Virtual && snapshot.is_whole && !snapshot.is_default;
            let is_pinned_now = !std::mem::replace(&mut call.is_pinned, can_pin) && can_pin;
            moves.extend((is_away && is_unsettled || is_pinned_now).then_some(recorder.stream));
            !is_away || is_unsettled
        });
        self.latest = snapshot;
        moves
    }

    /// Marks the calls whose stream has gone, and forgets those that have not come back in time.
    fn note_closed(&mut self, snapshot: &Snapshot, now: Instant) {
        self.calls.retain_mut(|call| match call.stream {
            StreamState::Open(stream) if snapshot.recorders.iter().all(|recorder| recorder.stream != stream) => {
                call.stream = StreamState::ClosedAt(now);
                true
            }
            StreamState::Open(_) => true,
            StreamState::ClosedAt(then) => now - then <= GRACE_AFTER_LOSS,
        });
    }

    /// A new stream takes the place of one that its process has closed. Any other is a call if it is on the virtual
    /// microphone.
    fn note_opened(&mut self, snapshot: &Snapshot) {
        let mut recorders =
            Vec::from_iter(snapshot.recorders.iter().filter(|recorder| recorder.place != Place::Nowhere));
        recorders.sort_by_key(|recorder| recorder.place != Place::Virtual);
        for recorder in recorders {
            let stream = StreamState::Open(recorder.stream);
            if self.calls.iter().any(|call| call.stream == stream) {
                continue;
            }
            let was_seen = |seen: &Recorder| seen.stream == recorder.stream && seen.place != Place::Nowhere;
            let is_new = recorder.place != Place::Monitor && !self.latest.recorders.iter().any(was_seen);
            let is_closed =
                |call: &&mut Call| call.process == recorder.process && matches!(call.stream, StreamState::ClosedAt(_));
            if let Some(call) = self.calls.iter_mut().find(is_closed).filter(|_| is_new) {
                (call.stream, call.is_pinned) = (stream, false);
            } else if recorder.place == Place::Virtual {
                self.calls.push(Call {
                    process: recorder.process.clone(),
                    stream,
                    has_strayed: false,
                    is_pinned: false,
                });
                self.callers.extend((!self.callers.contains(&recorder.process)).then(|| recorder.process.clone()));
            }
        }
    }
}
