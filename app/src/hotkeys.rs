//! Keys that work while another program has the keyboard. Wayland allows none, so there `--send` stands in.

use std::sync::Arc;

use epiglot_editor::lock;
use global_hotkey::hotkey::HotKey;
use global_hotkey::{GlobalHotKeyEvent, GlobalHotKeyManager, HotKeyState};

use crate::app::App;

/// They work until what it gives is dropped. On Windows and macOS, call it on the window's thread.
pub fn register(app: &Arc<App>) -> Option<GlobalHotKeyManager> {
    let has_x11 = std::env::var_os("DISPLAY").is_some() && std::env::var_os("WAYLAND_DISPLAY").is_none();
    let manager = (!cfg!(target_os = "linux") || has_x11).then(GlobalHotKeyManager::new).and_then(Result::ok);
    let Some(manager) = manager.filter(|_| !app.is_second) else {
        *lock(&app.hotkeys) =
            "No hotkeys here. Bind a key of the desktop to: epiglot-standalone --send mute".to_owned();
        return None;
    };
    let keys = app.read(|state| state.memory.hotkeys.clone());
    let (mut bound, mut words) = (Vec::new(), Vec::new());
    for (command, text) in
        [("mute", keys.mute), ("bypass", keys.bypass), ("previous", keys.previous), ("next", keys.next)]
    {
        let key = text.parse::<HotKey>().map_err(|error| error.to_string());
        match key.and_then(|key| manager.register(key).map(|()| key).map_err(|_| "another program has it".to_owned())) {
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
            app.obey(command).map_or_else(|error| app.warn(format!("{error:#}")), drop);
        }
    }));
    Some(manager)
}
