//! One recording's voice with another's prosody: align the two, then draw the donor's melody, timing and loudness as
//! curves over the input for the engine to follow.

mod contours;
pub(crate) mod melody;
mod pairing;

use epiglot_engine::{Curves, Settings};

pub use self::contours::timing;
use self::melody::Register;
pub use self::pairing::Pairing;
use super::align::{Alignment, Reach, STRETCH_RATIOS, TimeMap};
use super::error::JobError;
use crate::progress::Progress;
use crate::recording::Recording;

/// The share of the progress that rendering takes, roughly. The rest is for pairing.
const RENDERING_SHARE: f64 = 0.4;

/// What is taken from the donor.
#[derive(Clone, Copy, Debug)]
pub struct Parts {
    /// Whether the donor's pitch contour is taken.
    pub melody: bool,
    /// Whether the donor's pace and pauses are taken.
    pub timing: bool,
    /// Whether the donor's rise and fall in level is taken.
    pub loudness: bool,
    /// Whether the melody stays at the donor's pitch, instead of moving into the input's range.
    pub donor_range: bool,
    /// The share of the way to the donor that each part goes, from 0 to 1.
    pub tightness: f32,
}

/// What [`transplant`] makes.
pub struct Transplanted {
    /// The changed voice: as long as `map` makes it if it took the timing, and otherwise as long as the input.
    pub recording: Recording,
    /// Where each moment of the input falls once it has taken the timing.
    pub map: TimeMap,
    /// Whether the two recordings seem to say the same words.
    pub same_words: bool,
    /// Whether the melody was asked for in vain, because one of the recordings has no pitch.
    pub no_melody: bool,
}

/// Whether the engine can stretch `voice` to the length of `donor`.
pub fn can_take_timing(voice: &Recording, donor: &Recording) -> bool {
    (STRETCH_RATIOS.start() * voice.seconds()..=STRETCH_RATIOS.end() * voice.seconds()).contains(&donor.seconds())
}

/// Gives `voice` these `parts` of the prosody of `donor`. Without an `alignment`, the two are aligned by their sound.
pub fn transplant(
    [voice, donor]: [&Recording; 2],
    alignment: Option<Alignment>,
    parts: Parts,
    gain_db: f32,
    progress: Progress,
) -> Result<Transplanted, JobError> {
    if parts.timing && !can_take_timing(voice, donor) {
        return Err(JobError::unusable("it is too long or too short for the donor's timing"));
    }
    let mut paired = |share: f64| progress((1.0 - RENDERING_SHARE) * share);
    let Pairing { map, same_words, melodies } = Pairing::find([voice, donor], alignment, Reach::Any, &mut paired)?;
    let (mut curves, taken_map) = (Curves::default(), map.loosened(parts.tightness.into()));
    let no_melody = parts.melody && (melodies.own.is_empty() || melodies.donor.is_empty());
    if parts.tightness > 0.0 {
        if parts.melody {
            let register = if parts.donor_range { Register::Donor(0) } else { Register::Own };
            let melody = melodies.taken(register, parts.tightness);
            curves.pitch = contours::curve(melody.into_iter().map(|(seconds, pitch)| (seconds, pitch.exp())));
            curves.absolute_pitch = true;
        }
        if parts.timing {
            curves.duration = contours::timing(&taken_map);
        }
        if parts.loudness {
            curves.power = contours::loudness(voice, donor, &map, parts.tightness);
        }
    }

    let mut settings = Settings::default();
    settings.gain = gain_db;
    let mut recording =
        voice.render(&settings, curves, &mut |share| progress(1.0 - RENDERING_SHARE * (1.0 - share)))?;
    let seconds = if parts.timing { taken_map.lengths()[1] } else { voice.seconds() };
    recording.samples.resize(voice.frames_in(seconds) * voice.channels(), 0.0);
    Ok(Transplanted { recording, map: taken_map, same_words, no_melody })
}
