//! The window around the editor. The host opens it on its own thread; on X11 it then draws on another.

mod app;
mod host;

use std::cell::Ref;
use std::error::Error;
use std::sync::Arc;
use std::time::Duration;

use egui::Vec2;
use epiglot_editing::lock;
use epiglot_editor::size::{LARGEST, SMALLEST, ZOOMS};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug::prelude::PluginApi;
use nice_plug_egui::{EguiEditor, EguiNiceSettings};

use self::app::App;
use crate::shared::params::EpiglotParams;
use crate::workarounds::guard::contain;
use crate::workarounds::handle::{Handle, OpenWindow};
use crate::workarounds::relay::{Relay, SharedCaller};
use crate::workarounds::scale::{Opening, SharedCallbacks};
use crate::workarounds::sized::SizedEditor;

/// The smallest size at the least zoom, since the limits that the host is given cannot follow the zoom.
const LEAST_SIZE_POINTS: Vec2 = Vec2::new(SMALLEST.x * ZOOMS[0], SMALLEST.y * ZOOMS[0]);
const RESIZE_HINT: ResizeHint =
    ResizeHint::resizable().with_min_max_logical_size(Some(logical(LEAST_SIZE_POINTS)), Some(logical(LARGEST)));

/// The interval of the framework's own repaints, which are not wanted since the window paces itself. A day fits every
/// platform's timer.
const REPAINT_POLL_INTERVAL: Duration = Duration::from_secs(86_400);

const fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

pub struct Window {
    app: App,
    sized: SizedEditor<App>,
}

fn settings() -> EguiNiceSettings {
    EguiNiceSettings::new()
        .with_tile("Epiglot")
        .with_resize_hint(RESIZE_HINT)
        .with_repaint_poll_interval(REPAINT_POLL_INTERVAL)
}

impl Window {
    pub fn new(params: Arc<EpiglotParams>) -> Option<Self> {
        let app = App::new(params);
        Some(Self {
            sized: SizedEditor::new(app.clone(), settings, logical(app.params.size.get()), app.params.size.zoom())?,
            app,
        })
    }

    /// The framework's editor, at the size and zoom of the saved state.
    fn at_saved_size(&self) -> Ref<'_, EguiEditor<App>> {
        self.sized.at(logical(self.app.params.size.get()), self.app.params.size.zoom())
    }
}

impl Editor for Window {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        gui_context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        let (mut caller, size) = (None, &self.app.params.size);
        let host = host.map(|host| {
            let shared = caller.insert(SharedCaller::new(host.main_thread_caller)).clone();
            let callbacks = SharedCallbacks::new(host.callbacks);
            let wanted = logical(size.get() * size.zoom());
            *lock(&self.app.opening) = Some(Opening { callbacks: callbacks.clone(), wanted, told: self.size() });
            HostMethods { callbacks: Box::new(callbacks), main_thread_caller: Box::new(shared) }
        });
        let caller = caller.filter(|_| gui_context.plugin_api() == PluginApi::Vst3);
        let relay = Arc::new(Relay::new(gui_context.clone(), caller));
        *lock(&self.app.relay) = Some(relay.clone());
        let spawn = || self.at_saved_size().spawn(parent, wait_for_parent, fallback_scale_factor, gui_context, host);
        let SpawnedEditor { handle, window } = contain(spawn).ok_or("the window could not be made")??;
        Ok(SpawnedEditor { window: OpenWindow::new(window, relay.clone()), handle: Handle { inner: handle, relay } })
    }

    fn size(&self) -> NativeSize<u32> {
        self.at_saved_size().size()
    }

    fn resize_hint(&self) -> ResizeHint {
        RESIZE_HINT
    }

    unsafe fn assume_standalone_in_process(&self) {
        // SAFETY: the caller's promise is passed on.
        unsafe { self.sized.as_it_is().assume_standalone_in_process() }
    }
}
