//! What a preset is for. It is told from the settings, so the user's own are grouped as the built-in ones are.

use epiglot_engine::{Follow, Method, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    Voices,
    Characters,
    Singing,
    Speech,
    Textures,
}

impl Purpose {
    pub const ALL: [Self; 5] = [Self::Voices, Self::Characters, Self::Singing, Self::Speech, Self::Textures];

    pub fn of(settings: &Settings) -> Self {
        let has_backing = settings.harmonies.iter().any(|harmony| harmony.steps != 0.0) || settings.double > 0.0;
        let is_beyond_people = settings.pitch.abs() > 10.0
            || !(0.75..1.2).contains(&settings.tract)
            || settings.intonation == 0.0
            || settings.roughness > 50.0;
        let qualities = [settings.effort, settings.breathiness, settings.roughness, settings.creak];
        if settings.follow != Follow::Off || has_backing {
            Self::Singing
        } else if is_beyond_people {
            Self::Characters
        } else if settings.pitch.abs() > 2.0 || settings.tract != 1.0 || settings.target > 0.0 {
            Self::Voices
        } else if settings.method != Method::Tipw || qualities != [0.0; 4] || settings.formants != [0.0; 3] {
            Self::Textures
        } else if *settings == Settings::default() {
            Self::Voices
        } else {
            Self::Speech
        }
    }
}
