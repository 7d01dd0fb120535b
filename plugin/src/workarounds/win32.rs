//! Faults on Windows: a key that the window ignores goes nowhere, and a click while no window has the focus can panic
//! inside the window procedure, because a stale error code is taken for that of `SetFocus`. A paint within a paint
//! panics there too: see [`super::reentry`].

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ptr::null;

use egui::Key;
use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::Graphics::Gdi::{InvalidateRect, ValidateRect};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    MAPVK_VK_TO_VSC, MapVirtualKeyW, SetFocus, VK_DOWN, VK_END, VK_F1, VK_HOME, VK_LEFT, VK_NEXT, VK_OEM_MINUS,
    VK_PRIOR, VK_RETURN, VK_RIGHT, VK_SPACE, VK_UP, VkKeyScanW,
};
use windows_sys::Win32::UI::Shell::{DefSubclassProc, SetWindowSubclass};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GetParent, PostMessageW, WM_KEYDOWN, WM_KEYUP, WM_LBUTTONDOWN, WM_MBUTTONDOWN, WM_PAINT, WM_RBUTTONDOWN,
    WM_XBUTTONDOWN,
};

use super::keystroke::Stroke;

/// The bits of a key message that say that the key was down, and has come up.
const RELEASED: LPARAM = 0xC000_0000_u32 as LPARAM;

type Calls = VecDeque<Box<dyn FnOnce()>>;

thread_local! {
    /// The calls that wait for the end of the paint that is under way. `None` between paints.
    static AFTER_PAINT: RefCell<Option<Calls>> = const { RefCell::new(None) };
}

pub fn is_painting() -> bool {
    AFTER_PAINT.with_borrow(Option::is_some)
}

pub fn after_paint(call: impl FnOnce() + 'static) {
    if is_painting() {
        AFTER_PAINT.with_borrow_mut(|calls| calls.get_or_insert_default().push_back(Box::new(call)));
    } else {
        call();
    }
}

/// Draws a frame, and then makes the calls that waited for it. A paint that comes meanwhile is asked for again later.
fn paint(window: HWND, draw: impl FnOnce() -> LRESULT) -> LRESULT {
    if is_painting() {
        // SAFETY: no rectangle is passed, and a window that is gone by then is only an error.
        unsafe {
            ValidateRect(window, null());
            after_paint(move || _ = InvalidateRect(window, null(), 0));
        }
        return 0;
    }
    AFTER_PAINT.set(Some(Calls::new()));
    let result = draw();
    while let Some(call) = AFTER_PAINT.with_borrow_mut(|calls| calls.as_mut()?.pop_front()) {
        call();
    }
    AFTER_PAINT.set(None);
    result
}

fn handle(window: &WindowContext) -> Option<HWND> {
    let RawWindowHandle::Win32(handle) = window.window_handle().ok()?.as_raw() else { return None };
    Some(handle.hwnd.get() as HWND)
}

/// Keeps the window's paints apart, and has it take the focus before the library sees a click, so that the library
/// does not try.
pub fn guard_messages(window: &WindowContext) {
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
            let pass_on = || DefSubclassProc(window, message, first, second);
            if message == WM_PAINT { paint(window, pass_on) } else { pass_on() }
        }
    }
    // SAFETY: the window is open and this thread's, and the library stays loaded.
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
