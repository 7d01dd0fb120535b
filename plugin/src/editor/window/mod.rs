//! The editor as the framework sees it.
//!
//! The framework fixes a window's size before the host has loaded any state. So its editor is made afresh whenever,
//! with the window closed, the saved size turns out to be another.

use std::cell::{Ref, RefCell};
use std::error::Error;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use egui::{Ui, Vec2, vec2};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{
    EguiEditor, EguiEditorHandle, EguiEditorState, EguiNiceSettings, Frame, Key, KeyCapture, NiceEguiApp,
    RepaintNotifier, create_egui_editor,
};

use super::pace::Pace;
use super::{Face, presets, theme};
use crate::params::EpiglotParams;
use crate::size::{LARGEST, SMALLEST};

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
        let app = App { params, face: Arc::default(), host: None, pace: Pace::default() };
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
    type Handle = EguiEditorHandle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        gui_context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        self.at_saved_size().editor.spawn(parent, wait_for_parent, fallback_scale_factor, gui_context, host)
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

#[derive(Clone)]
struct App {
    params: Arc<EpiglotParams>,
    /// Made when the window first opens, and kept, so that the tab, A/B and undo survive closing it.
    face: Arc<Mutex<Option<Face>>>,
    /// Absent until the window opens.
    host: Option<GuiContext>,
    pace: Pace,
}

impl NiceEguiApp for App {
    fn build(&mut self, context: egui::Context, host: GuiContext, _frame: &mut Frame) -> Result<(), HandlerError> {
        theme::install(&context);
        // What is queued dates from when the window was last closed.
        self.params.monitor.drain(|_| {});
        (self.host, self.pace) = (Some(host), Pace::default());
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        let Some(host) = &self.host else { return };
        let mut face = self.face.lock().unwrap_or_else(PoisonError::into_inner);
        let face = face.get_or_insert_with(|| Face::new(presets::user_folder()));
        face.show(ui, &self.params, &host.param_setter());
        self.pace.next(ui.ctx(), self.params.monitor.take_audible(), self.params.settings());
        // Unless the user is typing, the space bar belongs to the host.
        frame.set_key_capture(if ui.ctx().text_edit_focused() {
            KeyCapture::CaptureAll
        } else if ui.ctx().egui_wants_keyboard_input() {
            KeyCapture::IgnoreKeys(vec![Key::Character(" ".to_owned())])
        } else {
            KeyCapture::IgnoreAll
        });
    }

    fn resized(&mut self, size: WindowSize) {
        self.params.size.set(vec2(size.logical.width as f32, size.logical.height as f32));
    }
}
