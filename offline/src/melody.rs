//! Reads a melody from a PitchTier, a table or a recording, as a pitch curve that is small enough to edit.

use std::path::Path;

use epiglot_editing::jobs::fit::fit_rfc_with_progress;
use epiglot_editing::progress::Progress;
use epiglot_engine::{Curve, Latency};

use crate::writer::has_extension;
use crate::{Error, Survey, is_named_as_recording, read_pitch_tier};

const TIER_EXTENSIONS: [&str; 4] = ["pitchtier", "csv", "tsv", "txt"];
/// The most points that a tier may have to be taken as it is. The curves are copied in every frame and saved with the
/// song, so a longer tier is fitted as a recording is.
const MOST_TIER_POINTS: usize = 20_000;

/// Whether the file's name is that of a tier or a recording.
pub fn is_named_as_melody(path: &Path) -> bool {
    is_tier(path) || is_named_as_recording(path)
}

/// The melody in hertz, which is empty if there is no voice. Reading and fitting are half of the progress each.
pub fn read_melody(path: &Path, progress: Progress) -> Result<Curve, Error> {
    let pitch: Vec<(f64, Option<f32>)> = if is_tier(path) {
        let tier = read_pitch_tier(path)?;
        if tier.points().len() <= MOST_TIER_POINTS {
            return Ok(tier);
        }
        tier.points().iter().map(|point| (point.time, Some(point.value))).collect()
    } else {
        let survey = Survey::of(path, Latency::Offline, false, &mut |share| progress(0.5 * share))?;
        survey.findings.pitch.iter().map(|frame| (frame.seconds, frame.hertz)).collect()
    };
    fit_rfc_with_progress(pitch, &mut |share| progress(0.5 + 0.5 * share)).map_err(|cause| Error::read(path, cause))
}

fn is_tier(path: &Path) -> bool {
    TIER_EXTENSIONS.iter().any(|extension| has_extension(path, extension))
}

#[test]
fn the_chooser_offers_what_phones_and_browsers_record() {
    let offered =
        ["a.opus", "a.webm", "a.CAF", "a.w64", "a.PitchTier", "a.png"].map(|name| is_named_as_melody(Path::new(name)));
    assert_eq!(offered, [true, true, true, true, true, false]);
}
