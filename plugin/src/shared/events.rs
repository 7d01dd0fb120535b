//! Notes and changes of parameters, each at its frame of a block.

use nice_plug::prelude::NoteEvent;

#[derive(Clone, Copy)]
pub enum BlockEvent {
    Note(NoteEvent<()>),
    /// A new value for the control with this index.
    Change {
        timing: u32,
        control: usize,
        normalized: f32,
    },
}

impl BlockEvent {
    pub fn frame(&self) -> usize {
        match self {
            Self::Note(event) => event.timing() as usize,
            Self::Change { timing, .. } => *timing as usize,
        }
    }
}

/// A block's events, in room that is allocated once. Each is numbered in order of arrival, which breaks ties in
/// a sort that must not allocate.
pub struct EventQueue(Vec<(usize, BlockEvent)>);

impl Default for EventQueue {
    fn default() -> Self {
        Self(Vec::with_capacity(Self::MOST))
    }
}

impl EventQueue {
    /// The most events in a block. Any more are dropped.
    pub const MOST: usize = 8192;

    pub fn extend(&mut self, events: impl IntoIterator<Item = BlockEvent>) {
        let places = self.0.len()..Self::MOST;
        places.zip(events).for_each(|entry| self.0.push(entry));
    }

    /// Takes out the parameter changes up to `last_frame`, and gives `apply` each one's control and normalised value.
    pub fn take_changes(&mut self, last_frame: u32, mut apply: impl FnMut(usize, f32)) {
        self.0.retain(|(_, block_event)| match *block_event {
            BlockEvent::Change { timing, control, normalized } if timing <= last_frame => {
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

    /// Takes out all events, in order of time.
    pub fn drain(&mut self) -> impl Iterator<Item = BlockEvent> {
        self.0.sort_unstable_by_key(|(place, block_event)| (block_event.frame(), *place));
        self.0.drain(..).map(|(_, block_event)| block_event)
    }
}
