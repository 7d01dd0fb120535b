//! Faults: the wrapper aborts on a block that comes while it is inactive, tells no tail before the first block, and
//! learns of new values and a new latency only from a block.
//!
//! This is one plugin as a VST3 host sees it. `process` runs on the audio thread.

use std::ptr::null_mut;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use atomic_refcell::AtomicRefCell;
use epiglot_engine::{Latency, Setup};
use nice_plug::wrapper::vst3::Wrapper;

use super::announced::Announced;
use super::api::*;
use super::automation::{self, Ids};
use super::channels::Channels;
use super::handler::Handler;
use super::ramps::Ramps;
use crate::Epiglot;
use crate::shared::events::EventQueue;
use crate::shared::params::EpiglotParams;
use crate::workarounds::{offer, tail};

/// A host that has sent no block for this long has stopped, whatever it says.
const IDLE_MILLISECONDS: u64 = 200;

pub struct Instance {
    pub wrapper: Wrapper<Epiglot>,
    pub params: Arc<EpiglotParams>,
    pub ids: Ids,
    pub announced: Announced,
    /// What fits the host's channels to the agreed ones. Present while the plugin is active.
    channels: AtomicRefCell<Option<Channels>>,
    most_frames: AtomicU32,
    /// The bits of the sample rate.
    rate: AtomicU64,
    processing: AtomicBool,
    ramps: AtomicRefCell<Ramps>,
    pub handler: Handler,
    /// A latency that has been announced, and that no block has taken up yet; otherwise 0.
    coming_latency_samples: AtomicU32,
    made_at: Instant,
    /// When the latest block came, counted from `made_at`.
    last_block_milliseconds: AtomicU64,
}

impl Class for Instance {
    type Interfaces = (
        IComponent,
        IEditController,
        IAudioProcessor,
        IMidiMapping,
        INoteExpressionController,
        IProcessContextRequirements,
        IUnitInfo,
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
        let (channels, most_frames, rate, processing, handler, coming_latency_samples, last_block_milliseconds) =
            Default::default();
        let (announced, ramps) = (Announced::new(ids.controls.len()), Ramps::new(ids.controls.len()).into());
        let made_at = Instant::now();
        Self {
            wrapper,
            params,
            ids,
            announced,
            channels,
            most_frames,
            rate,
            processing,
            ramps,
            handler,
            coming_latency_samples,
            made_at,
            last_block_milliseconds,
        }
    }

    fn rate(&self) -> f64 {
        f64::from_bits(self.rate.load(Relaxed))
    }

    fn milliseconds(&self) -> u64 {
        self.made_at.elapsed().as_millis() as u64
    }

    /// Whether the host is sending blocks.
    pub fn is_playing(&self) -> bool {
        self.processing.load(Relaxed)
            && self.milliseconds().saturating_sub(self.last_block_milliseconds.load(Relaxed)) < IDLE_MILLISECONDS
    }

    /// Applies the announced values, for when no block may come to bring them.
    pub fn take_announced(&self) {
        self.announced.all().for_each(|(control, normalized)| self.params.set_normalized(control, normalized));
        self.announced.clear();
    }

    /// Tells the host of the latency that the next block will have, if that is new.
    pub fn announce_latency(&self) {
        // SAFETY: no pointers are involved.
        let (told, is_active) = (
            unsafe { self.getLatencySamples() },
            self.channels.try_borrow().map_or(true, |channels| channels.is_some()),
        );
        if let Some(wanted) = self.params.delay().samples(self.rate()).filter(|wanted| is_active && *wanted != told) {
            self.coming_latency_samples.store(wanted, Relaxed);
            self.handler.latency_has_changed();
        }
    }

    fn with_events(&self, work: impl FnOnce(&mut EventQueue)) {
        if let Ok(mut events) = self.params.events.try_borrow_mut() {
            work(&mut events);
        }
    }

    /// Sets the parameters from the block's automation up to `last_frame`.
    fn apply_changes(&self, last_frame: u32) {
        self.with_events(|events| {
            events.take_changes(last_frame, |control, value| self.params.set_normalized(control, value))
        });
    }
}

impl IPluginBaseTrait for Instance {
    unsafe fn initialize(&self, context: *mut FUnknown) -> tresult {
        let mut name: String128 = [0; _];
        // SAFETY: the host's pointer is null or valid, and the out-parameter is a local.
        unsafe {
            if let Some(host) = ComRef::from_raw(context).and_then(|context| context.cast::<IHostApplication>()) {
                host.getName(&mut name);
            }
        }
        self.params.position.learn_from(&String::from_utf16_lossy(&name));
        // SAFETY: the host's own argument, under the same contract.
        unsafe { self.wrapper.initialize(context) }
    }

    unsafe fn terminate(&self) -> tresult {
        self.params.announcer.set(self.handler.set(None));
        // SAFETY: no pointers are involved.
        unsafe { self.wrapper.terminate() }
    }
}

impl IComponentTrait for Instance {
    pass_on!(IComponentTrait {
        fn getControllerClassId(class: *mut TUID) -> tresult;
        fn setIoMode(mode: IoMode) -> tresult;
        fn getBusCount(media: MediaType, direction: BusDirection) -> i32;
        fn getBusInfo(media: MediaType, direction: BusDirection, index: i32, info: *mut BusInfo) -> tresult;
        fn getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
        fn activateBus(media: MediaType, direction: BusDirection, index: i32, state: TBool) -> tresult;
    });

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        self.take_announced();
        // SAFETY: the host's own argument, under the same contract.
        unsafe { IComponentTrait::getState(&self.wrapper, stream) }
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        self.announced.clear();
        // SAFETY: the host's own argument, under the same contract.
        let result = unsafe { IComponentTrait::setState(&self.wrapper, stream) };
        self.announce_latency();
        result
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
        self.coming_latency_samples.store(0, Relaxed);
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
    });

    unsafe fn getLatencySamples(&self) -> u32 {
        match self.coming_latency_samples.load(Relaxed) {
            // SAFETY: no pointers are involved.
            0 => unsafe { self.wrapper.getLatencySamples() },
            coming => coming,
        }
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the host's pointer is null or valid.
        unsafe {
            if let Some(setup) = setup.as_ref() {
                if Setup::new(setup.sampleRate, 1, Latency::Studio).is_err() {
                    return kResultFalse;
                }
                self.rate.store(setup.sampleRate.to_bits(), Relaxed);
                self.most_frames.store(setup.maxSamplesPerBlock.max(0) as u32, Relaxed);
            }
            self.wrapper.setupProcessing(setup)
        }
    }

    unsafe fn setProcessing(&self, state: TBool) -> tresult {
        self.processing.store(state != 0, Relaxed);
        self.last_block_milliseconds.store(self.milliseconds(), Relaxed);
        self.take_announced();
        self.ramps.try_borrow_mut().into_iter().for_each(|mut ramps| ramps.reset());
        // SAFETY: no pointers are involved.
        unsafe { self.wrapper.setProcessing(state) }
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        // SAFETY: the host's pointer, and those behind it, are null or valid.
        unsafe {
            let Some(data) = data.as_ref() else { return kInvalidArgument };
            if let Ok(mut ramps) = self.ramps.try_borrow_mut() {
                self.with_events(|events| automation::read(data, &self.ids, &self.params, &mut ramps, events));
                ramps.advance(data.numSamples);
            }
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
            self.last_block_milliseconds.store(self.milliseconds(), Relaxed);
            let is_taken_up = || self.params.delay().samples(self.rate()) == Some(self.wrapper.getLatencySamples());
            let _ = self
                .coming_latency_samples
                .fetch_update(Relaxed, Relaxed, |coming| (coming != 0 && is_taken_up()).then_some(0));
            result
        }
    }

    /// The wrapper knows no tail before the first block, which is when hosts ask.
    unsafe fn getTailSamples(&self) -> u32 {
        // SAFETY: no pointers are involved.
        match unsafe { (self.wrapper.getTailSamples(), self.getLatencySamples()) } {
            (0, latency) => latency.saturating_add(tail::longest_lag_samples(self.rate())),
            (tail, _) => tail,
        }
    }
}
