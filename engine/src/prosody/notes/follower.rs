//! Pulls the melody to a target. The tuner corrects it toward a scale. Held notes and a guide replace it, and each of
//! those has a singer, who glides from target to target.

use arrayvec::ArrayVec;

use super::keyboard::{Keyboard, Touch};
use super::note_finder::{Heard, NoteFinder};
use super::note_set::NoteSet;
use super::tuner::{Manner, Sung, Tuner};
use crate::dsp::ramp::Ramp;
use crate::prosody::plan::{Melody, Part, VOICES};
use crate::{Follow, Settings};

/// How long a singer takes to join or leave a harmony.
const ENTRY_SECONDS: f32 = 0.012;

#[derive(Clone, Copy, Default)]
struct Singer {
    key: Option<u8>,
    /// That of its latest note.
    touch: Touch,
    target: Ramp,
    /// From 0, where the voice passes, to 1, where it is on the target.
    grip: Ramp,
    level: Ramp,
}

#[derive(Clone, Copy, Default)]
pub struct Follower {
    finder: NoteFinder,
    tuner: Tuner,
    singers: [Singer; VOICES],
    /// The singer of the newest note, who goes on when no note is held.
    pub lead: usize,
    /// `None` while no scale or key holds the lead.
    pub pull: Option<Pull>,
    started: bool,
}

/// What there is to follow in one tick.
pub struct Leads<'a> {
    pub keyboard: &'a Keyboard,
    pub guide: Option<f32>,
    pub notes: Option<&'a NoteSet<'a>>,
}

/// The note that the lead is pulled to.
#[derive(Clone, Copy)]
pub struct Pull {
    pub note: f32,
    /// The bend of a note that is played on a key. `None` for a note of the scale.
    pub bend: Option<f32>,
    /// The share of the voice's own movement that is left.
    pub kept: f32,
    /// Whether the voice seems to be on its way to another note of the scale.
    pub is_leaving: bool,
}

impl Follower {
    pub fn next(
        &mut self,
        melody: Melody,
        heard: Heard,
        leads: &Leads,
        settings: &Settings,
        tick_seconds: f32,
    ) -> [Part; VOICES] {
        self.pull = None;
        let released = |singer: &Singer| singer.key.is_none() && singer.grip.value == 0.0;
        let alone = |(index, singer): (usize, &Singer)| singer.level.value == f32::from(index == self.lead);
        if settings.follow == Follow::Off
            && self.tuner.is_idle()
            && released(&self.singers[self.lead])
            && self.singers.iter().enumerate().all(alone)
        {
            self.finder = NoteFinder::default();
            return std::array::from_fn(|index| Part { melody, gain: f32::from(index == self.lead) });
        }
        self.finder.next(heard, tick_seconds);
        self.assign(leads.keyboard.keys().take(if settings.follow == Follow::Midi { VOICES } else { 0 }).collect());
        let melody = self.tune(melody, heard, leads.notes, settings, tick_seconds);
        let lead_target = leads.guide.filter(|_| settings.follow == Follow::Right).map(|note| note + settings.pitch);
        // Nothing is heard to glide from at the very start, or while the voice is unvoiced.
        let ticks_in = |seconds: f32| if self.started { seconds / tick_seconds } else { 0.0 };
        let glide_ticks =
            if heard.now.is_some() && !self.finder.is_new() { ticks_in(0.001 * settings.glide) } else { 0.0 };
        let entry_ticks = ticks_in(ENTRY_SECONDS);
        let level = (self.singers.iter().filter(|singer| singer.key.is_some()).count().max(1) as f32).sqrt().recip();
        let (detail, mean) = (0.01 * settings.keep_detail, self.finder.mean());
        self.started = true;

        std::array::from_fn(|index| {
            let (singer, leads_now) = (&mut self.singers[index], index == self.lead);
            let target = singer.key.map(f32::from).or(lead_target.filter(|_| leads_now));
            singer.touch = singer.key.and_then(|key| leads.keyboard.touch(key)).unwrap_or(singer.touch);
            let softness = if singer.key.is_some() { 1.0 - singer.touch.velocity.powi(2) } else { 0.0 };
            let level = level * (1.0 - 0.01 * settings.velocity * softness);
            let gain = singer.level.next(if leads_now || target.is_some() { level } else { 0.0 }, entry_ticks);
            if let Some(target) = target {
                match settings.follow {
                    _ if singer.grip.value == 0.0 => singer.target = Ramp::at(target),
                    // A guide never rests, so it is smoothed instead, to within 5 % in the same time.
                    Follow::Right => {
                        singer.target = Ramp::at(
                            singer.target.value + (target - singer.target.value) * (3.0 / glide_ticks).min(1.0),
                        )
                    }
                    _ => _ = singer.target.next(target, glide_ticks),
                }
            }
            if leads_now || target.is_some() {
                singer.grip.next(if target.is_some() { 0.01 * settings.amount } else { 0.0 }, glide_ticks);
            }
            let bend = if settings.follow == Follow::Midi { leads.keyboard.bend_semitones(singer.touch) } else { 0.0 };
            let (grip, kept) = (singer.grip.value, 1.0 - singer.grip.value * (1.0 - detail));
            if leads_now && settings.follow == Follow::Midi {
                self.pull = target.map(|note| Pull { note, bend: Some(bend), kept, is_leaving: false });
            }
            let offset = kept * melody.offset + grip * (singer.target.value + bend - detail * mean);
            Part { melody: Melody { scale: kept * melody.scale, offset, slope: kept * melody.slope }, gain }
        })
    }

    /// `melody` as Follow: Scale corrects it toward `notes`.
    fn tune(
        &mut self,
        melody: Melody,
        heard: Heard,
        notes: Option<&NoteSet>,
        settings: &Settings,
        tick_seconds: f32,
    ) -> Melody {
        let notes = notes.filter(|_| settings.follow == Follow::Scale);
        let note = notes.and_then(|notes| self.finder.degree(heard, notes, tick_seconds));
        let (amount, detail) = (0.01 * settings.amount, 0.01 * settings.keep_detail);
        let (sung, kept) = (Sung::new(heard, &self.finder, note.zip(notes)), 1.0 - amount * (1.0 - detail));
        self.pull = note.map(|note| Pull { note, bend: None, kept, is_leaving: sung.is_leaving });
        let manner = Manner { amount, detail, glide_ticks: 0.001 * settings.glide / tick_seconds };
        self.tuner.next(melody, sung, manner, tick_seconds)
    }

    /// Gives each of `keys`, newest first, a singer. A note that is held keeps its own.
    fn assign(&mut self, keys: ArrayVec<u8, VOICES>) {
        self.singers.iter_mut().for_each(|singer| singer.key = singer.key.filter(|key| keys.contains(key)));
        for &key in keys.iter().rev() {
            let singer_of = |key: Option<u8>| self.singers.iter().position(|singer| singer.key == key);
            let free =
                if self.singers.iter().all(|singer| singer.key.is_none()) { Some(self.lead) } else { singer_of(None) };
            let Some(index) = singer_of(Some(key)).or(free) else { continue };
            if self.singers[index].key.is_none() {
                // A new singer slides from the last note, so that legato playing glides.
                let level = self.singers[index].level;
                self.singers[index] = Singer { key: Some(key), level, ..self.singers[self.lead] };
            }
            self.lead = index;
        }
    }
}
