//! Sounds under a name: their text, the built-in ones, the lookup by name, and what a sound does to a voice.

mod built_in;
mod disguise;
mod entry;
mod kinds;
mod locks;
mod lookup;
mod purpose;
mod sound;
mod store;
mod text;

pub use self::disguise::Disguise;
pub use self::entry::Entry;
pub use self::kinds::Kind;
pub use self::locks::Locks;
pub use self::lookup::{Names, lookup};
pub use self::purpose::Purpose;
pub(crate) use self::sound::changes_voice;
pub use self::sound::{Preset, has_curves, lag_remark};
pub use self::store::PresetStore;
pub use self::text::PresetError;
