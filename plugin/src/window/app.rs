//! What runs in each frame of the window.

use std::sync::{Arc, Mutex};

use egui::{Ui, vec2};
use epiglot_editing::document::Document;
use epiglot_editing::lock;
use epiglot_editor::{Editor, install_theme};
use epiglot_offline::internal::{PresetFolder, saved_presets};
use nice_plug::context::gui::GuiContext;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{Frame, NiceEguiApp};

use super::host::PluginHost;
use crate::shared::params::EpiglotParams;
use crate::workarounds::guard::contain;
use crate::workarounds::keys::{self, Keys};
use crate::workarounds::pace::Pace;
use crate::workarounds::reentry::after_frame;
use crate::workarounds::relay::Relay;
use crate::workarounds::scale::Opening;

#[derive(Clone)]
pub struct App {
    pub params: Arc<EpiglotParams>,
    /// The relay that takes edits to the host, for the latest window to open.
    pub relay: Arc<Mutex<Option<Arc<Relay>>>>,
    /// The editor and its document. They are made when the window first opens, and kept, so that the take, A/B and undo
    /// survive closing it.
    editor: Arc<Mutex<Option<(Editor, Document)>>>,
    /// The size that the window should open at. The first frame takes this, and asks the host for that size if need be.
    pub opening: Arc<Mutex<Option<Opening>>>,
    keys: Arc<Mutex<Keys>>,
    pace: Pace,
}

impl App {
    pub fn new(params: Arc<EpiglotParams>) -> Self {
        Self {
            params,
            relay: Arc::default(),
            editor: Arc::default(),
            opening: Arc::default(),
            keys: Arc::default(),
            pace: Pace::default(),
        }
    }
}

impl NiceEguiApp for App {
    fn build(&mut self, context: egui::Context, _host: GuiContext, _frame: &mut Frame) -> Result<(), HandlerError> {
        #[cfg(windows)]
        crate::workarounds::resident::keep_loaded();
        install_theme(&context);
        #[cfg(windows)]
        crate::workarounds::win32::guard_messages(_frame.baseview_window());
        // Drop the display's queued frames, which date from when the window was last closed.
        self.params.monitor.drain(|_| {});
        self.pace = Pace::default();
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        let Some(relay) = lock(&self.relay).clone() else { return };
        let (opening, scale) = (lock(&self.opening).take(), frame.baseview_window().scale_factor());
        if let Some(opening) = opening {
            after_frame(move || opening.settle(scale));
        }
        lock(&self.keys).pass_on(ui, frame.baseview_window());
        let mut editor = lock(&self.editor);
        let shown = contain(|| {
            let (editor, document) = editor.get_or_insert_with(|| {
                (Editor::new(true), Document::new(saved_presets::user_folder().map(PresetFolder::store)))
            });
            editor.show(
                ui,
                document,
                &PluginHost { params: &self.params, gui: &*relay, on_host_thread: &|call| relay.call(call) },
            );
        });
        // After a panic, the next frame starts with a new editor and document.
        if shown.is_none() {
            *editor = None;
            relay.end_gestures();
        }
        self.params.size.set_zoom(ui.ctx().zoom_factor());
        relay.end_frame();
        self.pace.next(ui.ctx(), frame.baseview_window(), self.params.monitor.take_audible(), self.params.settings());
        keys::capture(ui, frame);
    }

    fn resized(&mut self, size: WindowSize) {
        self.params.size.set(vec2(size.logical.width as f32, size.logical.height as f32));
    }
}
