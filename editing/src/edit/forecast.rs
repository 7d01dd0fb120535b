//! The pitch and formants that a take will have at the present settings, in the engine's order of steps.
//!
//! Phrase, Accent and Vibrato are left out, and so is the time that tuning takes. Where the pitch follows MIDI or the
//! right channel, it is what it was when the take was heard.

use std::ops::RangeInclusive;

use epiglot_engine::internal::{LOWEST_PITCH_HZ, NoteSet, note_of, tuning_semitones};
use epiglot_engine::{Curves, Follow, Settings};

use super::scene::Scene;
use crate::statistics::median;
use crate::take::{Heard, Slot, Syllable, seconds_of, slot_at};

/// The limits of the ratio by which Tract and Link together move the formants.
const FORMANT_RATIOS: RangeInclusive<f32> = 0.5..=2.0;

/// Works out the output's pitch from the take's, without running the engine. Pitches are MIDI note numbers.
pub struct Forecast<'a> {
    settings: &'a Settings,
    curves: &'a Curves,
    /// The notes that the voice is tuned to, while it follows a scale.
    notes: Option<NoteSet<'a>>,
    /// Whether the pitch curve lies on the axis that is on show.
    has_curve: bool,
    /// The note about which Intonation widens or narrows the melody.
    centre: f32,
    /// The semitones that bring the speaker's usual pitch to Target.
    target_shift: f32,
}

impl<'a> Forecast<'a> {
    /// The forecast for the take and settings in `scene`, with these `curves`.
    pub fn new(scene: &'a Scene, curves: &'a Curves) -> Self {
        let settings = scene.settings;
        let given = |hertz: f32| (hertz >= LOWEST_PITCH_HZ).then(|| note_of(hertz));
        let usual = given(settings.target).and(given(settings.usual_pitch)).unwrap_or(scene.heard.centre_note);
        let centre = given(settings.centre).unwrap_or(usual);
        let reshaped = centre + settings.intonation / 100.0 * (usual - centre);
        Self {
            settings,
            curves,
            notes: NoteSet::new(settings, curves.scala.as_ref(), 0).filter(|_| settings.follow == Follow::Scale),
            has_curve: curves.pitch.timebase() == scene.axis.timebase,
            centre,
            target_shift: given(settings.target).map_or(0.0, |target| target - reshaped),
        }
    }

    /// The pitch that the voice's `note` is given before it is tuned. `time` is on the axis.
    pub fn untuned_note(&self, time: f64, note: f32) -> f32 {
        let reshaped = self.centre + self.settings.intonation / 100.0 * (note - self.centre) + self.target_shift;
        self.settings.pitch
            + match self.curves.pitch.value_at(time).filter(|_| self.has_curve) {
                Some(hertz) if self.curves.absolute_pitch => note_of(hertz),
                offset => reshaped + offset.unwrap_or(0.0),
            }
    }

    /// The median note that a syllable will have.
    pub fn syllable_note(&self, syllable: &Syllable, heard: &Heard) -> f32 {
        let slots = heard.take.slots(slot_at(syllable.span[0])..slot_at(syllable.span[1]));
        let notes = slots.filter_map(|(index, slot)| self.note(seconds_of(index) * heard.per_second, slot));
        median(notes).unwrap_or(syllable.note)
    }

    /// The note that will be heard, where the slot is voiced. `time` is on the axis.
    pub fn note(&self, time: f64, slot: &Slot) -> Option<f32> {
        let note = slot.note?;
        if self.settings.bypass {
            return Some(note);
        }
        if matches!(self.settings.follow, Follow::Midi | Follow::Right) {
            return slot.output_note;
        }
        let (free, tuning) = (self.untuned_note(time, note), tuning_semitones(self.settings.tuning));
        let pull = self.notes.as_ref().map_or(0.0, |notes| notes.nearest(free - tuning) + tuning - free);
        Some(free + self.settings.amount / 100.0 * pull)
    }
}

/// Where `settings` put the first three formants, given the voice's own in hertz.
pub fn moved_formants(settings: &Settings, formants: [f32; 3]) -> [f32; 3] {
    let linked = if settings.link { settings.pitch } else { 0.0 };
    let ratio = ((linked / 12.0).exp2() / settings.tract).clamp(*FORMANT_RATIOS.start(), *FORMANT_RATIOS.end());
    std::array::from_fn(|at| {
        formants[at] * if settings.bypass { 1.0 } else { ratio * (settings.formants[at] / 12.0).exp2() }
    })
}
