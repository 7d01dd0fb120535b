//! One recording of a file, as its edits say that it is heard: without an encoder's lead-in, or what a cut removed.

use std::collections::VecDeque;
use std::ops::Range;

use super::codecs::decoder::Decoder;
use super::stream::{Edit, End, Packets};
use super::timeline::{Decoded, Timeline};
use crate::AudioFormat;
use crate::error::Cause;

pub(super) struct Part {
    timeline: Timeline,
    edits: VecDeque<Edit>,
    /// The decoded frames that the edits have yet to be applied to: any that are missing, then those of `samples`.
    pending: Range<u64>,
    samples: Vec<f32>,
    /// The frame at which `samples` starts.
    samples_start: u64,
}

/// What comes next in a recording.
pub(super) enum Step {
    /// The block has been filled.
    Sound,
    /// Frames of silence that an edit asks for.
    Pause(u64),
    /// Frames that damage has taken.
    Missing(u64),
    End(End),
}

impl Part {
    pub fn new(decoder: Decoder, packets: Box<dyn Packets>, edits: Vec<Edit>) -> Self {
        let timeline = Timeline::new(decoder, packets);
        Self { timeline, edits: edits.into(), pending: 0..0, samples: Vec::new(), samples_start: 0 }
    }

    pub fn format(&self) -> AudioFormat {
        self.timeline.decoder.format
    }

    /// Appends the next frames that are heard to `block`, or tells what comes instead.
    pub fn next(&mut self, block: &mut Vec<f32>) -> Result<Step, Cause> {
        let channels = self.format().channels;
        while let Some(edit) = self.edits.front_mut() {
            if edit.pause > 0 {
                return Ok(Step::Pause(std::mem::take(&mut edit.pause)));
            }
            let heard = self.pending.start.max(edit.frames.start)..self.pending.end.min(edit.frames.end);
            if heard.start >= edit.frames.end {
                self.edits.pop_front();
            } else if heard.is_empty() {
                match self.timeline.next(&mut self.samples)? {
                    Decoded::After { missing } => {
                        self.samples_start = self.pending.end.checked_add(missing).ok_or("its times are damaged")?;
                        let frames = (self.samples.len() / channels) as u64;
                        self.pending = self.pending.end..self.samples_start.saturating_add(frames);
                    }
                    Decoded::End(end) => return Ok(Step::End(end)),
                }
            } else if heard.start < self.samples_start {
                self.pending.start = heard.end.min(self.samples_start);
                return Ok(Step::Missing(self.pending.start - heard.start));
            } else {
                let index = |frame| (frame - self.samples_start) as usize * channels;
                block.extend_from_slice(&self.samples[index(heard.start)..index(heard.end)]);
                self.pending.start = heard.end;
                return Ok(Step::Sound);
            }
        }
        self.timeline.skip_to_end().map(Step::End)
    }
}
