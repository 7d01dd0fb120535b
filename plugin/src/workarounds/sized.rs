//! Fault: the framework fixes a window's size before the host has loaded any state.
//!
//! So its editor is made afresh whenever, with the window closed, the saved size turns out to be another.

use std::cell::{Ref, RefCell};
use std::sync::Arc;

use nice_plug::editor::dpi::LogicalSize;
use nice_plug_egui::{EguiEditor, EguiEditorState, EguiNiceSettings, NiceEguiApp, RepaintNotifier, create_egui_editor};

pub struct SizedEditor<A: NiceEguiApp> {
    app: A,
    settings: fn() -> EguiNiceSettings,
    made: RefCell<Made<A>>,
}

/// The framework's editor, and the state that holds its size.
struct Made<A: NiceEguiApp> {
    state: Arc<EguiEditorState>,
    editor: EguiEditor<A>,
}

impl<A: NiceEguiApp> Made<A> {
    fn new(app: A, settings: EguiNiceSettings, size: LogicalSize<f32>, zoom: f32) -> Option<Self> {
        let state = EguiEditorState::from_size(size, zoom);
        let editor = create_egui_editor(state.clone(), RepaintNotifier::new(), settings, app)?;
        Some(Self { state, editor })
    }
}

impl<A: NiceEguiApp + Clone> SizedEditor<A> {
    pub fn new(app: A, settings: fn() -> EguiNiceSettings, size: LogicalSize<f32>, zoom: f32) -> Option<Self> {
        Some(Self { made: RefCell::new(Made::new(app.clone(), settings(), size, zoom)?), app, settings })
    }

    /// The editor, made afresh first if its window is closed and has another size or zoom.
    pub fn at(&self, size: LogicalSize<f32>, zoom: f32) -> Ref<'_, EguiEditor<A>> {
        // The borrow fails if the host asks for the size while the window is being opened.
        if let Ok(mut made) = self.made.try_borrow_mut()
            && !made.state.is_open()
            && let present = made.state.logical_size()
            && (present.width.round(), present.height.round(), made.state.user_scale_factor())
                != (size.width, size.height, zoom)
            && let Some(fresh) = Made::new(self.app.clone(), (self.settings)(), size, zoom)
        {
            *made = fresh;
        }
        self.as_it_is()
    }

    pub fn as_it_is(&self) -> Ref<'_, EguiEditor<A>> {
        Ref::map(self.made.borrow(), |made| &made.editor)
    }
}
