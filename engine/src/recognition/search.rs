//! Looks for the latest sound among the passages, a little in each tick.
//!
//! A candidate is a passage at a shift. Its evidence is summed backward from the newest slot, and is given up as soon as
//! the sum has fallen well under its best. So a wrong candidate costs a few slots, and the right one also tells how far
//! back it holds. A wide search tries every slot of every passage. A fine one then tries each millisecond about the
//! best, and is also how a clip is found that has only been nudged.

use super::verdicts::Verdicts;
use crate::take::likeness::{Precision, evidence};
use crate::take::{Match, NoteEdits, Passage, SLOT_SECONDS};

/// The work of one tick, in slots that are compared. Ten minutes of passages then take about a tenth of a second.
const TICK_COMPARISONS: i64 = 300;
/// How many slots can be passed over by their pitch alone, for the work of one comparison.
const GLANCES_A_COMPARISON: i64 = 8;
/// A slot whose pitch is further than this from the newest one's is passed over.
const NEAR_SEMITONES: f32 = 0.7;
/// The most slots that are compared for one candidate, until it has won.
const COMPARED_SLOTS: i64 = 150;
/// A candidate is given up once its sum has fallen this far under its best.
const DROP_EVIDENCE: f32 = 4.0;
/// The evidence at which a passage is found, and the least for a passage that is too short to give that much.
const FOUND_EVIDENCE: f32 = 36.0;
const LEAST_FOUND_EVIDENCE: f32 = 18.0;
/// The share of its own full evidence at which such a short passage is found.
const SHORT_FOUND_SHARE: f32 = 0.55;
/// The step of a fine search, and how many it takes to each side.
const FINE_STEP_SECONDS: f64 = 0.001;
const FINE_STEPS: i32 = 16;
/// How many times the evidence of the present shift a nudged one must give.
const BETTER_RATIO: f32 = 1.2;

/// A candidate, and how well it agrees.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub found: Match,
    evidence: f32,
    /// The number of the earliest verdict at which the candidate holds.
    pub first: i64,
}

#[derive(Clone, Copy)]
enum Stage {
    /// At this slot, counted from its start, of the passage at this index.
    Wide { passage: usize, slot: i64 },
    /// At this step from `centre`.
    Fine { centre: Match, step: i32 },
}

/// One search under way, for the sound up to one verdict.
#[derive(Clone, Copy)]
pub struct Search {
    stage: Stage,
    /// The number of the verdict from which the evidence is summed.
    newest: i64,
    /// The match that is believed at present, which the search must beat.
    believed: Option<Match>,
    best: Option<Candidate>,
}

impl Search {
    /// A search for the newest sound: about the `believed` match if there is one, and otherwise everywhere.
    pub fn new(verdicts: &Verdicts, believed: Option<Match>) -> Self {
        let stage = believed.map_or(Stage::Wide { passage: 0, slot: 0 }, Self::fine);
        Self { stage, newest: verdicts.revisable().end - 1, believed, best: None }
    }

    fn fine(centre: Match) -> Stage {
        Stage::Fine { centre, step: -FINE_STEPS }
    }

    /// Does one tick's work, and tells whether the search is over.
    pub fn advance(&mut self, verdicts: &Verdicts, edits: &NoteEdits) -> bool {
        let mut work = 0;
        while work < TICK_COMPARISONS {
            work += match self.stage {
                Stage::Wide { passage, slot } => match (edits.passages().get(passage), self.best.take()) {
                    (Some(saved), best) => {
                        self.best = best;
                        self.try_slots(verdicts, saved, passage, slot)
                    }
                    (None, Some(best)) => {
                        self.stage = Self::fine(best.found);
                        0
                    }
                    (None, None) => return true,
                },
                Stage::Fine { step, .. } if step > FINE_STEPS => return true,
                Stage::Fine { centre, step } => {
                    let Some(saved) = edits.passage(centre.passage) else { return true };
                    // Shifts are whole milliseconds, so that finding a clip twice gives the same one.
                    let steps = (centre.shift_seconds / FINE_STEP_SECONDS).round() + f64::from(step);
                    self.stage = Stage::Fine { centre, step: step + 1 };
                    self.try_shift(verdicts, saved, steps * FINE_STEP_SECONDS, Precision::Exact)
                }
            };
        }
        false
    }

    /// What a search that is over has found, traced back as far as it holds.
    pub fn outcome(&self, verdicts: &Verdicts, edits: &NoteEdits) -> Option<Candidate> {
        let best = self.best?;
        let saved = edits.passage(best.found.passage)?;
        let weigh = |found: Match, slots: i64| self.weigh(verdicts, saved, found, Precision::Exact, slots).0;
        let needed = (SHORT_FOUND_SHARE * saved.full_evidence).clamp(LEAST_FOUND_EVIDENCE, FOUND_EVIDENCE);
        let is_better = self.believed.is_none_or(|believed| {
            !best.found.has_shift(believed.shift_seconds)
                && best.evidence > BETTER_RATIO * weigh(believed, COMPARED_SLOTS).evidence
        });
        (best.evidence >= needed && is_better).then(|| weigh(best.found, i64::MAX))
    }

    /// Tries a few slots of the passage at `index` from `first` on, for the newest sound. Gives the work that it took.
    fn try_slots(&mut self, verdicts: &Verdicts, saved: &Passage, index: usize, first: i64) -> i64 {
        let (newest, slots) = (verdicts.get(self.newest), saved.slots());
        let end = first + GLANCES_A_COMPARISON;
        let is_done = end >= slots.end - slots.start;
        self.stage = Stage::Wide { passage: index + usize::from(is_done), slot: if is_done { 0 } else { end } };
        let is_near = |slot: &i64| match (saved.sound(*slot), newest.features.note) {
            (sound, Some(note)) => sound.tracked_note().is_some_and(|own| (own - note).abs() < NEAR_SEMITONES),
            (sound, None) => sound.cents == 0 && !sound.is_quiet(),
        };
        let shift_of = |slot: i64| (newest.heard.slot - slot) as f64 * SLOT_SECONDS;
        let near = (slots.start + first..slots.end.min(slots.start + end)).filter(is_near);
        1 + near.map(|slot| self.try_shift(verdicts, saved, shift_of(slot), Precision::NearestSlot)).sum::<i64>()
    }

    /// Weighs one candidate, and keeps it if it is the best. Gives the work that it took.
    fn try_shift(&mut self, verdicts: &Verdicts, saved: &Passage, shift_seconds: f64, precision: Precision) -> i64 {
        let found = Match { passage: saved.id(), shift_seconds };
        let (candidate, work) = self.weigh(verdicts, saved, found, precision, COMPARED_SLOTS);
        if self.best.is_none_or(|best| candidate.evidence > best.evidence) {
            self.best = Some(candidate);
        }
        work
    }

    /// Sums the evidence for `found` back over at most `slots`. Also gives how many it compared.
    fn weigh(
        &self,
        verdicts: &Verdicts,
        saved: &Passage,
        found: Match,
        precision: Precision,
        slots: i64,
    ) -> (Candidate, i64) {
        let (mut best, mut sum, mut work) = (Candidate { found, evidence: 0.0, first: self.newest }, 0.0, 1);
        for number in (verdicts.revisable().start.max(self.newest.saturating_sub(slots))..=self.newest).rev() {
            let verdict = verdicts.get(number);
            let Some(features) = found.features(saved, verdict.heard.slot) else { break };
            (sum, work) = (sum + evidence(&verdict.features, &features, precision), work + 1);
            if sum < best.evidence - DROP_EVIDENCE {
                break;
            }
            // The edge of a clip may speak a little against it, and the silence before that belongs to it too.
            if sum >= best.evidence || verdict.features.sound.is_quiet() {
                best = Candidate { found, evidence: sum.max(best.evidence), first: number };
            }
        }
        (best, work)
    }
}
