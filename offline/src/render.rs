//! One file through the engine: reader → renderer → writer.

use std::path::PathBuf;

use epiglot_engine::{Curves, Follow, Latency, Renderer, Settings};

use crate::writer::Stamp;
use crate::{AudioFormat, AudioReader, AudioWriter, Clipping, Error, is_original};

/// What [`render`] does to a recording. The default changes nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The parameters.
    pub settings: Settings,
    /// The curves, whose timeline is the input's.
    pub curves: Curves,
    /// Messages for [`Follow::Midi`], each after its time in seconds of the output.
    pub midi: Vec<(f64, [u8; 3])>,
    /// How far to look ahead. The default is [`Latency::Offline`].
    pub latency: Latency,
    /// For an output whose name nobody chose, as in a folder: a file that is already there is
    /// [kept](RenderReport::kept) under another name, unless a render with this option wrote it.
    pub spare_original: bool,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self { settings: Settings::default(), curves: Curves::default(), midi: Vec::new(), latency: Latency::Offline, spare_original: false }
    }
}

/// What deserves a warning after [`render`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderReport {
    /// The output went beyond full scale.
    pub clipping: Option<Clipping>,
    /// The new name of the file that was at the output.
    pub kept: Option<PathBuf>,
}

/// Sends the changed voice of `reader` to the writer that `create` makes, in memory that does not grow with its length.
///
/// The output is lined up with the input, and is round(length × duration) frames long where no curve changes the
/// duration. `create` is given the input's format, and must keep its rate and channels.
pub fn render(
    mut reader: AudioReader,
    create: impl FnOnce(AudioFormat) -> Result<AudioWriter, Error>,
    options: &RenderOptions,
    mut progress: impl FnMut(f64),
) -> Result<RenderReport, Error> {
    let (input, format) = (reader.path(), reader.format());
    let setup = format.setup(input, options.latency)?;
    if options.settings.follow == Follow::Right && format.channels < 2 {
        return Err(Error::NoGuide(input.to_owned()));
    }
    let mut writer = create(format)?;
    let mut renderer =
        Renderer::new(setup, &options.settings).with_curves(options.curves.clone()).with_midi(options.midi.clone());

    let mut rendered = Vec::new();
    while let Some(block) = reader.next_block()? {
        renderer.process(block, &mut rendered);
        writer.write(&rendered)?;
        rendered.clear();
        progress(reader.progress().unwrap_or(0.0));
    }
    renderer.finish(&mut rendered);
    writer.write(&rendered)?;
    let (clipping, kept) = if options.spare_original { writer.finish_sparing(Stamp::Render, is_original)? } else { (writer.finish()?, None) };
    Ok(RenderReport { clipping, kept })
}
