//! One job for each recording in a folder, on all cores. A file that fails stops no other.

mod listing;
mod summary;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use epiglot_offline::{Error, is_original};
use rayon::iter::{ParallelBridge, ParallelIterator};

use self::listing::{Listing, unreadable};
use crate::exit::Failure;
use crate::progress::Progress;
use crate::stderr;

/// What there is to tell of one recording's job.
pub struct Outcome {
    pub warnings: Vec<String>,
    /// The new name of the file that was at the job's output.
    pub kept: Option<PathBuf>,
}

/// Calls `job` with each recording under `input`, its place under `output`, and a function to report progress to.
pub fn for_each_recording(
    input: &Path,
    output: &Path,
    job: impl Fn(&Path, &Path, &mut dyn FnMut(f64)) -> Result<Outcome, Error> + Sync,
) -> anyhow::Result<()> {
    let real_input = input.canonicalize().map_err(|cause| unreadable(input, cause))?;
    let real_output = real_path(output);
    if real_input.starts_with(&real_output) {
        let message = format!("{} is or holds the input folder; choose another for the output", output.display());
        return Err(Failure::Usage(message).into());
    }
    let listing = Listing::of(input, real_output.strip_prefix(&real_input).ok());
    let sources: Vec<_> = listing.recordings.iter().map(|name| input.join(name)).collect();
    let targets: Vec<_> = listing.output_names().iter().map(|name| output.join(name)).collect();
    check_targets(&real_input, &sources, &targets)?;
    summary::passed_over(input, &listing).for_each(stderr::warn);
    if sources.is_empty() && listing.errors.is_empty() {
        return Err(unreadable(input, "it holds no recording that can be read").into());
    }
    create_folder(output)?;

    let progress = Progress::new(sources.len());
    let report = |error: Error| progress.above(|| stderr::report(&error.into()));
    let total = sources.len() + listing.errors.len();
    listing.errors.into_iter().for_each(report);
    let attempt = |(source, target): (&PathBuf, &PathBuf)| {
        let mut advance = progress.file();
        let result = create_folder(target.parent().unwrap_or(output)).and_then(|()| job(source, target, &mut advance));
        advance(1.0);
        let outcome = result.map_err(report).ok()?;
        outcome.warnings.iter().for_each(|warning| progress.above(|| stderr::warn(warning)));
        Some(outcome.kept)
    };
    let done: Vec<_> = sources.iter().zip(&targets).par_bridge().filter_map(attempt).collect();
    let failed = total - done.len();
    if let Some(warning) = summary::kept(done.into_iter().flatten().collect()) {
        progress.above(|| stderr::warn(warning));
    }
    if failed > 0 { Err(Failure::SomeFiles { failed, total }.into()) } else { Ok(()) }
}

/// Refuses to write over what belongs to the input: a recording in its folder, or one that it links to.
fn check_targets(real_input: &Path, sources: &[PathBuf], targets: &[PathBuf]) -> Result<(), Failure> {
    let sources: HashSet<_> = sources.iter().filter_map(|source| source.canonicalize().ok()).collect();
    let is_input = |real: PathBuf| sources.contains(&real) || real.starts_with(real_input) && is_original(&real);
    let clashes: Vec<_> = targets.iter().filter(|target| target.canonicalize().is_ok_and(is_input)).cloned().collect();
    if clashes.is_empty() {
        return Ok(());
    }
    Err(Failure::Usage(format!(
        "the output would replace what belongs to the input folder, and is not known as an earlier render: {}; \
         choose another folder for the output, or move that away",
        summary::names(&clashes)
    )))
}

/// `path` made absolute, without links and `..`, also where its last folders are yet to be made.
fn real_path(path: &Path) -> PathBuf {
    let mut real = Path::new(".").canonicalize().unwrap_or_default();
    for part in path.components() {
        if part == std::path::Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
            real = real.canonicalize().unwrap_or(real);
        }
    }
    real
}

fn create_folder(path: &Path) -> Result<(), Error> {
    let source = match fs::create_dir_all(path) {
        Ok(()) => return Ok(()),
        Err(_) if path.exists() && !path.is_dir() => "it is no folder, and a folder is needed".into(),
        Err(cause) => cause.into(),
    };
    Err(Error::Write { path: path.to_owned(), source })
}
