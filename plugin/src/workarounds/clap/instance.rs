//! Faults: the wrapper tells no tail before the first block and never announces a new one, keeps the old latency when
//! state is loaded while no blocks come, cannot mark the state as changed, and aborts when a host that lacks the
//! extension for windows makes one.
//!
//! This is one plugin as a CLAP host sees it: a copy of the wrapper's table of functions, with some replaced. The
//! wrapper finds itself by the copy's `plugin_data`.
//!
//! Every function here is called by the host with the pointer that [`Instance::create`] gave, on the thread that CLAP
//! names for it. The wrapper and the host fill in all of their functions.

use std::ffi::{CStr, c_char, c_void};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_host_gui, clap_plugin_gui};
use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_plugin_latency};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state, clap_plugin_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_host_tail, clap_plugin_tail};
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{clap_process, clap_process_status};
use clap_sys::stream::{clap_istream, clap_ostream};
use nice_plug::wrapper::clap::Wrapper;

use crate::Epiglot;
use crate::shared::params::EpiglotParams;
use crate::workarounds::{offer, tail};

/// The sample rate that is assumed for a tail that is asked for before any activation.
const USUAL_RATE_HZ: f64 = 48_000.0;

static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail_samples) };
static STATE: clap_plugin_state = clap_plugin_state { save: Some(save), load: Some(load) };

#[repr(C)]
pub struct Instance {
    /// The table that the host is given. It comes first, so that a pointer to it is one to the whole.
    table: clap_plugin,
    /// The wrapper's own table.
    wrapper: clap_plugin,
    host: Arc<Host>,
    pub params: Arc<EpiglotParams>,
    /// The bits of the sample rate; 0 while the plugin is not active.
    rate: AtomicU64,
    /// The tail after the latest block, in samples; 0 before the first.
    tail: AtomicU32,
    host_tail: OnceLock<clap_host_tail>,
    /// The wrapper's table for the window, with [`create_window`] in it. `None` on a system that can have no window.
    gui: OnceLock<Option<clap_plugin_gui>>,
}

struct Host {
    table: *const clap_host,
    /// Whether the host is yet to be told, on its own thread, that the state has changed.
    is_dirty: AtomicBool,
}

// SAFETY: other threads only ask for a call back, which CLAP allows from any.
unsafe impl Send for Host {}
// SAFETY: as above.
unsafe impl Sync for Host {}

/// Calls a function of a table, or gives the default if it is missing.
macro_rules! call {
    ($table:expr, $function:ident($($argument:expr),*)) => {
        $table.$function.map(|function| function($($argument),*)).unwrap_or_default()
    };
}

/// Whether a C string from the host is `word`.
///
/// # Safety
///
/// `text` is null or ends in a zero.
pub unsafe fn is_text(text: *const c_char, word: &CStr) -> bool {
    // SAFETY: the caller's promise.
    !text.is_null() && unsafe { CStr::from_ptr(text) } == word
}

impl Host {
    unsafe fn extension<T: Copy>(&self, id: &CStr) -> Option<T> {
        // SAFETY: the host outlives the plugin, and `T` is the table that `id` names.
        unsafe { (*self.table).get_extension?(self.table, id.as_ptr()).cast::<T>().as_ref().copied() }
    }
}

impl Instance {
    /// # Safety
    ///
    /// `host` outlives the plugin.
    pub unsafe fn create(host: *const clap_host) -> *const clap_plugin {
        let params = Arc::<EpiglotParams>::default();
        // SAFETY: the caller's promise. A host's name is null or a C string.
        if let Some(name) = unsafe { (*host).name.as_ref().map(|_| CStr::from_ptr((*host).name)) } {
            params.position.learn_from(&name.to_string_lossy());
        }
        offer::give(params.clone());
        // SAFETY: the caller's promise. The wrapper's own `destroy` takes back the reference that is let go of here.
        let wrapper = unsafe { *(*Arc::into_raw(Wrapper::<Epiglot>::new(host))).clap_plugin.borrow() };
        let table = clap_plugin {
            init: Some(init),
            destroy: Some(destroy),
            activate: Some(activate),
            deactivate: Some(deactivate),
            process: Some(process),
            get_extension: Some(get_extension),
            on_main_thread: Some(on_main_thread),
            ..wrapper
        };
        let (host, (rate, tail, host_tail, gui)) =
            (Arc::new(Host { table: host, is_dirty: AtomicBool::default() }), Default::default());
        Box::into_raw(Box::new(Self { table, wrapper, host, params, rate, tail, host_tail, gui })).cast()
    }

    pub unsafe fn of<'a>(plugin: *const clap_plugin) -> &'a Self {
        // SAFETY: see the head of the file.
        unsafe { &*plugin.cast() }
    }

    unsafe fn extension<T: Copy>(&self, id: &CStr) -> Option<T> {
        // SAFETY: `T` is the table that `id` names.
        unsafe { self.wrapper.get_extension?(&self.wrapper, id.as_ptr()).cast::<T>().as_ref().copied() }
    }

    fn rate(&self) -> Option<f64> {
        Some(f64::from_bits(self.rate.load(Relaxed))).filter(|rate| *rate > 0.0)
    }
}

unsafe extern "C" fn init(plugin: *const clap_plugin) -> bool {
    // SAFETY: see the head of the file. The announcer is emptied before the host can go.
    unsafe {
        let this = Instance::of(plugin);
        this.host.extension(CLAP_EXT_TAIL).map(|tail| this.host_tail.set(tail));
        if this.host.extension::<clap_host_state>(CLAP_EXT_STATE).is_some() {
            let host = this.host.clone();
            this.params.announcer.set(Some(Arc::new(move || {
                host.is_dirty.store(true, Relaxed);
                call!(*host.table, request_callback(host.table));
            })));
        }
        call!(this.wrapper, init(plugin))
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: see the head of the file. The host makes no call after this one.
    unsafe {
        let this = Box::from_raw(plugin.cast::<Instance>().cast_mut());
        this.params.announcer.set(None);
        call!(this.wrapper, destroy(&this.wrapper));
    }
}

unsafe extern "C" fn activate(plugin: *const clap_plugin, rate: f64, least_frames: u32, most_frames: u32) -> bool {
    // SAFETY: see the head of the file.
    unsafe {
        let this = Instance::of(plugin);
        this.params.is_restart_requested.store(false, Relaxed);
        let is_active = call!(this.wrapper, activate(plugin, rate, least_frames, most_frames));
        this.rate.store(if is_active { rate.to_bits() } else { 0 }, Relaxed);
        this.tail.store(0, Relaxed);
        is_active
    }
}

unsafe extern "C" fn deactivate(plugin: *const clap_plugin) {
    // SAFETY: see the head of the file.
    unsafe {
        let this = Instance::of(plugin);
        this.rate.store(0, Relaxed);
        call!(this.wrapper, deactivate(plugin));
    }
}

unsafe extern "C" fn process(plugin: *const clap_plugin, block: *const clap_process) -> clap_process_status {
    // SAFETY: see the head of the file.
    unsafe {
        let this = Instance::of(plugin);
        let status = call!(this.wrapper, process(plugin, block));
        let tail = this.extension::<clap_plugin_tail>(CLAP_EXT_TAIL).map_or(0, |tail| call!(tail, get(plugin)));
        if this.tail.swap(tail, Relaxed) != tail {
            this.host_tail.get().into_iter().for_each(|host_tail| call!(host_tail, changed(this.host.table)));
        }
        status
    }
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: see the head of the file.
    unsafe {
        if is_text(id, CLAP_EXT_TAIL) {
            (&raw const TAIL).cast()
        } else if is_text(id, CLAP_EXT_STATE) {
            (&raw const STATE).cast()
        } else if is_text(id, CLAP_EXT_GUI) {
            let this = Instance::of(plugin);
            let guarded = |gui| clap_plugin_gui { create: Some(create_window), ..gui };
            let gui = this.gui.get_or_init(|| this.extension(CLAP_EXT_GUI).map(guarded));
            gui.as_ref().map_or(std::ptr::null(), std::ptr::from_ref).cast()
        } else {
            call!(Instance::of(plugin).wrapper, get_extension(plugin, id))
        }
    }
}

/// Refuses to make a window for a host without the extension for windows. The extension is still offered to such a
/// host, since a scanner is one, and must learn that there is a window.
unsafe extern "C" fn create_window(plugin: *const clap_plugin, api: *const c_char, is_floating: bool) -> bool {
    // SAFETY: see the head of the file.
    unsafe {
        let this = Instance::of(plugin);
        let gui = this.extension::<clap_plugin_gui>(CLAP_EXT_GUI);
        this.host.extension::<clap_host_gui>(CLAP_EXT_GUI).is_some()
            && gui.is_some_and(|gui| call!(gui, create(plugin, api, is_floating)))
    }
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    // SAFETY: see the head of the file.
    unsafe {
        let this = Instance::of(plugin);
        if this.host.is_dirty.swap(false, Relaxed) {
            this.host
                .extension::<clap_host_state>(CLAP_EXT_STATE)
                .into_iter()
                .for_each(|state| call!(state, mark_dirty(this.host.table)));
        }
        call!(this.wrapper, on_main_thread(plugin));
    }
}

unsafe extern "C" fn tail_samples(plugin: *const clap_plugin) -> u32 {
    // SAFETY: see the head of the file.
    let this = unsafe { Instance::of(plugin) };
    let rate = this.rate().unwrap_or(USUAL_RATE_HZ);
    match this.tail.load(Relaxed) {
        0 => this.params.delay().samples(rate).unwrap_or(0) + tail::longest_lag_samples(rate),
        tail => tail,
    }
}

unsafe extern "C" fn save(plugin: *const clap_plugin, stream: *const clap_ostream) -> bool {
    // SAFETY: see the head of the file.
    unsafe {
        Instance::of(plugin)
            .extension::<clap_plugin_state>(CLAP_EXT_STATE)
            .is_some_and(|state| call!(state, save(plugin, stream)))
    }
}

unsafe extern "C" fn load(plugin: *const clap_plugin, stream: *const clap_istream) -> bool {
    // SAFETY: see the head of the file.
    unsafe {
        let this = Instance::of(plugin);
        let is_loaded =
            this.extension::<clap_plugin_state>(CLAP_EXT_STATE).is_some_and(|state| call!(state, load(plugin, stream)));
        let told = this.extension::<clap_plugin_latency>(CLAP_EXT_LATENCY).map(|latency| call!(latency, get(plugin)));
        if this.rate().is_some_and(|rate| this.params.delay().samples(rate) != told)
            && !this.params.is_restart_requested.swap(true, Relaxed)
        {
            call!(*this.host.table, request_restart(this.host.table));
        }
        is_loaded
    }
}
