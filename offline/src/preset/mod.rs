//! Presets as files: one at a path, and the folder of the user's own.

mod file;
mod folder;
pub mod saved;

pub use self::file::Preset;
pub use self::folder::PresetFolder;
