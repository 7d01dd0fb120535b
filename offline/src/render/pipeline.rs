//! The samples' way from the reader to the writer, and the markers' with them.

use std::borrow::Cow;

use epiglot_editing::progress::Progress;
use epiglot_engine::{Follow, Renderer, Settings, Setup};

use super::options::RenderOptions;
use super::slot::{self, Slot};
use super::spool::Spool;
use super::talkers::Talkers;
use super::voices::Voices;
use crate::metadata::Metadata;
use crate::{AudioFormat, AudioReader, AudioWriter, Error};

pub struct Pipeline<'a> {
    options: &'a RenderOptions,
    settings: Settings,
    /// The output's format.
    pub format: AudioFormat,
    /// Whether a mono input goes to both channels of the output.
    is_spread: bool,
    /// How many renderers there are: one for all channels, or one for each.
    voice_count: usize,
    /// The set-up of one voice's renderer.
    setup: Setup,
    /// The stretch, on top of Duration and its curve, that fits the output to a length. It is 1 without one.
    stretch: f64,
    /// The input, and the output's frames, once the job has been fitted to a length.
    fitted: Option<(Spool, u64)>,
}

/// What a pipeline has found by the end of its run.
pub struct Done {
    pub input_frames: u64,
    pub output_frames: u64,
    pub two_talkers: Option<[usize; 2]>,
    /// How many of the edited notes were heard in the input.
    pub played_notes: usize,
    /// The input's metadata, with its markers moved to their places in the output.
    pub metadata: Metadata,
}

impl<'a> Pipeline<'a> {
    pub fn new(reader: &AudioReader, options: &'a RenderOptions) -> Result<Self, Error> {
        let (input, format, settings) = (reader.path(), reader.format(), options.settings);
        let mut setup = format.setup(input, options.latency)?;
        if settings.follow == Follow::Right && format.channels < 2 {
            return Err(Error::NoGuide(input.to_owned()));
        }
        let (mut voice_count, is_spread) = (1, options.stereo && format.channels == 1);
        let format = if is_spread { AudioFormat { channels: 2, ..format } } else { format };
        if is_spread {
            setup = format.setup(input, options.latency)?;
        } else if options.split_channels && settings.follow != Follow::Right {
            voice_count = format.channels;
            setup = AudioFormat { channels: 1, ..format }.setup(input, options.latency)?;
        }
        Ok(Self { options, settings, format, is_spread, voice_count, setup, stretch: 1.0, fitted: None })
    }

    /// Reads the input to its end, and finds the stretch that makes the output last `seconds`. Gives a warning if that
    /// holds part of the duration curve at a limit.
    pub fn fit(&mut self, reader: &mut AudioReader, seconds: f64) -> Result<Option<String>, Error> {
        let (spool, curve) = (Spool::of(reader)?, &self.options.curves.duration);
        let slot = Slot::new(seconds, self.format.sample_rate.into(), reader.path(), spool.frames)?;
        self.settings.duration = 1.0;
        self.stretch = slot.stretch(curve, |stretch| self.trial(&spool, stretch))?;
        self.fitted = Some((spool, slot.frames));
        Ok(slot::flattens(curve, self.stretch).then(|| {
            format!(
                "to fit {} to {seconds} s, part of the duration curve is held at its limit",
                reader.path().display()
            )
        }))
    }

    /// Renders all of the input to `writer`.
    pub fn run(self, reader: &mut AudioReader, writer: &mut AudioWriter, progress: Progress) -> Result<Done, Error> {
        let input = reader.path().to_owned();
        let mut progress = |share: f64| progress(share).map_err(|cause| Error::read(&input, cause));
        let markers = reader.metadata().marker_frames();
        let mut voices = self.voices(self.stretch, &markers);
        let may_hold_two =
            self.voice_count < self.format.channels && self.settings.follow != Follow::Right && !self.is_spread;
        let mut talkers = may_hold_two.then(|| Talkers::new(self.format));
        let (mut input_frames, mut output_frames) = (0, 0);
        // A fitted output that misses by a few frames is cut here, or filled below.
        let wanted_frames = self.fitted.as_ref().map(|(_, frames)| *frames);
        let mut write = |rendered: &[f32]| {
            let frames = self.frames_in(rendered).min(wanted_frames.unwrap_or(u64::MAX) - output_frames);
            output_frames += frames;
            writer.write(&rendered[..frames as usize * self.format.channels]).map(|()| output_frames)
        };

        let mut rendered = Vec::new();
        let mut process = |block: &[f32]| {
            let block = &*self.spread(block);
            talkers.iter_mut().for_each(|talkers| talkers.process(block));
            voices.process(block, &mut rendered);
            write(&rendered)?;
            rendered.clear();
            input_frames += self.frames_in(block);
            Ok(input_frames)
        };
        if let Some((spool, _)) = &self.fitted {
            spool.play(|block| progress(process(block)? as f64 / spool.frames as f64))?;
        } else {
            while let Some(block) = reader.next_block()? {
                process(block)?;
                progress(reader.progress().unwrap_or(0.0))?;
            }
        }
        let (moved, played_notes) = voices.finish(&mut rendered);
        let written = write(&rendered)?;
        write(&vec![0.0; (wanted_frames.unwrap_or(written) - written) as usize * self.format.channels])?;

        let mut metadata = reader.metadata().clone();
        metadata.move_markers(|frame| match markers.binary_search(&frame) {
            Ok(index) if frame < input_frames => moved[index].min(output_frames),
            // A marker at the end, or one that was found only while the sound was read, moves in proportion.
            _ => (frame as f64 * output_frames as f64 / input_frames.max(1) as f64).round() as u64,
        });
        Ok(Done { input_frames, output_frames, two_talkers: talkers.and_then(Talkers::finish), played_notes, metadata })
    }

    /// How many frames `stretch` gives, by a render that is thrown away.
    fn trial(&self, spool: &Spool, stretch: f64) -> Result<u64, Error> {
        let (mut voices, mut rendered, mut frames) = (self.voices(stretch, &[]), Vec::new(), 0);
        spool.play(|block| {
            voices.process(&self.spread(block), &mut rendered);
            frames += self.frames_in(&rendered);
            rendered.clear();
            Ok(())
        })?;
        voices.finish(&mut rendered);
        Ok(frames + self.frames_in(&rendered))
    }

    fn voices(&self, stretch: f64, markers: &[u64]) -> Voices {
        Voices::new(self.voice_count, || {
            Renderer::new(self.setup, &self.settings)
                .with_curves(self.options.curves.clone())
                .with_midi(self.options.midi.clone())
                .with_stretch(stretch)
                .with_markers(markers.to_vec())
        })
    }

    /// `block` with the output's channels.
    fn spread<'b>(&self, block: &'b [f32]) -> Cow<'b, [f32]> {
        if self.is_spread { block.iter().flat_map(|&sample| [sample; 2]).collect() } else { block.into() }
    }

    fn frames_in(&self, samples: &[f32]) -> u64 {
        (samples.len() / self.format.channels) as u64
    }
}
