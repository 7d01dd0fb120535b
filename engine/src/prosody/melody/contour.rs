//! The melody before Follow, shaped in this order: Intonation, the pitch curve and the notes' edits, Phrase and
//! Accent, Target and Pitch.

use super::fujisaki::{Accent, Phrase};
use super::slope::Slope;
use crate::Settings;
use crate::control::settings::LOWEST_PITCH_HZ;
use crate::dsp::glide::Glide;
use crate::dsp::note::note_of;
use crate::prosody::plan::Melody;
use crate::prosody::speaker::Speaker;
use crate::take::Change;

/// The pitch curve's value at one moment.
#[derive(Clone, Copy)]
pub enum DrawnPitch {
    /// Semitones that are added to the melody.
    Offset(f32),
    /// A pitch in hertz that replaces the melody.
    Absolute(f32),
}

#[derive(Clone)]
pub struct Contour {
    tick_seconds: f32,
    intonation: Glide,
    phrase: Phrase,
    accent: Accent,
    /// The shift by Pitch and Target together, in semitones.
    transposition: Glide,
    slope: Slope,
}

impl Contour {
    pub fn new(tick_seconds: f32) -> Self {
        let (intonation, phrase, transposition, slope) = Default::default();
        Self { tick_seconds, intonation, phrase, accent: Accent::new(tick_seconds), transposition, slope }
    }

    pub fn reset(&mut self) {
        (self.intonation, self.phrase, self.transposition, self.slope) = Default::default();
        self.accent.reset();
    }

    /// The melody of the next tick. `knob_pace` is the pace at which a value follows its knob.
    pub fn next(
        &mut self,
        speaker: &Speaker,
        drawn: DrawnPitch,
        change: &Change,
        settings: &Settings,
        knob_pace: f32,
    ) -> Melody {
        let intonation = self.intonation.next(settings.intonation / 100.0, knob_pace);
        let centre = if settings.centre < LOWEST_PITCH_HZ {
            speaker.usual_note.or(speaker.mean_note())
        } else {
            Some(note_of(settings.centre))
        };
        // A source note becomes `scale * note + base`, which leaves the centre in place.
        let (scale, base, curve) = match (drawn, centre) {
            (DrawnPitch::Absolute(hertz), _) => (0.0, 0.0, note_of(hertz)),
            (DrawnPitch::Offset(offset), Some(centre)) => (intonation, (1.0 - intonation) * centre, offset),
            (DrawnPitch::Offset(offset), None) => (1.0, 0.0, offset),
        };
        let impulse = if speaker.phrase_starts { settings.phrase } else { 0.0 };
        let curve = curve + change.shift + scale * change.shape;
        let movement = curve + self.phrase.next(impulse, self.tick_seconds) + self.accent.next(settings.accent);
        let usual = speaker.usual_note.filter(|_| matches!(drawn, DrawnPitch::Offset(_)));
        let to_target = usual.map_or(0.0, |usual| note_of(settings.target) - (scale * usual + base));
        let offset = base + movement + self.transposition.next(settings.pitch + to_target, knob_pace);
        Melody { scale, offset, slope: self.slope.next(movement, self.tick_seconds) }
    }
}
