//! Faults: the wrapper aborts on a block that comes while it is inactive, tells no tail before the first block, and
//! does not mark choices as lists.
//!
//! This is one plugin as a VST3 host sees it. `process` runs on the audio thread.

use std::ptr::null_mut;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use atomic_refcell::AtomicRefCell;
use epiglot_engine::{Latency, Parameter, ParameterKind, Setup};
use nice_plug::wrapper::vst3::Wrapper;

use super::announced::Announced;
use super::api::*;
use super::automation::{self, Ids};
use super::channels::Channels;
use crate::Epiglot;
use crate::shared::control::Control;
use crate::shared::events::EventQueue;
use crate::shared::params::EpiglotParams;
use crate::workarounds::offer;

/// Beyond the latency and Slack, for the last pulse to ring out.
const TAIL_MARGIN_SECONDS: f64 = 0.25;

pub struct Instance {
    wrapper: Wrapper<Epiglot>,
    params: Arc<EpiglotParams>,
    ids: Ids,
    announced: Announced,
    /// Present while the plugin is active.
    channels: AtomicRefCell<Option<Channels>>,
    most_frames: AtomicU32,
    /// The longest that sound can outlast the latency.
    most_lag_samples: AtomicU32,
    processing: AtomicBool,
}

impl Class for Instance {
    type Interfaces = (
        IComponent,
        IEditController,
        IAudioProcessor,
        IMidiMapping,
        INoteExpressionController,
        IProcessContextRequirements,
    );
}

impl Instance {
    pub fn new() -> Self {
        let params = Arc::<EpiglotParams>::default();
        offer::give(params.clone());
        let wrapper = Wrapper::new();
        let mut ids = Ids { controls: Vec::new(), first_controller: 0 };
        // SAFETY: the out-parameters are locals, and all zeros are a valid `ParameterInfo`.
        unsafe {
            wrapper.getMidiControllerAssignment(0, 0, 0, &mut ids.first_controller);
            for index in 0..params.controls().count() {
                let mut info = std::mem::zeroed();
                wrapper.getParameterInfo(index as i32, &mut info);
                ids.controls.push(info.id);
            }
        }
        let (channels, most_frames, most_lag_samples, processing) = Default::default();
        let announced = Announced::new(ids.controls.len());
        Self { wrapper, params, ids, announced, channels, most_frames, most_lag_samples, processing }
    }

    fn with_events(&self, work: impl FnOnce(&mut EventQueue)) {
        if let Ok(mut events) = self.params.events.try_borrow_mut() {
            work(&mut events);
        }
    }

    fn apply_changes(&self, last_frame: u32) {
        self.with_events(|events| {
            events.take_changes(last_frame, |control, value| self.params.set_normalized(control, value))
        });
    }
}

/// Methods that go to the wrapper as they are.
macro_rules! pass_on {
    ($interface:ident { $(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)* }) => {$(
        unsafe fn $name(&self, $($argument: $type),*) -> $result {
            // SAFETY: the host's own arguments, under the same contract.
            unsafe { $interface::$name(&self.wrapper, $($argument),*) }
        }
    )*};
}

impl IPluginBaseTrait for Instance {
    pass_on!(IPluginBaseTrait {
        fn initialize(context: *mut FUnknown) -> tresult;
        fn terminate() -> tresult;
    });
}

impl IComponentTrait for Instance {
    pass_on!(IComponentTrait {
        fn getControllerClassId(class: *mut TUID) -> tresult;
        fn setIoMode(mode: IoMode) -> tresult;
        fn getBusCount(media: MediaType, direction: BusDirection) -> i32;
        fn getBusInfo(media: MediaType, direction: BusDirection, index: i32, info: *mut BusInfo) -> tresult;
        fn getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
        fn activateBus(media: MediaType, direction: BusDirection, index: i32, state: TBool) -> tresult;
        fn getState(stream: *mut IBStream) -> tresult;
    });

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        self.announced.clear();
        // SAFETY: the host's own argument, under the same contract.
        unsafe { IComponentTrait::setState(&self.wrapper, stream) }
    }

    unsafe fn setActive(&self, state: TBool) -> tresult {
        // The wrapper's buffers change with its layout, so no block may run meanwhile. One that is running ends first.
        let exclusive = || loop {
            match self.channels.try_borrow_mut() {
                Ok(channels) => break channels,
                Err(_) => std::thread::yield_now(),
            }
        };
        *exclusive() = None;
        self.with_events(EventQueue::clear);
        let mut speakers = [0; 2];
        // SAFETY: the out-parameters are locals.
        let result = unsafe {
            self.wrapper.getBusArrangement(BusDirections_::kInput as BusDirection, 0, &mut speakers[0]);
            self.wrapper.getBusArrangement(BusDirections_::kOutput as BusDirection, 0, &mut speakers[1]);
            self.wrapper.setActive(state)
        };
        if state != 0 && result == kResultOk {
            let agreed = speakers.map(|speakers| speakers.count_ones() as usize);
            *exclusive() = Some(Channels::new(agreed, self.most_frames.load(Relaxed) as usize));
        }
        result
    }
}

impl IAudioProcessorTrait for Instance {
    pass_on!(IAudioProcessorTrait {
        fn setBusArrangements(inputs: *mut SpeakerArrangement, ins: i32, outputs: *mut SpeakerArrangement, outs: i32) -> tresult;
        fn getBusArrangement(direction: BusDirection, index: i32, speakers: *mut SpeakerArrangement) -> tresult;
        fn canProcessSampleSize(size: i32) -> tresult;
        fn getLatencySamples() -> u32;
    });

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the host's pointer is null or valid.
        unsafe {
            if let Some(setup) = setup.as_ref() {
                if Setup::new(setup.sampleRate, 1, Latency::Studio).is_err() {
                    return kResultFalse;
                }
                let seconds = most_slack_seconds() + TAIL_MARGIN_SECONDS;
                self.most_lag_samples.store((seconds * setup.sampleRate) as u32, Relaxed);
                self.most_frames.store(setup.maxSamplesPerBlock.max(0) as u32, Relaxed);
            }
            self.wrapper.setupProcessing(setup)
        }
    }

    unsafe fn setProcessing(&self, state: TBool) -> tresult {
        self.processing.store(state != 0, Relaxed);
        // No block may come to bring these.
        for (control, normalized) in self.announced.all() {
            self.params.set_normalized(control, normalized);
        }
        self.announced.clear();
        // SAFETY: no pointers are involved.
        unsafe { self.wrapper.setProcessing(state) }
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        // SAFETY: the host's pointer, and those behind it, are null or valid.
        unsafe {
            let Some(data) = data.as_ref() else { return kInvalidArgument };
            self.with_events(|events| automation::read(data, &self.ids, events));
            self.apply_changes(0);
            let result = match self.channels.try_borrow_mut().as_deref_mut() {
                Ok(Some(channels)) => channels.fit(data, |fitted| {
                    fitted.inputParameterChanges = null_mut();
                    fitted.inputEvents = null_mut();
                    self.wrapper.process(fitted)
                }),
                _ if data.numSamples == 0 => kResultOk,
                _ => kNotInitialized,
            };
            // If no sound was played, the values still count, and the notes wait for the next block.
            self.apply_changes(u32::MAX);
            self.announced.clear();
            result
        }
    }

    /// The wrapper knows no tail before the first block, which is when hosts ask.
    unsafe fn getTailSamples(&self) -> u32 {
        // SAFETY: no pointers are involved.
        match unsafe { (self.wrapper.getTailSamples(), self.wrapper.getLatencySamples()) } {
            (0, latency) => latency.saturating_add(self.most_lag_samples.load(Relaxed)),
            (tail, _) => tail,
        }
    }
}

fn most_slack_seconds() -> f64 {
    match Parameter::find("slack").map(|slack| &slack.kind) {
        Some(ParameterKind::Number(quantity)) => (*quantity.range.end()).into(),
        _ => 0.0,
    }
}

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
        fn setComponentHandler(handler: *mut IComponentHandler) -> tresult;
        fn createView(name: FIDString) -> *mut IPlugView;
    });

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
        if self.processing.load(Relaxed) && self.params.controls().nth(control).is_some_and(Control::is_automatable) {
            self.announced.set(control, normalized as f32);
        } else {
            self.params.set_normalized(control, normalized as f32);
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
