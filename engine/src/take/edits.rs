//! All the notes' edits of a song: the passages, and the places at which each has been heard.

use std::ops::Range;
use std::sync::Arc;

use arrayvec::ArrayVec;

use super::likeness::Features;
use super::passage::Passage;
use super::sound::SLOT_SECONDS;

/// The most findings that wait to be taken in. Beyond that the oldest is forgotten, and is found again when it plays.
const MOST_FINDINGS: usize = 512;
/// Two shifts this close are those of one move of a clip.
const SAME_SHIFT_SECONDS: f64 = 0.0035;

/// A passage, shifted onto the song.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Match {
    /// The passage's id.
    pub passage: u64,
    /// How much later in the song the passage lies than where it was first edited.
    pub shift_seconds: f64,
}

impl Match {
    /// The place among the passage's slots of the song's `slot`.
    pub fn place_of(self, slot: i64) -> f64 {
        slot as f64 - self.shift_seconds / SLOT_SECONDS
    }

    /// What `passage` would sound like in the song's `slot`. `None` beyond its ends.
    pub fn features(self, passage: &Passage, slot: i64) -> Option<Features> {
        let place = self.place_of(slot);
        passage.slots().contains(&(place.round() as i64)).then(|| Features::between(|slot| passage.sound(slot), place))
    }

    /// Whether the shift is that of the same move as `shift_seconds`.
    pub fn has_shift(self, shift_seconds: f64) -> bool {
        (self.shift_seconds - shift_seconds).abs() < SAME_SHIFT_SECONDS
    }
}

/// A stretch of the song in which a passage has been heard. It is expected there, and checked each time that it plays.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// The song's slots.
    pub slots: Range<i64>,
    /// What was heard in them.
    pub found: Match,
    /// Whether other sound has begun or ended at the start. The passage is judged afresh from there, which is quick.
    pub is_seam: bool,
}

/// A move of a clip along the song.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    /// How much later the clip lies than where it was first edited.
    pub shift_seconds: f64,
    /// Whether the edits follow the clip there. They do unless the user has undone that.
    pub is_followed: bool,
}

/// A place that the engine has found. A later finding has a higher number, and goes over an earlier one.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(crate) number: u64,
    pub(crate) place: Place,
}

/// The findings that have not been taken into the [`NoteEdits`] yet, the oldest first.
pub type Findings = ArrayVec<Finding, MOST_FINDINGS>;

/// The edits of single notes, which the editor makes and a preset can hold. They are played wherever their own sound
/// is heard, and on no other. The default has none.
#[derive(Clone, Debug, Default)]
pub struct NoteEdits {
    /// The passages, in order of their ids.
    passages: Vec<Arc<Passage>>,
    /// The places, in order and apart.
    places: Vec<Place>,
    /// The moves that the user has been told of.
    moves: Vec<Move>,
    /// The number of the latest finding that has been taken in.
    pub(crate) absorbed: u64,
}

impl PartialEq for NoteEdits {
    fn eq(&self, other: &Self) -> bool {
        (&self.passages, &self.places, &self.moves) == (&other.passages, &other.places, &other.moves)
    }
}

impl NoteEdits {
    /// Whether there are no edits.
    pub fn is_empty(&self) -> bool {
        self.passages.is_empty()
    }
}

/// What Epiglot's other crates need. It is no part of the API, and may change in any release.
#[doc(hidden)]
impl NoteEdits {
    pub fn passages(&self) -> &[Arc<Passage>] {
        &self.passages
    }

    pub fn passage(&self, id: u64) -> Option<&Arc<Passage>> {
        Some(&self.passages[self.index_of(id).ok()?])
    }

    pub fn places(&self) -> &[Place] {
        &self.places
    }

    pub fn place_at(&self, slot: i64) -> Option<&Place> {
        let index = self.places.partition_point(|place| place.slots.end <= slot);
        self.places.get(index).filter(|place| place.slots.contains(&slot))
    }

    /// Adds a passage, in place of one with the same sound.
    pub fn insert(&mut self, passage: Arc<Passage>) {
        match self.index_of(passage.id()) {
            Ok(index) => self.passages[index] = passage,
            Err(index) => self.passages.insert(index, passage),
        }
    }

    /// Removes the passages that `keeps` refuses, with their places.
    pub fn retain(&mut self, keeps: impl Fn(&Passage) -> bool) {
        self.passages.retain(|passage| keeps(passage));
        let places = std::mem::take(&mut self.places);
        self.places = places.into_iter().filter(|place| self.passage(place.found.passage).is_some()).collect();
        if self.is_empty() {
            self.moves.clear();
        }
    }

    /// Lays `place` over the others, as far as its passage reaches.
    pub fn lay(&mut self, place: Place) {
        let Some(place) = self.within_passage(place) else { return };
        let Range { start, end } = place.slots;
        let first = self.places.partition_point(|other| other.slots.end <= start);
        let covered = first..self.places.partition_point(|other| other.slots.start < end);
        let old = &self.places[covered.clone()];
        let head = old.first().map(|other| Place { slots: other.slots.start..start, ..*other });
        let tail = old.last().map(|other| Place { slots: end..other.slots.end, is_seam: false, ..*other });
        let laid = [head, Some(place), tail].into_iter().flatten().filter(|place| !place.slots.is_empty());
        self.places.splice(covered, laid);
    }

    /// Takes in the findings that are new, and tells whether there were any. The engine plays the same either way.
    pub fn absorb(&mut self, findings: &[Finding]) -> bool {
        let before = self.absorbed;
        for finding in findings.iter().filter(|finding| finding.number > before) {
            self.lay(finding.place.clone());
            self.absorbed = finding.number;
        }
        self.absorbed != before
    }

    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// Notes a move, in place of what was known of it.
    pub fn set_move(&mut self, new: Move) {
        self.moves.retain(|old| (old.shift_seconds - new.shift_seconds).abs() >= SAME_SHIFT_SECONDS);
        self.moves.push(new);
    }

    /// Forgets the moves that the edits do not follow, so that they do.
    pub fn follow_all_moves(&mut self) {
        self.moves.retain(|known| known.is_followed);
    }

    /// Whether the edits are kept off the sound that `found` stands for.
    pub fn is_declined(&self, found: Match) -> bool {
        self.moves.iter().any(|known| !known.is_followed && found.has_shift(known.shift_seconds))
    }

    /// The notes as `earlier` has them, at the places that are known by now. Undo goes back so.
    #[must_use]
    pub fn with_notes_of(&self, earlier: &Self) -> Self {
        let mut edits = Self { absorbed: self.absorbed, ..earlier.clone() };
        let returning = earlier.places.iter().filter(|place| self.passage(place.found.passage).is_none());
        self.places.iter().chain(returning).for_each(|place| edits.lay(place.clone()));
        self.moves.iter().filter(|_| !earlier.is_empty()).for_each(|known| edits.set_move(*known));
        edits
    }

    /// The part of `place` that its passage reaches, if there is any.
    pub(crate) fn within_passage(&self, place: Place) -> Option<Place> {
        let (own, shift) = (self.passage(place.found.passage)?.slots(), -place.found.place_of(0).round() as i64);
        let slots = place.slots.start.max(own.start + shift)..place.slots.end.min(own.end + shift);
        (!slots.is_empty()).then_some(Place { slots, ..place })
    }

    fn index_of(&self, id: u64) -> Result<usize, usize> {
        self.passages.binary_search_by_key(&id, |passage| passage.id())
    }
}
