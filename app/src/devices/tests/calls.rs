use std::time::{Duration, Instant};

use crate::devices::calls::Place::{self, Microphone, Monitor, Nowhere, OtherMicrophone, Silence, Virtual};
use crate::devices::calls::{Calls, Recorder, Snapshot};

/// A server on which Zoom has long been recording the virtual microphone, as stream 1.
struct Server {
    calls: Calls,
    snapshot: Snapshot,
    now: Instant,
}

impl Server {
    fn new() -> Self {
        let snapshot = Snapshot { is_whole: true, default_input: "epiglot".to_owned(), ..Snapshot::default() };
        let mut server = Self { calls: Calls::default(), snapshot, now: Instant::now() };
        server.after(0, &[(1, "Zoom", Virtual)]);
        server.now += Duration::from_secs(60);
        server
    }

    fn after(&mut self, seconds: u64, streams: &[(u32, &str, Place)]) -> Vec<u32> {
        let recorder = |&(stream, name, place): &(u32, &str, Place)| Recorder {
            stream,
            process: name.to_owned(),
            program: name.to_owned(),
            place,
        };
        self.snapshot.recorders = streams.iter().map(recorder).collect();
        self.now += Duration::from_secs(seconds);
        self.calls.follow(self.snapshot.clone(), self.now)
    }
}

#[test]
fn a_call_that_follows_a_new_default_is_brought_back_and_the_user_is_told() {
    let mut server = Server::new();
    server.snapshot.default_input = "headset".to_owned();
    assert!(server.after(0, &[(1, "Zoom", Nowhere)]).is_empty());
    assert_eq!(server.after(0, &[(1, "Zoom", Microphone), (2, "OBS", Microphone)]), [1]);
    assert_eq!(server.after(0, &[(1, "Zoom", Virtual), (2, "OBS", Microphone)]), [1], "it is pinned again");
    assert_eq!(server.calls.returned, ["Zoom"]);
    assert_eq!((server.calls.listeners(), server.calls.eavesdroppers()), (vec!["Zoom".into()], vec!["OBS".into()]));
}

#[test]
fn a_call_that_the_user_moves_stays_there_with_a_warning() {
    for stream in [1, 2] {
        let mut server = Server::new();
        assert!(server.after(0, &[(stream, "Zoom", OtherMicrophone)]).is_empty());
        server.snapshot.inputs.push("webcam".to_owned());
        assert!(server.after(1, &[(stream, "Zoom", OtherMicrophone)]).is_empty());
        assert!(server.calls.eavesdroppers() == ["Zoom"] && server.calls.listeners().is_empty());
    }
}

#[test]
fn a_call_waits_in_silence_while_the_virtual_microphone_is_missing() {
    let mut server = Server::new();
    server.snapshot.is_whole = false;
    assert_eq!(server.after(0, &[(1, "Zoom", Virtual)]), [1]);
    assert!(server.after(0, &[(1, "Zoom", Silence)]).is_empty() && server.calls.listeners() == ["Zoom"]);
    server.snapshot.is_whole = true;
    server.snapshot.inputs.push("epiglot".to_owned());
    assert_eq!(server.after(600, &[(1, "Zoom", Silence)]), [1]);
    assert_eq!(server.after(0, &[(1, "Zoom", Virtual)]), [1], "it is pinned again");
    assert!(server.calls.returned.is_empty());
}

#[test]
fn after_a_restart_of_the_server_a_call_is_known_by_its_process() {
    let mut server = Server::new();
    server.calls.reconnect(server.now);
    assert!(server.after(0, &[(1, "OBS", Microphone), (2, "Zoom", Monitor)]).is_empty());
    assert_eq!(server.after(10, &[(1, "OBS", Microphone), (2, "Zoom", Monitor), (3, "Zoom", Microphone)]), [3]);
}

#[test]
fn a_stream_that_was_on_the_real_microphone_all_along_is_left_there() {
    let mut server = Server::new();
    server.after(0, &[(1, "Zoom", Virtual), (2, "Zoom", Microphone)]);
    server.snapshot.inputs.push("webcam".to_owned());
    assert!(server.after(0, &[(2, "Zoom", Microphone)]).is_empty());
}

#[test]
fn a_call_is_pinned_once_but_never_while_the_virtual_microphone_is_the_default() {
    let (mut server, calls) = (Server::new(), [(1, "Zoom", Virtual), (2, "OBS", Virtual)]);
    assert_eq!(server.after(0, &calls), [2]);
    assert!(server.after(0, &calls).is_empty());
    server.snapshot.is_default = true;
    assert!(server.after(0, &calls).is_empty());
    server.snapshot.is_default = false;
    assert_eq!(server.after(0, &calls), [1, 2]);
}
