//! The start of a recording, held back until its speaker is known.
//!
//! A first syllable may lie semitones off their usual pitch, and Intonation about it, or Target, would transpose the
//! voice.

use crate::analysis::front_end::FrontEnd;
use crate::prosody::{Ear, Speaker};
use crate::{Settings, Setup};

/// The most that is held back: 17 MB, or a minute and a half of mono at 48 kHz.
const MOST_SAMPLES: usize = 1 << 22;

pub struct Preview {
    setup: Setup,
    settings: Settings,
    front_end: FrontEnd,
    ear: Ear,
    speaker: Speaker,
    /// The interleaved input so far.
    held: Vec<f32>,
}

impl Preview {
    /// A preview, if `settings` need the speaker to be found.
    pub fn new(setup: Setup, settings: &Settings) -> Option<Self> {
        settings.listens_to_speaker().then(|| {
            let (front_end, ear) = (FrontEnd::new(&setup, 0.0), Ear::new(&setup));
            Self { setup, settings: *settings, front_end, ear, speaker: Speaker::default(), held: Vec::new() }
        })
    }

    /// Takes interleaved samples off the front of `input`, and tells whether it has heard enough.
    pub fn take(&mut self, input: &mut &[f32]) -> bool {
        let (offered, mut is_enough) = (*input, false);
        while !is_enough && self.front_end.take(input, self.settings.is_guided()) {
            self.speaker.listen(&self.setup, &mut self.ear, &self.front_end, &self.settings);
            let is_full = self.held.len() + offered.len() - input.len() >= MOST_SAMPLES;
            is_enough = self.speaker.is_known(&self.settings) || is_full;
        }
        self.held.extend(&offered[..offered.len() - input.len()]);
        is_enough
    }

    /// The speaker to start from, and all the input that was taken.
    pub fn finish(self) -> (Speaker, Vec<f32>) {
        (self.speaker.rewound(), self.held)
    }
}
