//! What needs a file or takes time: melodies, scales, words, a guide, a voice to match, and exports.

mod chooser;
mod explain;
mod melody;
mod picker;
mod request;
mod task;

use std::path::PathBuf;

use egui::Context;
use epiglot_editing::document::Presets;
use epiglot_editing::edit::{Edits, Guide};
use epiglot_editing::jobs::align::Label;
use epiglot_editing::progress::Progress;
use epiglot_engine::{NotesFrom, Timebase};
use epiglot_offline::internal::{match_heard_voice_with_progress, read_guide, read_words, write_midi, write_whole};
use epiglot_offline::{Preset, VoiceMatch, read_scala};

pub use self::explain::explain;
use self::melody::Melody;
pub use self::picker::Picker;
pub use self::request::FileRequest;
use self::task::POLL_SECONDS;
pub use self::task::Task;

/// A guide, with sentences on what was amiss in its file.
type ReadGuide = (Guide, Vec<String>);

/// What a task gives.
enum Outcome {
    Melody(Melody),
    Voice(Box<VoiceMatch>),
}

/// The dialog for a file, and the work that is running.
#[derive(Default)]
pub struct Files {
    pub picker: Picker,
    /// A guide that is being read, and its file's name.
    pub guide: Option<(Task<ReadGuide>, String)>,
    /// Words that have been read, and are yet to be shown.
    pub words: Option<Vec<Label>>,
    task: Option<Task<Outcome>>,
    has_new_melody: bool,
}

impl Files {
    /// Opens the dialog.
    pub fn ask(&mut self, request: FileRequest) {
        self.picker.ask(request);
    }

    /// Starts fitting a pitch curve to `track`, which holds seconds and hertz. Any `reach` limits it to those seconds.
    pub fn capture(&mut self, track: Vec<(f64, Option<f32>)>, timebase: Timebase, reach: Vec<[f64; 2]>) {
        self.task =
            Some(Task::start(move |progress| melody::capture(track, timebase, reach, progress).map(Outcome::Melody)));
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    /// Whether a melody has become the pitch curve since the last call.
    pub fn take_new_melody(&mut self) -> bool {
        std::mem::take(&mut self.has_new_melody)
    }

    /// Draws the dialog if it is open, and takes up a finished task's outcome. Call it in every frame.
    pub fn show(&mut self, context: &Context, edits: &Edits, presets: &mut Presets) {
        if let Some((request, path)) = self.picker.show(context) {
            self.run(request, path, edits).unwrap_or_else(|error| edits.warn(explain(&error)));
        }
        let Some(task) = &mut self.task else { return };
        let Some(outcome) = task.outcome() else { return context.request_repaint_after_secs(POLL_SECONDS) };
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

    fn run(&mut self, request: FileRequest, path: PathBuf, edits: &Edits) -> Result<(), epiglot_offline::Error> {
        let outputs = request.outputs(&path);
        match request {
            // The app asks for these two with a picker of its own.
            FileRequest::Recording | FileRequest::Export(_) => {}
            FileRequest::Words => self.words = Some(read_words(&path)?),
            FileRequest::Guide => {
                let (name, deck) =
                    (path.file_name().unwrap_or_default().display().to_string(), edits.host.deck().cloned());
                let read = move |progress: Progress| {
                    read_guide(&path, deck.as_ref().map(|deck| &deck.recording), progress)
                        .map_err(|error| explain(&error))
                };
                self.guide = Some((Task::start(read), name));
            }
            FileRequest::Melody => {
                self.task = Some(Task::start(move |progress| melody::load(&path, progress).map(Outcome::Melody)));
            }
            FileRequest::Scala => {
                let mut curves = (*edits.curves()).clone();
                let scala = curves.scala.insert(read_scala(&path)?);
                edits.tell(format!("Loaded {}: {} notes", scala.name(), scala.cents().len()));
                edits.set_curves(curves);
                edits.set_by_id("notes-from", f32::from(NotesFrom::Scala as u8));
            }
            FileRequest::Voice(samples, rate) => {
                self.task = Some(Task::start(move |progress| {
                    let found = match_heard_voice_with_progress(samples, rate, &path, progress);
                    found.map(Box::new).map(Outcome::Voice).map_err(|error| explain(&error))
                }));
            }
            FileRequest::Tiers(tiers) => {
                for (path, (_, text)) in outputs.iter().zip(tiers) {
                    write_whole(path, |file| file.write_all(text.as_bytes()))?;
                }
                edits.tell(format!(
                    "Wrote {}",
                    Vec::from_iter(outputs.iter().map(|path| path.display().to_string())).join(", ")
                ));
            }
            FileRequest::Notes(notes, song) => {
                write_whole(&outputs[0], |file| write_midi(file, &notes, song))?;
                edits.tell(format!("Wrote {}. Put it at the start of the song", outputs[0].display()));
            }
            FileRequest::Preset => {
                let (mut preset, path) = (Preset::from(edits.sound()), &outputs[0]);
                preset.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
                preset.curves.note_edits = edits.curves().note_edits.clone();
                preset.save(path)?;
                let curves =
                    [&preset.curves.pitch, &preset.curves.duration, &preset.curves.tract, &preset.curves.power];
                let has_bars =
                    curves.iter().any(|curve| !curve.is_empty() && matches!(curve.timebase(), Timebase::Bars(_)));
                let tempo = if has_bars { ". A file's bars are 4/4 at 120 beats a minute" } else { "" };
                let has_curves = curves.iter().any(|curve| !curve.is_empty());
                let times = if has_curves { ". Its curves count from the start of the song" } else { "" };
                edits.tell(format!("Wrote {}{times}{tempo}", path.display()));
            }
        }
        Ok(())
    }
}
