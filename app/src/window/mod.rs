//! The app's window: the editor, under a panel for the microphone's devices and switches or a bar for a recording's files.

mod desk;
mod panel;
mod quit_dialog;
mod waker;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::{Result, anyhow};
use egui::{Context, IconData, Ui, Vec2, ViewportBuilder, ViewportCommand};
use epiglot_editor::size::{SMALLEST, ZOOMS};
use epiglot_editor::{Editor, install_theme, theme};

use self::desk::Desk;
use self::panel::{Panel, editor_part};
use self::quit_dialog::QuitDialog;
use self::waker::FRAME_TIME;
use crate::app::App;
use crate::hotkeys::Hotkeys;

/// The window's size and zoom are not remembered until after this frame, since they may still be settling.
const LAST_SETTLING_FRAME: u64 = 2;
/// The least width or height that is remembered.
const LEAST_SIDE_POINTS: f32 = 100.0;
const ICON: &[u8] = include_bytes!("../../../assets/epiglot.png");

/// What lasts from frame to frame. The editor is only a view: the document that it shows is the app's.
pub struct Window {
    app: Arc<App>,
    editor: Editor,
    panel: Panel,
    desk: Desk,
    quit_dialog: QuitDialog,
    hotkeys: Hotkeys,
    /// Whether the window is minimised or covered, as its waker reads it.
    is_hidden: Arc<AtomicBool>,
}

/// Closes the console if the program has it to itself, as when it was started by a click. Nobody would read it.
#[cfg(windows)]
fn close_own_console() {
    use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

    // SAFETY: the list has room for the two process ids that are asked for.
    unsafe {
        if GetConsoleProcessList([0; 2].as_mut_ptr(), 2) == 1 {
            FreeConsole();
        }
    }
}

/// Opens the window, on this recording if there is one, and returns when it has closed.
pub fn run(app: &Arc<App>, recording: Option<&Path>) -> Result<()> {
    let (size, is_maximised, zoom) =
        app.read(|state| (state.memory.window, state.memory.maximised, state.zoom.unwrap_or(state.memory.zoom)));
    let viewport = ViewportBuilder::default()
        .with_app_id("epiglot")
        .with_icon(eframe::icon_data::from_png_bytes(ICON).unwrap_or_else(|_| IconData::default()))
        .with_inner_size(zoom * Vec2::from(size))
        .with_min_inner_size(ZOOMS[0] * SMALLEST)
        .with_maximized(is_maximised);
    let make = |creation: &eframe::CreationContext| -> Result<Box<dyn eframe::App>, _> {
        #[cfg(windows)]
        close_own_console();
        install_theme(&creation.egui_ctx);
        creation.egui_ctx.set_zoom_factor(zoom);
        let mut window = Window::new(app.clone(), true);
        waker::start(app.clone(), creation.egui_ctx.clone(), window.is_hidden.clone())?;
        recording.into_iter().for_each(|path| window.open(path, &creation.egui_ctx));
        Ok(Box::new(window))
    };
    let options = eframe::NativeOptions { viewport, ..eframe::NativeOptions::default() };
    eframe::run_native("Epiglot", options, Box::new(make)).map_err(|error| anyhow!("{error}"))
}

impl Window {
    /// A window that asks for files by the system's dialog if it `tries_system`.
    pub fn new(app: Arc<App>, tries_system: bool) -> Self {
        let (editor, desk) = (Editor::new(tries_system), Desk::new(tries_system));
        let (panel, quit_dialog, hotkeys, is_hidden) = Default::default();
        Self { app, editor, panel, desk, quit_dialog, hotkeys, is_hidden }
    }

    /// Starts opening the recording at `path`.
    pub fn open(&mut self, path: &Path, context: &Context) {
        self.desk.open(path, context, &self.app);
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let app = &*self.app;
        ui.painter().rect_filled(ui.max_rect(), 0, theme::BACKGROUND);
        if app.read(|state| state.is_editing) {
            self.desk.show_recording(ui, app);
        } else {
            let (bottom, opens) = self.panel.show(ui, app);
            app.edit(|document, host| self.editor.show(&mut editor_part(ui, bottom), document, host));
            if opens {
                self.desk.ask_for_recording();
            }
        }
        self.desk.show_dialogs(ui.ctx(), app);
        self.quit_dialog.show(ui.ctx(), app);
        if self.desk.is_playing() {
            ui.ctx().request_repaint_after(FRAME_TIME);
        }
    }

    /// Closes the window when the app ends. If the user closes it, first asks about unsaved edits, and then about a
    /// call. Call it even while the window is hidden.
    pub fn watch_closing(&mut self, context: &Context) {
        if self.app.is_ending.load(Relaxed) {
            context.send_viewport_cmd(ViewportCommand::Close);
        } else if context.input(|input| input.viewport().close_requested()) && !self.desk.intercept(context) {
            self.quit_dialog.intercept(context, &self.app);
        }
    }

    /// Puts the window's size and zoom in the settings, unless the zoom is still the one that a flag gave.
    fn remember_size(&self, context: &Context) {
        let (zoom, size) = (context.zoom_factor(), context.content_rect().size().round());
        let is_maximised = context.input(|input| input.viewport().maximized) == Some(true);
        self.app.change(|state| {
            state.memory.maximised = is_maximised;
            state.zoom.take_if(|given| *given != zoom);
            if state.zoom.is_none() && std::mem::replace(&mut state.memory.zoom, zoom) != zoom {
                // The window grows and shrinks with the zoom.
                context.send_viewport_cmd(ViewportCommand::InnerSize(state.memory.window.into()));
            } else if state.zoom.is_none() {
                state.memory.window =
                    if is_maximised { state.memory.window } else { size.max(Vec2::splat(LEAST_SIDE_POINTS)).into() };
            }
        });
    }
}

impl eframe::App for Window {
    fn logic(&mut self, context: &Context, _frame: &mut eframe::Frame) {
        self.hotkeys.register_once(&self.app);
        self.watch_closing(context);
        self.is_hidden.store(context.input(|input| input.viewport().visible()) == Some(false), Relaxed);
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.show(ui);
        if ui.ctx().cumulative_frame_nr() > LAST_SETTLING_FRAME {
            self.remember_size(ui.ctx());
        }
    }
}
