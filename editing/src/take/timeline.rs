//! What the song has played, on its own timeline: level, pitch and syllables. Playing a part again replaces that part.

use std::collections::BTreeMap;
use std::ops::Range;

use epiglot_engine::internal::hertz_of;

use super::slot::{Slot, seconds_of, slot_at};
use super::spikes;
use super::syllables::{self, Syllable};
use crate::monitor::Moment;
use crate::statistics::median;

/// The take is kept in pages of this many slots, so a song that starts hours into its timeline costs no more.
const PAGE_SLOTS: i64 = 1000;
/// The most pages that are kept: an hour. Beyond that, the page farthest from the playhead is dropped.
const MOST_PAGES: usize = 360;
/// The widest step between moments that is filled in, since hurried speech skips slots. A wider one is a leap of the
/// playhead.
const MOST_SKIPPED_SLOTS: i64 = 4;
/// What is parted into syllables afresh reaches at most this far beyond what has changed.
const MOST_REACH_SLOTS: i64 = 1500;

/// A voice on a timeline: a [`Slot`] for every 10 ms that has been heard, and the syllables in them.
#[derive(Default)]
pub struct Take {
    /// The pages of slots, each under its number from the start of the timeline.
    pages: BTreeMap<i64, Vec<Slot>>,
    /// The syllables, in order of time.
    syllables: Vec<Syllable>,
    /// The slots that have changed since the syllables were found.
    changed: Vec<Range<i64>>,
    /// The index of the slot that was pushed last.
    latest: Option<i64>,
    centre_note: Option<f32>,
    /// The highest level that has been pushed, as a root mean square.
    pub peak: f32,
}

impl FromIterator<Moment> for Take {
    fn from_iter<I: IntoIterator<Item = Moment>>(moments: I) -> Self {
        let mut take = Self::default();
        moments.into_iter().for_each(|moment| take.push(moment));
        take.settle();
        take
    }
}

impl Take {
    /// Writes `moment` into its slot. The notes and syllables follow at the next [`settle`](Self::settle).
    pub fn push(&mut self, moment: Moment) {
        let index = slot_at(moment.seconds);
        let latest = self.latest.replace(index);
        if index < 0 {
            return;
        }
        let first =
            latest.filter(|latest| (1..=MOST_SKIPPED_SLOTS).contains(&(index - latest))).map_or(index, |at| at + 1);
        let slot = Slot { level: moment.level, note: None, output_note: moment.output_note, tracked: moment.note };
        self.peak = self.peak.max(moment.level);
        for index in first.max(0)..=index {
            self.page(index)[(index % PAGE_SLOTS) as usize] = slot;
        }
        match self.changed.last_mut() {
            Some(range) if (range.start..=range.end).contains(&first) => range.end = range.end.max(index + 1),
            _ => self.changed.push(first..index + 1),
        }
    }

    /// Finds the notes and syllables of what has been pushed.
    pub fn settle(&mut self) {
        if self.changed.is_empty() {
            return;
        }
        for range in std::mem::take(&mut self.changed) {
            self.segment(self.nearest_pause(range.start, -1)..self.nearest_pause(range.end, 1));
        }
        self.centre_note = median(self.syllables.iter().map(|syllable| syllable.note));
    }

    /// The slot at `index`, which is silent if it has not been heard.
    pub(crate) fn slot(&self, index: i64) -> Slot {
        let page = self.pages.get(&index.div_euclid(PAGE_SLOTS));
        page.map_or_else(Slot::default, |page| page[index.rem_euclid(PAGE_SLOTS) as usize])
    }

    /// The slots in `range`, each with its index. Long stretches that have not been heard are left out.
    pub fn slots(&self, range: Range<i64>) -> impl Iterator<Item = (i64, &Slot)> {
        let pages = self.pages.range(range.start.div_euclid(PAGE_SLOTS)..=range.end.max(range.start) / PAGE_SLOTS);
        pages.flat_map(move |(number, page)| {
            let first = number * PAGE_SLOTS;
            let [from, to] = [range.start, range.end.max(range.start)].map(|at| (at - first).clamp(0, PAGE_SLOTS));
            (first + from..).zip(&page[from as usize..to as usize])
        })
    }

    /// Every slot of every page, each with its index.
    pub(crate) fn all_slots(&self) -> impl Iterator<Item = (i64, &Slot)> {
        self.slots(0..i64::MAX / 2)
    }

    /// The whole melody: seconds, and hertz where it is voiced.
    pub fn pitch_track(&self) -> Vec<(f64, Option<f32>)> {
        self.all_slots().map(|(index, slot)| (seconds_of(index), slot.note.map(hertz_of))).collect()
    }

    /// The syllables that reach into these seconds.
    pub fn syllables(&self, [from, to]: [f64; 2]) -> &[Syllable] {
        let first = self.syllables.partition_point(|syllable| syllable.span[1] <= from);
        &self.syllables[first..self.syllables.partition_point(|syllable| syllable.span[0] < to).max(first)]
    }

    /// The seconds from the first syllable's start to the last one's end, if there are any.
    pub fn extent(&self) -> Option<[f64; 2]> {
        Some([self.syllables.first()?.span[0], self.syllables.last()?.span[1]])
    }

    /// The median of the syllables' notes, if there are any.
    pub fn centre_note(&self) -> Option<f32> {
        self.centre_note
    }

    /// The page that holds the slot at `index`. It is made if need be.
    fn page(&mut self, index: i64) -> &mut Vec<Slot> {
        let number = index / PAGE_SLOTS;
        if self.pages.len() >= MOST_PAGES
            && !self.pages.contains_key(&number)
            && let Some(farthest) = self.pages.keys().copied().max_by_key(|other| other.abs_diff(number))
        {
            self.pages.remove(&farthest);
            self.syllables.retain(|syllable| slot_at(syllable.span[0]) / PAGE_SLOTS != farthest);
        }
        self.pages.entry(number).or_insert_with(|| vec![Slot::default(); PAGE_SLOTS as usize])
    }

    /// A slot well inside the nearest pause in `direction`, which is 1 or -1, or else the furthest within reach.
    fn nearest_pause(&self, from: i64, direction: i64) -> i64 {
        let mut unvoiced = 0;
        let mut indices = (1..=MOST_REACH_SLOTS).map(|distance| from + direction * distance);
        let pause = indices.find(|&index| {
            unvoiced = if self.slot(index).tracked.is_none() { unvoiced + 1 } else { 0 };
            unvoiced > syllables::PAUSE_SLOTS
        });
        pause.map_or(from + direction * MOST_REACH_SLOTS, |index| index - direction * syllables::PAUSE_SLOTS / 2)
    }

    /// Removes the spikes and finds the syllables afresh in `range`, widened to the syllables that reach into it.
    fn segment(&mut self, range: Range<i64>) {
        let first = self.syllables.partition_point(|syllable| syllable.span[1] <= seconds_of(range.start));
        let old = self.syllables([range.start, range.end].map(seconds_of));
        let start = old.first().map_or(range.start, |syllable| slot_at(syllable.span[0]).min(range.start));
        let end = old.last().map_or(range.end, |syllable| slot_at(syllable.span[1]).max(range.end));
        let old = first..first + old.len();

        let (mut notes, levels): (Vec<_>, Vec<_>) =
            (start..end).map(|index| self.slot(index)).map(|slot| (slot.tracked, slot.level)).unzip();
        spikes::remove(&mut notes);
        for (index, note) in (start..).zip(&notes) {
            if let Some(page) = self.pages.get_mut(&index.div_euclid(PAGE_SLOTS)) {
                page[index.rem_euclid(PAGE_SLOTS) as usize].note = *note;
            }
        }
        self.syllables.splice(old, syllables::find(start, &notes, &levels));
    }
}
