//! The result of a take, page by page, as the engine's `Forecaster` gives it.
//!
//! Prosody remembers what came before, so a page is right only once all before it are. A *sweep* goes through them in
//! order. Meanwhile a page in sight is worked out at once, from the state with which it began last time. A note's edit
//! leaves nothing to remember beyond its passage, so only that is swept again.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use epiglot_engine::internal::{Forecaster, Foreseen, Place, Script};
use epiglot_engine::{Curves, Latency, NoteEdits, Playhead, Settings};

use crate::take::{PAGE_SLOTS, Take, note_in};

/// How many pages are worked out in one frame of the window.
const PAGES_A_FRAME: usize = 2;

/// All that the result depends on, besides the take.
#[derive(Clone, PartialEq)]
pub struct Inputs {
    pub settings: Settings,
    pub curves: Curves,
    pub latency: Latency,
    pub early_seconds: f32,
    /// The playhead at the take's slot 0.
    pub start: Playhead,
}

#[derive(Clone, Default)]
struct Page {
    /// Empty until the page has been worked out.
    slots: Vec<Foreseen>,
    /// Whether `slots` were worked out from the present inputs.
    is_fresh: bool,
    /// Whether `slots` were worked out from the present take. A page that was not goes first.
    is_of_take: bool,
    /// Whether the sweep has been through the page since it, or one before it, changed.
    is_swept: bool,
    /// The prosody at the page's start, as the page before left it.
    start: Option<Box<Forecaster>>,
}

#[derive(Clone, Default)]
pub struct Forecast {
    inputs: Option<Inputs>,
    /// A page for each of the take's.
    pages: BTreeMap<i64, Page>,
}

impl Forecast {
    pub fn inputs(&self) -> Option<&Inputs> {
        self.inputs.as_ref()
    }

    /// Notes what must be worked out again, for new `inputs` and the take's `changed_pages`.
    pub fn follow(&mut self, take: &Take, changed_pages: &[i64], inputs: Inputs) {
        if !changed_pages.is_empty() {
            let mut old = std::mem::take(&mut self.pages);
            self.pages = take.page_numbers().map(|number| (number, old.remove(&number).unwrap_or_default())).collect();
        }
        // What is left of the old inputs, with the new edits in them, tells whether anything else has changed.
        let (new_edits, mut old) = (&inputs.curves.note_edits, self.inputs.take());
        let old_edits = old.as_mut().map(|old| std::mem::replace(&mut old.curves.note_edits, new_edits.clone()));
        let (is_new, old_edits) = (old.as_ref() != Some(&inputs), old_edits.unwrap_or_default());
        let edited = Vec::from_iter(pages_unlike(&old_edits, new_edits).chain(pages_unlike(new_edits, &old_edits)));
        let mut follows_change = is_new;
        for (number, page) in &mut self.pages {
            let is_heard_anew = changed_pages.contains(number);
            let is_stale = is_new || is_heard_anew || edited.iter().any(|pages| pages.contains(number));
            // A page hears a little of the next. That is left to the sweep, so that it holds up no page in sight.
            follows_change |= is_heard_anew || changed_pages.contains(&(number + 1));
            page.is_fresh &= !is_stale;
            page.is_swept &= !is_stale && !follows_change;
            page.is_of_take &= !is_heard_anew;
        }
        self.inputs = Some(inputs);
    }

    /// Does one frame's work: on the `shown` slots nearest to `focus`, and then on the sweep. Tells if more is left.
    pub fn work(&mut self, take: &Take, shown: Range<i64>, focus: i64) -> bool {
        let in_sight = self.pages.range(shown.start.div_euclid(PAGE_SLOTS)..=shown.end.max(shown.start) / PAGE_SLOTS);
        let mut stale = Vec::from_iter(in_sight.filter(|(_, page)| !page.is_fresh).map(|(number, _)| *number));
        stale.sort_by_key(|number| {
            (self.pages[number].is_of_take, (number * PAGE_SLOTS + PAGE_SLOTS / 2).abs_diff(focus))
        });
        stale.truncate(PAGES_A_FRAME);
        stale.sort_unstable();
        stale.iter().for_each(|&number| self.work_out(take, number));
        for _ in stale.len()..PAGES_A_FRAME {
            self.sweep().into_iter().for_each(|number| self.work_out(take, number));
        }
        self.sweep().is_some()
    }

    /// Sweeps on past this `slot`.
    pub fn finish_until(&mut self, take: &Take, slot: i64) {
        while let Some(number) = self.sweep().filter(|number| *number <= slot / PAGE_SLOTS) {
            self.work_out(take, number);
        }
    }

    /// What comes out in the slots of `range`, each with its index.
    pub fn slots(&self, range: Range<i64>) -> impl Iterator<Item = (i64, &Foreseen)> {
        let pages = self.pages.range(range.start.div_euclid(PAGE_SLOTS)..=range.end.max(range.start) / PAGE_SLOTS);
        pages.flat_map(move |(number, page)| {
            let first = number * PAGE_SLOTS;
            let skipped = (range.start - first).max(0);
            (first + skipped..range.end).zip(page.slots.iter().skip(skipped as usize))
        })
    }

    /// The number of the page at which the sweep goes on. `None` once it is over.
    fn sweep(&self) -> Option<i64> {
        self.pages.iter().find(|(_, page)| !page.is_swept).map(|(number, _)| *number)
    }

    /// Works out the page with this `number`, and moves the sweep on if it was there.
    fn work_out(&mut self, take: &Take, number: i64) {
        let is_swept = self.sweep() == Some(number);
        let follows_on = self.pages.contains_key(&(number - 1));
        let (Some(inputs), Some(page)) = (&self.inputs, self.pages.get_mut(&number)) else { return };
        let Inputs { settings, curves, latency, early_seconds, start } = inputs;
        let fresh = || Box::new(Forecaster::new(*latency, *early_seconds, number * PAGE_SLOTS));
        let mut forecaster = page.start.clone().filter(|_| follows_on).unwrap_or_else(fresh);
        forecaster.set_latency(*latency, *early_seconds);
        let script = Script {
            settings,
            curves,
            sound_at: &|slot| take.slot(slot).sound,
            usual_note_at: &|slot| note_in(take.slot(slot).played.usual_cents),
            start: *start,
        };
        (page.slots, page.is_fresh, page.is_of_take) = (forecaster.run(&script, PAGE_SLOTS as usize), true, true);
        page.is_swept |= is_swept;
        if let Some(next) = self.pages.get_mut(&(number + 1)).filter(|next| is_swept || next.start.is_none()) {
            next.start = Some(forecaster);
        }
    }
}

/// The numbers of the pages about each place of `one` that `other` lacks, or has with other notes.
fn pages_unlike(one: &NoteEdits, other: &NoteEdits) -> impl Iterator<Item = RangeInclusive<i64>> {
    let is_alike = move |place: &&Place| {
        other.place_at(place.slots.start) == Some(place)
            && other.passage(place.found.passage) == one.passage(place.found.passage)
    };
    let unlike = one.places().iter().filter(move |place| !is_alike(place));
    unlike.map(|place| place.slots.start / PAGE_SLOTS..=place.slots.end / PAGE_SLOTS + 1)
}
