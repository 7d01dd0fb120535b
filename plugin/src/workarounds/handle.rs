//! Fault: the framework's handle on an open window passes the window's panics to the host, and gives the plugin no call
//! on the host's thread. This handle keeps the panics in, and calls the relay.

use std::sync::Arc;

use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, ParentWindowHandle};
use nice_plug_egui::EguiEditorHandle;
use nice_plug_egui::baseview::{Error, Window};

use super::guard::contain;
use super::relay::Relay;

pub struct Handle {
    pub inner: EguiEditorHandle,
    pub relay: Arc<Relay>,
}

pub struct OpenWindow {
    /// The framework's window. Absent only while it closes.
    window: Option<Window>,
    relay: Arc<Relay>,
}

impl OpenWindow {
    pub fn new(window: Window, relay: Arc<Relay>) -> Self {
        Self { window: Some(window), relay }
    }

    fn with<T>(&self, call: impl FnOnce(&Window) -> T) -> Option<T> {
        contain(|| self.window.as_ref().map(call)).flatten()
    }
}

impl Drop for OpenWindow {
    fn drop(&mut self) {
        // On X11 this passes on any panic of the window's thread, which a graphics driver's error is enough for.
        contain(|| drop(self.window.take()));
        contain(|| self.relay.close());
    }
}

impl EditorHandle for Handle {
    type Window = OpenWindow;
    type Error = Error;

    fn run_until_closed(mut open: OpenWindow) -> Result<(), Error> {
        open.window.take().map_or(Ok(()), EguiEditorHandle::run_until_closed)
    }

    fn set_parent(&self, parent: ParentWindowHandle, open: &OpenWindow) -> Result<(), Error> {
        open.with(|window| self.inner.set_parent(parent, window)).unwrap_or(Ok(()))
    }

    fn show(&self, open: &OpenWindow) -> Result<(), Error> {
        open.with(|window| self.inner.show(window)).unwrap_or(Ok(()))
    }

    fn hide(&self, open: &OpenWindow) -> Result<(), Error> {
        open.with(|window| self.inner.hide(window)).unwrap_or(Ok(()))
    }

    fn set_size(&self, size: NativeSize<u32>, open: &OpenWindow) -> Result<(), Error> {
        open.with(|window| self.inner.set_size(size, window)).unwrap_or(Ok(()))
    }

    fn set_fallback_scale_factor(&self, scale: f64, open: &OpenWindow) -> Result<(), Error> {
        open.with(|window| self.inner.set_fallback_scale_factor(scale, window)).unwrap_or(Ok(()))
    }

    fn adjust_size(&self, size: NativeSize<u32>, open: &OpenWindow) -> Option<NativeSize<u32>> {
        open.with(|window| self.inner.adjust_size(size, window)).flatten()
    }

    fn host_main_thread_callback(&self, open: &OpenWindow) {
        self.relay.answer();
        open.with(|window| self.inner.host_main_thread_callback(window));
    }

    // The window reads the parameters in every frame, and paces itself.
    fn param_value_changed(&self, _id: &str, _normalized: f32) {}

    fn param_modulation_changed(&self, _id: &str, _offset: f32) {}
}
