//! Presets, tiers, MIDI and sound, read from files as people have them.

mod columns;
mod containers;
mod m4a;
mod metadata;
mod midi;
mod opus;
mod presets;
mod surround;
mod tiers;

use std::error::Error as _;
use std::path::Path;

use epiglot_offline::Error;

/// What `read` makes of a file with these bytes, or why it refuses.
fn reading<T>(read: fn(&Path) -> Result<T, Error>, bytes: impl AsRef<[u8]>) -> Result<T, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    read(file.path()).map_err(|error| error.source().unwrap().to_string())
}
