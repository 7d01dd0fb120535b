//! A host's window around the editor, its message loop, and a user's pointer.

use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};

use windows_sys::Win32::Foundation::{HWND, LPARAM, RECT};
use windows_sys::Win32::Graphics::Gdi::{RDW_ALLCHILDREN, RDW_INVALIDATE, RDW_UPDATENOW, RedrawWindow};
use windows_sys::Win32::UI::HiDpi::{
    DPI_AWARENESS_CONTEXT_SYSTEM_AWARE, GetDpiForSystem, SetThreadDpiAwarenessContext,
};
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

/// A place or a size, in the editor's points.
pub type Points = [f32; 2];
pub type Pixels = [i32; 2];

/// The size of a new editor.
pub const FIRST_SIZE: Points = [1040.0, 680.0];
/// Where the first page has the voice Woman.
pub const WOMAN: Points = [985.0, 482.0];
/// Dots an inch at a scale of 100 %.
pub const PLAIN_DPI: f32 = 96.0;

/// Runs the message loop, as a host would. Gives each message's window, kind and first word.
pub fn pump(seconds: f32) -> Vec<(HWND, u32, usize)> {
    let (end, mut seen, mut message) = (Instant::now() + Duration::from_secs_f32(seconds), Vec::new(), MSG::default());
    while Instant::now() < end {
        // SAFETY: the message is a local.
        unsafe {
            if PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) == 0 {
                std::thread::sleep(Duration::from_millis(1));
            } else {
                seen.push((message.hwnd, message.message, message.wParam));
                DispatchMessageW(&message);
            }
        }
    }
    seen
}

/// The screen's scale. This thread then draws at it, as a DAW does. The process as a whole is left unaware of scales:
/// Wine 8 has only the older call that tells its awareness, and the windowing library misreads every other answer.
pub fn screen_scale() -> f32 {
    // SAFETY: no pointers are involved.
    unsafe {
        SetThreadDpiAwarenessContext(DPI_AWARENESS_CONTEXT_SYSTEM_AWARE);
        GetDpiForSystem() as f32 / PLAIN_DPI
    }
}

pub fn pixels(points: Points) -> Pixels {
    points.map(|points| (points * screen_scale()).round() as i32)
}

/// Gives a place as a message of the mouse holds it. The real pointer goes there too, or the editor would be told that
/// it has left.
pub fn point_at(place: Points) -> LPARAM {
    let [x, y] = pixels(place);
    // SAFETY: no pointers are involved.
    unsafe { SetCursorPos(x, y) };
    (y << 16 | x) as LPARAM
}

#[derive(Clone, Copy)]
pub struct Frame(pub HWND);

impl Frame {
    pub fn open([width, height]: Pixels) -> Self {
        screen_scale();
        let (class, style, none) = (w!("STATIC"), WS_POPUP | WS_VISIBLE, null_mut());
        // SAFETY: the texts are constants.
        Self(unsafe { CreateWindowExW(0, class, w!("Host"), style, 0, 0, width, height, none, none, none, null()) })
    }

    pub fn close(self) {
        // SAFETY: the window is this thread's.
        unsafe { DestroyWindow(self.0) };
    }

    pub fn editor(self) -> HWND {
        // SAFETY: no pointers are involved.
        unsafe { GetWindow(self.0, GW_CHILD) }
    }

    pub fn resize(self, [width, height]: Pixels) {
        // SAFETY: the window is this thread's.
        unsafe { SetWindowPos(self.0, null_mut(), 0, 0, width, height, SWP_NOZORDER) };
    }

    /// Paints the editor at once, and runs the message loop for a moment.
    pub fn refresh(self) {
        // SAFETY: the window is this thread's.
        unsafe { RedrawWindow(self.0, null(), null_mut(), RDW_INVALIDATE | RDW_ALLCHILDREN | RDW_UPDATENOW) };
        pump(0.05);
    }

    /// Lets the editor draw until it has nothing left to do, however slow the machine is.
    pub fn settle(self) {
        (0..6).for_each(|_| self.refresh());
    }

    /// The frame's size, and the editor's.
    pub fn sizes(self) -> [Pixels; 2] {
        [self.0, self.editor()].map(|window| {
            let mut rect = RECT::default();
            // SAFETY: the rectangle is a local.
            unsafe { GetClientRect(window, &mut rect) };
            [rect.right, rect.bottom]
        })
    }

    /// Leaves a move of the pointer in the message queue.
    pub fn nudge_pointer(self) {
        // SAFETY: the message holds no pointer.
        unsafe { PostMessageW(self.editor(), WM_MOUSEMOVE, 0, 0) };
    }

    pub fn click(self, place: Points) {
        self.mouse(&[(WM_MOUSEMOVE, place), (WM_LBUTTONDOWN, place), (WM_LBUTTONUP, place)]);
    }

    /// Drags the grip of an editor that has its first size.
    pub fn drag_corner(self, by: Points) {
        let from = FIRST_SIZE.map(|side| side - 8.0);
        let to = [from[0] + by[0], from[1] + by[1]];
        self.mouse(&[(WM_MOUSEMOVE, from), (WM_LBUTTONDOWN, from), (WM_MOUSEMOVE, to), (WM_LBUTTONUP, to)]);
    }

    fn mouse(self, messages: &[(u32, Points)]) {
        for &(message, place) in messages {
            // SAFETY: the message holds no pointer.
            unsafe { SendMessageW(self.editor(), message, 0, point_at(place)) };
            self.refresh();
        }
        self.settle();
    }
}
