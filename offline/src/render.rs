//! One file through the engine: reader → renderer → writer.

use std::path::Path;

use epiglot_engine::{Latency, Renderer, Settings, Setup};

use crate::{AudioReader, AudioWriter, Clipping, Error, check_distinct};

/// Writes the changed voice of `input` to `output`, and tells whether it clipped.
///
/// The output has the input's rate, channels and sample format, is lined up with it, and is round(length × duration)
/// frames long.
pub fn render(input: &Path, output: &Path, settings: &Settings, latency: Latency) -> Result<Option<Clipping>, Error> {
    check_distinct(input, output)?;
    let mut reader = AudioReader::open(input)?;
    let format = reader.format();
    let setup =
        Setup::new(format.sample_rate.into(), format.channels, latency).map_err(|cause| Error::read(input, cause))?;
    let mut writer = AudioWriter::create(output, format)?;
    let mut renderer = Renderer::new(setup, settings);

    let mut rendered = Vec::new();
    while let Some(block) = reader.next_block()? {
        renderer.process(block, &mut rendered);
        writer.write(&rendered)?;
        rendered.clear();
    }
    renderer.finish(&mut rendered);
    writer.write(&rendered)?;
    writer.finish()
}
