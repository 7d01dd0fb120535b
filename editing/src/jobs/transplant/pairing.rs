//! What two recordings of the same words have in common: their moments, and their melodies side by side.

use super::melody::Melodies;
use crate::jobs::align::{self, Alignment, Reach, TimeMap};
use crate::progress::{Cancelled, Progress};
use crate::recording::Recording;

/// The share of the progress that analysing one recording takes, roughly. The rest is for aligning.
const ANALYSIS_SHARE: f64 = 1.0 / 3.0;

/// An input lined up with a donor.
pub struct Pairing {
    /// Where each moment of the input falls in the donor.
    pub map: TimeMap,
    /// Whether the two recordings seem to say the same words.
    pub same_words: bool,
    pub(crate) melodies: Melodies,
}

impl Pairing {
    /// Pairs `voice` with `donor`. Without an `alignment`, they are aligned by their sound, within this `reach`.
    pub fn find(
        [voice, donor]: [&Recording; 2],
        alignment: Option<Alignment>,
        reach: Reach,
        progress: Progress,
    ) -> Result<Self, Cancelled> {
        let pitches = [
            voice.analyze(&mut |share| progress(ANALYSIS_SHARE * share))?.pitch,
            donor.analyze(&mut |share| progress(ANALYSIS_SHARE * (1.0 + share)))?.pitch,
        ];
        let aligned = |share: f64| (1.0 - share) * 2.0 * ANALYSIS_SHARE + share;
        let alignment = match alignment {
            Some(given) => given,
            None => align::by_sound([voice, donor], &pitches, reach, &mut |share| progress(aligned(share)))?,
        };
        let map = TimeMap::new(&alignment.anchors, [voice.seconds(), donor.seconds()]);
        Ok(Self { melodies: Melodies::new(&pitches, &map), map, same_words: alignment.same_words })
    }
}
