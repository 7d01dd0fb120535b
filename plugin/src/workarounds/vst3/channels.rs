//! Fault: the framework aborts if a host sends other channels than it agreed on. On a mono track, Ardour 7 agrees on
//! one and sends two. So they are fitted here.

use std::ptr::null_mut;

use epiglot_editing::monitor::MOST_CHANNELS;

use super::api::*;

pub struct Channels {
    agreed_inputs: usize,
    /// The agreed outputs, which are no fewer than the inputs.
    agreed_outputs: usize,
    /// Takes the right channel when the host has no place for it.
    spare: Vec<f32>,
}

impl Channels {
    pub fn new([inputs, outputs]: [usize; 2], most_frames: usize) -> Self {
        let agreed_outputs = outputs.clamp(1, MOST_CHANNELS);
        Self { agreed_inputs: inputs.clamp(1, agreed_outputs), agreed_outputs, spare: vec![0.0; most_frames] }
    }

    /// Calls `process` with a copy of `data` that has the agreed channels. An input that the host lacks repeats the one
    /// before it, and so does an output beyond the agreed ones. A block that cannot be fitted comes out silent.
    ///
    /// # Safety
    ///
    /// Every pointer in `data` is null or valid, as in `IAudioProcessor::process`.
    pub unsafe fn fit(&mut self, data: &ProcessData, process: impl FnOnce(&mut ProcessData) -> tresult) -> tresult {
        let frames = data.numSamples.max(0) as usize;
        // SAFETY: the caller's promise.
        let (sources, sinks) =
            unsafe { (main_bus(data.inputs, data.numInputs), main_bus(data.outputs, data.numOutputs)) };
        if frames == 0 || sinks.is_empty() {
            return kResultOk;
        }
        // SAFETY: there is an output bus, and each of its channels holds `frames` samples.
        unsafe {
            (*data.outputs).silenceFlags = 0;
            if sources.is_empty() || sinks.len() < self.agreed_outputs && frames > self.spare.len() {
                sinks.iter().for_each(|sink| sink.write_bytes(0, frames));
                return kResultOk;
            }
        }

        let (mut inputs, mut outputs) = ([null_mut(); MOST_CHANNELS], [null_mut(); MOST_CHANNELS]);
        for channel in 0..self.agreed_outputs {
            inputs[channel] = sources[channel.min(sources.len() - 1)];
            outputs[channel] = sinks.get(channel).copied().unwrap_or(self.spare.as_mut_ptr());
        }
        let (mut input, mut output) =
            (bus(&mut inputs[..self.agreed_inputs]), bus(&mut outputs[..self.agreed_outputs]));
        let result = process(&mut ProcessData {
            numInputs: 1,
            numOutputs: 1,
            inputs: &mut input,
            outputs: &mut output,
            ..*data
        });
        for extra in sinks.iter().skip(self.agreed_outputs) {
            // SAFETY: both hold `frames` samples, and may be the same.
            unsafe { extra.copy_from(outputs[self.agreed_outputs - 1], frames) };
        }
        result
    }
}

pub fn bus(channels: &mut [*mut f32]) -> AudioBusBuffers {
    let __field0 = AudioBusBuffers__type0 { channelBuffers32: channels.as_mut_ptr() };
    AudioBusBuffers { numChannels: channels.len() as i32, silenceFlags: 0, __field0 }
}

/// The first bus's channels, up to any that is null.
///
/// # Safety
///
/// `buses` is null or points at `count` valid buses, which outlive the result.
unsafe fn main_bus<'a>(buses: *const AudioBusBuffers, count: i32) -> &'a [*mut f32] {
    if buses.is_null() || count < 1 {
        return &[];
    }
    // SAFETY: the caller's promise. The plugin takes 32-bit samples only.
    let channels = unsafe {
        let (first, count) = ((*buses).__field0.channelBuffers32, (*buses).numChannels.max(0) as usize);
        if first.is_null() { &[] } else { std::slice::from_raw_parts(first, count) }
    };
    &channels[..channels.iter().take_while(|channel| !channel.is_null()).count()]
}
