//! What the plugin may ask of the host. Requests are noted here and served between blocks.

use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_host::prelude::*;

pub struct Callbacks;

impl HostHandlers for Callbacks {
    type Shared<'a> = Requests;
    type MainThread<'a> = MainThread;
    type AudioProcessor<'a> = AudioThread<'a>;

    fn declare_extensions(builder: &mut HostExtensions<Self>, requests: &Requests) {
        builder.register::<HostLatency>().register::<HostTail>();
        if requests.has_windows {
            builder.register::<HostGui>();
        }
    }
}

#[derive(Default)]
pub struct Requests {
    /// The requests for a restart since the last activation.
    pub restarts: AtomicUsize,
    /// Whether the plugin waits for a call on the main thread.
    pub callback: AtomicBool,
    pub tail_changes: AtomicUsize,
    /// Whether the host offers CLAP's extension for windows.
    pub has_windows: bool,
    /// The function that grants or refuses a size that the window asks for. Without one, the size is fixed.
    pub resize: OnceLock<fn(GuiSize) -> bool>,
}

impl SharedHandler<'_> for Requests {
    fn request_restart(&self) {
        self.restarts.fetch_add(1, Ordering::Relaxed);
    }

    /// This host never puts the plugin to sleep, so there is nothing to wake.
    fn request_process(&self) {}

    fn request_callback(&self) {
        self.callback.store(true, Ordering::Relaxed);
    }
}

#[derive(Default)]
pub struct MainThread {
    pub latency_changed: Cell<bool>,
}

impl MainThreadHandler<'_> for MainThread {}

impl HostLatencyImpl for MainThread {
    fn changed(&self) {
        self.latency_changed.set(true);
    }
}

pub struct AudioThread<'a>(pub &'a Requests);

impl<'a> AudioProcessorHandler<'a> for AudioThread<'a> {}

impl HostTailImpl for AudioThread<'_> {
    fn changed(&mut self) {
        self.0.tail_changes.fetch_add(1, Ordering::Relaxed);
    }
}

impl HostGuiImpl for Requests {
    fn resize_hints_changed(&self) {}

    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        let is_granted = self.resize.get().is_some_and(|answer| answer(size));
        is_granted.then_some(()).ok_or(HostError::Message("the size is fixed"))
    }

    fn request_show(&self) -> Result<(), HostError> {
        Err(HostError::Message("the host shows the window"))
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Err(HostError::Message("the host hides the window"))
    }

    fn closed(&self, _was_destroyed: bool) {}
}
