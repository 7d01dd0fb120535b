//! What the notes' edits add to the pitch.
//!
//! A note's sung pitch is taken apart into three things, each with a handle of its own:
//!
//! ```text
//!              _   _   _   _             vibrato: the pitch less the drift
//!    ,-._.-._.' `-' `-' `-' `.           drift: the smoothed pitch less the centre
//!   /                         `.         slide: the way to the next note, between the two notes' cores
//!  |<---------- core --------->|`-.__.-.__
//! ```
//!
//! Across a slide, one note's edit gives way to the next one's as fast as the voice itself moved. So a moved note is
//! reached by the singer's own slide, made wider or narrower. Slots and notes are counted from the passage's start.

use std::f32::consts::PI;
use std::ops::Range;

use super::centre::{centre_of, middle_of};
use super::note::Note;
use super::sound::SlotSound;

/// Half the time in which an edit eases in where the voice gives no slide. Shorter is heard as a yodel.
const HALF_EASE_SLOTS: i64 = 2;
/// Half the window that smooths the pitch into its drift. The whole holds two cycles of a vibrato.
const DRIFT_REACH_SLOTS: i64 = 18;
/// The voice has arrived on a note once it is this near the centre.
const ARRIVED_SEMITONES: f32 = 0.3;
/// A smaller step between two notes is no slide to go by.
const LEAST_SLIDE_SEMITONES: f32 = 0.75;
/// The least ratio of a slide's time, at which it is a step.
const LEAST_SLIDE_RATIO: f32 = 0.05;

/// The pitch's part of one slot's change.
#[derive(Clone, Copy, Default)]
pub struct PitchChange {
    pub shift: f32,
    pub shape: f32,
    pub by_hand: f32,
}

/// How one note gives way to what follows: from `first` on, the share of the way in each slot.
#[derive(Clone)]
pub struct Crossing {
    first: i64,
    shares: Vec<f32>,
}

impl Crossing {
    /// A smooth step that is half way at `slot`.
    pub fn eased(slot: i64) -> Self {
        let share = |step: i64| 0.5 - 0.5 * (0.5 * PI * step as f32 / HALF_EASE_SLOTS as f32).cos();
        Self { first: slot - HALF_EASE_SLOTS, shares: (0..=2 * HALF_EASE_SLOTS).map(share).collect() }
    }

    /// Each slot from one crossing to the next, of `count`, with the weight of what lies between the two.
    pub fn weights([arrival, departure]: &[Self; 2], count: usize) -> impl Iterator<Item = (usize, f32)> {
        let slots = arrival.first.max(0)..departure.last().min(count as i64);
        slots.map(|slot| (slot as usize, (arrival.share(slot) - departure.share(slot)).max(0.0)))
    }

    fn last(&self) -> i64 {
        self.first + self.shares.len() as i64 - 1
    }

    fn share(&self, slot: i64) -> f32 {
        self.shares[(slot.clamp(self.first, self.last()) - self.first) as usize]
    }
}

/// A note's sung pitch, with its gaps filled.
struct Sung {
    slots: Range<i64>,
    pitch: Vec<f32>,
    centre: f32,
}

impl Sung {
    /// `None` for a note without any pitch.
    fn new(sounds: &[SlotSound], slots: &Range<i64>) -> Option<Self> {
        let known: Vec<(i64, f32)> =
            slots.clone().filter_map(|slot| Some((slot, sounds[slot as usize].note()?))).collect();
        let last = known.len().checked_sub(1)?;
        let filled = |slot: i64| {
            let next = known.partition_point(|(at, _)| *at < slot);
            let ((start, from), (end, to)) = (known[next.saturating_sub(1)], known[next.min(last)]);
            from + (to - from) * (slot - start) as f32 / (end - start).max(1) as f32
        };
        let centre = centre_of(&Vec::from_iter(middle_of(slots).map(filled)))?;
        Some(Self { slots: slots.clone(), pitch: slots.clone().map(filled).collect(), centre })
    }

    fn at(&self, slot: i64) -> f32 {
        self.pitch[(slot.clamp(self.slots.start, self.slots.end - 1) - self.slots.start) as usize]
    }

    /// How many slots of `inward`, from an edge, the voice is still on its way from or to the pitch `other`. A
    /// slide stays out of the note's middle, so that a neighbour's edit does not move its centre.
    fn sliding_slots(&self, inward: impl Iterator<Item = i64>, other: f32) -> i64 {
        let is_away = |slot: &i64| (self.at(*slot) - self.centre) * (other - self.centre).signum() > ARRIVED_SEMITONES;
        let most = middle_of(&self.slots).start - self.slots.start;
        (inward.take_while(is_away).count() as i64 + 1).min(most)
    }

    /// The pitch without its vibrato: a line through the `core` about `slot`, in which nearer slots count for more.
    fn drift(&self, slot: i64, core: &Range<i64>) -> f32 {
        // At the core's ends the window stays whole, or its line would follow half a cycle of vibrato.
        let reach = DRIFT_REACH_SLOTS.min((core.end - core.start - 1) / 2);
        let middle = slot.clamp(core.start + reach, core.end - 1 - reach);
        let (mut weights, mut mean, mut spread, mut rise) = (0.0, 0.0, f32::EPSILON, 0.0);
        for step in -reach..=reach {
            let weight = 1.0 + (PI * step as f32 / (reach + 1) as f32).cos();
            let pitch = self.at(middle + step) - self.centre;
            (weights, mean) = (weights + weight, mean + weight * pitch);
            (spread, rise) = (spread + weight * (step * step) as f32, rise + weight * step as f32 * pitch);
        }
        self.centre + mean / weights + rise / spread * (slot - middle) as f32
    }
}

/// The voice's unbroken way from one note to the next.
struct Slide {
    from: Sung,
    to: Sung,
    crossing: Crossing,
}

impl Slide {
    /// The slide between two notes, if the voice goes on from one to the other.
    fn new(sounds: &[SlotSound], from: &Range<i64>, to: &Range<i64>) -> Option<Self> {
        let bound = to.start;
        sounds[bound as usize].note().filter(|_| from.end == bound)?;
        let (from, to) = (Sung::new(sounds, from)?, Sung::new(sounds, to)?);
        let first = bound - from.sliding_slots(from.slots.clone().rev(), to.centre);
        let last = bound + to.sliding_slots(to.slots.clone(), from.centre);
        let mut slide = Self { from, to, crossing: Crossing::eased(bound) };
        let (start, step) = (slide.at(first), slide.at(last) - slide.at(first));
        if last - first > 2 * HALF_EASE_SLOTS && step.abs() >= LEAST_SLIDE_SEMITONES {
            let shares = (first..=last).scan(0.0, |farthest: &mut f32, slot| {
                *farthest = ((slide.at(slot) - start) / step).clamp(*farthest, 1.0);
                Some(*farthest)
            });
            slide.crossing = Crossing { first, shares: shares.collect() };
        }
        Some(slide)
    }

    fn at(&self, slot: i64) -> f32 {
        if slot < self.to.slots.start { self.from.at(slot) } else { self.to.at(slot) }
    }

    /// Makes the slide, as `changes` leave it, take `ratio` times as long. It stays within the two notes' middles.
    fn retime(&self, ratio: f32, changes: &mut [PitchChange]) {
        let (first, last) = (self.crossing.first.max(0), self.crossing.last().min(changes.len() as i64 - 1));
        let edited = |slot: i64| self.at(slot) + changes[slot as usize].shift + changes[slot as usize].shape;
        let way: Vec<f32> = (first..=last).map(edited).collect();
        let on_way = |slot: f32| {
            let place = (slot - first as f32).clamp(0.0, (last - first) as f32);
            let (from, to) = (way[place as usize], way[place.ceil() as usize]);
            from + (to - from) * place.fract()
        };
        let bound = self.to.slots.start;
        let [start, end] = [&self.from, &self.to].map(|sung| sung.slots.start.midpoint(sung.slots.end));
        let room = ((bound - start) as f32 / (bound - first) as f32).min((end - bound) as f32 / (last - bound) as f32);
        let ratio = ratio.min(room.max(1.0)).max(LEAST_SLIDE_RATIO);
        for slot in start.min(first)..=end.max(last) {
            let retimed = on_way(bound as f32 + (slot - bound) as f32 / ratio);
            changes[slot as usize].shape += retimed - on_way(slot as f32);
        }
    }
}

/// The pitch's change in each slot of `sounds`. `reaches` are the slots that each note owns.
pub fn of(sounds: &[SlotSound], notes: &[Note], reaches: &[Range<i64>]) -> Vec<PitchChange> {
    let mut changes = vec![PitchChange::default(); sounds.len()];
    let mut retimed = Vec::new();
    for (index, note) in notes.iter().enumerate().filter(|(_, note)| note.edit.is_by_hand) {
        let slide_in = index.checked_sub(1).and_then(|before| Slide::new(sounds, &notes[before].slots, &note.slots));
        let slide_out = notes.get(index + 1).and_then(|next| Slide::new(sounds, &note.slots, &next.slots));
        let crossings = [(&slide_in, reaches[index].start), (&slide_out, reaches[index].end)].map(|(slide, bound)| {
            slide.as_ref().map_or_else(|| Crossing::eased(bound), |slide| slide.crossing.clone())
        });
        add_note(sounds, note, &crossings, &mut changes);
        retimed.extend(slide_out.filter(|_| note.edit.slide_ratio != 1.0).map(|slide| (slide, note.edit.slide_ratio)));
    }
    retimed.iter().for_each(|(slide, ratio)| slide.retime(*ratio, &mut changes));
    changes
}

/// Adds one note's edit to `changes`, between the crossings into it and out of it.
fn add_note(sounds: &[SlotSound], Note { slots, edit }: &Note, crossings: &[Crossing; 2], changes: &mut [PitchChange]) {
    let is_reshaped = edit.drift_ratio != 1.0 || edit.vibrato_ratio != 1.0;
    let sung = is_reshaped.then(|| Sung::new(sounds, slots)).flatten();
    let start = crossings[0].last().clamp(slots.start, slots.end - 1);
    let core = start..crossings[1].first.clamp(start, slots.end - 1) + 1;
    for (slot, weight) in Crossing::weights(crossings, sounds.len()) {
        let along = ((slot as i64 - slots.start) as f32 / (slots.end - slots.start) as f32).clamp(0.0, 1.0);
        let added = edit.tilt_semitones * (along - 0.5) + edit.accent_semitones * (PI * along).sin().max(0.0);
        let shape = sung.as_ref().map_or(0.0, |sung| {
            let nearest = (slot as i64).clamp(core.start, core.end - 1);
            let drift = sung.drift(nearest, &core);
            (edit.drift_ratio - 1.0) * (drift - sung.centre) + (edit.vibrato_ratio - 1.0) * (sung.at(nearest) - drift)
        });
        let change = &mut changes[slot];
        change.shift += weight * (edit.shift_semitones + added);
        change.shape += weight * shape;
        change.by_hand += weight;
    }
}
