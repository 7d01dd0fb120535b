//! Reads a whole recording into memory, to edit it or to have it as a guide.

use std::path::Path;

use epiglot_editing::Recording;
use epiglot_editing::deck::Deck;
use epiglot_editing::edit::Guide;
use epiglot_editing::progress::Progress;
use epiglot_editing::take::Take;

use crate::reader::is_pipe;
use crate::{AudioReader, Error};

/// The most samples that are held: 4 GiB, or three hours of stereo at 48 kHz.
const MOST_SAMPLES: usize = 1 << 30;
/// The share of the progress that decoding takes, roughly. The rest is for listening.
const DECODING_SHARE: f64 = 0.25;

/// The recording at `path` with its take, and sentences on what was amiss in the file.
pub fn read_deck(path: &Path, progress: Progress) -> Result<(Deck, Vec<String>), Error> {
    let (recording, warnings) = read(path, progress)?;
    let take = Take::of(&recording, &mut |share| progress(after_decoding(share)));
    Ok((Deck::new(recording, take.map_err(|cause| Error::read(path, cause))?), warnings))
}

/// The guide at `path`, paired with the `edited` recording if there is one, and sentences on what was amiss in the file.
pub fn read_guide(path: &Path, edited: Option<&Recording>, progress: Progress) -> Result<(Guide, Vec<String>), Error> {
    let (recording, warnings) = read(path, progress)?;
    let guide = Guide::new(&recording, edited, &mut |share| progress(after_decoding(share)));
    Ok((guide.map_err(|cause| Error::read(path, cause))?, warnings))
}

/// The whole progress, when this `share` of the work after the decoding is done.
fn after_decoding(share: f64) -> f64 {
    DECODING_SHARE + (1.0 - DECODING_SHARE) * share
}

fn read(path: &Path, progress: Progress) -> Result<(Recording, Vec<String>), Error> {
    // A pipe could not be read again for the export.
    if is_pipe(path) {
        return Err(Error::read(path, "it is a pipe or a device, and no file"));
    }
    let (mut reader, mut samples) = (AudioReader::open(path)?, Vec::new());
    while let Some(block) = reader.next_block()? {
        if samples.len() + block.len() > MOST_SAMPLES || samples.try_reserve(block.len()).is_err() {
            return Err(Error::read(path, "it is too long to hold in memory; epiglot render takes any length"));
        }
        samples.extend_from_slice(block);
        progress(DECODING_SHARE * reader.progress().unwrap_or(0.0)).map_err(|cause| Error::read(path, cause))?;
    }
    if samples.is_empty() {
        return Err(Error::read(path, "it holds no sound"));
    }
    let (format, warnings) = (reader.format(), reader.warnings());
    let recording = Recording::new(format.sample_rate, format.channels, samples);
    Ok((recording.map_err(|cause| Error::read(path, cause))?, warnings))
}
