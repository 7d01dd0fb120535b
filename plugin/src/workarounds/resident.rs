//! Fault: a host may unload the library as soon as the last plugin is gone, while a thread of the editor's is still
//! reading a file.
//!
//! So on Windows, a library that has opened a window stays loaded until the host quits. On Linux `build.rs` sees to
//! that, and macOS never unloads a library that has thread-local variables, as Rust's do.

use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
};

pub fn keep_loaded() {
    static WITHIN_LIBRARY: u8 = 0;
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    // SAFETY: with these flags the address is not read, and the handle goes to a local.
    unsafe { GetModuleHandleExW(flags, (&raw const WITHIN_LIBRARY).cast(), &mut std::ptr::null_mut()) };
}
