//! What only the window can start. The rest of this layer is tested in the CLAP host.

use std::ffi::{c_char, c_void};
use std::ptr::{null, null_mut};
use std::sync::Mutex;

use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};

use super::{CLAP_VERSION, Instance, clap_host, is_text};
use crate::workarounds::dirty;
use crate::workarounds::recorder::Recorder;

static CALLS: Mutex<Vec<&str>> = Mutex::new(Vec::new());
static STATE: clap_host_state = clap_host_state { mark_dirty: Some(mark_dirty) };

extern "C" fn mark_dirty(_host: *const clap_host) {
    CALLS.lock().unwrap().push("mark_dirty");
}

extern "C" fn request(_host: *const clap_host) {
    CALLS.lock().unwrap().push("request");
}

unsafe extern "C" fn get_extension(_host: *const clap_host, id: *const c_char) -> *const c_void {
    // SAFETY: the plugin passes a C string.
    if unsafe { is_text(id, CLAP_EXT_STATE) } { (&raw const STATE).cast() } else { null() }
}

#[test]
fn a_changed_curve_marks_the_state_dirty_on_the_main_thread_and_touches_no_parameter() {
    let text = c"".as_ptr();
    let host = clap_host {
        clap_version: CLAP_VERSION,
        host_data: null_mut(),
        name: text,
        vendor: text,
        url: text,
        version: text,
        get_extension: Some(get_extension),
        request_restart: Some(request),
        request_process: Some(request),
        request_callback: Some(request),
    };
    // SAFETY: the host outlives the plugin, and the calls come in CLAP's order.
    unsafe {
        let (plugin, daw) = (Instance::create(&host), Recorder::default());
        assert!((*plugin).init.unwrap()(plugin));
        dirty::mark(&Instance::of(plugin).params, &daw, &|call| call());
        assert_eq!((&CALLS.lock().unwrap()[..], daw.take().as_str()), (&["request"][..], ""));
        (0..2).for_each(|_| (*plugin).on_main_thread.unwrap()(plugin));
        assert_eq!(*CALLS.lock().unwrap(), ["request", "mark_dirty"]);
        (*plugin).destroy.unwrap()(plugin);
    }
}
