//! Faults on Windows: a key that the window ignores goes nowhere, and a click while no window has the focus can panic
//! inside the window procedure, because a stale error code is taken for that of `SetFocus`.

use egui::Key;
use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    MAPVK_VK_TO_VSC, MapVirtualKeyW, SetFocus, VK_DOWN, VK_END, VK_F1, VK_HOME, VK_LEFT, VK_NEXT, VK_OEM_MINUS,
    VK_PRIOR, VK_RETURN, VK_RIGHT, VK_SPACE, VK_UP, VkKeyScanW,
};
use windows_sys::Win32::UI::Shell::{DefSubclassProc, SetWindowSubclass};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GetParent, PostMessageW, WM_KEYDOWN, WM_KEYUP, WM_LBUTTONDOWN, WM_MBUTTONDOWN, WM_RBUTTONDOWN, WM_XBUTTONDOWN,
};

use super::keys::Stroke;

/// The bits of a key message that say that the key was down, and has come up.
const RELEASED: LPARAM = 0xC000_0000_u32 as LPARAM;

fn handle(window: &WindowContext) -> Option<HWND> {
    let RawWindowHandle::Win32(handle) = window.window_handle().ok()?.as_raw() else { return None };
    Some(handle.hwnd.get() as HWND)
}

/// Has the window take the focus before the library sees a click, so that the library does not try.
pub fn guard_clicks(window: &WindowContext) {
    unsafe extern "system" fn procedure(
        window: HWND,
        message: u32,
        first: WPARAM,
        second: LPARAM,
        _id: usize,
        _data: usize,
    ) -> LRESULT {
        // SAFETY: the system's own arguments, on the window's thread.
        unsafe {
            if matches!(message, WM_LBUTTONDOWN | WM_MBUTTONDOWN | WM_RBUTTONDOWN | WM_XBUTTONDOWN) {
                SetFocus(window);
            }
            DefSubclassProc(window, message, first, second)
        }
    }
    // SAFETY: the window is open and this thread's, and it is destroyed before the library is unloaded.
    handle(window).map(|handle| unsafe { SetWindowSubclass(handle, Some(procedure), 0, 0) });
}

#[derive(Default)]
pub struct Sender(());

impl Sender {
    /// The host reads the modifiers from the keyboard itself.
    pub fn send(&mut self, window: &WindowContext, stroke: Stroke) -> Option<()> {
        let (window, code) = (handle(window)?, code(stroke.key)?);
        // SAFETY: the window is open, and the message holds no pointer.
        unsafe {
            let details = 1 | (MapVirtualKeyW(code.into(), MAPVK_VK_TO_VSC) as LPARAM) << 16;
            let (message, details) =
                if stroke.is_down { (WM_KEYDOWN, details) } else { (WM_KEYUP, details | RELEASED) };
            (PostMessageW(GetParent(window), message, code.into(), details) != 0).then_some(())
        }
    }
}

fn code(key: Key) -> Option<u16> {
    Some(match key {
        Key::Space => VK_SPACE,
        Key::Minus => VK_OEM_MINUS,
        Key::Enter => VK_RETURN,
        Key::Home => VK_HOME,
        Key::End => VK_END,
        Key::ArrowLeft => VK_LEFT,
        Key::ArrowUp => VK_UP,
        Key::ArrowRight => VK_RIGHT,
        Key::ArrowDown => VK_DOWN,
        Key::PageUp => VK_PRIOR,
        Key::PageDown => VK_NEXT,
        _ => match key.symbol_or_name().as_bytes() {
            // SAFETY: no pointers are involved.
            [letter] => u16::try_from(unsafe { VkKeyScanW((*letter).into()) }).ok()? & 0xff,
            _ => VK_F1 - 1 + key.name().strip_prefix('F')?.parse::<u16>().ok()?,
        },
    })
}
