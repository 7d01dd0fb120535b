//! Fitted models as JSON files that a person can edit.

use std::ops::RangeInclusive;
use std::path::Path;

use epiglot_editing::jobs::fit::{Accent, Filters, Fujisaki, PITCH_RANGE_HZ, Phrase, fit_rfc};
use epiglot_editing::progress::to_the_end;
use epiglot_engine::{Curve, Point, Shape, Timebase};
use serde::{Deserialize, Serialize};

use crate::{Error, text};

/// The version of the format that is written, and the newest that is read.
const VERSION: u64 = 1;
/// The times that a Fujisaki command may have: up to five hours, which the contour's curve can hold.
const COMMAND_SECONDS: RangeInclusive<f64> = -60.0..=18_000.0;
/// The amplitudes that a Fujisaki command may have.
const COMMAND_AMPLITUDES: RangeInclusive<f64> = -5.0..=5.0;
/// The rates that the phrase filter may have.
const PHRASE_RATES_PER_SECOND: RangeInclusive<f64> = 0.5..=20.0;
/// The rates that the accent filter may have.
const ACCENT_RATES_PER_SECOND: RangeInclusive<f64> = 2.0..=100.0;
/// The ceilings that the accent filter's response may have.
const ACCENT_CEILINGS: RangeInclusive<f64> = 0.1..=1.0;

/// A way to describe a melody.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelKind {
    /// Rises, falls and connections.
    Rfc,
    /// Phrase and accent commands.
    Fujisaki,
}

/// A file's version. It is read first and alone, so that a later version's fields are not reported as mistakes.
#[derive(Deserialize)]
struct Version {
    version: u64,
}

/// The name of a file's model, which tells how to read the rest.
#[derive(Deserialize)]
struct Header {
    model: Name,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Name {
    Rfc,
    Fujisaki,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Model {
    Rfc(RfcFile),
    Fujisaki(FujisakiFile),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RfcFile {
    version: u64,
    model: Name,
    start_s: f64,
    start_hz: f64,
    elements: Vec<Element>,
}

/// A rise, a fall or a connection. Each starts where the one before ends.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Element {
    kind: Movement,
    end_s: f64,
    end_hz: f64,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Movement {
    Rise,
    Fall,
    Connection,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FujisakiFile {
    version: u64,
    model: Name,
    base_hz: f64,
    filters: Filters,
    pub phrases: Vec<Phrase>,
    pub accents: Vec<Accent>,
}

/// Reads a model that [`fit`](crate::fit()) wrote, or an edited one, as an absolute pitch curve.
pub fn read_model(path: &Path) -> Result<Curve, Error> {
    let model = Model::from_text(&text::read(path)?);
    model.and_then(|model| model.curve()).map_err(|cause| Error::read(path, cause))
}

/// The model as [`fit`](crate::fit()) would write it.
#[cfg(fuzzing)]
pub fn rewrite_model(text: &str) -> Result<String, String> {
    Model::from_text(text).map(|model| model.to_text())
}

impl Model {
    pub fn from_text(text: &str) -> Result<Self, String> {
        let no_model = |cause| format!("it is not an intonation model ({cause})");
        match serde_json::from_str::<Version>(text).map_err(no_model)?.version {
            0 => return Err("its version is 0, and versions start at 1".to_owned()),
            1..=VERSION => {}
            newer => {
                return Err(format!(
                    "the model has version {newer}, and this Epiglot reads up to version {VERSION}; update Epiglot"
                ));
            }
        }
        let model = match serde_json::from_str::<Header>(text).map_err(no_model)?.model {
            Name::Rfc => serde_json::from_str(text).map(Self::Rfc),
            Name::Fujisaki => serde_json::from_str(text).map(Self::Fujisaki),
        };
        model.map_err(|cause| cause.to_string())
    }

    pub fn to_text(&self) -> String {
        serde_json::to_string_pretty(self).expect("a model holds only names and numbers") + "\n"
    }

    /// Fits a model to `pitch`, in seconds and hertz, with numbers rounded for reading. `None` if nothing is voiced.
    pub fn fit(kind: ModelKind, pitch: impl IntoIterator<Item = (f64, Option<f32>)>) -> Option<Self> {
        let to_thousandths = |value: f64| (value * 1e3).round() / 1e3;
        let to_tenths = |value: f64| (value * 10.0).round() / 10.0;
        Some(match kind {
            ModelKind::Rfc => {
                let curve = fit_rfc(pitch);
                let start = curve.points().first()?;
                let elements = curve.points().array_windows().map(|[from, to]| Element {
                    kind: match from.shape {
                        Shape::Straight => Movement::Connection,
                        Shape::Eased if to.value > from.value => Movement::Rise,
                        Shape::Eased => Movement::Fall,
                    },
                    end_s: to_thousandths(to.time),
                    end_hz: to_tenths(to.value.into()),
                });
                let (start_s, start_hz) = (to_thousandths(start.time), to_tenths(start.value.into()));
                Self::Rfc(RfcFile {
                    version: VERSION,
                    model: Name::Rfc,
                    start_s,
                    start_hz,
                    elements: elements.collect(),
                })
            }
            ModelKind::Fujisaki => {
                let Fujisaki { base_hz, filters, mut phrases, mut accents } =
                    to_the_end(|progress| Fujisaki::fit(pitch, progress))?;
                let numbers = phrases.iter_mut().flat_map(|phrase| [&mut phrase.time_s, &mut phrase.amplitude]);
                numbers
                    .chain(accents.iter_mut().flat_map(|one| [&mut one.start_s, &mut one.end_s, &mut one.amplitude]))
                    .for_each(|number| *number = to_thousandths(*number));
                let base_hz = to_tenths(base_hz);
                Self::Fujisaki(FujisakiFile {
                    version: VERSION,
                    model: Name::Fujisaki,
                    base_hz,
                    filters,
                    phrases,
                    accents,
                })
            }
        })
    }

    /// How many elements or commands the model has.
    pub fn parts(&self) -> usize {
        match self {
            Self::Rfc(file) => file.elements.len(),
            Self::Fujisaki(file) => file.phrases.len() + file.accents.len(),
        }
    }

    /// The contour in hertz, or what is wrong with the model.
    pub fn curve(&self) -> Result<Curve, String> {
        match self {
            Self::Rfc(file) => file.curve(),
            Self::Fujisaki(file) => file.curve(),
        }
    }
}

impl RfcFile {
    fn curve(&self) -> Result<Curve, String> {
        within("start_hz", self.start_hz, PITCH_RANGE_HZ)?;
        let mut points = Vec::new();
        let mut from = Point { time: self.start_s, value: self.start_hz as f32, shape: Shape::Straight };
        for (element, number) in self.elements.iter().zip(1..) {
            within(&format!("end_hz of element {number}"), element.end_hz, PITCH_RANGE_HZ)?;
            if element.end_s < from.time {
                return Err(format!(
                    "element {number} ends at {} s, before its start at {} s",
                    element.end_s, from.time
                ));
            }
            let shape = if element.kind == Movement::Connection { Shape::Straight } else { Shape::Eased };
            points.push(Point { shape, ..from });
            from.time = element.end_s;
            from.value = element.end_hz as f32;
        }
        points.push(from);
        Curve::new(points, Timebase::Timeline).map_err(|cause| cause.to_string())
    }
}

impl FujisakiFile {
    fn curve(&self) -> Result<Curve, String> {
        let Self { base_hz, filters, .. } = *self;
        within("base_hz", base_hz, PITCH_RANGE_HZ)?;
        within("phrase_rate_per_s", filters.phrase_rate_per_s, PHRASE_RATES_PER_SECOND)?;
        within("accent_rate_per_s", filters.accent_rate_per_s, ACCENT_RATES_PER_SECOND)?;
        within("accent_ceiling", filters.accent_ceiling, ACCENT_CEILINGS)?;
        for (phrase, number) in self.phrases.iter().zip(1..) {
            within(&format!("time_s of phrase {number}"), phrase.time_s, COMMAND_SECONDS)?;
            within(&format!("amplitude of phrase {number}"), phrase.amplitude, COMMAND_AMPLITUDES)?;
        }
        for (accent, number) in self.accents.iter().zip(1..) {
            within(&format!("start_s of accent {number}"), accent.start_s, COMMAND_SECONDS)?;
            within(&format!("end_s of accent {number}"), accent.end_s, accent.start_s..=*COMMAND_SECONDS.end())?;
            within(&format!("amplitude of accent {number}"), accent.amplitude, COMMAND_AMPLITUDES)?;
        }
        let model = Fujisaki { base_hz, filters, phrases: self.phrases.clone(), accents: self.accents.clone() };
        model.curve()
    }
}

fn within(name: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), String> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(format!("{name} is {value}, outside {} to {}", range.start(), range.end()))
}
