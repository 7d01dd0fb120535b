//! The side of a running plugin that belongs to the audio thread.

use std::ops::Range;

use anyhow::{Result, ensure};
use clack_host::prelude::*;

use crate::callbacks::Callbacks;
use crate::{Config, Event, Transport, events};

/// Plays blocks through a plugin, on any thread.
pub struct Audio {
    pub(crate) processor: StartedPluginAudioProcessor<Callbacks>,
    pub(crate) config: Config,
}

impl Audio {
    /// As [`Host::process`](crate::Host::process), without events or a timeline.
    pub fn process(&mut self, input: &[Vec<f32>]) -> Result<Vec<Vec<f32>>> {
        self.process_in_blocks(input, &[], &[self.config.block_frames], &mut None, || ())
    }

    /// Plays `input` in blocks that cycle through `lengths`, and calls `between_blocks` after each.
    pub(crate) fn process_in_blocks(
        &mut self,
        input: &[Vec<f32>],
        events: &[Event],
        lengths: &[usize],
        transport: &mut Option<Transport>,
        mut between_blocks: impl FnMut(),
    ) -> Result<Vec<Vec<f32>>> {
        ensure!(input.len() == self.config.channels, "the host runs {} channels", self.config.channels);
        let frames = input[0].len();
        ensure!(input.iter().all(|channel| channel.len() == frames), "the channels differ in length");
        ensure!(events.iter().all(|event| event.frame < frames), "an event falls after the last frame");
        let longest = lengths.iter().copied().max().unwrap_or(0);
        ensure!((1..=self.config.block_frames).contains(&longest), "the host cannot run blocks of {longest} frames");

        let (mut input, mut output) = (input.to_vec(), vec![vec![0.0; frames]; input.len()]);
        let (mut lengths, mut done) = (lengths.iter().cycle(), 0);
        while let Some(length) = lengths.next().filter(|_| done < frames) {
            let block = done..frames.min(done + length);
            done = block.end;
            self.process_block(&mut input, &mut output, block, events, transport)?;
            between_blocks();
        }
        Ok(output)
    }

    fn process_block(
        &mut self,
        input: &mut [Vec<f32>],
        output: &mut [Vec<f32>],
        block: Range<usize>,
        events: &[Event],
        transport: &mut Option<Transport>,
    ) -> Result<()> {
        let mut input_ports = AudioPorts::with_capacity(input.len(), 1);
        let mut output_ports = AudioPorts::with_capacity(output.len(), 1);
        let sources = input.iter_mut().map(|channel| InputChannel::variable(&mut channel[block.clone()]));
        let sinks = output.iter_mut().map(|channel| &mut channel[block.clone()]);
        let source_port = AudioPortBuffer { latency: 0, channels: AudioPortBufferType::f32_input_only(sources) };
        let sink_port = AudioPortBuffer { latency: 0, channels: AudioPortBufferType::f32_output_only(sinks) };
        self.processor.process(
            &input_ports.with_input_buffers([source_port]),
            &mut output_ports.with_output_buffers([sink_port]),
            &events::in_block(events, block.clone()).as_input(),
            &mut OutputEvents::void(),
            None,
            transport.as_ref().map(Transport::event).as_ref(),
        )?;
        if let Some(transport) = transport {
            transport.advance(block.len() as f64 / self.config.sample_rate);
        }
        Ok(())
    }
}
