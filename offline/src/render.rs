//! One file through the engine: reader → renderer → writer.

use std::path::Path;

use epiglot_engine::{Curves, Follow, Latency, Renderer, Settings};

use crate::{AudioFormat, AudioReader, AudioWriter, Clipping, Error, check_distinct};

/// What to do to a recording. The default changes nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Direction {
    /// The parameters.
    pub settings: Settings,
    /// The curves, whose timeline is the input's.
    pub curves: Curves,
    /// Messages for [`Follow::Midi`], each with its time in seconds.
    pub midi: Vec<(f64, [u8; 3])>,
}

/// Writes the changed voice of `input` to `output`, and tells whether it clipped.
///
/// The output has the input's rate, channels and sample format, is lined up with it, and is round(length × duration)
/// frames long where no curve changes the duration.
pub fn render(input: &Path, output: &Path, direction: &Direction, latency: Latency) -> Result<Option<Clipping>, Error> {
    check_distinct(input, output)?;
    render_audio(AudioReader::open(input)?, |format| AudioWriter::create(output, format), direction, latency, |_| {})
}

/// [`render`] between any reader and the writer that `create` makes. `progress` hears the share done, from 0 to 1.
pub fn render_audio(
    mut reader: AudioReader,
    create: impl FnOnce(AudioFormat) -> Result<AudioWriter, Error>,
    direction: &Direction,
    latency: Latency,
    mut progress: impl FnMut(f64),
) -> Result<Option<Clipping>, Error> {
    let (input, format) = (reader.path(), reader.format());
    let setup = format.setup(input, latency)?;
    if direction.settings.follow == Follow::Right && format.channels < 2 {
        return Err(Error::NoGuide(input.to_owned()));
    }
    let mut writer = create(format)?;
    let mut renderer = Renderer::new(setup, &direction.settings)
        .with_curves(direction.curves.clone())
        .with_midi(direction.midi.clone());

    let mut rendered = Vec::new();
    while let Some(block) = reader.next_block()? {
        renderer.process(block, &mut rendered);
        writer.write(&rendered)?;
        rendered.clear();
        progress(reader.progress().unwrap_or(0.0));
    }
    renderer.finish(&mut rendered);
    writer.write(&rendered)?;
    writer.finish()
}
