//! Takes each block from the framework, and hands its sound, events and song position to the processor.

use std::sync::atomic::Ordering::Relaxed;

use nice_plug::prelude::{Buffer, Plugin, PluginApi, ProcessContext, ProcessStatus};

use super::processor::Processor;
use crate::shared::delay::Delay;
use crate::shared::events::BlockEvent;
use crate::shared::params::EpiglotParams;

pub struct Callback {
    pub processor: Processor,
    /// Whether one channel comes in and two go out.
    is_mono_to_stereo: bool,
}

impl Callback {
    pub fn new(processor: Processor, is_mono_to_stereo: bool) -> Self {
        Self { processor, is_mono_to_stereo }
    }

    pub fn process<P: Plugin<SysExMessage = ()>>(
        &mut self,
        buffer: &mut Buffer,
        params: &EpiglotParams,
        context: &mut impl ProcessContext<P>,
    ) -> ProcessStatus {
        let settings = params.settings();
        self.follow_delay(Delay::new(params.latency(), &settings), buffer.samples(), params, context);
        self.processor.locate(context.transport(), buffer.samples(), params.position.is_of_output());
        if let ([left, right], true) = (buffer.as_slice(), self.is_mono_to_stereo) {
            right.copy_from_slice(left);
        }
        // Events come from the framework in CLAP, and from our own layer's queue in VST3. The other source is empty.
        let mut queued = params.events.try_borrow_mut().ok();
        let notes = std::iter::from_fn(|| context.next_event()).map(BlockEvent::Note);
        self.processor.process(
            buffer.as_slice(),
            params,
            notes.chain(queued.iter_mut().flat_map(|queued| queued.drain())),
        );
        ProcessStatus::Tail(self.processor.tail_samples(&settings))
    }

    /// Acts on a changed delay, so that the latency that the host is told is always the latency that it gets.
    fn follow_delay<P: Plugin>(
        &mut self,
        wanted: Delay,
        frames: usize,
        params: &EpiglotParams,
        context: &impl ProcessContext<P>,
    ) {
        if !self.processor.is_due(wanted, frames) {
            return;
        }
        if context.plugin_api() == PluginApi::Clap {
            // CLAP lets the latency change only during activation.
            if !params.is_restart_requested.swap(true, Relaxed) {
                context.request_restart();
            }
        } else {
            // Many VST3 hosts answer a restart request by reading the latency again, and never reactivate.
            self.processor.switch_to(wanted);
            context.set_latency_samples(self.processor.latency_samples());
        }
    }
}
