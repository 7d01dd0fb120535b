//! One recording's voice with another's prosody: align the two, then draw the donor's melody, timing and loudness as
//! curves over the input for the engine to follow.

mod contours;

use epiglot_engine::{Curves, Settings};

pub use self::contours::timing;
use super::align::{self, Alignment, STRETCH_RATIOS, TimeMap};
use super::error::JobError;
use crate::progress::Progress;
use crate::recording::Recording;

/// The share of the progress that analysing one recording takes, roughly.
const ANALYSIS_SHARE: f64 = 0.2;
/// The share that rendering takes. What the analyses and the rendering leave is for aligning.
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
}

/// What [`transplant`] makes.
pub struct Transplanted {
    /// The changed voice: as long as the donor if it took the timing, and otherwise as long as the input.
    pub recording: Recording,
    /// Where each moment of the input falls in the donor.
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
    let pitches = [
        voice.analyze(&mut |share| progress(ANALYSIS_SHARE * share))?.pitch,
        donor.analyze(&mut |share| progress(ANALYSIS_SHARE * (1.0 + share)))?.pitch,
    ];
    let aligned = |share: f64| (1.0 - share) * 2.0 * ANALYSIS_SHARE + share * (1.0 - RENDERING_SHARE);
    let alignment = match alignment {
        Some(given) => given,
        None => align::by_sound([voice, donor], &pitches, &mut |share| progress(aligned(share)))?,
    };
    let map = TimeMap::new(&alignment.anchors, [voice.seconds(), donor.seconds()]);
    let mut curves = Curves::default();
    if parts.melody {
        curves.pitch = contours::melody(&pitches, &map, parts.donor_range);
        curves.absolute_pitch = true;
    }
    if parts.timing {
        curves.duration = contours::timing(&map);
    }
    if parts.loudness {
        curves.power = contours::loudness(voice, donor, &map);
    }
    let no_melody = parts.melody && curves.pitch.is_empty();

    let mut settings = Settings::default();
    settings.gain = gain_db;
    let mut recording =
        voice.render(&settings, curves, &mut |share| progress(1.0 - RENDERING_SHARE * (1.0 - share)))?;
    let seconds = if parts.timing { donor.seconds() } else { voice.seconds() };
    recording.samples.resize(voice.frames_in(seconds) * voice.channels(), 0.0);
    Ok(Transplanted { recording, map, same_words: alignment.same_words, no_melody })
}
