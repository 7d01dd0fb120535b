//! One open recording: how its edits are found, changed and saved.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use epiglot_editing::deck::{Deck, Sound};
use epiglot_editing::document::Document;
use epiglot_editing::edit::{Edits, Host};
use epiglot_editing::lock;
use epiglot_editing::preset::Preset;
use epiglot_editing::progress::Progress;
use epiglot_editor::{Task, explain};
use epiglot_offline::internal::{EditsFile, FoundEdits, Recovery, export, read_deck};

use super::host::RecordingHost;
use super::workers::{Unsaved, Worker};
use crate::app::new_document;
use crate::sound::Playback;

/// The folder, among the user's settings, of edits that are not saved.
const RECOVERY_FOLDER: &str = "unsaved";

/// A recording's length in bytes and its time of change, by which a changed file is known.
type FileMark = Option<(u64, SystemTime)>;

/// All that is read for a recording, away from the window's thread.
pub struct Opened {
    path: PathBuf,
    mark: FileMark,
    deck: Deck,
    edits_file: EditsFile,
    recovery: Option<Recovery>,
    found: FoundEdits,
    /// What the user is told as the recording comes up.
    pub warnings: Vec<String>,
}

pub struct Session {
    pub path: PathBuf,
    pub deck: Arc<Deck>,
    pub playback: Playback,
    mark: FileMark,
    document: Document,
    edits_file: EditsFile,
    /// The edits in `edits_file`, or no change if there is none.
    saved: Preset,
    unsaved: Arc<Mutex<Unsaved>>,
    recovery: Option<Recovery>,
    _workers: Vec<Worker>,
}

impl Opened {
    /// Reads the recording at `path`, and its edits. `folder` is that of the user's settings.
    pub fn read(path: PathBuf, folder: Option<&Path>, progress: Progress) -> Result<Self, String> {
        let mark = mark_of(&path);
        let (deck, warnings) = read_deck(&path, progress).map_err(|error| explain(&error))?;
        let recovery = folder.map(|folder| Recovery::new(&folder.join(RECOVERY_FOLDER), &path));
        let (edits_file, found) = EditsFile::open(&path, recovery.as_ref());
        Ok(Self { path, mark, deck, edits_file, recovery, found, warnings })
    }
}

impl Session {
    /// Starts on what has been read. Edits that a crash left unsaved are put on as a step that can be undone.
    pub fn start(opened: Opened, folder: Option<&Path>) -> io::Result<Self> {
        let Opened { path, mark, deck, edits_file, recovery, found, mut warnings } = opened;
        let (deck, unsaved) = (
            Arc::new(deck),
            Arc::new(Mutex::new(Unsaved { edits: found.recovered.clone().map(Arc::new), problem: None })),
        );
        let (player, playback) = Worker::player(deck.clone())?;
        let keeper = recovery.clone().map(|recovery| Worker::keeper(recovery, unsaved.clone())).transpose()?;
        warnings.extend(
            keeper
                .is_none()
                .then(|| "A crash would lose unsaved edits, as this user has no settings folder".to_owned()),
        );
        warnings
            .extend(found.problems.iter().map(|problem| format!("Earlier edits are left out. {}", explain(problem))));
        let _workers = [player].into_iter().chain(keeper).collect();
        let saved = edits_of(&Sound { settings: found.saved.settings, curves: found.saved.curves, is_spread: false });
        let mut session = Self {
            path,
            deck,
            playback,
            mark,
            document: new_document(folder),
            edits_file,
            saved,
            unsaved,
            recovery,
            _workers,
        };
        session.revert();
        if let Some(recovered) = found.recovered {
            session.in_one_step(|edits| {
                edits.set_all(&recovered.settings, |_| true);
                edits.set_curves(recovered.curves);
            });
            warnings.push("Edits that were not saved last time are back. Undo takes them off".to_owned());
        }
        if !warnings.is_empty() {
            session.warn(warnings.join(". "));
        }
        Ok(session)
    }

    /// The recording's name, without its folder.
    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().display().to_string()
    }

    /// The present sound.
    pub fn sound(&self) -> Arc<Sound> {
        self.deck.transport().sound.clone()
    }

    /// Whether this is a mono recording whose harmony or double would have its places in stereo, and has none yet.
    pub fn could_spread(&self) -> bool {
        let Sound { settings, is_spread, .. } = &*self.sound();
        let has_voices = settings.double > 0.0 || settings.harmonies.iter().any(|harmony| harmony.steps != 0.0);
        has_voices && !is_spread && self.deck.recording.channels() == 1
    }

    /// Runs `edit` on the document and a draft of the sound, and then plays that draft.
    pub fn edit(&mut self, edit: impl FnOnce(&mut Document, &dyn Host)) {
        let host = RecordingHost { deck: &self.deck, sound: (*self.sound()).clone().into() };
        edit(&mut self.document, &host);
        let sound = host.sound.into_inner();
        if sound != *self.sound() {
            self.set_sound(sound);
        }
    }

    /// Plays `sound`, and notes whether its edits are the saved ones.
    pub fn set_sound(&self, sound: Sound) {
        self.note_unsaved(&sound);
        self.deck.transport().sound = Arc::new(sound);
    }

    /// Hands the edits of `sound` to the keeper, unless they are the saved ones.
    fn note_unsaved(&self, sound: &Sound) {
        lock(&self.unsaved).edits = Some(edits_of(sound)).filter(|edits| *edits != self.saved).map(Arc::new);
    }

    /// Whether the edits differ from the saved ones.
    pub fn has_unsaved_edits(&self) -> bool {
        lock(&self.unsaved).edits.is_some()
    }

    /// Why unsaved edits would not outlive a crash, if they would not.
    pub fn recovery_problem(&self) -> Option<String> {
        lock(&self.unsaved).problem.clone()
    }

    /// Goes back to the saved edits for good.
    pub fn discard(&self) {
        self.revert();
        self.forget_copy();
    }

    /// Removes the copy of unsaved edits at once, before the recording can be opened again. The keeper tells of a failure.
    fn forget_copy(&self) {
        drop(self.recovery.as_ref().map(Recovery::forget));
    }

    fn revert(&self) {
        self.set_sound(Sound {
            settings: self.saved.settings,
            curves: self.saved.curves.clone(),
            is_spread: self.sound().is_spread,
        });
    }

    /// Saves the edits of `sound` beside the recording. Both the outcome and an error are a sentence for the user.
    pub fn save(&mut self, sound: &Sound) -> Result<String, String> {
        let edits = edits_of(sound);
        let advice = "On the Take page, Export preset in the File menu writes the edits elsewhere";
        let kept = self.edits_file.save(&edits).map_err(|error| format!("{} {advice}", explain(&error)))?;
        self.saved = edits;
        self.note_unsaved(&self.sound());
        self.forget_copy();
        let kept = kept.map(|kept| format!(". The other edits that were there are kept as {}", kept.display()));
        Ok(format!(
            "The edits are saved as {}{}",
            self.edits_file.path.file_name().unwrap_or_default().display(),
            kept.unwrap_or_default()
        ))
    }

    /// Starts writing the edited recording to `output`. The task gives sentences on what the user should know of it.
    pub fn start_export(&self, output: PathBuf) -> Task<Vec<String>> {
        let (input, mark, mut sound) = (self.path.clone(), self.mark, (*self.sound()).clone());
        sound.settings.bypass = false;
        let mono = self.could_spread().then(|| "It is mono. Press Stereo to give the voices their places".to_owned());
        Task::start(move |progress| {
            if input.exists() && mark_of(&input) != mark {
                return Err(format!(
                    "{} has changed since it was opened. Open it again, and then export",
                    input.display()
                ));
            }
            let warnings = export(&input, &output, &sound, progress).map_err(|error| explain(&error))?;
            Ok(warnings.into_iter().chain(mono).collect())
        })
    }

    /// Shows the user a remark at the foot of the window.
    pub fn tell(&mut self, text: String) {
        self.in_one_step(|edits| edits.tell(text));
    }

    /// Shows the user a warning at the foot of the window.
    pub fn warn(&mut self, text: String) {
        self.in_one_step(|edits| edits.warn(text));
    }

    fn in_one_step(&mut self, change: impl FnOnce(&Edits)) {
        self.edit(|document, host| {
            let edits = Edits::new(host, &document.journal);
            change(&edits);
            edits.finish(false);
        });
    }
}

/// What is saved of `sound`. Listening to the original is no edit.
fn edits_of(sound: &Sound) -> Preset {
    let mut edits = Preset { name: String::new(), settings: sound.settings, curves: sound.curves.clone() };
    edits.settings.bypass = false;
    edits
}

fn mark_of(path: &Path) -> FileMark {
    let file = path.metadata().ok()?;
    Some((file.len(), file.modified().ok()?))
}
