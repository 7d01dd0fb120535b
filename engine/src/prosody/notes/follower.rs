//! Pulls the lead's melody to a target, as Follow asks.
//!
//! For a scale, the tuner corrects the melody. Held keys and a guide replace it instead: as in a polyphonic
//! synthesiser, each key is given one of the lead's voices, which glides from target to target.

use arrayvec::ArrayVec;

use super::keyboard::{Expression, Keyboard};
use super::note_finder::{HeardPitch, NoteFinder};
use super::note_set::NoteSet;
use super::tuner::{SungNote, Tuner, TunerSettings};
use crate::dsp::ramp::Ramp;
use crate::prosody::plan::{Melody, Part, VOICES};
use crate::{Follow, Settings};

/// How long a voice takes to join or leave a chord.
const ENTRY_SECONDS: f32 = 0.012;
/// Glide lasts this many time constants of a guide's smoothing, which brings the pitch within 5 %.
const GUIDE_TIME_CONSTANTS: f32 = 3.0;

#[derive(Clone, Copy, Default)]
struct Voice {
    key: Option<u8>,
    /// How the voice's latest note was played.
    expression: Expression,
    target: Ramp,
    /// How far the pitch is pulled: from 0, the speaker's own, to 1, the target.
    strength: Ramp,
    level: Ramp,
}

#[derive(Clone, Copy, Default)]
pub struct Follower {
    finder: NoteFinder,
    tuner: Tuner,
    voices: [Voice; VOICES],
    /// The index of the voice with the newest note, which goes on when no note is held.
    pub lead: usize,
    /// The note that holds the lead. `None` while no scale or key does.
    pub lead_note: Option<LeadNote>,
    started: bool,
}

/// What there is to follow in one tick.
pub struct Targets<'a> {
    pub keyboard: &'a Keyboard,
    pub guide: Option<f32>,
    pub notes: Option<&'a NoteSet<'a>>,
}

/// The note that the lead is pulled to.
#[derive(Clone, Copy)]
pub struct LeadNote {
    pub note: f32,
    /// The bend of a note that is played on a key. `None` for a note of the scale.
    pub bend: Option<f32>,
    /// The share of the voice's own movement that is left.
    pub kept: f32,
    /// Whether the voice seems to be on its way to another note of the scale.
    pub is_leaving: bool,
}

impl Follower {
    /// The lead's parts for the next tick. `heard` is the source's pitch as `melody` changes it.
    pub fn next(
        &mut self,
        melody: Melody,
        heard: HeardPitch,
        targets: &Targets,
        settings: &Settings,
        tick_seconds: f32,
    ) -> [Part; VOICES] {
        self.lead_note = None;
        if settings.follow == Follow::Off && self.is_idle() {
            self.finder = NoteFinder::default();
            return std::array::from_fn(|index| Part { melody, gain: f32::from(index == self.lead) });
        }
        self.finder.next(heard, tick_seconds);
        self.assign(targets.keyboard.keys().take(if settings.follow == Follow::Midi { VOICES } else { 0 }).collect());
        let melody = self.tune(melody, heard, targets.notes, settings, tick_seconds);
        let guide_target = targets.guide.filter(|_| settings.follow == Follow::Right).map(|note| note + settings.pitch);
        // Nothing is heard to glide from at the very start, or while the voice is unvoiced.
        let ticks_in = |seconds: f32| if self.started { seconds / tick_seconds } else { 0.0 };
        let glide_ticks =
            if heard.now.is_some() && !self.finder.is_voice_onset() { ticks_in(0.001 * settings.glide) } else { 0.0 };
        let entry_ticks = ticks_in(ENTRY_SECONDS);
        // The voices of a chord share the power of one.
        let level = (self.voices.iter().filter(|voice| voice.key.is_some()).count().max(1) as f32).sqrt().recip();
        let (detail, mean) = (0.01 * settings.keep_detail, self.finder.mean());
        self.started = true;

        std::array::from_fn(|index| {
            let (voice, is_lead) = (&mut self.voices[index], index == self.lead);
            let target = voice.key.map(f32::from).or(guide_target.filter(|_| is_lead));
            voice.expression = voice.key.and_then(|key| targets.keyboard.expression(key)).unwrap_or(voice.expression);
            let softness = if voice.key.is_some() { 1.0 - voice.expression.velocity.powi(2) } else { 0.0 };
            let level = level * (1.0 - 0.01 * settings.velocity * softness);
            let gain = voice.level.next(if is_lead || target.is_some() { level } else { 0.0 }, entry_ticks);
            if let Some(target) = target {
                match settings.follow {
                    _ if voice.strength.value == 0.0 => voice.target = Ramp::at(target),
                    // A guide never rests, so it is smoothed and not ramped to.
                    Follow::Right => {
                        voice.target = Ramp::at(
                            voice.target.value
                                + (target - voice.target.value) * (GUIDE_TIME_CONSTANTS / glide_ticks).min(1.0),
                        )
                    }
                    _ => _ = voice.target.next(target, glide_ticks),
                }
            }
            if is_lead || target.is_some() {
                voice.strength.next(if target.is_some() { 0.01 * settings.amount } else { 0.0 }, glide_ticks);
            }
            let bend =
                if settings.follow == Follow::Midi { targets.keyboard.bend_semitones(voice.expression) } else { 0.0 };
            let (strength, kept) = (voice.strength.value, 1.0 - voice.strength.value * (1.0 - detail));
            if is_lead && settings.follow == Follow::Midi {
                self.lead_note = target.map(|note| LeadNote { note, bend: Some(bend), kept, is_leaving: false });
            }
            let offset = kept * melody.offset + strength * (voice.target.value + bend - detail * mean);
            Part { melody: Melody { scale: kept * melody.scale, offset, slope: kept * melody.slope }, gain }
        })
    }

    /// Whether the lead has let go of every target, and sings alone.
    fn is_idle(&self) -> bool {
        let lead = &self.voices[self.lead];
        let is_settled = |(index, voice): (usize, &Voice)| voice.level.value == f32::from(index == self.lead);
        self.tuner.is_idle()
            && lead.key.is_none()
            && lead.strength.value == 0.0
            && self.voices.iter().enumerate().all(is_settled)
    }

    /// `melody` as Follow: Scale corrects it toward `notes`.
    fn tune(
        &mut self,
        melody: Melody,
        heard: HeardPitch,
        notes: Option<&NoteSet>,
        settings: &Settings,
        tick_seconds: f32,
    ) -> Melody {
        let notes = notes.filter(|_| settings.follow == Follow::Scale);
        let note = notes.and_then(|notes| self.finder.degree(heard, notes, tick_seconds));
        let (amount, detail) = (0.01 * settings.amount, 0.01 * settings.keep_detail);
        let (sung, kept) = (SungNote::new(heard, &self.finder, note.zip(notes)), 1.0 - amount * (1.0 - detail));
        self.lead_note = note.map(|note| LeadNote { note, bend: None, kept, is_leaving: sung.is_leaving });
        let tuner_settings = TunerSettings { amount, detail, glide_ticks: 0.001 * settings.glide / tick_seconds };
        self.tuner.next(melody, sung, tuner_settings, tick_seconds)
    }

    /// Gives each of `keys`, newest first, a voice. A note that is held keeps the voice that it has.
    fn assign(&mut self, keys: ArrayVec<u8, VOICES>) {
        self.voices.iter_mut().for_each(|voice| voice.key = voice.key.filter(|key| keys.contains(key)));
        for &key in keys.iter().rev() {
            let voice_of = |key: Option<u8>| self.voices.iter().position(|voice| voice.key == key);
            let free =
                if self.voices.iter().all(|voice| voice.key.is_none()) { Some(self.lead) } else { voice_of(None) };
            let Some(index) = voice_of(Some(key)).or(free) else { continue };
            if self.voices[index].key.is_none() {
                // A new voice slides from the last note, so that legato playing glides.
                let level = self.voices[index].level;
                self.voices[index] = Voice { key: Some(key), level, ..self.voices[self.lead] };
            }
            self.lead = index;
        }
    }
}
