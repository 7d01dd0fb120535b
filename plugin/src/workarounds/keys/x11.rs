//! Sends a key to the window that the host gave as a parent, or to the first above it that takes keys.

use egui::Key;
use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ConnectionExt, EventMask, KEY_PRESS_EVENT, KEY_RELEASE_EVENT, KeyButMask, KeyPressEvent,
};
use x11rb::rust_connection::RustConnection;

use crate::workarounds::keystroke::Stroke;

/// X11's code for the F1 key. Those of the other function keys follow it.
const F1_KEYSYM: u32 = 0xffbe;

/// A connection of its own to the X server, which is made at the first key.
#[derive(Default)]
pub struct Sender(Option<RustConnection>);

/// X11's code for a key, from `keysymdef.h`.
fn keysym(key: Key) -> Option<u32> {
    Some(match key {
        Key::Space => 0x20,
        Key::Minus => 0x2d,
        Key::Enter => 0xff0d,
        Key::Home => 0xff50,
        Key::ArrowLeft => 0xff51,
        Key::ArrowUp => 0xff52,
        Key::ArrowRight => 0xff53,
        Key::ArrowDown => 0xff54,
        Key::PageUp => 0xff55,
        Key::PageDown => 0xff56,
        Key::End => 0xff57,
        _ => match key.symbol_or_name().as_bytes() {
            [letter] => letter.to_ascii_lowercase().into(),
            _ => F1_KEYSYM - 1 + key.name().strip_prefix('F')?.parse::<u32>().ok()?,
        },
    })
}

impl Sender {
    pub fn send(&mut self, window: &WindowContext, stroke: Stroke) -> Option<()> {
        let window = match window.window_handle().ok()?.as_raw() {
            RawWindowHandle::Xlib(handle) => handle.window as u32,
            RawWindowHandle::Xcb(handle) => handle.window.get(),
            _ => return None,
        };
        if self.0.is_none() {
            self.0 = x11rb::connect(None).ok().map(|(connection, _)| connection);
        }
        let (connection, keysym) = (self.0.as_ref()?, keysym(stroke.key)?);
        let (first, last) = (connection.setup().min_keycode, connection.setup().max_keycode);
        let mapping = connection.get_keyboard_mapping(first, last - first + 1).ok()?.reply().ok()?;
        let place = mapping
            .keysyms
            .chunks(mapping.keysyms_per_keycode.max(1).into())
            .position(|symbols| symbols.contains(&keysym))?;
        let tree = connection.query_tree(window).ok()?.reply().ok()?;
        let held = [
            (stroke.modifiers.shift, KeyButMask::SHIFT),
            (stroke.modifiers.ctrl, KeyButMask::CONTROL),
            (stroke.modifiers.alt, KeyButMask::MOD1),
        ];
        let (response_type, mask) = if stroke.is_down {
            (KEY_PRESS_EVENT, EventMask::KEY_PRESS)
        } else {
            (KEY_RELEASE_EVENT, EventMask::KEY_RELEASE)
        };
        let event = KeyPressEvent {
            response_type,
            detail: first + place as u8,
            root: tree.root,
            event: tree.parent,
            state: held
                .into_iter()
                .filter(|(is_held, _)| *is_held)
                .fold(KeyButMask::default(), |state, (_, bit)| state | bit),
            same_screen: true,
            ..KeyPressEvent::default()
        };
        connection.send_event(true, tree.parent, mask, event).ok()?.check().ok()
    }
}
