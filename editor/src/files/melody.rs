//! Makes a pitch curve of a phrase, a PitchTier or a recording.

use std::path::Path;

use epiglot_editing::jobs::fit::fit_rfc_with_progress;
use epiglot_editing::progress::Progress;
use epiglot_engine::{Curve, Timebase};
use epiglot_offline::internal::read_melody;

use super::explain::explain;

/// How long a loaded melody holds its last pitch, so that the end of its last syllable has it too.
const TAIL_SECONDS: f64 = 0.25;

pub struct Melody {
    /// The pitch, in hertz.
    pub curve: Curve,
    /// A sentence that tells the user what was made.
    pub summary: String,
}

/// Fits a curve to a pitch `track` that was heard, in seconds and hertz. Any `reach` limits it.
pub fn capture(
    track: Vec<(f64, Option<f32>)>,
    timebase: Timebase,
    reach: Vec<[f64; 2]>,
    progress: Progress,
) -> Result<Melody, String> {
    let points = fit_rfc_with_progress(track, progress).map_err(|error| explain(&error))?.points().to_vec();
    if points.is_empty() {
        return Err("No phrase has been heard yet. Speak or play one, then capture it.".to_owned());
    }
    let remark = if timebase == Timebase::Phrase { " Every phrase now takes this melody." } else { "" };
    let summary = format!("Captured {} points.{remark}", points.len());
    Ok(Melody { curve: Curve::new(points, timebase).map_err(|error| explain(&error))?.within(reach), summary })
}

pub fn load(path: &Path, progress: Progress) -> Result<Melody, String> {
    let name = path.file_name().unwrap_or_default().display();
    let curve = read_melody(path, progress).map_err(|error| explain(&error))?;
    let last = curve.points().last().ok_or_else(|| format!("There is no voice in {name}."))?;
    // The song after the melody keeps its own. One point is a level pitch, and has no end.
    let reach = Vec::from_iter((curve.points().len() > 1).then_some([0.0, last.time + TAIL_SECONDS]));
    let summary = format!("Loaded {} points from {name}, at the start of the timeline.", curve.points().len());
    Ok(Melody { curve: curve.within(reach), summary })
}

#[test]
fn a_cancelled_load_stops_before_it_has_a_melody() {
    let voice = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav"));
    let outcome = load(voice, &mut |_| Err(epiglot_editing::progress::Cancelled));
    assert!(outcome.is_err_and(|problem| problem.contains("cancelled")));
}
