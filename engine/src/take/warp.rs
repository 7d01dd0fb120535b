//! The timing that follows from the notes' edges: how late each slot comes out.
//!
//! An edge that was dragged is held where it was put, and so are the passage's two ends. Every other edge stays in
//! place for as long as the sound beside it can be squeezed or stretched, and then gives way. Between two edges, pauses
//! and vowels take the change, so that consonants nearly keep their pace and a stop's burst is not doubled.
//! Times are in slots from the passage's start.

use super::note::{MOST_DELAY_SECONDS, Note, NoteTiming};
use super::sound::{SLOT_SECONDS, SlotSound};

/// A held edge that lies further than this from its place could not be put there. Delays are kept to a tenth of a slot.
const TOLERANCE_SLOTS: f64 = 0.11;

/// The shares of its length that a slot can lose and gain.
#[derive(Clone, Copy, Default)]
struct Give {
    squeeze: f64,
    stretch: f64,
}

const VOWEL: Give = Give { squeeze: 0.5, stretch: 3.0 };
const PAUSE: Give = Give { squeeze: 0.8, stretch: 3.9 };
const CONSONANT: Give = Give { squeeze: 0.2, stretch: 0.4 };
const STOP: Give = Give { squeeze: 0.001, stretch: 0.001 };

/// A note's edge, or an end of the passage.
struct Edge {
    slot: usize,
    /// The delay at which the edge is held, if it is.
    held: Option<f64>,
    /// The time over which the edges after this one make up for its delay.
    repay: f64,
}

#[derive(Debug, Default)]
pub struct Warp {
    /// The time at which each slot comes out, and then the passage's end. Empty while no edge is held.
    times: Vec<f64>,
    /// Whether some held edge could not be put in its place.
    pub is_strained: bool,
}

impl Warp {
    pub fn new(sounds: &[SlotSound], notes: &[Note]) -> Self {
        if notes.iter().all(|note| note.edit.timing.is_none()) {
            return Self::default();
        }
        let (edges, totals) = (edges(sounds.len(), notes), running_give(sounds, notes));
        let give = |from: usize, to: usize| Give {
            squeeze: totals[to].squeeze - totals[from].squeeze,
            stretch: totals[to].stretch - totals[from].stretch,
        };
        let (mut warp, mut delay, mut repaying) = (Self { times: vec![0.0], is_strained: false }, 0.0, &edges[0]);
        for (index, [before, edge]) in edges.array_windows().enumerate() {
            let unpaid = (1.0 - (edge.slot - repaying.slot) as f64 / repaying.repay.max(1.0)).max(0.0);
            let mut wanted = edge.held.unwrap_or(unpaid * repaying.held.unwrap_or(0.0));
            // The next held edge must stay within reach, and above all the passage's end.
            let next_held = edges[index + 1..].iter().find(|next| next.held.is_some());
            for next in next_held.into_iter().chain(edges.last()) {
                let (there, room) = (next.held.unwrap_or(0.0), give(edge.slot, next.slot));
                wanted = wanted.clamp(there - room.stretch, there + room.squeeze);
            }
            let room = give(before.slot, edge.slot);
            let change = (wanted - delay).clamp(-room.squeeze, room.stretch);
            let share =
                |part: Give| if change < 0.0 { part.squeeze / room.squeeze } else { part.stretch / room.stretch };
            let slots = before.slot + 1..=edge.slot;
            warp.times.extend(slots.map(|slot| slot as f64 + delay + change * share(give(before.slot, slot))));
            delay += change;
            warp.is_strained |= edge.held.is_some_and(|held| (held - delay).abs() > TOLERANCE_SLOTS);
            repaying = if edge.held.is_some() { edge } else { repaying };
        }
        warp
    }

    /// How late the sound comes out that was heard at `time`.
    pub fn delay_of(&self, time: f64) -> f64 {
        let slot = time.floor().max(0.0) as usize;
        let Some(&[from, to]) = self.times.get(slot..slot + 2).filter(|_| time >= 0.0) else { return 0.0 };
        on_time(from + (to - from) * time.fract() - time)
    }

    /// How late the sound is that comes out at `time`.
    pub fn delay_at(&self, time: f64) -> f64 {
        let next = self.times.partition_point(|&at| at <= time);
        let Some(&[from, to]) = self.times.get(next.wrapping_sub(1)..=next) else { return 0.0 };
        on_time(time - (next - 1) as f64 - (time - from) / (to - from))
    }
}

/// `delay` without the remains of rounding, so that what is on time is an exact copy.
fn on_time(delay: f64) -> f64 {
    if delay.abs() < 1e-6 { 0.0 } else { delay }
}

/// The edges in order, from the passage's start to its end after `count` slots.
fn edges(count: usize, notes: &[Note]) -> Vec<Edge> {
    let slots_in = |seconds: f32| f64::from(seconds.clamp(-MOST_DELAY_SECONDS, MOST_DELAY_SECONDS)) / SLOT_SECONDS;
    let end = |slot: usize| Edge { slot, held: Some(0.0), repay: 0.0 };
    let of_notes = notes.iter().flat_map(|Note { slots, edit }| {
        let held = |side: usize| edit.timing.map(|timing| slots_in(timing.delay_seconds[side]));
        let repay = edit.timing.map_or(0.0, |NoteTiming { repay_seconds, .. }| slots_in(repay_seconds));
        [
            Edge { slot: slots.start as usize, held: held(0), repay: 0.0 },
            Edge { slot: slots.end as usize, held: held(1), repay },
        ]
    });
    [end(0)].into_iter().chain(of_notes).chain([end(count)]).collect()
}

/// How much all slots before each one can give together, and then all of them.
fn running_give(sounds: &[SlotSound], notes: &[Note]) -> Vec<Give> {
    let mut is_in_note = vec![false; sounds.len()];
    notes.iter().for_each(|note| is_in_note[note.slots.start as usize..note.slots.end as usize].fill(true));
    let totals = sounds.iter().enumerate().scan(Give::default(), |total, (slot, sound)| {
        let give = match sound {
            _ if sounds[slot..].iter().take(2).any(|end| end.is(SlotSound::STOP)) => STOP,
            _ if is_in_note[slot] && !sound.hisses() => VOWEL,
            sound if sound.is_quiet() => PAUSE,
            _ => CONSONANT,
        };
        *total = Give { squeeze: total.squeeze + give.squeeze, stretch: total.stretch + give.stretch };
        Some(*total)
    });
    [Give::default()].into_iter().chain(totals).collect()
}
