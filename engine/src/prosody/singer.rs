//! The lead's pitch, from the speaker and the controls alone. It needs no sound, so a forecast runs the very same steps.

use super::backing::harmoniser::Lead;
use super::melody::contour::{Contour, DrawnPitch};
use super::melody::vibrato::Vibrato;
use super::notes::follower::{Follower, Targets};
use super::notes::keyboard::Keyboard;
use super::notes::note_finder::HeardPitch;
use super::notes::note_set::NoteSet;
use super::plan::{Melody, Part, VOICES};
use super::speaker::{Speaker, ahead_seconds};
use crate::dsp::glide::Glide;
use crate::dsp::note::tuning_semitones;
use crate::take::Change;
use crate::{Follow, Settings, Setup};

/// The time constant with which a value follows its knob.
pub const KNOB_SECONDS: f64 = 0.008;

/// What there is to go by in one tick, besides the speaker and the settings.
pub struct Cues<'a> {
    pub drawn: DrawnPitch,
    pub change: Change,
    pub keyboard: &'a Keyboard,
    /// The note of the right channel.
    pub guide: Option<f32>,
    /// The allowed notes, while anything goes by them.
    pub notes: Option<&'a NoteSet<'a>>,
}

/// What the lead sings in one tick. All notes are chosen as if A4 were 440 Hz.
pub struct Sung {
    pub parts: [Part; VOICES],
    /// The part that has the newest note.
    pub lead_part: Part,
    /// What the harmonies go by.
    pub lead: Lead,
    /// What every voice still lacks: Tuning, and Vibrato with its slope.
    pub tuning: f32,
    vibrato: (f32, f32),
    /// Whether a scale corrects the pitch.
    pub is_tuned: bool,
}

impl Sung {
    /// `melody` with what all voices share once their notes are chosen.
    pub fn finish(&self, melody: Melody) -> Melody {
        let (semitones, slope) = self.vibrato;
        Melody { offset: melody.offset + (self.tuning + semitones), slope: melody.slope + slope, ..melody }
    }

    /// How far Follow moves the lead.
    pub fn correction_semitones(&self) -> f32 {
        self.lead.source.now.map_or(0.0, |note| self.lead.followed.note(note) - self.lead.free.note(note))
    }
}

#[derive(Clone)]
pub struct Singer {
    pub vibrato: Vibrato,
    knob_pace: f32,
    contour: Contour,
    tuning: Glide,
    follower: Follower,
}

impl Singer {
    pub fn new(setup: &Setup) -> Self {
        let (vibrato, tuning, follower) = Default::default();
        let contour = Contour::new(setup.tick_seconds() as f32);
        Self { vibrato, knob_pace: setup.pace(KNOB_SECONDS), contour, tuning, follower }
    }

    pub fn reset(&mut self) {
        self.contour.reset();
        (self.vibrato, self.tuning, self.follower) = Default::default();
    }

    /// Shapes the melody, and applies Follow to it. The tuner leaves alone a note that is set by hand.
    pub fn next(&mut self, setup: &Setup, speaker: &Speaker, cues: &Cues, settings: &Settings) -> Sung {
        let Cues { drawn, change, keyboard, guide, notes } = *cues;
        let melody = self.contour.next(speaker, drawn, &change, settings, self.knob_pace);
        let tuning = self.tuning.next(tuning_semitones(settings.tuning), self.knob_pace);
        let free = Melody { offset: melody.offset - tuning, ..melody };
        let ahead_seconds = ahead_seconds(setup) as f32;
        let source = HeardPitch { now: speaker.note, coming: speaker.coming_note, ahead_seconds };

        let targets = Targets { keyboard, guide: guide.map(|note| note - tuning), notes };
        let mut parts = self.follower.next(free, source.through(free), &targets, settings, setup.tick_seconds() as f32);
        let (lead_part, mut note) = (&mut parts[self.follower.lead], self.follower.lead_note);
        if settings.follow == Follow::Scale && change.by_hand > 0.0 {
            lead_part.melody = lead_part.melody.toward(free, change.by_hand.min(1.0));
            note.iter_mut().for_each(|note| note.kept += change.by_hand.min(1.0) * (1.0 - note.kept));
        }
        let (lead_part, is_tuned) =
            (*lead_part, settings.follow == Follow::Scale && settings.amount > 0.0 && note.is_some());
        let lead = Lead { source, free, followed: lead_part.melody, note, change };
        let vibrato = self.vibrato.next(settings, self.knob_pace, setup.tick_seconds());
        Sung { parts, lead_part, lead, tuning, vibrato, is_tuned }
    }
}
