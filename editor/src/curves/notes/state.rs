//! What the notes' tools remember between frames, and the doing of what they ask for.

use std::collections::BTreeSet;

use epiglot_editing::edit::{Action, Choice, Draft, Edits, Scene};
use epiglot_editing::sheet::{Block, Sheet};
use epiglot_editing::take::seconds_of;
use epiglot_engine::{Curves, Timebase};

/// An action that a control has asked for in this frame.
pub(super) struct Request {
    pub action: Action,
    /// The indices of the blocks to act on. Without them, the action is for the chosen ones.
    pub only: Option<Vec<usize>>,
    /// Whether the action is a drag so far, and takes the place of what the drag did in the last frame.
    pub is_drag: bool,
}

/// What a drag under way began with.
struct Grabbed {
    choice: Choice,
    curves: Curves,
    /// The latest action, and whether it was told that it could not be done in full.
    latest: Option<(Action, bool)>,
}

pub struct NoteEditor {
    /// The harmony whose notes are shown, or else the lead's.
    pub voice: Option<usize>,
    /// The first slot of each chosen block.
    pub(super) chosen: BTreeSet<i64>,
    /// The first slot of the block that was clicked last. It has the handles, and a Shift-click reaches from it.
    pub(super) anchor: Option<i64>,
    /// Whether a dragged note lands on the scale.
    pub(super) snaps: bool,
    /// How far Correct goes.
    pub(super) correct_percent: f32,
    /// Whether a drag under way moves notes in time, once it has gone far enough to tell.
    pub(super) drags_in_time: Option<bool>,
    /// Whether a note has been dragged earlier than it can come without Look Ahead.
    pub(super) wants_look_ahead: bool,
    pub(super) request: Option<Request>,
    grabbed: Option<Grabbed>,
}

impl Default for NoteEditor {
    fn default() -> Self {
        let (voice, chosen, anchor, drags_in_time, wants_look_ahead, request, grabbed) = Default::default();
        Self {
            voice,
            chosen,
            anchor,
            snaps: true,
            correct_percent: 100.0,
            drags_in_time,
            wants_look_ahead,
            request,
            grabbed,
        }
    }
}

impl NoteEditor {
    pub fn choose_none(&mut self) {
        self.chosen.clear();
        self.anchor = None;
    }

    /// Ends a drag.
    pub fn let_go(&mut self) {
        (self.grabbed, self.drags_in_time) = (None, None);
    }

    /// Where the user is working: at the note that was clicked last if it is `shown`, or else in the middle.
    pub fn focus_seconds(&self, [from, to]: [f64; 2]) -> f64 {
        self.anchor.map(seconds_of).filter(|seconds| (from..to).contains(seconds)).unwrap_or(from.midpoint(to))
    }

    /// How far the result must be known for this frame's action, if there is one.
    pub fn needed_seconds(&self, sheet: &Sheet) -> Option<f64> {
        let last = self.targets(self.request.as_ref()?, sheet).pop().filter(|_| self.grabbed.is_none());
        Some(last.map_or(f64::MIN, |last| sheet.blocks()[Choice::phrase_about(last, sheet).end - 1].span[1]))
    }

    /// Does this frame's action, and tells the user if it could not be done in full.
    pub fn act(&mut self, draft: &mut Draft, scene: &Scene, edits: &Edits) {
        let Some(request) = self.request.take() else { return };
        let (action, indices) = (request.action, self.targets(&request, scene.sheet));
        let mut grabbed = self.grabbed.take().filter(|_| request.is_drag).unwrap_or_else(|| Grabbed {
            choice: Choice::new(&indices, action, draft, scene),
            curves: draft.curves.clone(),
            latest: None,
        });
        if grabbed.latest.is_none_or(|(latest, _)| latest != action) {
            if scene.axis.timebase != Timebase::Timeline {
                draft.curves = grabbed.curves.clone();
            }
            let outcome = draft.perform(action, &grabbed.choice, scene);
            let was_warned = grabbed.latest.replace((action, outcome.is_err())).is_some_and(|(_, warned)| warned);
            let is_earlier = matches!(action, Action::Move(delays) if delays.iter().any(|delay| *delay < 0.0));
            self.wants_look_ahead = outcome.is_err() && is_earlier;
            match outcome {
                Err(problem) => edits.warn(problem),
                Ok(()) if was_warned => edits.dismiss(),
                Ok(()) => {}
            }
        }
        self.grabbed = request.is_drag.then_some(grabbed);
    }

    /// The seconds from the first chosen block's start to the last one's end, as they come out.
    pub fn chosen_span(&self, sheet: &Sheet) -> Option<[f64; 2]> {
        let [first, last] = [self.chosen.first()?, self.chosen.last()?].map(|start| block_at(*start, sheet));
        Some([sheet.blocks()[first?].span[0], sheet.blocks()[last?].span[1]])
    }

    /// The seconds of the note that is being dragged, as it comes out.
    pub fn dragged_span(&self, sheet: &Sheet) -> Option<[f64; 2]> {
        Some(sheet.blocks()[block_at(self.anchor.filter(|_| self.grabbed.is_some())?, sheet)?].span)
    }

    /// Chooses the blocks at these `indices`, alone or `beside` those that are chosen.
    pub fn choose_all(&mut self, indices: impl Iterator<Item = usize>, beside: bool, sheet: &Sheet) {
        if !beside {
            self.choose_none();
        }
        self.chosen.extend(indices.map(|index| sheet.blocks()[index].slots.start));
    }

    pub(super) fn ask(&mut self, action: Action) {
        self.request = Some(Request { action, only: None, is_drag: false });
    }

    pub(super) fn is_chosen(&self, block: &Block) -> bool {
        self.chosen.contains(&block.slots.start)
    }

    /// The indices of the chosen blocks.
    pub fn chosen_indices(&self, sheet: &Sheet) -> Vec<usize> {
        self.chosen.iter().filter_map(|start| block_at(*start, sheet)).collect()
    }

    fn targets(&self, request: &Request, sheet: &Sheet) -> Vec<usize> {
        request.only.clone().unwrap_or_else(|| self.chosen_indices(sheet))
    }
}

/// The index of the block that starts at this slot.
fn block_at(start: i64, sheet: &Sheet) -> Option<usize> {
    sheet.blocks().binary_search_by_key(&start, |block| block.slots.start).ok()
}
