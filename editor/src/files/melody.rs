//! Makes a pitch curve of a phrase, a PitchTier or a recording.

use std::path::Path;

use epiglot_editing::jobs::fit::fit_rfc_with_progress;
use epiglot_editing::progress::Progress;
use epiglot_engine::{Curve, Timebase};
use epiglot_offline::internal::read_melody;

use super::explain::explain;

pub struct Melody {
    /// The pitch, in hertz.
    pub curve: Curve,
    /// A sentence that tells the user what was made.
    pub summary: String,
}

/// Fits a curve to a pitch `track` that was heard, in seconds and hertz.
pub fn capture(track: Vec<(f64, Option<f32>)>, timebase: Timebase, progress: Progress) -> Result<Melody, String> {
    let points = fit_rfc_with_progress(track, progress).map_err(|error| explain(&error))?.points().to_vec();
    if points.is_empty() {
        return Err("No phrase has been heard yet. Speak or play one, then capture it.".to_owned());
    }
    let reach = if timebase == Timebase::Phrase { " Every phrase now takes this melody." } else { "" };
    let summary = format!("Captured {} points.{reach}", points.len());
    Ok(Melody { curve: Curve::new(points, timebase).map_err(|error| explain(&error))?, summary })
}

pub fn load(path: &Path, progress: Progress) -> Result<Melody, String> {
    let name = path.file_name().unwrap_or_default().display();
    let curve = read_melody(path, progress).map_err(|error| explain(&error))?;
    if curve.is_empty() {
        return Err(format!("There is no voice in {name}."));
    }
    let summary = format!("Loaded {} points from {name}, at the start of the timeline.", curve.points().len());
    Ok(Melody { curve, summary })
}

#[test]
fn a_cancelled_load_stops_before_it_has_a_melody() {
    let voice = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav"));
    let outcome = load(voice, &mut |_| Err(epiglot_editing::progress::Cancelled));
    assert!(outcome.is_err_and(|problem| problem.contains("cancelled")));
}
