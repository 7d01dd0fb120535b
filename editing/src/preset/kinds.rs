//! The map of the voices that suit anyone: from masculine to feminine, and from young to old.
//!
//! Five presets are its landmarks, and a place between them blends their settings.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use epiglot_engine::{Parameter, Settings};

use super::sound::Preset;
use crate::number::as_held;

/// The parameters that a place sets. Pitch and Tract are among them, as they would come on top of the targets.
const IDS: [&str; 9] =
    ["target", "target-tract", "target-tone", "vibrato", "irregularity", "breathiness", "roughness", "pitch", "tract"];
/// Where the men and the women lie across the map. Beyond them the voices go on a little.
const MEN: f32 = 0.15;
const WOMEN: f32 = 0.85;
/// The age of the adults. The child is at 0, and the old at 1.
const ADULTS: f32 = 0.5;
/// The share of the difference between a man and a woman that a boy and a girl have.
const CHILDRENS_SHARE: f32 = 0.2;
/// The widths of the squares in which a place is looked for, as shares of the map. Each lies about the best place in
/// the one before.
const COARSE_WIDTH: f32 = 1.0;
const MIDDLE_WIDTH: f32 = 0.4;
const FINE_WIDTH: f32 = 0.05;
/// The steps along each side of a square that is searched.
const SEARCH_STEPS: u8 = 12;
/// A young place is chosen only if its voice is nearer by this much.
const YOUNG_MARGIN_SEMITONES: f32 = 0.1;
/// How many semitones of pitch a semitone of tremor counts for. The tremor alone tells the old from the adults.
const TREMOR_WEIGHT: f32 = 8.0;

/// A place on the map. Both values go from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Kind {
    /// From masculine to feminine.
    pub femininity: f32,
    /// From a child, through an adult in the middle, to old age.
    pub age: f32,
}

/// The value of each of [`IDS`].
type Values = [f32; IDS.len()];

/// The values of [`Kind::LANDMARKS`].
static LANDMARK_VALUES: LazyLock<[Values; 5]> = LazyLock::new(|| {
    Kind::LANDMARKS.map(|(name, _)| values_of(&Preset::find(name).expect("the landmarks are built in").settings))
});

fn values_of(settings: &Settings) -> Values {
    IDS.map(|id| Parameter::find(id).map_or(0.0, |parameter| parameter.get(settings)))
}

/// The values at this `share` of the way from `one` to `other`.
fn blend(one: Values, other: Values, share: f32) -> Values {
    std::array::from_fn(|index| one[index] + share * (other[index] - one[index]))
}

impl Kind {
    /// The name and the place of each preset on the map.
    pub const LANDMARKS: [(&str, Self); 5] = [
        ("Man", Self { femininity: MEN, age: ADULTS }),
        ("Woman", Self { femininity: WOMEN, age: ADULTS }),
        ("Kid", Self { femininity: 0.5, age: 0.0 }),
        ("Grandfather", Self { femininity: MEN, age: 1.0 }),
        ("Old Woman", Self { femininity: WOMEN, age: 1.0 }),
    ];

    /// The parameters that a place sets.
    pub fn parameters() -> impl Iterator<Item = &'static Parameter> {
        IDS.into_iter().filter_map(Parameter::find)
    }

    /// The settings of this place. All but [`parameters`](Self::parameters) have their defaults.
    pub fn settings(self) -> Settings {
        let mut settings = Settings::default();
        Self::parameters().zip(self.values()).for_each(|(parameter, value)| parameter.set(&mut settings, value));
        settings
    }

    /// Whether `settings` are this place's, as a host holds them.
    pub fn has_voice_of(self, settings: &Settings) -> bool {
        let own = self.settings();
        Self::parameters().all(|parameter| as_held(parameter, parameter.get(&own)) == parameter.get(settings))
    }

    /// The place whose voice is nearest to that of `settings`. `None` unless they land both the pitch and the tract.
    pub fn nearest(settings: &Settings) -> Option<Self> {
        if let Some((_, landmark)) = Self::LANDMARKS.into_iter().find(|(_, kind)| kind.has_voice_of(settings)) {
            return Some(landmark);
        }
        let [target, tract, _, vibrato, ..] = values_of(settings);
        // The semitones between two voices: in pitch, in formants and in tremor.
        let distance = |kind: &Self| {
            let [own_target, own_tract, _, own_vibrato, ..] = kind.values();
            (12.0 * (own_target / target).log2())
                .hypot(12.0 * (own_tract / tract).log2())
                .hypot(TREMOR_WEIGHT * (own_vibrato - vibrato))
        };
        let nearest =
            |places: Vec<Self>| places.into_iter().min_by(|one, other| distance(one).total_cmp(&distance(other)));
        // A boy has all but the voice of a more feminine adult, so the young and the others are searched apart.
        let search = |ages: RangeInclusive<f32>| {
            let middle = Self { femininity: 0.5, age: ADULTS };
            [COARSE_WIDTH, MIDDLE_WIDTH, FINE_WIDTH]
                .into_iter()
                .try_fold(middle, |best, width| nearest(best.neighbours(width, &ages)))
        };
        let (young, grown) =
            (target > 0.0 && tract > 0.0).then(|| search(0.0..=ADULTS).zip(search(ADULTS..=1.0)))??;
        Some(if distance(&young) + YOUNG_MARGIN_SEMITONES < distance(&grown) { young } else { grown })
    }

    /// A grid of places in a square of this `width` about this one, held within the map and these `ages`.
    fn neighbours(self, width: f32, ages: &RangeInclusive<f32>) -> Vec<Self> {
        let offsets = || (0..=SEARCH_STEPS).map(move |step| width * (f32::from(step) / f32::from(SEARCH_STEPS) - 0.5));
        let place = |across: f32, up: f32| Self {
            femininity: (self.femininity + across).clamp(0.0, 1.0),
            age: (self.age + up).clamp(*ages.start(), *ages.end()),
        };
        offsets().flat_map(|up| offsets().map(move |across| place(across, up))).collect()
    }

    fn values(self) -> Values {
        let [man, woman, kid, grandfather, old_woman] = *LANDMARK_VALUES;
        let across = (self.femininity - MEN) / (WOMEN - MEN);
        let adult = blend(man, woman, across);
        if self.age >= ADULTS {
            return blend(adult, blend(grandfather, old_woman, across), (self.age - ADULTS) / (1.0 - ADULTS));
        }
        let middle = blend(man, woman, 0.5);
        let child = std::array::from_fn(|index| kid[index] + CHILDRENS_SHARE * (adult[index] - middle[index]));
        blend(child, adult, self.age / ADULTS)
    }
}

#[test]
fn each_landmark_is_its_preset_and_every_voice_is_found_again() {
    for (name, kind) in Kind::LANDMARKS {
        let (preset, settings) = (Preset::find(name).unwrap().settings, kind.settings());
        for row in epiglot_engine::PARAMETERS {
            assert!((row.get(&preset) - row.get(&settings)).abs() < 1e-3, "{name}: {}", row.id);
        }
        let found = Kind::nearest(&preset).unwrap();
        assert!((found.femininity - kind.femininity).hypot(found.age - kind.age) < 0.02, "{name}: {found:?}");
    }
    for (femininity, age) in (0..=10).flat_map(|x| (0..=10).map(move |y| (x as f32 / 10.0, y as f32 / 10.0))) {
        let own = Kind { femininity, age }.settings();
        let found = Kind::nearest(&own).unwrap();
        let ratios = [found.settings().target / own.target, found.settings().target_tract / own.target_tract];
        assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 0.015), "{femininity}, {age}: {found:?}");
        assert!(age < ADULTS || (found.femininity - femininity).hypot(found.age - age) < 0.03, "{age}: {found:?}");
    }
    assert_eq!(Kind::nearest(&Settings::default()), None);
}
