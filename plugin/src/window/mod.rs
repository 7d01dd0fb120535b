//! The editor as the framework sees it.
//!
//! The framework fixes a window's size before the host has loaded any state. So its editor is made afresh whenever,
//! with the window closed, the saved size turns out to be another.

mod app;
mod host;

use std::cell::{Ref, RefCell};
use std::error::Error;
use std::sync::Arc;
use std::time::Duration;

use egui::{Vec2, vec2};
use epiglot_editor::size::{LARGEST, SMALLEST};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug::prelude::PluginApi;
use nice_plug_egui::{EguiEditor, EguiEditorState, EguiNiceSettings, RepaintNotifier, create_egui_editor};

use self::app::App;
use crate::shared::lock::lock;
use crate::shared::params::EpiglotParams;
use crate::workarounds::guard::contain;
use crate::workarounds::handle::{Handle, OpenWindow};
use crate::workarounds::relay::{Bell, Relay};

const RESIZE_HINT: ResizeHint =
    ResizeHint::resizable().with_min_max_logical_size(Some(logical(SMALLEST)), Some(logical(LARGEST)));

/// The window paces itself. A day fits every platform's timer.
const NEVER: Duration = Duration::from_secs(86_400);

const fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

pub struct Window {
    app: App,
    sized: RefCell<SizedEditor>,
}

struct SizedEditor {
    state: Arc<EguiEditorState>,
    editor: EguiEditor<App>,
}

impl SizedEditor {
    fn new(app: App) -> Option<Self> {
        let state = EguiEditorState::from_size(logical(app.params.size.get()), 1.0);
        let settings = EguiNiceSettings::new()
            .with_tile("Epiglot")
            .with_resize_hint(RESIZE_HINT)
            .with_repaint_poll_interval(NEVER);
        let editor = create_egui_editor(state.clone(), RepaintNotifier::new(), settings, app)?;
        Some(Self { state, editor })
    }
}

impl Window {
    pub fn new(params: Arc<EpiglotParams>) -> Option<Self> {
        let app = App::new(params);
        Some(Self { sized: RefCell::new(SizedEditor::new(app.clone())?), app })
    }

    fn at_saved_size(&self) -> Ref<'_, SizedEditor> {
        // The borrow fails if the host asks for the size while the window is being opened.
        if let Ok(mut sized) = self.sized.try_borrow_mut()
            && !sized.state.is_open()
            && let size = sized.state.logical_size()
            && vec2(size.width, size.height).round() != self.app.params.size.get()
            && let Some(fresh) = SizedEditor::new(self.app.clone())
        {
            *sized = fresh;
        }
        self.sized.borrow()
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
        let mut bell = None;
        let host = host.map(|host| {
            let shared = bell.insert(Bell::new(host.main_thread_caller)).clone();
            HostMethods { callbacks: host.callbacks, main_thread_caller: Box::new(shared) }
        });
        let bell = bell.filter(|_| gui_context.plugin_api() == PluginApi::Vst3);
        let relay = Arc::new(Relay::new(gui_context.clone(), bell));
        *lock(&self.app.relay) = Some(relay.clone());
        let spawn =
            || self.at_saved_size().editor.spawn(parent, wait_for_parent, fallback_scale_factor, gui_context, host);
        let SpawnedEditor { handle, window } = contain(spawn).ok_or("the window could not be made")??;
        Ok(SpawnedEditor { window: OpenWindow::new(window, relay.clone()), handle: Handle { inner: handle, relay } })
    }

    fn size(&self) -> NativeSize<u32> {
        self.at_saved_size().editor.size()
    }

    fn resize_hint(&self) -> ResizeHint {
        RESIZE_HINT
    }

    unsafe fn assume_standalone_in_process(&self) {
        // SAFETY: the caller's promise is passed on.
        unsafe { self.sized.borrow().editor.assume_standalone_in_process() }
    }
}
