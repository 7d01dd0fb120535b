//! Ramps, groups, and what the host is told when no block comes.

use std::sync::Mutex;
use std::time::Duration;

use super::super::api::*;
use super::{Host, MOST_FRAMES};
use crate::workarounds::dirty;
use crate::workarounds::recorder::Recorder;

#[derive(Default)]
struct Handler(Mutex<Vec<&'static str>>);

impl Class for Handler {
    type Interfaces = (IComponentHandler, IComponentHandler2);
}

/// Methods that only note that they were called.
macro_rules! noted {
    ($($name:ident($($type:ty),*))*) => {$(
        unsafe fn $name(&self, $(_: $type),*) -> tresult {
            self.0.lock().unwrap().push(stringify!($name));
            kResultOk
        }
    )*};
}

impl IComponentHandlerTrait for Handler {
    noted!(beginEdit(ParamID) performEdit(ParamID, ParamValue) endEdit(ParamID) restartComponent(i32));
}

impl IComponentHandler2Trait for Handler {
    noted!(setDirty(TBool) requestOpenEditor(FIDString) startGroupEdit() finishGroupEdit());
}

#[derive(Default)]
struct Stream(Mutex<Vec<u8>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

/// It is always read whole, from its start.
impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut std::ffi::c_void, _length: i32, done: *mut i32) -> tresult {
        let bytes = self.0.lock().unwrap();
        // SAFETY: the plugin has made room for the length that `seek` gave.
        unsafe {
            buffer.cast::<u8>().copy_from(bytes.as_ptr(), bytes.len());
            *done = bytes.len() as i32;
        }
        kResultOk
    }

    unsafe fn write(&self, buffer: *mut std::ffi::c_void, length: i32, done: *mut i32) -> tresult {
        // SAFETY: the plugin passes that many bytes, and a local.
        unsafe {
            self.0.lock().unwrap().extend(std::slice::from_raw_parts(buffer.cast::<u8>(), length as usize));
            *done = length;
        }
        kResultOk
    }

    unsafe fn seek(&self, _position: i64, _mode: i32, result: *mut i64) -> tresult {
        // SAFETY: the plugin passes null or a local.
        unsafe { result.as_mut() }.into_iter().for_each(|end| *end = self.0.lock().unwrap().len() as i64);
        kResultOk
    }

    unsafe fn tell(&self, _position: *mut i64) -> tresult {
        kResultOk
    }
}

impl Host {
    fn handled(&self) -> ComWrapper<Handler> {
        let handler = ComWrapper::new(Handler::default());
        // SAFETY: see `Host`.
        unsafe { self.plugin.setComponentHandler(handler.as_com_ref().unwrap().as_ptr()) };
        handler
    }

    fn copy_to(&self, other: &Self) {
        let stream = ComWrapper::new(Stream::default());
        let pointer = stream.as_com_ref().unwrap().as_ptr();
        // SAFETY: see `Host`.
        let results = unsafe {
            [IComponentTrait::getState(&self.plugin, pointer), IComponentTrait::setState(&other.plugin, pointer)]
        };
        assert_eq!(results, [kResultOk; 2]);
    }

    fn tell(&self, title: &str, value: f64) {
        // SAFETY: see `Host`.
        unsafe { self.plugin.setParamNormalized(self.info(title).id, value) };
    }
}

#[test]
fn a_ramp_glides_and_is_the_same_at_any_block_size() {
    let decibels = |frames: usize| {
        let host = Host::started(1);
        let (id, mut output) = (host.info("Gain").id, Vec::new());
        for end in (frames..=4 * MOST_FRAMES).step_by(frames) {
            let point = (frames as i32 - 1, 0.5 - 0.5 * end as f64 / (4 * MOST_FRAMES) as f64);
            host.input.set(super::Input(vec![ComWrapper::new(super::Queue(id, vec![point]))], Vec::new()));
            output.extend(host.process(&vec![0.5; frames], 1, 1).1.remove(0));
        }
        assert_eq!(host.value("Gain"), 0.0);
        Vec::from_iter(output[2400..].iter().map(|sample| 20.0 * (2.0 * sample).log10()))
    };
    let long = decibels(MOST_FRAMES);
    for (frame, db) in (2400..).zip(&long) {
        assert!((db + 24.0 * frame as f32 / 19_200.0).abs() < 0.7, "{db} dB at {frame}");
    }
    for frames in [25, 300] {
        assert!(decibels(frames).iter().zip(&long).all(|(one, other)| (one - other).abs() < 0.003), "{frames}");
    }
}

#[test]
fn a_changed_curve_calls_set_dirty_and_touches_no_parameter() {
    let (host, daw) = (Host::new(), Recorder::default());
    let handler = host.handled();
    dirty::mark(&host.plugin.params, &daw, &|call| call());
    assert_eq!((&handler.0.lock().unwrap()[..], daw.take().as_str()), (&["setDirty"][..], ""));
}

#[test]
fn state_that_is_loaded_while_no_blocks_come_has_its_latency_told_at_once() {
    let (saved, host) = (Host::new(), Host::started(1));
    let handler = host.handled();
    saved.tell("Latency", 1.0);
    saved.copy_to(&host);
    // SAFETY: see `Host`.
    let latency = || unsafe { host.plugin.getLatencySamples() };
    assert_eq!((latency(), &handler.0.lock().unwrap()[..]), (480, &["restartComponent"][..]));
    let output = host.process(&[0.5; 600], 1, 1).1.remove(0);
    assert_eq!((output.iter().position(|sample| *sample > 0.25), latency()), (Some(480), 480));
}

#[test]
fn when_blocks_stop_without_a_word_a_save_and_the_window_have_the_new_values() {
    let (host, loaded) = (Host::started(1), Host::new());
    host.tell("Mix", 0.25);
    host.copy_to(&loaded);
    assert_eq!(loaded.value("Mix"), 0.25);
    std::thread::sleep(Duration::from_millis(250));
    host.tell("Mix", 0.75);
    assert_eq!(host.plugin.params.settings().mix, 75.0);
}

#[test]
fn parameters_are_in_named_units() {
    let host = Host::new();
    // SAFETY: see `Host`.
    let units = (0..unsafe { host.plugin.getUnitCount() }).map(|index| unsafe {
        let mut unit: UnitInfo = std::mem::zeroed();
        host.plugin.getUnitInfo(index, &mut unit);
        (unit.id, String::from_utf16_lossy(&unit.name).trim_end_matches('\0').to_owned())
    });
    let units: std::collections::HashMap<_, _> = units.collect();
    assert_eq!(
        ["Pitch", "Latency", "Double"].map(|title| &units[&host.info(title).unitId][..]),
        ["Voice", "Timing", "Harmony"]
    );
}
