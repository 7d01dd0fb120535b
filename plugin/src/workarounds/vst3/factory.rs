//! Fault: `nice_export_vst3!` hands out the bare wrapper, with no way to stand in front of it.
//!
//! These entry points hand out an [`Instance`] instead.

use std::ffi::c_void;

use nice_plug::wrapper::setup_logger;
use nice_plug::wrapper::vst3::PluginInfo;

use super::api::*;
use super::instance::Instance;
use crate::Epiglot;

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
        // SAFETY: the host passes two 16-byte ids and a writable pointer. `queryInterface` adds the host's
        // reference before `unknown` drops ours.
        unsafe {
            out.write(std::ptr::null_mut());
            if class.cast::<[u8; 16]>().read() != *self.0.cid {
                return kInvalidArgument;
            }
            let Some(unknown) = ComWrapper::new(Instance::new()).to_com_ptr::<FUnknown>() else { return kNoInterface };
            ((*(*unknown.as_ptr()).vtbl).queryInterface)(unknown.as_ptr(), interface.cast(), out)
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
    factory.to_com_ptr().map_or(std::ptr::null_mut(), |factory| factory.into_raw())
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
