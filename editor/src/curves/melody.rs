//! Makes a pitch curve of a phrase, a PitchTier or a recording, on a thread of its own.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;

use epiglot_engine::{Curve, Timebase};
use epiglot_offline::{AnalyzeOptions, analyze, fit_rfc, is_named_as_recording, read_pitch_tier};

use super::heard::Track;

const TIER_EXTENSIONS: [&str; 4] = ["pitchtier", "csv", "tsv", "txt"];
/// The curves are copied in every frame and saved with the song, so a longer tier is fitted as a recording is.
const MOST_TIER_POINTS: usize = 20_000;

pub struct Melody {
    /// In hertz.
    pub curve: Curve,
    pub summary: String,
}

/// Dropping it discards its outcome, but waits for it: the host may unload the plugin's code next.
pub struct MelodyTask(Option<JoinHandle<Result<Melody, String>>>);

impl Drop for MelodyTask {
    fn drop(&mut self) {
        drop(self.0.take().map(JoinHandle::join));
    }
}

impl MelodyTask {
    pub fn capture(phrase: Track) -> Self {
        Self::start(move || {
            let points = fit_rfc(phrase).points().to_vec();
            if points.is_empty() {
                return Err("No phrase has been heard yet. Speak or play one, then capture it.".to_owned());
            }
            let summary = format!("Captured {} points. Every phrase now takes this melody.", points.len());
            Ok(Melody { curve: Curve::new(points, Timebase::Phrase).map_err(|error| explain(&error))?, summary })
        })
    }

    pub fn load(path: PathBuf) -> Self {
        Self::start(move || {
            let name = path.file_name().unwrap_or_default().display();
            let curve = read(&path).map_err(|error| explain(&error))?;
            if curve.is_empty() {
                return Err(format!("There is no voice in {name}."));
            }
            let summary = format!("Loaded {} points from {name}, at the start of the timeline.", curve.points().len());
            Ok(Melody { curve, summary })
        })
    }

    /// `None` while it runs.
    pub fn outcome(&mut self) -> Option<Result<Melody, String>> {
        if self.0.as_ref().is_some_and(|thread| !thread.is_finished()) {
            return None;
        }
        let outcome = self.0.take().and_then(|thread| thread.join().ok());
        Some(outcome.unwrap_or_else(|| Err("The melody could not be worked out.".to_owned())))
    }

    fn start(work: impl FnOnce() -> Result<Melody, String> + Send + 'static) -> Self {
        Self(std::thread::Builder::new().name("melody".to_owned()).spawn(work).ok())
    }
}

/// Whether the file's name is that of a tier or a recording.
pub fn is_loadable(path: &Path) -> bool {
    is_tier(path) || is_named_as_recording(path)
}

fn is_tier(path: &Path) -> bool {
    path.extension().is_some_and(|found| TIER_EXTENSIONS.iter().any(|extension| found.eq_ignore_ascii_case(extension)))
}

fn read(path: &Path) -> Result<Curve, epiglot_offline::Error> {
    if !is_tier(path) {
        let pitch = analyze(path, &AnalyzeOptions::default(), |_| {})?.findings.pitch;
        return Ok(fit_rfc(pitch.iter().map(|frame| (frame.seconds, frame.hertz))));
    }
    let tier = read_pitch_tier(path)?;
    let pitch = tier.points().iter().map(|point| (point.time, Some(point.value)));
    Ok(if tier.points().len() > MOST_TIER_POINTS { fit_rfc(pitch) } else { tier })
}

fn explain(error: &(dyn Error + 'static)) -> String {
    let causes = std::iter::successors(Some(error), |&error| error.source());
    format!("Error: {}.", causes.map(ToString::to_string).collect::<Vec<_>>().join(": "))
}

#[test]
fn the_chooser_offers_what_phones_and_browsers_record() {
    let offered =
        ["a.opus", "a.webm", "a.CAF", "a.w64", "a.PitchTier", "a.png"].map(|name| is_loadable(Path::new(name)));
    assert_eq!(offered, [true, true, true, true, true, false]);
}
