//! Fault: the framework drops a scale that a VST3 host sends before it attaches the window, and tells it a size at a
//! scale of 1. The window then finds the screen's scale for itself, and is cropped by the host's frame.
//!
//! So once the window knows its scale, the host is asked for the size that goes with it.

use std::error::Error;
use std::sync::{Arc, Mutex};

use epiglot_editing::lock;
use nice_plug::editor::HostCallbacks;
use nice_plug::editor::dpi::{LogicalSize, NativeSize, Size};

/// The host's callbacks for a window. The framework gives out one set, and the windowing library needs it too.
#[derive(Clone)]
pub struct SharedCallbacks(Arc<Mutex<Box<dyn HostCallbacks>>>);

// SAFETY: the lock keeps the calls apart, and both formats' callbacks pass a request from any thread on to the host's.
unsafe impl Send for SharedCallbacks {}

impl SharedCallbacks {
    #[allow(clippy::arc_with_non_send_sync, reason = "see above")]
    pub fn new(callbacks: Box<dyn HostCallbacks>) -> Self {
        Self(Arc::new(Mutex::new(callbacks)))
    }
}

impl HostCallbacks for SharedCallbacks {
    /// A host may resize the window from within the request. What the window then asks for is already granted.
    fn request_resize(&mut self, size: Size, scale: f64) -> Result<(), Box<dyn Error>> {
        self.0.try_lock().map_or(Ok(()), |mut callbacks| callbacks.request_resize(size, scale))
    }

    fn destroyed(&mut self) {
        lock(&self.0).destroyed();
    }
}

/// How a window was opened.
pub struct Opening {
    pub callbacks: SharedCallbacks,
    /// The size that the window should have, zoom included.
    pub wanted: LogicalSize<f32>,
    /// The size that the host was told.
    pub told: NativeSize<u32>,
}

impl Opening {
    /// Asks the host for the right size at `scale`, if it was told another. Call outside a frame, since the host may
    /// size the window before it returns.
    pub fn settle(mut self, scale: f64) {
        let right = NativeSize::<u32>::from_size(self.wanted.into(), scale);
        if right.width.abs_diff(self.told.width) > 1 {
            // A host that refuses leaves a window that scrolls.
            drop(self.callbacks.request_resize(self.wanted.to_physical::<u32>(scale).into(), scale));
        }
    }
}

#[cfg(all(test, not(target_os = "macos")))]
#[test]
fn a_host_that_was_told_the_size_at_another_scale_is_asked_for_the_right_one() {
    struct Host(std::sync::mpsc::Sender<Size>);

    impl HostCallbacks for Host {
        fn request_resize(&mut self, size: Size, _scale: f64) -> Result<(), Box<dyn Error>> {
            Ok(self.0.send(size)?)
        }

        fn destroyed(&mut self) {}
    }

    for (scale, asked) in [(1.0, None), (1.5, Some((1500, 900)))] {
        let (sender, requests) = std::sync::mpsc::channel();
        let (wanted, told) = (LogicalSize::new(1000.0, 600.0), NativeSize { width: 1000, height: 600 });
        Opening { callbacks: SharedCallbacks::new(Box::new(Host(sender))), wanted, told }.settle(scale);
        assert_eq!(requests.try_recv().ok().map(|size| size.to_physical::<u32>(scale).into()), asked);
    }
}
