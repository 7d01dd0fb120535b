//! The app's window: a panel for the devices and switches, over the editor.

mod panel;
mod quit_dialog;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use anyhow::{Result, anyhow};
use egui::{Context, IconData, Ui, UiBuilder, Vec2, ViewportBuilder, ViewportCommand};
use epiglot_editor::size::{SMALLEST, ZOOMS};
use epiglot_editor::{Editor, install_theme, theme};

use self::panel::Panel;
use self::quit_dialog::QuitDialog;
use crate::app::App;
use crate::hotkeys::Hotkeys;

/// The time between frames while there is sound. Shorter is smoother, and costs more.
const LIVELY_FRAME_TIME: Duration = Duration::from_millis(33);
/// The time between frames otherwise.
const IDLE_FRAME_TIME: Duration = Duration::from_millis(200);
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
    quit_dialog: QuitDialog,
    hotkeys: Hotkeys,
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

/// Opens the window, and returns when it has closed.
pub fn run(app: &Arc<App>) -> Result<()> {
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
        Ok(Box::new(Window::new(app.clone())))
    };
    let options = eframe::NativeOptions { viewport, ..eframe::NativeOptions::default() };
    eframe::run_native("Epiglot", options, Box::new(make)).map_err(|error| anyhow!("{error}"))
}

impl Window {
    pub fn new(app: Arc<App>) -> Self {
        Self {
            app,
            editor: Editor::default(),
            panel: Panel::default(),
            quit_dialog: QuitDialog::default(),
            hotkeys: Hotkeys::default(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let (app, whole) = (&*self.app, ui.max_rect());
        ui.painter().rect_filled(whole, 0, theme::BACKGROUND);
        let bottom = self.panel.show(ui, app);
        let ui = &mut ui.new_child(UiBuilder::new().id_salt("editor").max_rect(whole.with_min_y(bottom)));
        app.edit(|document, host| self.editor.show(ui, document, host));
        self.quit_dialog.show(ui.ctx(), app);
    }

    /// Closes the window when the app ends, and asks first when the user closes it during a call.
    pub fn watch_closing(&mut self, context: &Context) {
        self.quit_dialog.intercept(context, &self.app);
        if self.app.is_ending.load(Relaxed) {
            context.send_viewport_cmd(ViewportCommand::Close);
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
        let is_audible = self.app.remote.monitor.take_audible();
        context.request_repaint_after(if is_audible { LIVELY_FRAME_TIME } else { IDLE_FRAME_TIME });
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.show(ui);
        if ui.ctx().cumulative_frame_nr() > LAST_SETTLING_FRAME {
            self.remember_size(ui.ctx());
        }
    }
}
