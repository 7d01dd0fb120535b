//! What happens at a frame of a block.

use nice_plug::prelude::NoteEvent;

#[derive(Clone, Copy)]
pub enum Cue {
    Note(NoteEvent<()>),
    /// A new value for the control with this index.
    Change {
        timing: u32,
        control: usize,
        normalized: f32,
    },
}

impl Cue {
    pub fn frame(&self) -> usize {
        match self {
            Self::Note(event) => event.timing() as usize,
            Self::Change { timing, .. } => *timing as usize,
        }
    }
}

/// A block's cues, in room that is allocated once. Each keeps its place in the order of arrival.
pub struct Cues(Vec<(usize, Cue)>);

impl Default for Cues {
    fn default() -> Self {
        Self(Vec::with_capacity(Self::MOST))
    }
}

impl Cues {
    /// Any more are dropped.
    pub const MOST: usize = 8192;

    pub fn extend(&mut self, cues: impl IntoIterator<Item = Cue>) {
        let places = self.0.len()..Self::MOST;
        places.zip(cues).for_each(|entry| self.0.push(entry));
    }

    /// Takes out the changes up to `last_frame`.
    pub fn take_changes(&mut self, last_frame: u32, mut apply: impl FnMut(usize, f32)) {
        self.0.retain(|(_, cue)| match *cue {
            Cue::Change { timing, control, normalized } if timing <= last_frame => {
                apply(control, normalized);
                false
            }
            _ => true,
        });
        self.0.iter_mut().enumerate().for_each(|(place, entry)| entry.0 = place);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Takes out all, in order of time.
    pub fn drain(&mut self) -> impl Iterator<Item = Cue> {
        self.0.sort_unstable_by_key(|(place, cue)| (cue.frame(), *place));
        self.0.drain(..).map(|(_, cue)| cue)
    }
}
