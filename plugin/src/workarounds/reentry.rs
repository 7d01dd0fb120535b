//! Fault: the window aborts the host if it is sized or painted while it draws a frame. On Windows and macOS it draws on
//! the host's thread, and a host may do either before it returns from a call that the frame makes.
//!
//! So our own calls wait until the frame is over. The windowing library's request for a new size, after a zoom or a
//! drag of the corner, comes late enough for the host to size the window; on Windows, a paint is put off until then.

use super::guard::contain;

/// Makes `call` once the present frame is over. On X11 it is made at once, since the framework carries it to the host's
/// thread.
pub fn after_frame(call: impl FnOnce() + Send + 'static) {
    let call = || _ = contain(call);
    cfg_select! {
        windows => super::win32::after_paint(call),
        target_os = "macos" => dispatch2::DispatchQueue::main().exec_async(call),
        _ => call(),
    }
}

/// Whether this thread is within a frame that the host's message loop would paint again. Only Windows does that.
pub fn is_painting() -> bool {
    cfg_select! {
        windows => super::win32::is_painting(),
        _ => false,
    }
}
