//! Decides for each slot of the input which passage it is, if any, and notes where passages have moved to.
//!
//! Two matches are on trial at a time. The *expected* one is what the song's places say, and it goes first while it is
//! believed. Its *rival* is what the search has found, or the match that held before and may go on. Where a proved
//! rival holds, that becomes a finding, and the next playback expects it there from the first sample.
//!
//! Findings wait here until the song's [`NoteEdits`] have taken them in. Until then they are read over the places, so
//! it makes no difference to the sound when that happens.

use super::listener::Listener;
use super::search::Search;
use super::verdicts::Verdicts;
use crate::Setup;
use crate::analysis::front_end::FrontEnd;
use crate::prosody::Transport;
use crate::take::likeness::{Belief, Precision, WARM_UP_SLOTS, evidence};
use crate::take::{Finding, Findings, Match, NoteEdits, Place};

/// How far behind the input the sound is measured: half the level's window, and a frame. The rest of the look-ahead is
/// left for the verdict.
const LAG_SECONDS: f64 = 0.016;
/// The least slots from one search to the next: while no match is believed, and while one is.
const WIDE_SEARCH_SLOTS: i64 = 8;
const FINE_SEARCH_SLOTS: i64 = 25;

/// A match on trial.
#[derive(Clone, Copy)]
struct Trial {
    found: Match,
    belief: Belief,
    /// The song's slot from which the match has held.
    since: i64,
    /// Whether the latest slot spoke for the match.
    is_supported: bool,
}

impl Trial {
    fn new(found: Match, belief: Belief, since: i64) -> Self {
        Self { found, belief, since, is_supported: false }
    }

    /// Weighs the newest slot. Gives the count of slots for which the verdict turns, or `None` beyond the passage.
    fn next(&mut self, verdicts: &Verdicts, edits: &NoteEdits) -> Option<i64> {
        let newest = verdicts.newest();
        let (passage, slot) = (edits.passage(self.found.passage)?, newest.heard.slot);
        let age = (self.found.place_of(slot) as i64 - passage.slots().start).min(verdicts.revisable().count() as i64);
        let precision = if age <= WARM_UP_SLOTS { Precision::WarmUp } else { Precision::Exact };
        let evidence = evidence(&newest.features, &self.found.features(passage, slot)?, precision);
        self.is_supported = evidence > 0.0;
        Some(self.belief.next(evidence).unwrap_or(0))
    }
}

pub struct Recogniser {
    pub(super) verdicts: Verdicts,
    /// The places that have been found and not yet taken in. They outlast a reset.
    pub findings: Box<Findings>,
    /// The number of the latest finding.
    finding_number: u64,
    listener: Listener,
    state: State,
}

#[derive(Default)]
struct State {
    expected: Option<Trial>,
    rival: Option<Trial>,
    /// The shift of the latest rival that was proved. The next passage has probably moved with that one.
    moved_seconds: Option<f64>,
    search: Option<Search>,
    slots_since_search: i64,
}

impl Recogniser {
    /// A recogniser for sound that is played up to `lag_seconds` after it is heard.
    pub fn new(lag_seconds: f64) -> Self {
        let (verdicts, listener) = (Verdicts::new(lag_seconds), Listener::new(LAG_SECONDS));
        Self { verdicts, findings: Box::default(), finding_number: 0, listener, state: State::default() }
    }

    /// Forgets all sound, but not where passages have been found.
    pub fn reset(&mut self) {
        self.verdicts.reset();
        self.listener.reset();
        self.state = State::default();
    }

    /// A number that changes whenever there is a new finding.
    pub fn finding_number(&self) -> u64 {
        self.finding_number
    }

    /// Takes in the newest tick of input.
    pub fn listen(
        &mut self,
        setup: &Setup,
        front_end: &FrontEnd,
        transport: &Transport,
        guided: bool,
        edits: &NoteEdits,
    ) {
        if edits.is_empty() {
            return;
        }
        if let Some(heard) = self.listener.next(setup, front_end, transport, guided) {
            if !self.verdicts.push(heard) {
                self.state = State::default();
            }
            self.findings.retain(|finding| finding.number > edits.absorbed);
            self.choose_trials(heard.slot, edits);
            self.judge(heard.slot, edits);
            self.start_search();
        }
        self.go_on_searching(edits);
    }

    /// The match that is believed.
    fn holder(&self) -> Option<Trial> {
        [self.state.expected, self.state.rival].into_iter().flatten().find(|trial| trial.belief.holds)
    }

    /// The place that is expected at the song's `slot`.
    fn place_at(&self, slot: i64, edits: &NoteEdits) -> Option<Place> {
        let mut found = self.findings.iter().rev().map(|finding| &finding.place);
        let is_here = |place: &&Place| place.slots.contains(&slot) && edits.passage(place.found.passage).is_some();
        found.find(is_here).or_else(|| edits.place_at(slot)).cloned()
    }

    /// Puts on trial what is expected at `slot`, and as its rival the match that may go on there.
    fn choose_trials(&mut self, slot: i64, edits: &NoteEdits) {
        let (place, holder) = (self.place_at(slot, edits), self.holder());
        let (found, state) = (place.as_ref().map(|place| place.found), &mut self.state);
        if found != state.expected.map(|trial| trial.found) {
            let was_expected = state.expected.is_some_and(|trial| trial.belief.holds);
            state.rival = holder.map(|trial| Trial { since: if was_expected { slot } else { trial.since }, ..trial });
            state.expected = found.map(|found| Trial::new(found, Belief::default(), slot));
            // A rival that is now expected keeps the belief that it has earned.
            state.expected = state.rival.take_if(|rival| Some(rival.found) == found).or(state.expected);
        }
        let is_seam = place.is_some_and(|place| place.is_seam && place.slots.start == slot);
        if let Some(expected) = state.expected.as_mut().filter(|_| is_seam) {
            expected.belief = Belief::default();
        }
        if let Some(shift_seconds) = state.moved_seconds {
            let mut matches =
                edits.passages().iter().map(|saved| (saved, Match { passage: saved.id(), shift_seconds }));
            let starting = matches.find(|(saved, next)| next.place_of(slot).round() as i64 == saved.slots().start);
            let next = starting.map(|(_, next)| next).filter(|next| Some(*next) != found);
            state.rival = next.map(|next| Trial::new(next, Belief::default(), slot)).or(state.rival);
        }
    }

    /// Gives the verdict on the newest slot, revises those that it overturns, and notes a finding.
    fn judge(&mut self, slot: i64, edits: &NoteEdits) {
        let (state, mut turned_slots) = (&mut self.state, [0; 2]);
        let was_proved = state.expected.is_some_and(|trial| trial.belief.is_proved());
        for (trial, turned) in [&mut state.expected, &mut state.rival].into_iter().zip(&mut turned_slots) {
            let slots = trial.as_mut().and_then(|trial| trial.next(&self.verdicts, edits));
            (*trial, *turned) = (trial.filter(|_| slots.is_some()), slots.unwrap_or(0));
        }
        let [mut expected_slots, rival_slots] = turned_slots;
        let has_rival = state.rival.is_some_and(|rival| rival.belief.holds);
        // A match that is only a little off may be proved again, and must not take over from the right one.
        if let Some(expected) =
            state.expected.as_mut().filter(|trial| has_rival && trial.belief.holds && expected_slots > 0)
        {
            (expected.belief, expected_slots) = (Belief::REFUTED, 0);
        }
        let is_expected = state.expected.is_some_and(|trial| trial.belief.holds);
        let holder = self.holder();
        let revised = if is_expected { expected_slots } else { expected_slots.max(rival_slots) };
        self.verdicts.revise(revised.max(1), holder.map(|trial| trial.found));

        if let Some(Trial { found, .. }) =
            self.state.expected.filter(|_| expected_slots > 0 && (is_expected || was_proved))
        {
            self.note(Place { slots: slot + 1 - expected_slots..slot + 1, found, is_seam: true }, edits);
        }
        if let Some(rival) = holder.filter(|trial| !is_expected && trial.is_supported && trial.belief.is_proved()) {
            self.note(Place { slots: rival.since..slot + 1, found: rival.found, is_seam: false }, edits);
            self.state.moved_seconds = Some(rival.found.shift_seconds);
        }
        self.state.rival.take_if(|rival| !rival.belief.holds);
    }

    /// Notes a finding, in place of the one before if it is the same that has grown.
    fn note(&mut self, place: Place, edits: &NoteEdits) {
        let Some(place) = edits.within_passage(place) else { return };
        let has_grown = |last: &Finding| (last.place.found, last.place.slots.start) == (place.found, place.slots.start);
        if self.findings.last().is_some_and(has_grown) {
            self.findings.pop();
        } else if self.findings.is_full() {
            self.findings.remove(0);
        }
        self.finding_number = self.finding_number.max(edits.absorbed) + 1;
        self.findings.push(Finding { number: self.finding_number, place });
    }

    /// Starts a search if one is due, and the newest slot has something to search for.
    fn start_search(&mut self) {
        let (believed, state) = (self.holder().map(|trial| trial.found), &mut self.state);
        state.slots_since_search += 1;
        let is_due = state.slots_since_search >= if believed.is_some() { FINE_SEARCH_SLOTS } else { WIDE_SEARCH_SLOTS };
        if is_due && state.search.is_none() && !self.verdicts.newest().heard.sound.is_quiet() {
            (state.search, state.slots_since_search) = (Some(Search::new(&self.verdicts, believed)), 0);
        }
    }

    /// Does one tick of the search. What it finds becomes the rival, and beats what was expected.
    fn go_on_searching(&mut self, edits: &NoteEdits) {
        let state = &mut self.state;
        let over = state.search.take_if(|search| search.advance(&self.verdicts, edits));
        let Some(candidate) = over.and_then(|search| search.outcome(&self.verdicts, edits)) else { return };
        let (since, newest) = (self.verdicts.get(candidate.first).heard.slot, self.verdicts.newest().heard.slot);
        let known = [state.expected.map(|trial| trial.found.shift_seconds), state.moved_seconds, Some(0.0)];
        let shift = known.into_iter().flatten().find(|shift| candidate.found.has_shift(*shift));
        let found = Match { shift_seconds: shift.unwrap_or(candidate.found.shift_seconds), ..candidate.found };
        let resumes = state.expected.is_some_and(|trial| trial.found == found);
        let trial = Some(Trial::new(found, Belief::PROVED, since));
        if resumes {
            (state.expected, state.rival) = (trial, None);
        } else {
            state.expected.iter_mut().for_each(|expected| expected.belief = Belief::REFUTED);
            (state.rival, state.moved_seconds) = (trial, Some(found.shift_seconds));
        }
        self.verdicts.revise(newest + 1 - since, Some(found));
        self.note(Place { slots: since..newest + 1, found, is_seam: resumes }, edits);
    }
}
