//! What the song has played, on its own timeline: level, pitch and syllables.
//!
//! A copy of a take shares its pages, so copying is cheap, and a page that has changed is known by its address.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use epiglot_engine::Reading;
use epiglot_engine::internal::{SlotSound, hertz_of, sound_of};

use super::rehearing::Rehearing;
use super::slot::{Played, Slot, seconds_of, slot_at};
use super::spikes;
use super::syllables::{self, Syllable};
use crate::monitor::Moment;
use crate::statistics::median;

/// The take is kept in pages of this many slots, so a song that starts hours into its timeline costs no more.
pub const PAGE_SLOTS: i64 = 200;
/// The most pages that are kept: an hour. Beyond that, the page farthest from the playhead is dropped.
const MOST_PAGES: usize = 1800;
/// How many slots one of the engine's readings stands for until the next comes, since hurried speech skips slots.
const READING_SLOTS: i64 = 4;
/// What is parted into syllables afresh reaches at most this far beyond what has changed.
const MOST_REACH_SLOTS: i64 = 1500;

type Page = [Slot; PAGE_SLOTS as usize];

/// A voice on a timeline: a [`Slot`] for every 10 ms that has been heard, and the syllables in them.
#[derive(Clone, Default)]
pub struct Take {
    /// The pages of slots, each under its number from the start of the timeline.
    pages: BTreeMap<i64, Arc<Page>>,
    /// The syllables, in order of time.
    syllables: Vec<Syllable>,
    /// The slots that have changed since the syllables were found.
    changed: Vec<Range<i64>>,
    rehearing: Rehearing,
    centre_note: Option<f32>,
    /// The sound of the loudest slot that has been written.
    loudest: SlotSound,
    /// Whether more than [`MOST_PAGES`] are kept, as for a recording.
    is_unlimited: bool,
}

impl Take {
    /// The take of these `moments`, which keeps more than an hour if there is more.
    pub fn whole(moments: impl IntoIterator<Item = Moment>) -> Self {
        let mut take = Self { is_unlimited: true, ..Self::default() };
        moments.into_iter().for_each(|moment| take.push(moment));
        take.settle();
        take
    }

    /// The take of the engine's readings, each at its seconds. A later one replaces an earlier one.
    pub(super) fn of_readings<'a>(readings: impl Iterator<Item = (f64, &'a Reading)>) -> Self {
        let mut take = Self::default();
        for (seconds, reading) in readings {
            (slot_at(seconds)..).take(READING_SLOTS as usize).for_each(|index| take.write(index, sound_of(reading)));
            take.push(Moment::played(seconds, reading, true));
        }
        take.settle();
        take
    }

    /// The take of saved `slots`, each with its index, and the slots of its `syllables`.
    pub(super) fn restored(slots: impl Iterator<Item = (i64, Slot)>, syllables: Vec<Range<i64>>) -> Self {
        let mut take = Self::default();
        slots.for_each(|(index, slot)| take.change(index, |_| slot));
        take.syllables =
            syllables.into_iter().map(|slots| Syllable::new(slots, |index| take.slot(index).sound)).collect();
        take.find_centre();
        take
    }

    /// Takes in `moment`. The notes and syllables follow at the next [`settle`](Self::settle).
    pub fn push(&mut self, moment: Moment) {
        match moment {
            Moment::Heard { slot, sound } if !self.slot(slot).is_heard => self.write(slot, sound),
            Moment::Heard { slot, sound } => {
                let written: Vec<_> = self.rehearing.next(slot, self.slot(slot).sound, sound).collect();
                written.into_iter().rev().for_each(|(index, sound)| self.write(index, sound));
            }
            Moment::Played { slot, followed_cents, usual_cents } => {
                let played = |old: Played| Played {
                    followed_cents: followed_cents.unwrap_or(old.followed_cents),
                    usual_cents: usual_cents.unwrap_or(old.usual_cents),
                };
                (slot..slot + READING_SLOTS)
                    .for_each(|at| self.change(at, |old| Slot { played: played(old.played), ..old }));
            }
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
        self.find_centre();
    }

    /// The slot at `index`, which is silent if it has not been heard.
    pub fn slot(&self, index: i64) -> Slot {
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

    /// Every slot that has been heard, each with its index.
    pub(crate) fn all_slots(&self) -> impl Iterator<Item = (i64, &Slot)> {
        self.slots(0..i64::MAX / 2).filter(|(_, slot)| slot.is_heard)
    }

    /// The seconds of each unbroken stretch that has been heard.
    pub fn heard_seconds(&self) -> Vec<[f64; 2]> {
        self.heard_stretches().into_iter().map(|slots| [slots.start - 1, slots.end].map(seconds_of)).collect()
    }

    /// Each unbroken stretch of slots that has been heard.
    pub(super) fn heard_stretches(&self) -> Vec<Range<i64>> {
        let mut stretches: Vec<Range<i64>> = Vec::new();
        for (index, _) in self.all_slots() {
            match stretches.last_mut().filter(|stretch| stretch.end == index) {
                Some(stretch) => stretch.end += 1,
                None => stretches.push(index..index + 1),
            }
        }
        stretches
    }

    /// The numbers of the pages, in order.
    pub(crate) fn page_numbers(&self) -> impl Iterator<Item = i64> {
        self.pages.keys().copied()
    }

    /// The numbers of the pages that are not as they are in `other`.
    pub(crate) fn pages_unlike(&self, other: &Self) -> Vec<i64> {
        let differs =
            |number: &&i64| self.pages.get(number).map(Arc::as_ptr) != other.pages.get(number).map(Arc::as_ptr);
        self.pages.keys().chain(other.pages.keys()).filter(differs).copied().collect()
    }

    /// The whole melody: seconds, and hertz where it is voiced.
    pub fn pitch_track(&self) -> Vec<(f64, Option<f32>)> {
        self.all_slots().map(|(index, slot)| (seconds_of(index), slot.note().map(hertz_of))).collect()
    }

    /// The syllables, in order.
    pub fn syllables(&self) -> &[Syllable] {
        &self.syllables
    }

    /// The seconds from the first syllable's start to the last one's end, if there are any.
    pub fn extent(&self) -> Option<[f64; 2]> {
        Some([self.syllables.first()?.slots.start, self.syllables.last()?.slots.end].map(seconds_of))
    }

    /// The median of the syllables' notes, if there are any.
    pub fn centre_note(&self) -> Option<f32> {
        self.centre_note
    }

    /// The level of the loudest slot.
    pub fn peak_db(&self) -> f32 {
        self.loudest.level_db()
    }

    fn find_centre(&mut self) {
        self.centre_note = median(self.syllables.iter().filter_map(|syllable| syllable.note));
    }

    /// Gives the slot at `index` a new sound, which is then parted into syllables afresh.
    fn write(&mut self, index: i64, sound: SlotSound) {
        self.change(index, |old| Slot { sound, is_heard: true, ..old });
        match self.changed.last_mut() {
            Some(range) if (range.start..=range.end).contains(&index) => range.end = range.end.max(index + 1),
            _ => self.changed.push(index..index + 1),
        }
    }

    /// Replaces the slot at `index`, unless it lies before the song or would stay as it is.
    fn change(&mut self, index: i64, change: impl FnOnce(Slot) -> Slot) {
        let old = self.slot(index);
        let Some(new) = Some(change(old)).filter(|new| index >= 0 && *new != old) else { return };
        let number = index / PAGE_SLOTS;
        if self.pages.len() >= MOST_PAGES
            && !self.is_unlimited
            && !self.pages.contains_key(&number)
            && let Some(farthest) = self.pages.keys().copied().max_by_key(|other| other.abs_diff(number))
        {
            self.pages.remove(&farthest);
            self.syllables.retain(|Syllable { slots, .. }| {
                !(slots.start / PAGE_SLOTS..=slots.end / PAGE_SLOTS).contains(&farthest)
            });
        }
        let page = self.pages.entry(number).or_insert_with(|| Arc::new([Slot::default(); PAGE_SLOTS as usize]));
        Arc::make_mut(page)[(index % PAGE_SLOTS) as usize] = new;
        self.loudest = std::cmp::max_by_key(self.loudest, new.sound, |sound| sound.level);
    }

    /// A slot well inside the nearest pause in `direction`, which is 1 or -1, or else the furthest within reach.
    fn nearest_pause(&self, from: i64, direction: i64) -> i64 {
        let mut silent = 0;
        let mut indices = (1..=MOST_REACH_SLOTS).map(|distance| from + direction * distance);
        let pause = indices.find(|&index| {
            let sound = self.slot(index).sound;
            silent = if sound.cents == 0 && !syllables::may_be_vowel(sound) { silent + 1 } else { 0 };
            silent > syllables::PAUSE_SLOTS
        });
        pause.map_or(from + direction * MOST_REACH_SLOTS, |index| index - direction * syllables::PAUSE_SLOTS / 2)
    }

    /// Marks the spikes and finds the syllables afresh in `range`, widened to the syllables that reach into it.
    fn segment(&mut self, range: Range<i64>) {
        let first = self.syllables.partition_point(|syllable| syllable.slots.end <= range.start);
        let old = first..self.syllables.partition_point(|syllable| syllable.slots.start < range.end).max(first);
        let reach = self.syllables[old.clone()].iter().map(|syllable| &syllable.slots);
        let Range { start, end } = reach.fold(range, |all, slots| all.start.min(slots.start)..all.end.max(slots.end));

        let mut notes: Vec<_> = (start..end).map(|index| self.slot(index).sound.tracked_note()).collect();
        spikes::remove(&mut notes);
        for (index, note) in (start..).zip(notes) {
            self.change(index, |mut slot| {
                let slip = if slot.sound.cents > 0 && note.is_none() { SlotSound::SLIP } else { 0 };
                slot.sound.flags = slot.sound.flags & !SlotSound::SLIP | slip;
                slot
            });
        }
        let is_heard = |index: &i64| self.slot(*index).is_heard;
        let heard_start = (start..end).find(is_heard).unwrap_or(end);
        let heard = heard_start..(heard_start..end).rfind(is_heard).map_or(end, |last| last + 1);
        let sounds: Vec<_> = heard.map(|index| self.slot(index).sound).collect();
        self.syllables.splice(old, syllables::find(heard_start, &sounds));
    }
}
