//! What a preset is for. It is told from the settings, so the user's own are grouped as the built-in ones are.

use std::ops::Range;

use epiglot_engine::{Follow, Method, Settings};

/// A shift of pitch beyond this makes a character, and no longer a person.
const MOST_HUMAN_SEMITONES: f32 = 10.0;
/// The values of Tract that still sound like a person.
const HUMAN_TRACT_RATIOS: Range<f32> = 0.75..1.2;
/// Roughness beyond this makes a character.
const MOST_HUMAN_ROUGHNESS_PERCENT: f32 = 50.0;
/// A shift of pitch beyond this makes another voice.
const MOST_OWN_SEMITONES: f32 = 2.0;

/// The groups of a preset menu, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    /// Another person's pitch or size. The sound that changes nothing is here too.
    Voices,
    /// A pitch, size, monotone or roughness that no person has.
    Characters,
    /// Tuning, harmonies or doubles.
    Singing,
    /// The same voice with another delivery, such as its pace or intonation.
    Speech,
    /// The same pitch and size with another quality, single formants or engine.
    Textures,
}

impl Purpose {
    /// Every purpose, in the order of a menu.
    pub const ALL: [Self; 5] = [Self::Voices, Self::Characters, Self::Singing, Self::Speech, Self::Textures];

    /// The purpose of a sound with these settings.
    pub fn of(settings: &Settings) -> Self {
        let has_backing = settings.harmonies.iter().any(|harmony| harmony.steps != 0.0) || settings.double > 0.0;
        let is_beyond_people = settings.pitch.abs() > MOST_HUMAN_SEMITONES
            || !HUMAN_TRACT_RATIOS.contains(&settings.tract)
            || settings.intonation == 0.0
            || settings.roughness > MOST_HUMAN_ROUGHNESS_PERCENT;
        let has_target = settings.target > 0.0 || settings.target_tract > 0.0;
        let qualities =
            [settings.effort, settings.breathiness, settings.roughness, settings.creak, settings.target_tone];
        if settings.follow != Follow::Off || has_backing {
            Self::Singing
        } else if is_beyond_people {
            Self::Characters
        } else if settings.pitch.abs() > MOST_OWN_SEMITONES || settings.tract != 1.0 || has_target {
            Self::Voices
        } else if settings.method != Method::Tipw || qualities != [0.0; 5] || settings.formants != [0.0; 3] {
            Self::Textures
        } else if *settings == Settings::default() {
            Self::Voices
        } else {
            Self::Speech
        }
    }
}
