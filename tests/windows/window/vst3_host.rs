//! A VST3 host that does nothing but show the editor, and that calls it back from within each of its calls.

use std::cell::RefCell;
use std::ffi::c_void;
use std::ptr::null_mut;

use libloading::Library;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper, Interface};

use crate::frame::{Frame, Pixels};

pub struct Host {
    pub frame: Frame,
    view: ComPtr<IPlugView>,
    component: ComPtr<IComponent>,
    callbacks: ComWrapper<Callbacks>,
    /// Last, so that it is unloaded last.
    _library: Library,
}

struct Callbacks {
    frame: Frame,
    /// The most that the frame grows to.
    room: Pixels,
    edits: RefCell<String>,
}

/// Saved state, and how far it has been read.
struct Stream(RefCell<std::io::Cursor<Vec<u8>>>);

impl Host {
    /// Loads the library in `EPIGLOT_VST3` with this state, and opens its editor with this much room to grow.
    pub fn open(state: &str, room: Pixels) -> Self {
        // SAFETY: the library is the project's own, the calls come in VST3's order, and each pointer is to a local or
        // to an object that counts its references.
        unsafe {
            let library = Library::new(std::env::var_os("EPIGLOT_VST3").unwrap()).unwrap();
            assert!(library.get::<extern "system" fn() -> bool>(b"InitDll").unwrap()());
            let factory = library.get::<extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory").unwrap()();
            let (factory, mut class, mut made) = (ComPtr::from_raw(factory).unwrap(), std::mem::zeroed(), null_mut());
            factory.getClassInfo(0, &mut class);
            factory.createInstance(class.cid.as_ptr(), IComponent::IID.as_ptr().cast(), &mut made);
            let component = ComPtr::<IComponent>::from_raw(made.cast()).unwrap();
            component.initialize(null_mut());
            let stream = ComWrapper::new(Stream(RefCell::new(std::io::Cursor::new(state.into()))));
            assert_eq!(component.setState(stream.as_com_ref().unwrap().as_ptr()), kResultOk);

            let controller = component.cast::<IEditController>().unwrap();
            let view = ComPtr::from_raw(controller.createView(ViewType::kEditor)).unwrap();
            let mut rect = std::mem::zeroed();
            view.getSize(&mut rect);
            let frame = Frame::open(size_of(&rect));
            let callbacks = ComWrapper::new(Callbacks { frame, room, edits: RefCell::default() });
            controller.setComponentHandler(callbacks.as_com_ref().unwrap().as_ptr());
            view.setFrame(callbacks.as_com_ref().unwrap().as_ptr());
            assert_eq!(view.attached(frame.0, kPlatformTypeHWND), kResultOk);
            view.onSize(&mut rect);
            frame.settle();
            Self { frame, view, component, callbacks, _library: library }
        }
    }

    /// The gestures so far: `(` for each beginning, `=` for each value and `)` for each end.
    pub fn edits(&self) -> String {
        self.callbacks.edits.borrow().clone()
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        // SAFETY: the calls come in VST3's order.
        unsafe {
            self.view.removed();
            self.view.setFrame(null_mut());
            self.component.terminate();
        }
        self.frame.close();
    }
}

fn size_of(rect: &ViewRect) -> Pixels {
    [rect.right - rect.left, rect.bottom - rect.top]
}

impl Callbacks {
    fn note(&self, edit: char) -> tresult {
        self.edits.borrow_mut().push(edit);
        self.frame.nudge_pointer();
        self.frame.refresh();
        kResultOk
    }
}

impl Class for Callbacks {
    type Interfaces = (IPlugFrame, IComponentHandler);
}

impl IPlugFrameTrait for Callbacks {
    unsafe fn resizeView(&self, view: *mut IPlugView, rect: *mut ViewRect) -> tresult {
        // SAFETY: the plugin passes its view and a rectangle.
        unsafe {
            let [width, height] = size_of(&*rect);
            let [right, bottom] = [width.min(self.room[0]), height.min(self.room[1])];
            self.frame.resize([right, bottom]);
            ComRef::from_raw(view).unwrap().onSize(&mut ViewRect { left: 0, top: 0, right, bottom });
        }
        self.frame.refresh();
        kResultOk
    }
}

impl IComponentHandlerTrait for Callbacks {
    unsafe fn beginEdit(&self, _id: ParamID) -> tresult {
        self.note('(')
    }

    unsafe fn performEdit(&self, _id: ParamID, _value: ParamValue) -> tresult {
        self.note('=')
    }

    unsafe fn endEdit(&self, _id: ParamID) -> tresult {
        self.note(')')
    }

    unsafe fn restartComponent(&self, _flags: i32) -> tresult {
        kResultOk
    }
}

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, wanted: i32, count: *mut i32) -> tresult {
        // SAFETY: the plugin passes room for `wanted` bytes, and a count or null.
        unsafe {
            let buffer = std::slice::from_raw_parts_mut(buffer.cast(), wanted as usize);
            let read = std::io::Read::read(&mut *self.0.borrow_mut(), buffer).unwrap();
            count.as_mut().into_iter().for_each(|count| *count = read as i32);
        }
        kResultOk
    }

    unsafe fn write(&self, _buffer: *mut c_void, _length: i32, _count: *mut i32) -> tresult {
        kNotImplemented
    }

    unsafe fn seek(&self, offset: i64, mode: i32, position: *mut i64) -> tresult {
        use std::io::{Seek, SeekFrom};

        let from = [SeekFrom::Start(offset as u64), SeekFrom::Current(offset), SeekFrom::End(offset)][mode as usize];
        self.0.borrow_mut().seek(from).unwrap();
        // SAFETY: the plugin's own argument.
        unsafe { self.tell(position) }
    }

    unsafe fn tell(&self, position: *mut i64) -> tresult {
        // SAFETY: the plugin passes a position or null.
        unsafe { position.as_mut() }.into_iter().for_each(|position| *position = self.0.borrow().position() as i64);
        kResultOk
    }
}
