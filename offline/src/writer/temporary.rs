//! Output that appears whole or not at all: it goes to a temporary file beside its place, which is then renamed.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tempfile::NamedTempFile;

use super::streams::is_stream;
use crate::Error;

/// The temporary files that may still exist. A signal runs no destructors, so they must be found from outside.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes every unfinished output file and ends the process. For a handler of Ctrl-C.
pub fn discard_output_and_exit(code: u8) -> ! {
    // The lock is held to the end, so that no other thread starts or finishes a file.
    let unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
    for path in unfinished.iter() {
        fs::remove_file(path).ok();
    }
    std::process::exit(code.into())
}

/// Refuses an `output` that is `input` under any name. An `input` of `-` is standard input.
pub fn check_distinct(input: &Path, output: &Path) -> Result<(), Error> {
    use same_file::Handle;
    let same = || {
        if input == Path::new("-") {
            return io::Result::Ok(Handle::stdin()? == Handle::from_path(output)?);
        }
        // Opening a named pipe would wait for its writer.
        Ok(input.is_file() && same_file::is_same_file(input, output)?)
    };
    if output.is_file() && same().unwrap_or(false) {
        return Err(Error::SameFile(output.to_owned()));
    }
    Ok(())
}

/// Refuses a write-protected file. Renaming would replace it, as that asks only for the right to change its folder.
pub fn check_writable(path: &Path) -> io::Result<()> {
    let Some(file) = fs::metadata(path).ok().filter(|file| file.is_file() && !is_stream(path)) else { return Ok(()) };
    let is_denied = |cause: io::Error| cause.kind() == ErrorKind::PermissionDenied;
    // The system lets an administrator open any file, and tells of owners and access lists only when one is opened.
    if file.permissions().readonly() || File::options().write(true).open(path).is_err_and(is_denied) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is write-protected"));
    }
    Ok(())
}

/// A new hidden file in the folder of `path`, so that renaming it stays within one file system.
pub(super) fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    if path == Path::new("-") {
        return Err(io::Error::other("only render takes - for standard output; name a file, or /dev/stdout"));
    }
    // Renaming would remove a socket or a disk's device.
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return Err(io::Error::other(if path.is_dir() { "it is a folder" } else { "it is not a regular file" }));
    }
    check_writable(path)?;
    let place = through_links(path);
    let folder = place.parent().unwrap_or(Path::new("."));
    let mut unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
    // Opened by hand to get an ordinary file's permissions; a temporary file is private by default.
    let temporary = tempfile::Builder::new()
        .prefix(".epiglot-")
        .make_in(folder, |name| File::options().read(true).write(true).create_new(true).open(name))?;
    unfinished.retain(|path| path.exists());
    unfinished.push(temporary.path().to_owned());
    Ok(temporary)
}

/// Renames the complete file to `path`, with the permissions of any file that it replaces.
pub(super) fn put_in_place(temporary: NamedTempFile, path: &Path) -> io::Result<()> {
    // Some file systems report a full disk only now.
    temporary.as_file().sync_data()?;
    if let Ok(existing) = fs::metadata(path) {
        // Not every file system has permissions.
        temporary.as_file().set_permissions(existing.permissions()).ok();
    }
    let _not_exiting = UNFINISHED.lock();
    temporary.persist(through_links(path))?;
    Ok(())
}

/// The file that `path` links to, or `path` itself if there is none yet.
pub(super) fn through_links(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
