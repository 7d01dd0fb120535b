//! Makes a pitch curve of a phrase, a PitchTier or a recording.

use std::path::Path;

use epiglot_engine::{Curve, Timebase};
use epiglot_offline::{AnalyzeOptions, analyze, fit_rfc, is_named_as_recording, read_pitch_tier};

use super::explain;
use super::task::Cancellation;

const TIER_EXTENSIONS: [&str; 4] = ["pitchtier", "csv", "tsv", "txt"];
/// The curves are copied in every frame and saved with the song, so a longer tier is fitted as a recording is.
const MOST_TIER_POINTS: usize = 20_000;

pub struct Melody {
    /// In hertz.
    pub curve: Curve,
    pub summary: String,
}

pub fn capture(track: Vec<(f64, Option<f32>)>, timebase: Timebase) -> Result<Melody, String> {
    let points = fit_rfc(track).points().to_vec();
    if points.is_empty() {
        return Err("No phrase has been heard yet. Speak or play one, then capture it.".to_owned());
    }
    let reach = if timebase == Timebase::Phrase { " Every phrase now takes this melody." } else { "" };
    let summary = format!("Captured {} points.{reach}", points.len());
    Ok(Melody { curve: Curve::new(points, timebase).map_err(|error| explain(&error))?, summary })
}

pub fn load(path: &Path, cancel: &Cancellation) -> Result<Melody, String> {
    let name = path.file_name().unwrap_or_default().display();
    let curve = read(path, cancel).map_err(|error| explain(&error))?;
    if curve.is_empty() {
        return Err(format!("There is no voice in {name}."));
    }
    let summary = format!("Loaded {} points from {name}, at the start of the timeline.", curve.points().len());
    Ok(Melody { curve, summary })
}

/// Whether the file's name is that of a tier or a recording.
pub fn is_loadable(path: &Path) -> bool {
    is_tier(path) || is_named_as_recording(path)
}

fn is_tier(path: &Path) -> bool {
    path.extension().is_some_and(|found| TIER_EXTENSIONS.iter().any(|extension| found.eq_ignore_ascii_case(extension)))
}

fn read(path: &Path, cancel: &Cancellation) -> Result<Curve, epiglot_offline::Error> {
    if !is_tier(path) {
        let pitch = analyze(path, &AnalyzeOptions::default(), |_| cancel.stop_if_asked())?.findings.pitch;
        return Ok(fit_rfc(pitch.iter().map(|frame| (frame.seconds, frame.hertz))));
    }
    let tier = read_pitch_tier(path)?;
    cancel.stop_if_asked();
    let pitch = tier.points().iter().map(|point| (point.time, Some(point.value)));
    Ok(if tier.points().len() > MOST_TIER_POINTS { fit_rfc(pitch) } else { tier })
}

#[test]
fn the_chooser_offers_what_phones_and_browsers_record() {
    let offered =
        ["a.opus", "a.webm", "a.CAF", "a.w64", "a.PitchTier", "a.png"].map(|name| is_loadable(Path::new(name)));
    assert_eq!(offered, [true, true, true, true, true, false]);
}

#[test]
fn a_cancelled_load_stops_before_it_has_a_melody() {
    let (voice, cancel) = (concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav"), Cancellation::default());
    cancel.ask();
    assert!(std::panic::catch_unwind(|| load(Path::new(voice), &cancel).map(drop)).is_err());
}
