//! How a command reaches the running app: as a file in the user's own settings folder, which is answered by another.
//! That works alike on every system, and no other user can send one.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

const FOLDER: &str = "commands";
const LOCK: &str = "app.lock";
const POLL: Duration = Duration::from_millis(10);
const MOST_POLLS: u32 = 500;
const REFUSAL: &str = "refused: ";

/// Whoever has it is the user's one running app.
pub struct Mailbox {
    /// The settings folder.
    pub folder: PathBuf,
    _lock: File,
}

impl Mailbox {
    /// `None` if another app has it. The system frees it when that one ends, however it ends.
    pub fn claim(folder: &Path) -> Result<Option<Self>> {
        let letters = folder.join(FOLDER);
        fs::create_dir_all(&letters).with_context(|| format!("cannot make {}", letters.display()))?;
        let lock = File::options().create(true).truncate(false).write(true).open(folder.join(LOCK))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => return Ok(None),
            locked => locked?,
        }
        // What was sent to an earlier app is not for this one.
        letters.read_dir()?.flatten().for_each(|entry| drop(fs::remove_file(entry.path())));
        Ok(Some(Self { folder: folder.to_owned(), _lock: lock }))
    }

    pub fn answer(&self, obey: impl Fn(&str) -> Result<String>) {
        let paths = self.folder.join(FOLDER).read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        for path in paths.filter(|path| path.extension().is_some_and(|ending| ending == "ask")) {
            if let Some(command) = take(&path) {
                let answer = obey(&command).unwrap_or_else(|error| format!("{REFUSAL}{error:#}"));
                // Without an answer, the sender says so.
                drop(post(&path.with_extension("answer"), &answer));
            }
        }
    }

    pub fn send(folder: &Path, command: &str) -> Result<String> {
        let is_held = |lock: File| matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock));
        ensure!(File::open(folder.join(LOCK)).is_ok_and(is_held), "Epiglot is not running");
        let path = folder.join(FOLDER).join(format!("{}.ask", std::process::id()));
        post(&path, command).with_context(|| format!("cannot write {}", path.display()))?;
        for _ in 0..MOST_POLLS {
            std::thread::sleep(POLL);
            if let Some(answer) = take(&path.with_extension("answer")) {
                return answer
                    .strip_prefix(REFUSAL)
                    .map_or(Ok(answer.clone()), |refusal| Err(anyhow::anyhow!("{refusal}")));
            }
        }
        drop(fs::remove_file(path));
        bail!("Epiglot does not answer")
    }
}

/// The file appears whole.
fn post(path: &Path, text: &str) -> std::io::Result<()> {
    let draft = path.with_added_extension("part");
    fs::write(&draft, text)?;
    fs::rename(draft, path)
}

fn take(path: &Path) -> Option<String> {
    fs::read_to_string(path).ok().filter(|_| fs::remove_file(path).is_ok())
}
