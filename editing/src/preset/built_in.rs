//! The presets that come with Epiglot.

use super::lookup::{Names, lookup};
use super::sound::Preset;

const TEXTS: &[&str] = &[
    include_str!("../../../assets/presets/higher-voice.toml"),
    include_str!("../../../assets/presets/lower-voice.toml"),
    include_str!("../../../assets/presets/child.toml"),
    include_str!("../../../assets/presets/old-man.toml"),
    include_str!("../../../assets/presets/cartoon.toml"),
    include_str!("../../../assets/presets/giant.toml"),
    include_str!("../../../assets/presets/robot.toml"),
    include_str!("../../../assets/presets/lively.toml"),
    include_str!("../../../assets/presets/hard-tune.toml"),
    include_str!("../../../assets/presets/slow-and-clear.toml"),
    include_str!("../../../assets/presets/fast-talker.toml"),
    include_str!("../../../assets/presets/whisper.toml"),
    include_str!("../../../assets/presets/breathy.toml"),
    include_str!("../../../assets/presets/pressed.toml"),
    include_str!("../../../assets/presets/monster.toml"),
    include_str!("../../../assets/presets/gentle-tune.toml"),
    include_str!("../../../assets/presets/third-above.toml"),
    include_str!("../../../assets/presets/choir.toml"),
    include_str!("../../../assets/presets/wide-double.toml"),
    include_str!("../../../assets/presets/woman.toml"),
    include_str!("../../../assets/presets/man.toml"),
    include_str!("../../../assets/presets/narrator.toml"),
    include_str!("../../../assets/presets/sprite.toml"),
    include_str!("../../../assets/presets/growl.toml"),
    include_str!("../../../assets/presets/kid.toml"),
    include_str!("../../../assets/presets/old-woman.toml"),
    include_str!("../../../assets/presets/grandfather.toml"),
];

impl Preset {
    /// The built-in presets, in the order of a menu.
    pub fn built_in() -> Vec<Self> {
        TEXTS.iter().map(|text| Self::from_text(text).expect("built-in presets are valid")).collect()
    }

    /// The built-in preset of this name, whatever its case, spaces, hyphens and underscores.
    pub fn find(name: &str) -> Option<Self> {
        lookup(name, &Self::built_in(), |preset| Names::in_menu(&preset.name)).first().copied().cloned()
    }
}
