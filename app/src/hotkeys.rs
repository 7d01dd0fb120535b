//! Keys that work while another program has the keyboard. Wayland allows none, so there `--send` stands in.

use std::path::Path;
use std::sync::Arc;

use epiglot_editing::lock;
use global_hotkey::hotkey::HotKey;
use global_hotkey::{GlobalHotKeyEvent, GlobalHotKeyManager, HotKeyState};

use crate::app::App;

const NO_HOTKEYS: &str = "No hotkeys here. Bind a key of the desktop to: epiglot-standalone --send mute";

/// The registered keys, which work until this value is dropped. On Windows and macOS, keep it on the window's thread.
#[derive(Default)]
pub struct Hotkeys {
    is_tried: bool,
    _manager: Option<GlobalHotKeyManager>,
}

impl Hotkeys {
    /// Registers the keys once the app is the first, as a key serves only one program.
    pub fn register_once(&mut self, app: &Arc<App>) {
        if !self.is_tried && !app.read(|state| state.is_second) {
            *self = Self { is_tried: true, _manager: register(app) };
        }
    }
}

/// Binds each key of the settings to its command, and warns of those that fail. `None` where there are no hotkeys.
fn register(app: &Arc<App>) -> Option<GlobalHotKeyManager> {
    let has_x11 = std::env::var_os("DISPLAY").is_some() && std::env::var_os("WAYLAND_DISPLAY").is_none();
    let Some(Ok(manager)) = (!cfg!(target_os = "linux") || has_x11).then(GlobalHotKeyManager::new) else {
        NO_HOTKEYS.clone_into(&mut lock(&app.hotkeys));
        return None;
    };
    let keys = app.read(|state| state.memory.hotkeys.clone());
    let (mut bound, mut words) = (Vec::new(), Vec::new());
    for (command, text) in
        [("mute", keys.mute), ("bypass", keys.bypass), ("previous", keys.previous), ("next", keys.next)]
    {
        let key = text.parse::<HotKey>().map_err(|error| error.to_string());
        match key.and_then(|key| {
            manager.register(key).map(|()| key).map_err(|_| "another program or command has it".to_owned())
        }) {
            Ok(key) => {
                bound.push((key.id(), command));
                words.push(format!("{text}: {command}"));
            }
            Err(_) if text.is_empty() => {}
            Err(cause) => app.warn(format!("The hotkey {text} for {command} does not work: {cause}")),
        }
    }
    *lock(&app.hotkeys) = words.join(" · ");
    let app = Arc::downgrade(app);
    GlobalHotKeyEvent::set_event_handler(Some(move |event: GlobalHotKeyEvent| {
        let command = bound.iter().find(|(id, _)| *id == event.id() && event.state() == HotKeyState::Pressed);
        if let Some((app, (_, command))) = app.upgrade().zip(command) {
            app.run_command(command, Path::new("")).map_or_else(|error| app.warn(format!("{error:#}")), drop);
        }
    }));
    Some(manager)
}
