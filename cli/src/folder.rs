//! One job for each recording in a folder, on all cores. A file that fails stops no other.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use epiglot_offline::Error;
use rayon::iter::{ParallelBridge, ParallelIterator};
use walkdir::WalkDir;

use crate::exit::Failure;
use crate::progress::Progress;

/// Recordings that keep their names.
const WRITTEN: [&str; 5] = ["wav", "wave", "bwf", "rf64", "flac"];
/// Recordings that become WAV files.
const ONLY_READ: [&str; 8] = ["aif", "aiff", "aifc", "mp3", "ogg", "oga", "m4a", "aac"];

/// Calls `job` with each recording under `input`, its place under `output`, and a function to report progress to.
/// The job may return a warning.
pub fn for_each_recording(
    input: &Path,
    output: &Path,
    job: impl Fn(&Path, &Path, &mut dyn FnMut(f64)) -> Result<Option<String>, Error> + Sync,
) -> anyhow::Result<()> {
    let real_input = input.canonicalize().map_err(|cause| unreadable(input, cause))?;
    let real_output = output.canonicalize().ok();
    if real_output.as_ref().is_some_and(|output| real_input.starts_with(output)) {
        let message = format!("{} is or holds the input folder; choose another for the output", output.display());
        return Err(Failure::Usage(message).into());
    }
    let (recordings, unlisted) = list(input, real_output.as_deref());
    if recordings.is_empty() && unlisted.is_empty() {
        return Err(unreadable(input, "it holds no WAV, AIFF, FLAC, MP3, Ogg or M4A file").into());
    }
    create_folder(output)?;

    let progress = Progress::new(recordings.len());
    let report = |error: Error| progress.say(&format!("error: {:#}", anyhow::Error::from(error)));
    let (total, mut failed) = (recordings.len() + unlisted.len(), unlisted.len());
    unlisted.into_iter().for_each(report);
    let attempt = |(recording, name): (&PathBuf, PathBuf)| {
        let (target, mut advance) = (output.join(name), progress.file());
        let result = create_folder(target.parent().unwrap_or(output))
            .and_then(|()| job(&input.join(recording), &target, &mut advance));
        advance(1.0);
        result.map(|warning| warning.inspect(|warning| progress.say(warning))).map_err(report).is_err()
    };
    failed +=
        recordings.iter().zip(output_names(&recordings)).par_bridge().map(attempt).filter(|&failed| failed).count();
    if failed > 0 { Err(Failure::SomeFiles { failed, total }.into()) } else { Ok(()) }
}

/// The recordings, relative to `folder`, and what could not be looked into. Hidden files and earlier output are left out.
fn list(folder: &Path, real_output: Option<&Path>) -> (Vec<PathBuf>, Vec<Error>) {
    let is_output = |path: &Path| path.canonicalize().is_ok_and(|path| Some(path.as_path()) == real_output);
    let entries = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter().filter_entry(|entry| {
        !(entry.file_name().as_encoded_bytes().starts_with(b".")
            || entry.file_type().is_dir() && is_output(entry.path()))
    });
    let (mut recordings, mut unlisted) = (Vec::new(), Vec::new());
    for entry in entries {
        match entry {
            Ok(entry) if entry.path().is_dir() => {}
            Ok(entry) if has_extension(entry.path(), &WRITTEN) || has_extension(entry.path(), &ONLY_READ) => {
                recordings.extend(entry.path().strip_prefix(folder).map(Path::to_owned));
            }
            Ok(_) => {}
            Err(cause) => unlisted.push(unreadable(folder, cause.to_string())),
        }
    }
    (recordings, unlisted)
}

/// `take.mp3` becomes `take.wav`, or `take.mp3.wav` if that is taken. Case is ignored, as many file systems do.
fn output_names(recordings: &[PathBuf]) -> Vec<PathBuf> {
    let folded = |path: &PathBuf| path.to_string_lossy().to_lowercase();
    let mut taken: HashSet<_> = recordings.iter().map(folded).collect();
    let name = |recording: &PathBuf| {
        if has_extension(recording, &WRITTEN) {
            return recording.clone();
        }
        let (mut name, mut longer) = (recording.with_extension("wav"), recording.clone());
        while !taken.insert(folded(&name)) {
            longer.add_extension("wav");
            name.clone_from(&longer);
        }
        name
    };
    recordings.iter().map(name).collect()
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|extension| found.eq_ignore_ascii_case(extension)))
}

fn create_folder(path: &Path) -> Result<(), Error> {
    let source = match fs::create_dir_all(path) {
        Ok(()) => return Ok(()),
        Err(_) if path.is_file() => "it is a file, and a folder is needed".into(),
        Err(cause) => cause.into(),
    };
    Err(Error::Write { path: path.to_owned(), source })
}

fn unreadable(path: &Path, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
    Error::Read { path: path.to_owned(), source: cause.into() }
}
