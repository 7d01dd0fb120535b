//! Faults: the wrapper does not mark choices as lists, and ignores a value that it is told while audio runs.
//!
//! This is the side of an [`Instance`] that a host's own controls talk to.

use super::api::*;
use super::automation;
use super::instance::Instance;
use crate::shared::control::Control;

impl IEditControllerTrait for Instance {
    pass_on!(IEditControllerTrait {
        fn setComponentState(stream: *mut IBStream) -> tresult;
        fn setState(stream: *mut IBStream) -> tresult;
        fn getState(stream: *mut IBStream) -> tresult;
        fn getParameterCount() -> i32;
        fn getParamStringByValue(id: ParamID, normalized: ParamValue, text: *mut String128) -> tresult;
        fn getParamValueByString(id: ParamID, text: *mut TChar, normalized: *mut ParamValue) -> tresult;
        fn normalizedParamToPlain(id: ParamID, normalized: ParamValue) -> ParamValue;
        fn plainParamToNormalized(id: ParamID, plain: ParamValue) -> ParamValue;
        fn createView(name: FIDString) -> *mut IPlugView;
    });

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        // SAFETY: the host's pointer is null or valid.
        unsafe {
            self.params.announcer.set(self.handler.set(ComRef::from_raw(handler).map(|handler| handler.to_com_ptr())));
            self.wrapper.setComponentHandler(handler)
        }
    }

    unsafe fn getParameterInfo(&self, index: i32, info: *mut ParameterInfo) -> tresult {
        // SAFETY: success means that `info` is not null and has been filled in.
        let info = unsafe {
            if index >= self.wrapper.getParameterCount() || self.wrapper.getParameterInfo(index, info) != kResultOk {
                return kInvalidArgument;
            }
            &mut *info
        };
        if self.params.controls().nth(index as usize).is_some_and(Control::is_choice) {
            info.flags |= ParameterInfo_::ParameterFlags_::kIsList;
        }
        retitle(&mut info.title);
        retitle(&mut info.shortTitle);
        kResultOk
    }

    unsafe fn getParamNormalized(&self, id: ParamID) -> ParamValue {
        let announced = self.ids.control(id).and_then(|control| self.announced.get(control));
        // SAFETY: no pointers are involved.
        announced.map_or_else(|| unsafe { self.wrapper.getParamNormalized(id) }, f64::from)
    }

    unsafe fn setParamNormalized(&self, id: ParamID, normalized: ParamValue) -> tresult {
        let Some(control) = self.ids.control(id) else { return kResultOk };
        let is_automatable = self.params.controls().nth(control).is_some_and(Control::is_automatable);
        if self.is_playing() && is_automatable {
            self.announced.set(control, normalized as f32);
            return kResultOk;
        }
        if !self.is_playing() {
            self.take_announced();
        }
        self.params.set_normalized(control, normalized as f32);
        if !self.is_playing() && !is_automatable {
            self.announce_latency();
        }
        kResultOk
    }
}

/// Turns "MIDI Ch. 1 Pitch Bend" into "MIDI CC Ch. 1 Pitch Bend". pedalboard probes every parameter whose title does
/// not start so, which for the 2080 hidden ones takes minutes.
fn retitle(title: &mut String128) {
    let text = String::from_utf16_lossy(title);
    if let Some(rest) = text.strip_prefix("MIDI Ch.") {
        title.iter_mut().zip(format!("MIDI CC Ch.{rest}").encode_utf16()).for_each(|(unit, new)| *unit = new);
    }
}

impl IMidiMappingTrait for Instance {
    pass_on!(IMidiMappingTrait {
        fn getMidiControllerAssignment(bus: i32, channel: i16, controller: CtrlNumber, id: *mut ParamID) -> tresult;
    });
}

/// Of the wrapper's expressions, the plugin plays only the tuning.
impl INoteExpressionControllerTrait for Instance {
    pass_on!(INoteExpressionControllerTrait {
        fn getNoteExpressionStringByValue(bus: i32, channel: i16, id: NoteExpressionTypeID, value: f64, text: *mut String128) -> tresult;
        fn getNoteExpressionValueByString(bus: i32, channel: i16, id: NoteExpressionTypeID, text: *const TChar, value: *mut f64) -> tresult;
    });

    unsafe fn getNoteExpressionCount(&self, bus: i32, _channel: i16) -> i32 {
        i32::from(bus == 0)
    }

    unsafe fn getNoteExpressionInfo(
        &self,
        bus: i32,
        channel: i16,
        index: i32,
        info: *mut NoteExpressionTypeInfo,
    ) -> tresult {
        if index != 0 {
            return kInvalidArgument;
        }
        // SAFETY: the host's own arguments, under the same contract. The wrapper lists each type at its id.
        unsafe { self.wrapper.getNoteExpressionInfo(bus, channel, automation::TUNING as i32, info) }
    }
}

impl IProcessContextRequirementsTrait for Instance {
    pass_on!(IProcessContextRequirementsTrait {
        fn getProcessContextRequirements() -> u32;
    });
}

/// The groups of parameters.
impl IUnitInfoTrait for Instance {
    pass_on!(IUnitInfoTrait {
        fn getUnitCount() -> i32;
        fn getUnitInfo(index: i32, info: *mut UnitInfo) -> tresult;
        fn getProgramListCount() -> i32;
        fn getProgramListInfo(index: i32, info: *mut ProgramListInfo) -> tresult;
        fn getProgramName(list: ProgramListID, index: i32, name: *mut String128) -> tresult;
        fn getProgramInfo(list: ProgramListID, index: i32, attribute: FIDString, value: *mut String128) -> tresult;
        fn hasProgramPitchNames(list: ProgramListID, index: i32) -> tresult;
        fn getProgramPitchName(list: ProgramListID, index: i32, pitch: i16, name: *mut String128) -> tresult;
        fn getSelectedUnit() -> UnitID;
        fn selectUnit(id: UnitID) -> tresult;
        fn getUnitByBus(media: MediaType, direction: BusDirection, bus: i32, channel: i32, id: *mut UnitID) -> tresult;
        fn setUnitProgramData(list: i32, index: i32, data: *mut IBStream) -> tresult;
    });
}
