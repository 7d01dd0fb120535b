//! Corrects a melody toward its notes, and leaves the way between them to the singer.
//!
//! The output is the sung pitch plus a correction, and only the correction is ever smoothed. So a slide, a scoop or a
//! wrong frame of the tracker cannot turn into a swoop. The correction has two parts, which Keep Detail mixes:
//!
//! - the whole distance to the note, which flattens all that the singer does;
//! - the mean of that distance, which moves the note and keeps its vibrato.
//!
//! The correction sets in over Glide on each new note. It lets go once the voice is known to be leaving, and by
//! distance too:
//!
//! ```text
//! share of the correction   1 ______________
//!                                           `-.
//!                           0                  `-.____
//! the voice, from its note    0     border      next note
//! ```
//!
//! Only where the voice drifts over a border is one note's correction left over, to fade in the time of Glide.
//! With no Glide it never lets go, and the output steps from note to note.

use super::note_finder::{HeardPitch, NoteFinder};
use super::note_mean::{DETAIL_SECONDS, NoteMean};
use super::note_set::NoteSet;
use crate::dsp::ramp::Ramp;
use crate::dsp::share::share_of;
use crate::prosody::plan::Melody;

/// The correction is whole up to this share of the way to the next note: a little past the border, where a note may
/// still be held.
const HELD_SHARE: f32 = 0.66;
/// How long the correction takes to let go of a voice that is leaving. The note changes no sooner.
const RELEASE_SECONDS: f32 = 0.015;
/// Without an even vibrato, the mean distance counts for at most this many times the present one. Up to 2, the voice
/// never comes out farther from its note than it is sung. Less overshoots less after a scoop, and flattens more.
const MOST_OVERSHOOT_RATIO: f32 = 1.5;
/// The fastest that the mean's correction moves. Without a limit it would step where a vibrato is first known.
const STEEPEST_SEMITONES_PER_SECOND: f32 = 40.0;

/// What the voice sings in one tick, and what it means.
#[derive(Clone, Copy)]
pub struct SungNote<'a> {
    /// The sung pitch; `None` where it is unvoiced.
    pub pitch: Option<f32>,
    /// The middle of the vibrato, while there is one.
    pub middle: Option<f32>,
    /// Whether the vibrato keeps its width. One that does not may be an ornament, with no middle to correct.
    pub is_even: bool,
    /// Whether the voice seems to be on its way to another note.
    pub is_leaving: bool,
    /// The note that is meant, and the set that it is from. `None` lets the voice pass.
    pub meant: Option<(f32, &'a NoteSet<'a>)>,
}

impl<'a> SungNote<'a> {
    /// What `finder` knows of the voice that it has `heard`.
    pub fn new(heard: HeardPitch, finder: &NoteFinder, meant: Option<(f32, &'a NoteSet<'a>)>) -> Self {
        let (is_even, is_leaving) = (finder.has_even_vibrato(), finder.is_leaving());
        Self { pitch: heard.now, middle: finder.middle(), is_even, is_leaving, meant }
    }
}

/// How a melody is corrected: Amount and Keep Detail from 0 to 1, and Glide.
#[derive(Clone, Copy)]
pub struct TunerSettings {
    pub amount: f32,
    pub detail: f32,
    pub glide_ticks: f32,
}

#[derive(Clone, Copy, Default)]
pub struct Tuner {
    /// The note of the last tick, if that was voiced.
    note: Option<f32>,
    /// How much of the correction has set in: from 0 on a new note to Amount.
    strength: Ramp,
    /// How far the correction has let go: from 0 to 1 while the voice is leaving, and back if it stays after all.
    release: Ramp,
    /// The mean distance to the note.
    distance: NoteMean,
    has_vibrato: bool,
    /// The correction of the mean distance, which keeps the note's detail.
    steady: f32,
    /// The last tick's correction, and what is left of the one for the note before.
    correction: f32,
    left_over: Ramp,
}

impl Tuner {
    /// Whether the tuner changes nothing until it is given a note.
    pub fn is_idle(&self) -> bool {
        self.note.is_none() && self.left_over.value == 0.0
    }

    /// `melody` with the next tick's correction.
    pub fn next(&mut self, melody: Melody, sung: SungNote, settings: TunerSettings, tick_seconds: f32) -> Melody {
        let glides = settings.glide_ticks > 0.0;
        let note = sung.pitch.and(sung.meant).map(|(note, _)| note);
        if std::mem::replace(&mut self.note, note) != note || sung.pitch.is_none() {
            let left_over = if glides && sung.pitch.is_some() { self.correction } else { 0.0 };
            *self = Self { note, left_over: Ramp::at(left_over), ..Self::default() };
        }
        let left_over = self.left_over.next(0.0, settings.glide_ticks);
        let Some((note, notes)) = sung.meant.filter(|_| sung.pitch.is_some() || !glides) else {
            self.correction = left_over;
            return Melody { offset: melody.offset + left_over, ..melody };
        };
        let pitch = sung.pitch.unwrap_or(note);
        let centre = sung.middle.unwrap_or(pitch);
        let strength = self.strength.next(settings.amount, settings.glide_ticks);
        let released = self.release.next(f32::from(sung.is_leaving), RELEASE_SECONDS / tick_seconds);
        let hold = if glides { hold(centre, note, notes) * (1.0 - released) } else { 1.0 };

        // What was measured before a vibrato was known is a part of one swing.
        if sung.is_even && !self.has_vibrato {
            self.distance.restart();
        }
        self.has_vibrato = sung.is_even;
        self.distance.next(note - centre, DETAIL_SECONDS, tick_seconds);
        if !sung.is_even {
            let most = MOST_OVERSHOOT_RATIO * (note - pitch);
            self.distance.value = self.distance.value.clamp(most.min(0.0), most.max(0.0));
        }
        let steepest = STEEPEST_SEMITONES_PER_SECOND * tick_seconds;
        self.steady += (strength * hold * self.distance.value - self.steady).clamp(-steepest, steepest);

        let flattened = strength * hold * (1.0 - settings.detail);
        let added = settings.detail * self.steady + left_over;
        self.correction = flattened * (note - pitch) + added;
        let kept = 1.0 - flattened;
        Melody {
            scale: kept * melody.scale,
            offset: kept * melody.offset + flattened * note + added,
            slope: kept * melody.slope,
        }
    }
}

/// The share of the correction for a `pitch` that means `note`: 1 about the note, and 0 from the next note on.
fn hold(pitch: f32, note: f32, notes: &NoteSet) -> f32 {
    let next = notes.note(notes.rung(note) + if pitch < note { -1 } else { 1 });
    let way = (pitch - note).abs() / (next - note).abs().max(f32::EPSILON);
    1.0 - share_of(way, HELD_SHARE..1.0)
}
