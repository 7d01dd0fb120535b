//! Moves the edges of notes. Their neighbours give way, as the engine's warp works out.

use epiglot_engine::internal::{Note, NoteTiming, Passage};

use super::choice::Chosen;
use super::desk::{Desk, kept};
use crate::take::seconds_of;

/// The share of its own length by which Longer lengthens a run of syllables, and by which Shorter shortens it.
const LONGER_SHARE: f32 = 0.25;
const SHORTER_SHARE: f32 = 0.2;
/// The most that either does at once.
const MOST_STEP_SECONDS: f32 = 0.08;
/// What follows makes up for either over this many times the run's length, within these limits.
const REPAY_LENGTH_RATIO: f32 = 2.0;
const SHORTEST_REPAY_SECONDS: f32 = 0.2;
const LONGEST_REPAY_SECONDS: f32 = 0.6;
/// How often the share of a move that is possible is halved in search of its limit.
const LIMIT_STEPS: u8 = 10;
/// What rounding may add to how early an edge comes.
const TOLERANCE_SECONDS: f64 = 1e-5;

const NEEDS_LOOK_AHEAD: &str =
    "The plugin cannot play a note before it has heard it. Turn on Look Ahead to move it earlier";
const NEEDS_SLACK: &str = "The plugin cannot play a note earlier than by Max lag. Raise that, on the Engine page";
const NO_ROOM: &str = "There is no more time to be had here: the sound beside it cannot give way any further";

impl Desk<'_> {
    /// Delays the start and the end of each run of notes by these seconds.
    pub fn move_edges(&mut self, delays: [f32; 2]) -> Result<(), String> {
        self.each_run(|_, _| (delays, 0.0))
    }

    /// Makes each run of syllables end later.
    pub fn lengthen(&mut self) -> Result<(), String> {
        self.each_run(|length, _| ([0.0, (LONGER_SHARE * length).min(MOST_STEP_SECONDS)], repay_seconds(length)))
    }

    /// Makes each run of syllables end earlier. What the plugin cannot play so early, it starts later instead.
    pub fn shorten(&mut self) -> Result<(), String> {
        let early = self.scene.sheet.early_seconds();
        self.each_run(|length, end_delay| {
            let seconds = (SHORTER_SHARE * length).min(MOST_STEP_SECONDS);
            let from_end = seconds.min(end_delay + early).max(0.0);
            ([seconds - from_end, -from_end], repay_seconds(length))
        })
    }

    /// Lets go of the chosen notes' edges. A neighbour that is held too gives way, and is held where it then lies.
    pub fn release_edges(&mut self) {
        for chosen in &self.choice.notes {
            let notes = self.notes(chosen);
            notes[chosen.index].edit.timing = None;
            share_edges(notes, chosen.index, [0.0; 2]);
            for note in notes.iter_mut().take(chosen.index + 2).skip(chosen.index.saturating_sub(1)) {
                note.edit.timing.take_if(|timing| timing.delay_seconds == [0.0; 2]);
            }
        }
        self.choice.runs().for_each(|run| self.settle_edges(&run[0]));
    }

    /// Where the passage of `chosen` cannot keep its timing, holds each held edge where it does come out.
    pub fn settle_edges(&mut self, chosen: &Chosen) {
        let passage = self.passage(chosen).with_notes(self.notes(chosen).clone());
        for note in self.notes(chosen).iter_mut().filter(|_| !passage.keeps_its_timing()) {
            let delays = delays_of(&passage, note).map(|delay| kept(delay as f32, NoteTiming::DELAY_SECONDS));
            note.edit.timing.iter_mut().for_each(|timing| timing.delay_seconds = delays);
        }
    }

    /// Retimes each run. `wanted` takes its length and its end's delay, and gives its edges' moves and the repay time.
    fn each_run(&mut self, wanted: impl Fn(f32, f32) -> ([f32; 2], f32)) -> Result<(), String> {
        let mut outcome = Ok(());
        for run in self.choice.runs() {
            let (first, last) = (&run[0].block, &run[run.len() - 1].block);
            let (moves, repay_seconds) = wanted((last.span[1] - first.span[0]) as f32, last.delays()[1] as f32);
            outcome = outcome.and(self.retime(run, moves, repay_seconds));
        }
        outcome
    }

    /// Moves the edges of `run` by as much of `moves` as can be played.
    fn retime(&mut self, run: &[Chosen], moves: [f32; 2], repay_seconds: f32) -> Result<(), String> {
        let before = self.passage(&run[0]).with_notes(self.notes(&run[0]).clone());
        let early = f64::from(self.scene.sheet.early_seconds());
        let earliest = earliest_delay(&before).min(-early) - TOLERANCE_SECONDS;
        let attempt = |share: f32| {
            let notes =
                moved(&before, run[0].index..run[0].index + run.len(), moves.map(|by| share * by), repay_seconds);
            let after = before.with_notes(notes.ok_or(NO_ROOM)?);
            match earliest_delay(&after) >= earliest {
                true if after.keeps_its_timing() => Ok(after),
                true => Err(NO_ROOM),
                false => Err(if early > 0.0 { NEEDS_SLACK } else { NEEDS_LOOK_AHEAD }),
            }
        };
        let (mut best, mut limit) = attempt(1.0).map_or_else(|limit| (None, Some(limit)), |after| (Some(after), None));
        let mut possible = 0.0..1.0_f32;
        for _ in 0..if limit.is_some() { LIMIT_STEPS } else { 0 } {
            let share = possible.start.midpoint(possible.end);
            match attempt(share) {
                Ok(after) => (best, possible.start) = (Some(after), share),
                Err(nearer) => (limit, possible.end) = (Some(nearer), share),
            }
        }
        let delays = |passage: &Passage| Vec::from_iter(passage.notes().iter().map(|note| delays_of(passage, note)));
        if let Some(after) = best.filter(|after| delays(after) != delays(&before)) {
            *self.notes(&run[0]) = after.notes().to_vec();
        }
        limit.map_or(Ok(()), |limit| Err(limit.to_owned()))
    }
}

fn repay_seconds(length_seconds: f32) -> f32 {
    kept(REPAY_LENGTH_RATIO * length_seconds, SHORTEST_REPAY_SECONDS..=LONGEST_REPAY_SECONDS)
}

/// The delays of the two edges of `note`, as `passage` plays them.
fn delays_of(passage: &Passage, note: &Note) -> [f64; 2] {
    [note.slots.start, note.slots.end].map(|slot| passage.delay_of(seconds_of(slot)))
}

/// The least delay of any edge.
fn earliest_delay(passage: &Passage) -> f64 {
    passage.notes().iter().flat_map(|note| delays_of(passage, note)).fold(0.0, f64::min)
}

/// The notes of `passage`, with the first and the last edge of `run` moved, and those between them in proportion.
/// `None` if an edge would go further than any can.
fn moved(passage: &Passage, run: std::ops::Range<usize>, moves: [f32; 2], repay_seconds: f32) -> Option<Vec<Note>> {
    let mut notes = passage.notes().to_vec();
    let (start, end) = (notes[run.start].slots.start, notes[run.end - 1].slots.end);
    for index in run.clone() {
        let note = &passage.notes()[index];
        let along = [note.slots.start, note.slots.end].map(|slot| (slot - start) as f32 / (end - start) as f32);
        let old = delays_of(passage, note);
        let new = [0, 1].map(|side| old[side] as f32 + moves[0] + along[side] * (moves[1] - moves[0]));
        if new.iter().any(|delay| !NoteTiming::DELAY_SECONDS.contains(delay)) {
            return None;
        }
        let delay_seconds = new.map(|delay| kept(delay, NoteTiming::DELAY_SECONDS));
        let repay_seconds = if index + 1 == run.end { repay_seconds } else { 0.0 };
        notes[index].edit.timing = Some(NoteTiming { delay_seconds, repay_seconds });
        share_edges(&mut notes, index, delay_seconds);
    }
    Some(notes)
}

/// Gives the `delays` of the note at `index` to the neighbours that touch it, where they hold the same edge.
pub fn share_edges(notes: &mut [Note], index: usize, delays: [f32; 2]) {
    let slots = notes[index].slots.clone();
    for note in notes.iter_mut().take(index + 2).skip(index.saturating_sub(1)) {
        let Some(timing) = &mut note.edit.timing else { continue };
        if note.slots.end == slots.start {
            timing.delay_seconds[1] = delays[0];
        } else if note.slots.start == slots.end {
            timing.delay_seconds[0] = delays[1];
        }
    }
}
