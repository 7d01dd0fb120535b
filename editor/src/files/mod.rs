//! Errands that need a file or take time: melodies, scales, a voice to match, and exports.

mod chooser;
mod explain;
mod melody;
mod task;

use std::path::{Path, PathBuf};

use egui::Context;
use epiglot_editing::document::Presets;
use epiglot_editing::edit::Edits;
use epiglot_engine::{NotesFrom, Timebase};
use epiglot_offline::internal::{is_named_as_melody, match_heard_voice_with_progress, write_whole};
use epiglot_offline::{Preset, VoiceMatch, is_named_as_recording, read_scala};

use self::chooser::{Answer, Chooser};
use self::explain::explain;
use self::melody::Melody;
use self::task::Task;

pub enum Errand {
    Melody,
    Scala,
    /// With the user's own voice, and its sample rate.
    Voice(Vec<f32>, u32),
    /// Each one's ending and text.
    Tiers(Vec<(&'static str, String)>),
    Preset,
}

enum Outcome {
    Melody(Melody),
    Voice(Box<VoiceMatch>),
}

#[derive(Default)]
pub struct Files {
    chooser: Chooser,
    /// The one that waits for its file.
    errand: Option<Errand>,
    task: Option<Task<Outcome>>,
    has_new_melody: bool,
}

impl Errand {
    fn title(&self) -> &'static str {
        match self {
            Self::Melody => "Load a melody from a PitchTier or a recording",
            Self::Scala => "Load a Scala scale",
            Self::Voice(..) => "Choose a recording of the voice to match",
            Self::Tiers(_) => "Export the curves as Praat tiers",
            Self::Preset => "Export the whole sound as a preset",
        }
    }

    fn lists(&self, path: &Path) -> bool {
        let has_ending = |ending: &str| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending));
        match self {
            Self::Melody => is_named_as_melody(path),
            Self::Scala => has_ending("scl"),
            Self::Voice(..) => is_named_as_recording(path),
            Self::Tiers(tiers) => tiers.iter().any(|(ending, _)| has_ending(ending)),
            Self::Preset => has_ending("toml"),
        }
    }

    /// The files that would be written under this name. None for an errand that reads.
    fn outputs(&self, name: &Path) -> Vec<PathBuf> {
        let stem = if self.lists(name) { name.with_extension("") } else { name.to_owned() };
        match self {
            Self::Tiers(tiers) => tiers.iter().map(|(ending, _)| stem.with_added_extension(ending)).collect(),
            Self::Preset => vec![stem.with_added_extension("toml")],
            _ => Vec::new(),
        }
    }
}

impl Files {
    pub fn ask(&mut self, errand: Errand) {
        self.chooser.start();
        self.errand = Some(errand);
    }

    pub fn capture(&mut self, track: Vec<(f64, Option<f32>)>, timebase: Timebase) {
        self.task = Some(Task::start(move |progress| melody::capture(track, timebase, progress).map(Outcome::Melody)));
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    pub fn take_new_melody(&mut self) -> bool {
        std::mem::take(&mut self.has_new_melody)
    }

    /// Call in every frame.
    pub fn show(&mut self, context: &Context, edits: &Edits, presets: &mut Presets) {
        if let Some(errand) = self.errand.take() {
            match self.chooser.show(context, &errand) {
                Answer::Waiting => self.errand = Some(errand),
                Answer::Cancelled => {}
                Answer::Chosen(path) => {
                    self.run(errand, path, edits).unwrap_or_else(|error| edits.warn(explain(&error)))
                }
            }
        }
        let Some(task) = &mut self.task else { return };
        let Some(outcome) = task.outcome() else { return context.request_repaint_after_secs(0.05) };
        self.task = None;
        context.request_repaint();
        match outcome {
            Ok(Outcome::Melody(melody)) => {
                let mut curves = (*edits.curves()).clone();
                let loss = if curves.pitch.is_empty() { "" } else { " Undo brings back the pitch curve that you had." };
                curves.pitch = melody.curve.pinned();
                curves.absolute_pitch = true;
                edits.set_curves(curves);
                edits.tell(melody.summary + loss);
                self.has_new_melody = true;
            }
            Ok(Outcome::Voice(found)) => {
                let lines = found.description.lines().chain(found.warnings.iter().map(String::as_str));
                let report = lines
                    .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
                    .collect::<Vec<_>>()
                    .join(" · ");
                presets.load_match(found.preset.into(), edits);
                edits.tell(report);
            }
            Err(problem) => edits.warn(problem),
        }
    }

    fn run(&mut self, errand: Errand, path: PathBuf, edits: &Edits) -> Result<(), epiglot_offline::Error> {
        let outputs = errand.outputs(&path);
        match errand {
            Errand::Melody => {
                self.task = Some(Task::start(move |progress| melody::load(&path, progress).map(Outcome::Melody)));
            }
            Errand::Scala => {
                let mut curves = (*edits.curves()).clone();
                let scala = curves.scala.insert(read_scala(&path)?);
                edits.tell(format!("Loaded {}: {} notes", scala.name(), scala.cents().len()));
                edits.set_curves(curves);
                edits.set_by_id("notes-from", f32::from(NotesFrom::Scala as u8));
            }
            Errand::Voice(samples, rate) => {
                self.task = Some(Task::start(move |progress| {
                    let found = match_heard_voice_with_progress(samples, rate, &path, progress);
                    found.map(Box::new).map(Outcome::Voice).map_err(|error| explain(&error))
                }));
            }
            Errand::Tiers(tiers) => {
                for (path, (_, text)) in outputs.iter().zip(tiers) {
                    write_whole(path, |file| file.write_all(text.as_bytes()))?;
                }
                edits.tell(format!(
                    "Wrote {}",
                    Vec::from_iter(outputs.iter().map(|path| path.display().to_string())).join(", ")
                ));
            }
            Errand::Preset => {
                let (mut preset, path) = (Preset::from(edits.sound()), &outputs[0]);
                preset.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
                preset.save(path)?;
                let curves =
                    [&preset.curves.pitch, &preset.curves.duration, &preset.curves.tract, &preset.curves.power];
                let has_bars =
                    curves.iter().any(|curve| !curve.is_empty() && matches!(curve.timebase(), Timebase::Bars(_)));
                let tempo = if has_bars { ". A file's bars are 4/4 at 120 beats a minute" } else { "" };
                edits.tell(format!("Wrote {}. Its times count from the start of the song{tempo}", path.display()));
            }
        }
        Ok(())
    }
}
