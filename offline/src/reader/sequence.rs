//! All the recordings of a file, end to end, with silence wherever sound is missing.

use std::fs::File;

use super::bytes::Bytes;
use super::codecs::decoder::Decoder;
use super::containers::{self, Kind, MAX_PADDING_BYTES, search, tag};
use super::part::{Part, Step};
use super::remarks::Remarks;
use super::stream::End;
use crate::AudioFormat;
use crate::error::Cause;
use crate::metadata::Metadata;

const UNKNOWN: &str = "it is not readable as WAV, AIFF, CAF, FLAC, MP3, AAC, Ogg, MP4 or Matroska";
/// How much longer the filled-in silence may be than the sound so far. A few damaged bytes can state any time.
const MOST_SILENT_SECONDS: u64 = 600;
const SILENT_BLOCK_FRAMES: u64 = 4096;

pub(super) struct Sequence {
    pub bytes: Bytes,
    pub format: AudioFormat,
    pub metadata: Metadata,
    pub remarks: Remarks,
    /// The recording that is being read. `None` at the end of the file.
    part: Option<Part>,
    is_first_part: bool,
    /// The frames that have been given, silence included.
    frames: u64,
    /// The frames of silence that have been filled in.
    silent_frames: u64,
    /// The silence that is still to give before the part's next step.
    queued_silent_frames: u64,
}

impl Sequence {
    pub fn open(file: File) -> Result<Self, Cause> {
        let mut bytes = Bytes::new(file)?;
        let opened = Self::open_first(&mut bytes);
        bytes.failure().map_or(opened, |failure| Err(failure.into()))
    }

    fn open_first(bytes: &mut Bytes) -> Result<Self, Cause> {
        let (before, mut remarks) = (search::first(bytes)?, Remarks::default());
        let (start, kind) = before.next.ok_or(UNKNOWN)?;
        if before.unknown_bytes >= MAX_PADDING_BYTES {
            remarks.add(format!("starts with {} bytes that cannot be read; they are left out", before.unknown_bytes));
        }
        let (part, mut metadata) = open_part(bytes, start, kind, &mut remarks)?;
        let format = part.format();
        tag::read(bytes, &before.tags, &mut metadata, format.sample_rate);
        metadata.describe(format);
        Ok(Self {
            bytes: bytes.clone(),
            format,
            metadata,
            remarks,
            part: Some(part),
            is_first_part: true,
            frames: 0,
            silent_frames: 0,
            queued_silent_frames: 0,
        })
    }

    /// The length of the sound that has been given so far.
    pub fn seconds(&self) -> f64 {
        self.frames as f64 / f64::from(self.format.sample_rate)
    }

    /// Replaces `block` with the next frames, and leaves it empty at the end.
    pub fn next(&mut self, block: &mut Vec<f32>) -> Result<(), Cause> {
        block.clear();
        while block.is_empty()
            && let Some(part) = &mut self.part
        {
            if self.queued_silent_frames > 0 {
                let frames = self.queued_silent_frames.min(SILENT_BLOCK_FRAMES);
                block.resize(frames as usize * self.format.channels, 0.0);
                self.queued_silent_frames -= frames;
                break;
            }
            match part.next(block)? {
                Step::Sound => {}
                Step::Pause(frames) => self.queue_silence(frames)?,
                Step::Missing(frames) => {
                    self.queue_silence(frames)?;
                    let start = self.seconds();
                    self.remarks.add_damage(start..start + frames as f64 / f64::from(self.format.sample_rate));
                }
                Step::End(end) => self.open_next_part(end)?,
            }
        }
        self.frames += (block.len() / self.format.channels) as u64;
        self.bytes.failure().map_or(Ok(()), |failure| Err(failure.into()))
    }

    fn queue_silence(&mut self, frames: u64) -> Result<(), Cause> {
        let rate = u64::from(self.format.sample_rate);
        let most = self.frames - self.silent_frames + MOST_SILENT_SECONDS * rate;
        if self.silent_frames.saturating_add(frames) > most {
            return Err(format!("a gap of {} s is too long to fill with silence", frames / rate).into());
        }
        self.silent_frames += frames;
        self.queued_silent_frames = frames;
        Ok(())
    }

    /// Goes on to the recording that follows `end`, if there is one.
    fn open_next_part(&mut self, end: End) -> Result<(), Cause> {
        self.part = None;
        let (after, seconds) = (search::interval(&mut self.bytes, end.byte, u64::MAX), self.seconds());
        if end.is_cut_off {
            self.remarks.add(format!("is cut off at {seconds:.2} s; it is read as far as it goes"));
        } else if after.unknown_bytes >= MAX_PADDING_BYTES {
            let bytes = after.unknown_bytes;
            self.remarks.add(format!("has {bytes} bytes after {seconds:.2} s that cannot be read; they are left out"));
        }
        let Some((start, kind)) = after.next else {
            if self.is_first_part {
                tag::read(&mut self.bytes, &after.tags, &mut self.metadata, self.format.sample_rate);
            }
            return Ok(());
        };
        let (part, metadata) = open_part(&self.bytes, start, kind, &mut self.remarks)
            .map_err(|cause| format!("another recording begins, and {cause}"))?;
        let AudioFormat { sample_rate, channels, sample_format } = part.format();
        if (sample_rate, channels) != (self.format.sample_rate, self.format.channels) {
            let change = format!("a sample rate of {sample_rate} Hz and a channel count of {channels}");
            return Err(format!("another recording begins, with {change}; split the file").into());
        }
        if sample_format.bits() > self.format.sample_format.bits() {
            self.remarks.add("goes on with a deeper sample format than its first, which is the one kept".to_owned());
        }
        self.metadata.append_markers(metadata, self.frames);
        self.part = Some(part);
        self.is_first_part = false;
        Ok(())
    }
}

fn open_part(bytes: &Bytes, start: u64, kind: Kind, remarks: &mut Remarks) -> Result<(Part, Metadata), Cause> {
    let mut stream = containers::open(kind, bytes.clone(), start)?;
    stream.remarks.into_iter().for_each(|remark| remarks.add(remark));
    let decoder = Decoder::new(stream.codec, stream.bits)?;
    decoder.speakers.inspect(|&speakers| stream.metadata.set_speakers(speakers));
    Ok((Part::new(decoder, stream.packets, stream.edits), stream.metadata))
}
