//! Gives a song's notes the timing and the melody of a guide: their edges move, and their pitch is shifted and bent.

use std::f32::consts::PI;
use std::ops::Range;

use epiglot_engine::internal::{Note, NoteEdit, NoteTiming, Passage, SLOT_SECONDS, SlotSound, hertz_of};

use super::choice::Chosen;
use super::desk::{Desk, kept};
use super::timing::share_edges;
use crate::edit::guide::{Guide, GuideParts};
use crate::jobs::align::{TimeMap, by_slots};
use crate::jobs::transplant::melody::{Contour, Melodies, SEMITONE, pitch_at};
use crate::statistics::median;
use crate::take::{seconds_of, slot_at};

/// How far inside the sound an edge in a pause is read, which is as far as the map is smoothed.
const INSIDE_SLOTS: i64 = 2;
/// A slot whose gap to the guide lies further than this from its note's usual gap is left out, as part of a slide.
const STRAY_SEMITONES: f32 = 5.0;
/// A slot that the fit misses by more than this many times the spread of its note's gaps pulls no harder, so that a
/// misread onset does not bend a level note.
const TRUSTED_SPREADS: f32 = 5.0;
/// A miss this small always pulls in full.
const TRUSTED_SEMITONES: f32 = 0.1;
/// How much a note's tilt and accent are held back, as a count of slots that would need neither.
const RESTRAINT_SLOTS: f32 = 0.15;
/// How often the shift, the tilt and the accent are each fitted to what the other two leave.
const FIT_ROUNDS: u8 = 40;

/// The chosen notes of one passage, and where its moments fall in the guide.
struct Lineup<'a> {
    notes: &'a [Chosen],
    passage: &'a Passage,
    /// The guide's sound in each of the passage's slots.
    guide: Vec<SlotSound>,
    /// The map from the passage's start to the same moment of the guide.
    map: TimeMap,
}

impl Lineup<'_> {
    /// The song's seconds at the passage's start.
    fn start_seconds(&self) -> f64 {
        seconds_of(self.passage.slots().start) + self.notes[0].found.shift_seconds
    }

    /// Whether the guide has any voice in these `slots` of the passage.
    fn is_sung(&self, slots: &Range<i64>) -> bool {
        let [from, to] = [slots.start, slots.end].map(|slot| slot_at(self.guide_seconds(slot)) as usize);
        self.guide.iter().take(to + 1).skip(from).any(|sound| !sound.is_quiet())
    }

    /// How much later the guide has the two edges of the note in these `slots`. An edge that lies in a pause goes by the
    /// sound just inside it, since one moment of a pause fits as well as another.
    fn delays(&self, slots: &Range<i64>) -> [f32; 2] {
        let is_sounding = |slot: &i64| !self.passage.sound(*slot).is_quiet();
        let (first, last) = (slots.clone().find(is_sounding), slots.clone().rfind(is_sounding));
        let start = first.filter(|first| *first > slots.start).map_or(slots.start, |first| first + INSIDE_SLOTS);
        let end = last.filter(|last| last + 1 < slots.end).map_or(slots.end, |last| last - INSIDE_SLOTS);
        [start, end].map(|slot| (self.guide_seconds(slot) - seconds_of(slot - self.passage.slots().start)) as f32)
    }

    /// Where the passage's `slot` falls in the guide, in seconds from the passage's start.
    fn guide_seconds(&self, slot: i64) -> f64 {
        self.map.donor_seconds(seconds_of(slot - self.passage.slots().start))
    }
}

impl<'a> Desk<'a> {
    /// Brings the chosen notes toward `guide`. None comes more than `early_seconds` early. A note in whose place the
    /// guide is silent is left alone. An error is a sentence on why not all could be done.
    pub fn follow(&mut self, guide: &Guide, parts: GuideParts, early_seconds: f32) -> Result<(), String> {
        let passages = self.choice.notes.chunk_by(|one, next| one.found == next.found);
        let lineups = Vec::from_iter(passages.map(|notes| self.line_up(notes, guide)));
        let melodies = melodies(&lineups);
        let melody = melodies.taken(melodies.fitting_register(), parts.tightness);
        let mut alone = 0;
        for lineup in &lineups {
            for chosen in lineup.notes {
                let note = &lineup.passage.notes()[chosen.index];
                if !lineup.is_sung(&note.slots) {
                    alone += 1;
                    continue;
                }
                if parts.timing {
                    let held =
                        |delay: f32| kept((parts.tightness * delay).max(-early_seconds), NoteTiming::DELAY_SECONDS);
                    let delay_seconds = lineup.delays(&note.slots).map(held);
                    self.edit(chosen).timing = Some(NoteTiming { delay_seconds, repay_seconds: 0.0 });
                    share_edges(self.notes(chosen), chosen.index, delay_seconds);
                }
                if let Some(bent) = bend(note, chosen, lineup.passage, &melody).filter(|_| parts.melody) {
                    let edit = self.edit(chosen);
                    [edit.shift_semitones, edit.tilt_semitones, edit.accent_semitones] = bent;
                    edit.is_by_hand = true;
                }
            }
            self.settle_edges(&lineup.notes[0]);
        }
        match alone {
            0 if parts.melody && melody.is_empty() => {
                Err("No melody can be taken, as the take or the guide has no pitch".to_owned())
            }
            0 => Ok(()),
            _ => Err(format!(
                "The guide is silent at {alone} of the {} notes, so those stay. Is its start right?",
                self.choice.notes.len()
            )),
        }
    }

    fn line_up(&self, notes: &'a [Chosen], guide: &Guide) -> Lineup<'a> {
        let (passage, offset) = (self.passage(&notes[0]), slot_at(notes[0].found.shift_seconds - guide.start_seconds));
        let guide = Vec::from_iter(passage.slots().map(|slot| guide.take.slot(slot + offset).sound));
        Lineup { notes, passage, map: by_slots(passage.sounds(), &guide), guide }
    }
}

/// The pitch of the passages and of the guide, on the song's time.
fn melodies(lineups: &[Lineup]) -> Melodies {
    let mut melodies = Melodies::default();
    for lineup in lineups {
        let pitch = |(slot, sound): (i64, &SlotSound)| Some((seconds_of(slot), hertz_of(sound.note()?).ln()));
        let (own, start) = ((0..).zip(lineup.passage.sounds()).filter_map(pitch), lineup.start_seconds());
        melodies.own.extend(own.map(|(seconds, pitch)| (start + seconds, pitch)));
        let guide = (0..).zip(&lineup.guide).filter_map(pitch);
        melodies.donor.extend(guide.map(|(seconds, pitch)| (start + lineup.map.input_seconds(seconds), pitch)));
    }
    melodies
}

/// The shift, the tilt and the accent that bring `note` nearest to `melody`. `None` for a note without a pitch.
fn bend(Note { slots, .. }: &Note, chosen: &Chosen, passage: &Passage, melody: &Contour) -> Option<[f32; 3]> {
    let gap = |slot: i64| {
        let wanted = pitch_at(melody, slot as f64 * SLOT_SECONDS + chosen.found.shift_seconds)?;
        let along = (slot - slots.start) as f32 / (slots.end - slots.start) as f32;
        Some(([1.0, along - 0.5, (PI * along).sin()], (wanted - hertz_of(passage.sound(slot).note()?).ln()) / SEMITONE))
    };
    let mut gaps = Vec::from_iter(slots.clone().filter_map(gap));
    let usual = median(gaps.iter().map(|(_, gap)| *gap))?;
    gaps.retain(|(_, gap)| (gap - usual).abs() < STRAY_SEMITONES);
    let spread = median(gaps.iter().map(|(_, gap)| (gap - usual).abs()))?;
    let (trusted, mut sizes) = ((TRUSTED_SPREADS * spread).max(TRUSTED_SEMITONES), [usual, 0.0, 0.0]);
    for part in (0..FIT_ROUNDS).flat_map(|_| [1, 2, 0]) {
        let restraint = if part > 0 { RESTRAINT_SLOTS } else { 0.0 };
        let (mut pull, mut weight) = (-restraint * sizes[part], restraint);
        for (shapes, gap) in &gaps {
            let miss = gap - shapes.iter().zip(sizes).map(|(shape, size)| shape * size).sum::<f32>();
            let trust = trusted / miss.abs().max(trusted);
            pull += trust * shapes[part] * miss;
            weight += trust * shapes[part].powi(2);
        }
        sizes[part] += pull / weight;
    }
    Some(sizes.map(|size| kept(size, NoteEdit::SEMITONES)))
}
