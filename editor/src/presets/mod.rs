//! The presets' controls in the top bar, and the menu that they open.

mod bar;
mod menu;
mod name;

use std::path::Path;
use std::sync::Arc;

use epiglot_editing::preset::Entry;

/// Opens a folder in the system's file manager.
type Reveal = Box<dyn Fn(&Path) -> std::io::Result<()> + Send>;

/// What the bar and its menu remember between frames.
pub struct PresetBar {
    /// The name that is being typed.
    typed: String,
    /// The preset that is being renamed. Without one, the typed name is for a new preset.
    renamed: Option<Arc<Entry>>,
    /// What "Open folder" calls. Tests put another function in place of the file manager.
    pub reveal: Reveal,
}

impl Default for PresetBar {
    fn default() -> Self {
        Self { typed: String::new(), renamed: None, reveal: Box::new(|folder| open::that_detached(folder)) }
    }
}
