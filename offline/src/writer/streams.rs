//! Which names stand for a pipe, a device or a file that the shell has opened, and so for nothing to be replaced.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

/// The most symbolic links that are followed: as many as Linux follows.
const MOST_LINKS: usize = 40;

/// Refuses to fill a terminal with bytes that are not text.
pub(super) fn check_no_terminal(path: &Path) -> io::Result<()> {
    if descriptor(path) == Some(1) && io::stdout().is_terminal() || path == Path::new("/dev/tty") {
        return Err(io::Error::other("it is a terminal; pipe the output on, or name a file"));
    }
    Ok(())
}

/// Whether `path` is a pipe, a device such as `/dev/null`, or a file that the shell has opened. A disk is none.
pub(super) fn is_stream(path: &Path) -> bool {
    #[cfg(unix)]
    let is_device = {
        use std::os::unix::fs::FileTypeExt;
        fs::metadata(path).is_ok_and(|file| file.file_type().is_fifo() || file.file_type().is_char_device())
    };
    #[cfg(not(unix))]
    let is_device = {
        let name = path.to_string_lossy().to_lowercase();
        ["nul", r"\\.\nul"].contains(&name.as_str()) || name.starts_with(r"\\.\pipe\")
    };
    is_device || descriptor(path).is_some()
}

/// The number of the open file that `path` names, such as 1 for `/dev/stdout` or a link to it.
pub(super) fn descriptor(path: &Path) -> Option<u32> {
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), target).take(MOST_LINKS).find_map(|path| match path.to_str()? {
        "/dev/stdout" => Some(1),
        "/dev/stderr" => Some(2),
        name => name.strip_prefix("/dev/fd/").or(name.strip_prefix("/proc/self/fd/"))?.parse().ok(),
    })
}
