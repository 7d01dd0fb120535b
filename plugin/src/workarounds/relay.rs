//! Fault: VST3 takes edits only on the thread that opened the window, but on X11 the framework sends them from the
//! window's own.
//!
//! The relay carries them to the host's thread, and sees that every gesture is ended. On Windows it holds them until
//! the frame is over: see [`super::reentry`].

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use epiglot_editing::lock;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::HostMainThreadCaller;
use nice_plug::prelude::{GuiContextInner, ParamFlags, ParamPtr, PluginApi, PluginState};

use super::reentry::{after_frame, is_painting};
use crate::shared::announcer::Call;

/// A host that has never answered a call within this time has no run loop. It gets its edits from the window's thread.
const ANSWER_TIMEOUT: Duration = Duration::from_millis(500);

/// Asks the host to call back on its own thread. The framework gives out one, and the windowing library needs it too.
#[derive(Clone)]
pub struct SharedCaller(Arc<Mutex<Box<dyn HostMainThreadCaller>>>);

impl SharedCaller {
    pub fn new(caller: Box<dyn HostMainThreadCaller>) -> Self {
        Self(Arc::new(Mutex::new(caller)))
    }
}

impl HostMainThreadCaller for SharedCaller {
    fn call_main_thread(&mut self) {
        lock(&self.0).call_main_thread();
    }
}

enum Edit {
    Begin(ParamPtr),
    Set(ParamPtr, f32),
    End(ParamPtr),
    EndAll,
    Call(Call),
}

pub struct Relay {
    host: GuiContext,
    host_thread: ThreadId,
    /// The way to have the host call back. Absent where any thread may make edits.
    caller: Option<SharedCaller>,
    /// Whether the host has ever called back.
    host_answers: AtomicBool,
    /// The edits that have not been delivered, each with the time at which it was made.
    waiting: Mutex<Vec<(Instant, Edit)>>,
    /// The gestures that the host has seen begin and not end.
    open_gestures: Mutex<Vec<ParamPtr>>,
}

impl Relay {
    /// Call on the host's thread.
    pub fn new(host: GuiContext, caller: Option<SharedCaller>) -> Self {
        let (host_answers, waiting, open_gestures) = Default::default();
        Self { host, host_thread: thread::current().id(), caller, host_answers, waiting, open_gestures }
    }

    /// Makes `call` on the host's thread, in order with the edits.
    pub fn call(&self, call: Call) {
        self.send(Edit::Call(call));
    }

    /// Ends every open gesture, for an editor that is dropped in the middle of a drag.
    pub fn end_gestures(&self) {
        self.send(Edit::EndAll);
    }

    /// Delivers the edits that wait. Call when the host calls back.
    pub fn answer(&self) {
        self.host_answers.store(true, Relaxed);
        self.deliver_waiting();
    }

    /// Delivers the edits that no call back will. Call in every frame, after its edits.
    pub fn end_frame(self: Arc<Self>) {
        if is_painting() {
            after_frame(move || self.deliver_waiting());
        } else {
            self.deliver_overdue();
        }
    }

    fn deliver_overdue(&self) {
        if !self.host_answers.load(Relaxed)
            && lock(&self.waiting).first().is_some_and(|(at, _)| at.elapsed() > ANSWER_TIMEOUT)
        {
            self.deliver_waiting();
        }
    }

    /// Ends every open gesture, and drops the edits that wait, since the framework takes no values without a window.
    /// Call on the host's thread once the window is gone.
    pub fn close(&self) {
        lock(&self.waiting).clear();
        self.deliver(Edit::EndAll);
    }

    fn send(&self, edit: Edit) {
        match self.caller.clone().filter(|_| thread::current().id() != self.host_thread) {
            Some(mut caller) => {
                lock(&self.waiting).push((Instant::now(), edit));
                caller.call_main_thread();
            }
            None if is_painting() => lock(&self.waiting).push((Instant::now(), edit)),
            None => self.deliver(edit),
        }
    }

    fn deliver_waiting(&self) {
        let edits = std::mem::take(&mut *lock(&self.waiting));
        edits.into_iter().for_each(|(_, edit)| self.deliver(edit));
    }

    fn deliver(&self, edit: Edit) {
        let take_open = |wanted: Option<ParamPtr>| -> Vec<ParamPtr> {
            lock(&self.open_gestures).extract_if(.., |param| wanted.is_none_or(|wanted| wanted == *param)).collect()
        };
        // SAFETY: the pointers lead into the plugin's parameters, which outlive its window.
        unsafe {
            let end = |param| self.host.raw_end_set_parameter(param);
            match edit {
                Edit::Begin(param) => {
                    lock(&self.open_gestures).push(param);
                    self.host.raw_begin_set_parameter(param);
                }
                Edit::Set(param, normalized) => {
                    self.host.raw_set_parameter_normalized(param, normalized);
                    // Ardour passes on only what it can automate, and a VST3 host may have stopped sending blocks.
                    if self.host.plugin_api() == PluginApi::Vst3 || param.flags().contains(ParamFlags::NON_AUTOMATABLE)
                    {
                        param._internal_set_normalized_value(normalized);
                    }
                }
                Edit::End(param) => take_open(Some(param)).into_iter().for_each(end),
                Edit::Call(call) => call(),
                Edit::EndAll => take_open(None).into_iter().for_each(end),
            }
        }
    }
}

impl GuiContextInner for Relay {
    fn plugin_api(&self) -> PluginApi {
        self.host.plugin_api()
    }

    unsafe fn raw_begin_set_parameter(&self, param: ParamPtr) {
        self.send(Edit::Begin(param));
    }

    unsafe fn raw_set_parameter_normalized(&self, param: ParamPtr, normalized: f32) {
        self.send(Edit::Set(param, normalized));
    }

    unsafe fn raw_end_set_parameter(&self, param: ParamPtr) {
        self.send(Edit::End(param));
    }

    fn get_state(&self) -> PluginState {
        self.host.get_state()
    }

    fn set_state(&self, state: PluginState) {
        self.host.set_state(state);
    }

    fn request_restart(&self) {
        self.host.request_restart();
    }
}

#[cfg(test)]
mod tests {
    use nice_plug::prelude::{BoolParam, ParamSetter};

    use super::*;
    use crate::workarounds::recorder::Recorder;

    struct Unheard;

    impl HostMainThreadCaller for Unheard {
        fn call_main_thread(&mut self) {}
    }

    /// A gesture that the window's thread has begun, and left open.
    fn dragging(param: &BoolParam) -> (Relay, Arc<Recorder>) {
        let host = Arc::new(Recorder::default());
        let relay = Relay::new(GuiContext::new(host.clone()), Some(SharedCaller::new(Box::new(Unheard))));
        thread::scope(|scope| {
            scope.spawn(|| {
                ParamSetter::new(&relay).begin_set_parameter(param);
                ParamSetter::new(&relay).set_parameter(param, true);
            });
        });
        (relay, host)
    }

    #[test]
    fn edits_from_another_thread_wait_for_the_hosts_own() {
        let param = BoolParam::new("Bypass", false);
        let (relay, host) = dragging(&param);
        assert_eq!((host.take().as_str(), param.value()), ("", false));
        relay.answer();
        assert_eq!((host.take().as_str(), param.value()), ("(=", true));
    }

    #[test]
    fn a_host_that_never_calls_back_still_gets_the_edits() {
        let param = BoolParam::new("Bypass", false);
        let (relay, host) = dragging(&param);
        thread::sleep(ANSWER_TIMEOUT);
        relay.deliver_overdue();
        assert_eq!(host.take(), "(=");
    }

    #[test]
    fn a_control_that_cannot_be_automated_works_in_a_host_that_ignores_it() {
        let param = BoolParam::new("Look Ahead", false).non_automatable();
        let (relay, host) = dragging(&param);
        relay.answer();
        assert_eq!((host.take().as_str(), param.value()), ("(=", true));
    }

    #[test]
    fn a_gesture_ends_once_when_its_control_or_the_window_goes() {
        let param = BoolParam::new("Bypass", false);
        for leave in [Relay::end_gestures, Relay::close] {
            let (relay, host) = dragging(&param);
            relay.answer();
            leave(&relay);
            assert_eq!(host.take(), "(=)");
            ParamSetter::new(&relay).end_set_parameter(&param);
            assert_eq!(host.take(), "");
        }
    }
}
