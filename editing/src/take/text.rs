//! A take as the TOML that is saved with a song. Each stretch that has been heard is one packed text, with a row for
//! each slot: the four numbers of its sound, the two of what was played, and its place in a syllable.

use std::ops::Range;

use serde::Deserialize;

use super::packing::{pack, row_of, sound_in, unpack};
use super::slot::{Played, Slot};
use super::timeline::Take;

/// The version of the format that is written, and the newest that is read.
const VERSION: u32 = 1;
/// A slot's place in a syllable. It is 0 outside one.
const STARTS_SYLLABLE: u16 = 1;
const GOES_ON: u16 = 2;

#[derive(Deserialize)]
struct TakeTable {
    version: u32,
    heard: Vec<StretchTable>,
}

#[derive(Deserialize)]
struct StretchTable {
    /// The number of the first slot.
    from: u32,
    slots: String,
}

impl Take {
    /// Text from which [`from_text`](Self::from_text) gives back the slots and the syllables.
    pub fn to_text(&self) -> String {
        let stretch = |slots: Range<i64>| {
            let rows = Vec::from_iter(self.slots(slots.clone()).map(|(index, slot)| self.row(index, slot)));
            format!("    {{ from = {}, slots = \"{}\" }},\n", slots.start, pack(&rows))
        };
        let stretches = self.heard_stretches().into_iter().filter(|slots| u32::try_from(slots.start).is_ok());
        format!("version = {VERSION}\nheard = [\n{}]\n", String::from_iter(stretches.map(stretch)))
    }

    /// Reads a saved take. `None` if the text is damaged, or of a later version.
    pub fn from_text(text: &str) -> Option<Self> {
        let table = toml::from_str::<TakeTable>(text).ok().filter(|table| table.version <= VERSION)?;
        let (mut slots, mut syllables) = (Vec::new(), Vec::<Range<i64>>::new());
        for stretch in table.heard {
            let is_in_order = slots.last().is_none_or(|(last, _)| *last < i64::from(stretch.from));
            for (index, row) in (i64::from(stretch.from)..).zip(unpack::<7>(&stretch.slots).filter(|_| is_in_order)?) {
                let [sound @ .., followed_cents, usual_cents, place] = row;
                let played = Played { followed_cents, usual_cents };
                slots.push((index, Slot { sound: sound_in(sound), is_heard: true, played }));
                match syllables.last_mut() {
                    Some(last) if place == GOES_ON && last.end == index => last.end += 1,
                    _ => syllables.extend((place != 0).then_some(index..index + 1)),
                }
            }
        }
        Some(Self::restored(slots.into_iter(), syllables))
    }

    fn row(&self, index: i64, Slot { sound, played, .. }: &Slot) -> [u16; 7] {
        let syllables = self.syllables();
        let place = match syllables.get(syllables.partition_point(|syllable| syllable.slots.end <= index)) {
            Some(syllable) if syllable.slots.start == index => STARTS_SYLLABLE,
            Some(syllable) if syllable.slots.start < index => GOES_ON,
            _ => 0,
        };
        let [cents, level, brightness, flags] = row_of(*sound);
        [cents, level, brightness, flags, played.followed_cents, played.usual_cents, place]
    }
}
