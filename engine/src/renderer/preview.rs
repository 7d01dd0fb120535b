//! The start of a recording, held back until its speaker's usual pitch is known.
//!
//! A first syllable may lie semitones off that pitch, and Intonation about it would transpose the voice.

use crate::Setup;
use crate::analysis::front_end::FrontEnd;
use crate::prosody::Centre;

/// 17 MB: a minute and a half of mono at 48 kHz.
const MOST_SAMPLES: usize = 1 << 22;

pub struct Preview {
    setup: Setup,
    is_guided: bool,
    front_end: FrontEnd,
    centre: Centre,
    held: Vec<f32>,
}

impl Preview {
    pub fn new(setup: Setup, is_guided: bool) -> Self {
        Self { setup, is_guided, front_end: FrontEnd::new(&setup, 0.0), centre: Centre::default(), held: Vec::new() }
    }

    /// Takes interleaved samples off the front of `input`, and tells whether it has heard enough.
    pub fn take(&mut self, input: &mut &[f32]) -> bool {
        let (offered, mut is_enough) = (*input, false);
        while !is_enough && self.front_end.take(input, self.is_guided) {
            self.centre.listen(&self.setup, &self.front_end.analysis);
            is_enough = self.centre.is_known() || self.held.len() + offered.len() - input.len() >= MOST_SAMPLES;
        }
        self.held.extend(&offered[..offered.len() - input.len()]);
        is_enough
    }

    /// The centre to start from, and all that was taken.
    pub fn finish(self) -> (Centre, Vec<f32>) {
        (self.centre.rewound(), self.held)
    }
}
