//! The VST3 entry points, in place of `nice_export_vst3!`.
//!
//! VST3 delivers pitch bend, sustain and RPNs as parameter changes, so nice-plug declares 2080 hidden
//! parameters titled "MIDI Ch. …". pedalboard probes every parameter whose title does not start with
//! "MIDI CC ", which takes minutes. This factory hands out nice-plug's own `Wrapper` with one method
//! overridden, `getParameterInfo`, to put that prefix on those titles. Ids, flags and `IMidiMapping` stay as
//! they are.

use std::ffi::c_void;
use std::sync::OnceLock;

use nice_plug::wrapper::setup_logger;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{IEditController, IEditControllerVtbl, ParameterInfo, String128};
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    FIDString, FUnknown, IPluginFactory, IPluginFactory2, IPluginFactory2Trait, IPluginFactory3, IPluginFactory3Trait,
    IPluginFactoryTrait, PClassInfo, PClassInfo2, PClassInfoW, PFactoryInfo, kInvalidArgument, kNoInterface, kResultOk,
    tresult,
};
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};
use nice_plug::wrapper::vst3::{PluginInfo, Wrapper};

use crate::Epiglot;

/// Turns "MIDI Ch. 1 Pitch Bend" into "MIDI CC Ch. 1 Pitch Bend", and leaves other titles alone.
fn retitle(title: &mut String128) {
    const OLD: [u16; 8] = utf16(b"MIDI Ch.");
    const NEW: [u16; 11] = utf16(b"MIDI CC Ch.");
    if title.starts_with(&OLD) {
        // The last unit is left for the terminator.
        let end = title.len() - 1 - (NEW.len() - OLD.len());
        title.copy_within(OLD.len()..end, NEW.len());
        title[..NEW.len()].copy_from_slice(&NEW);
    }
}

const fn utf16<const N: usize>(ascii: &[u8; N]) -> [u16; N] {
    let mut units = [0; N];
    let mut i = 0;
    while i < N {
        units[i] = ascii[i] as u16;
        i += 1;
    }
    units
}

/// The `IEditController` methods of `Wrapper<Epiglot>`, which all instances share.
struct Vtables {
    original: IEditControllerVtbl,
    retitling: IEditControllerVtbl,
}

static VTABLES: OnceLock<Vtables> = OnceLock::new();

unsafe extern "system" fn parameter_info(this: *mut IEditController, index: i32, info: *mut ParameterInfo) -> tresult {
    // Always set: this function is reachable only through the table stored there.
    let Some(vtables) = VTABLES.get() else { return kInvalidArgument };
    // SAFETY: `this` is a `Wrapper<Epiglot>`, and the host's arguments go to its own method unchanged.
    let result = unsafe { (vtables.original.getParameterInfo)(this, index, info) };
    if result == kResultOk {
        // SAFETY: success means that `info` is not null and has been filled in.
        let info = unsafe { &mut *info };
        retitle(&mut info.title);
        retitle(&mut info.shortTitle);
    }
    result
}

/// A new plugin instance whose `getParameterInfo` is [`parameter_info`].
fn instance() -> Option<ComPtr<IEditController>> {
    let controller = ComWrapper::new(Wrapper::<Epiglot>::new()).to_com_ptr::<IEditController>()?;
    let object = controller.as_ptr();
    // SAFETY: by the COM ABI `object` points at a vtable pointer. It lies in the heap allocation made above,
    // which nothing else refers to or borrows yet, so the write cannot race. The new table is static, and
    // its methods find their data by a fixed offset from `this`, never from the table's address.
    unsafe {
        let original = *(*object).vtbl;
        let vtables = VTABLES.get_or_init(|| Vtables {
            original,
            retitling: IEditControllerVtbl { getParameterInfo: parameter_info, ..original },
        });
        (*object).vtbl = &vtables.retitling;
    }
    Some(controller)
}

/// Stores `value` in a host's out-parameter, for class 0, the only one.
///
/// # Safety
///
/// `out` is null or valid for writes.
unsafe fn answer<T>(class: i32, out: *mut T, value: T) -> tresult {
    if class != 0 || out.is_null() {
        return kInvalidArgument;
    }
    // SAFETY: not null, so valid by this function's contract.
    unsafe { out.write(value) };
    kResultOk
}

struct Factory(PluginInfo);

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, out: *mut PFactoryInfo) -> tresult {
        // SAFETY: the host passes a writable struct.
        unsafe { answer(0, out, self.0.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> i32 {
        1
    }

    unsafe fn getClassInfo(&self, class: i32, out: *mut PClassInfo) -> tresult {
        // SAFETY: the host passes a writable struct.
        unsafe { answer(class, out, self.0.create_class_info()) }
    }

    unsafe fn createInstance(&self, class: FIDString, interface: FIDString, out: *mut *mut c_void) -> tresult {
        if class.is_null() || interface.is_null() || out.is_null() {
            return kInvalidArgument;
        }
        // SAFETY: the host passes two 16-byte ids and a writable pointer. Every COM interface is an
        // `FUnknown`, and `queryInterface` adds the host's reference before `controller` drops ours.
        unsafe {
            out.write(std::ptr::null_mut());
            if class.cast::<[u8; 16]>().read() != *self.0.cid {
                return kInvalidArgument;
            }
            let Some(controller) = instance() else { return kNoInterface };
            let unknown = controller.as_ptr().cast::<FUnknown>();
            ((*(*unknown).vtbl).queryInterface)(unknown, interface.cast(), out)
        }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, class: i32, out: *mut PClassInfo2) -> tresult {
        // SAFETY: the host passes a writable struct.
        unsafe { answer(class, out, self.0.create_class_info_2()) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, class: i32, out: *mut PClassInfoW) -> tresult {
        // SAFETY: the host passes a writable struct.
        unsafe { answer(class, out, self.0.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, _host: *mut FUnknown) -> tresult {
        kResultOk
    }
}

/// The host owns the returned reference.
#[unsafe(no_mangle)]
extern "system" fn GetPluginFactory() -> *mut IPluginFactory {
    let factory = ComWrapper::new(Factory(PluginInfo::for_plugin::<Epiglot>()));
    factory.to_com_ptr().map_or(std::ptr::null_mut(), ComPtr::into_raw)
}

/// Exports the functions that a host calls after loading the module and before unloading it.
macro_rules! module_hooks {
    ($abi:literal, $load:ident($($handle:ty)?), $unload:ident) => {
        #[unsafe(no_mangle)]
        extern $abi fn $load($(_: $handle)?) -> bool {
            setup_logger::<Epiglot>();
            true
        }

        #[unsafe(no_mangle)]
        extern $abi fn $unload() -> bool {
            true
        }
    };
}

#[cfg(all(unix, not(target_os = "macos")))]
module_hooks!("C", ModuleEntry(*mut c_void), ModuleExit);
#[cfg(target_os = "macos")]
module_hooks!("C", bundleEntry(*mut c_void), bundleExit);
#[cfg(windows)]
module_hooks!("system", InitDll(), ExitDll);
