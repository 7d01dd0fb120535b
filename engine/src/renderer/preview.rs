//! The start of a recording, held back until its speaker's usual pitch is known.
//!
//! A first syllable may lie semitones off that pitch, and Intonation about it, or Target, would transpose the voice.

use crate::analysis::front_end::FrontEnd;
use crate::prosody::{Centre, UsualPitch};
use crate::{Settings, Setup};

/// 17 MB: a minute and a half of mono at 48 kHz.
const MOST_SAMPLES: usize = 1 << 22;

pub struct Preview {
    setup: Setup,
    is_guided: bool,
    front_end: FrontEnd,
    centre: Centre,
    /// Present if this is listened for, in place of the centre.
    usual: Option<UsualPitch>,
    held: Vec<f32>,
}

impl Preview {
    /// `None` if these settings need none.
    pub fn new(setup: Setup, settings: &Settings) -> Option<Self> {
        let (is_guided, usual) = (settings.is_guided(), settings.needs_usual_pitch().then(UsualPitch::default));
        (settings.needs_centre() || usual.is_some()).then(|| {
            let front_end = FrontEnd::new(&setup, 0.0);
            Self { setup, is_guided, front_end, centre: Centre::default(), usual, held: Vec::new() }
        })
    }

    /// Takes interleaved samples off the front of `input`, and tells whether it has heard enough.
    pub fn take(&mut self, input: &mut &[f32]) -> bool {
        let (offered, mut is_enough) = (*input, false);
        while !is_enough && self.front_end.take(input, self.is_guided) {
            self.centre.listen(&self.setup, &self.front_end.analysis);
            self.usual.iter_mut().for_each(|usual| usual.listen(&self.setup, &self.front_end.analysis.frames));
            let is_known = self.usual.as_ref().map_or(self.centre.is_known(), UsualPitch::is_known);
            is_enough = is_known || self.held.len() + offered.len() - input.len() >= MOST_SAMPLES;
        }
        self.held.extend(&offered[..offered.len() - input.len()]);
        is_enough
    }

    /// The speaker to start from, and all that was taken.
    pub fn finish(self) -> (Centre, UsualPitch, Vec<f32>) {
        (self.centre.rewound(), self.usual.unwrap_or_default().rewound(), self.held)
    }
}
