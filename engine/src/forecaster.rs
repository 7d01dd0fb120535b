//! The pitch that a take will be given: the engine's own prosody, run on the take's slots in place of sound.
//!
//! It ticks as the live engine does, and hears as far ahead. Only what needs the sound itself is missing: the pitch is
//! the tracker's and not that of single periods, and nothing is known of the speaker's tract.

use std::ops::Range;

use crate::analysis::{Frame, Frames};
use crate::dsp::journal::Journal;
use crate::dsp::note::{between, hertz_of};
use crate::prosody::melody::contour::DrawnPitch;
use crate::prosody::notes::keyboard::Keyboard;
use crate::prosody::notes::note_set::NoteSet;
use crate::prosody::{Clocks, Cues, Drawn, HARMONIES, Harmoniser, Melody, Singer, Speaker};
use crate::take::{Change, MOST_DELAY_SECONDS, SLOT_SECONDS, SlotSound};
use crate::{Curves, Latency, Playhead, Settings, Setup};

/// The rate at which positions are counted. Any would do; at this one a tick is a whole number of samples.
const RATE_HZ: f64 = 48_000.0;
/// The engine's samples in a slot and from one frame to the next, and its ticks in a slot.
const SLOT_SAMPLES: f64 = SLOT_SECONDS * RATE_HZ;
const HOP_SAMPLES: f64 = 192.0;
const SLOT_TICKS: i64 = 10;

/// All that a forecast goes by.
pub struct Script<'a> {
    /// The settings, which are taken to hold throughout.
    pub settings: &'a Settings,
    /// The curves. The notes' edits are applied at each of their places, without a check.
    pub curves: &'a Curves,
    /// The take's sound in each slot.
    pub sound_at: &'a dyn Fn(i64) -> SlotSound,
    /// The speaker's usual pitch in each slot, where the engine has told it.
    pub usual_note_at: &'a dyn Fn(i64) -> Option<f32>,
    /// The playhead at the take's slot 0.
    pub start: Playhead,
}

/// What comes out in one slot. Pitches are MIDI note numbers, and `None` where it is unvoiced.
#[derive(Clone, Copy, Debug, Default)]
pub struct Foreseen {
    /// The lead's pitch.
    pub result: Option<f32>,
    /// The lead's pitch without Follow and Vibrato.
    pub untuned: Option<f32>,
    /// The part of those that the pitch curve adds.
    pub drawn_semitones: f32,
    /// The pitch of each harmony that is on, even where an edit silences it.
    pub harmonies: [Option<f32>; HARMONIES],
    /// Whether an edit silences each harmony.
    pub rests: [bool; HARMONIES],
    /// How much later than it was sung the sound comes out.
    pub delay_seconds: f32,
    /// The level, with the power curve and the edits.
    pub level_db: f32,
}

/// The prosody at one time of a take. A copy goes on from there.
#[derive(Clone)]
pub struct Forecaster {
    setup: Setup,
    /// The latency that Look Ahead adds.
    credit_samples: f64,
    /// The slot at which positions start, and the next one to be foreseen.
    first_slot: i64,
    next_slot: i64,
    speaker: Speaker,
    singer: Singer,
    harmoniser: Harmoniser,
}

impl Forecaster {
    /// An engine at this `latency` and Look Ahead, for which playback starts at `slot`.
    pub fn new(latency: Latency, look_ahead_seconds: f32, slot: i64) -> Self {
        let setup = Setup { rate: RATE_HZ, channels: 1, latency };
        Self {
            setup,
            credit_samples: f64::from(look_ahead_seconds) * RATE_HZ,
            first_slot: slot,
            next_slot: slot,
            speaker: Speaker::default(),
            singer: Singer::new(&setup),
            harmoniser: Harmoniser::default(),
        }
    }

    /// Goes on at another `latency` and Look Ahead.
    pub fn set_latency(&mut self, latency: Latency, look_ahead_seconds: f32) {
        (self.setup.latency, self.credit_samples) = (latency, f64::from(look_ahead_seconds) * RATE_HZ);
    }

    /// Foresees the next `count` slots.
    pub fn run(&mut self, script: &Script, count: usize) -> Vec<Foreseen> {
        let (settings, keyboard) = (script.settings.held(), Keyboard::default());
        let notes = NoteSet::new(&settings, script.curves.scala.as_ref(), 0).filter(|_| settings.has_scale());
        let script = Script { settings: &settings, ..*script };
        let slots = self.next_slot..self.next_slot + count as i64;
        let mut frames = self.empty_frames(&slots);
        self.singer.vibrato.locate(script.start.seconds + slots.start as f64 * SLOT_SECONDS, settings.vibrato_rate);
        self.next_slot = slots.end;
        let mut tick = |tick: i64| {
            let time = (tick - self.first_slot * SLOT_TICKS) as f64 * SLOT_SAMPLES / SLOT_TICKS as f64;
            self.hear(&script, &mut frames, time);
            self.tick(&script, &frames, time, &keyboard, notes.as_ref())
        };
        let foresee = |slot: i64| {
            let foreseen = tick(slot * SLOT_TICKS);
            (1..SLOT_TICKS).for_each(|later| _ = tick(slot * SLOT_TICKS + later));
            foreseen
        };
        slots.map(foresee).collect()
    }

    /// Room for all the frames that `slots` read, from as far back as a moved note reaches.
    fn empty_frames(&self, slots: &Range<i64>) -> Frames {
        let back = 2.0 * f64::from(MOST_DELAY_SECONDS) * RATE_HZ;
        let first = (((slots.start - self.first_slot) as f64 * SLOT_SAMPLES - back) / HOP_SAMPLES).max(0.0);
        let kept = (back + self.credit_samples + self.setup.look_ahead_samples() as f64) / HOP_SAMPLES;
        Frames { journal: Journal::starting_at(first as i64, kept as usize), hop: HOP_SAMPLES }
    }

    /// Adds the frames that the engine would have by output sample `time`.
    fn hear(&self, script: &Script, frames: &mut Frames, time: f64) {
        let heard = time + self.credit_samples + self.setup.look_ahead_samples() as f64;
        while frames.position_of(frames.journal.end() + 1) <= heard {
            let place = self.place_of(frames.position_of(frames.journal.end()));
            let sound = (script.sound_at)(place.round() as i64);
            frames.journal.push(Frame {
                period: note_at(script, place).map_or(0.0, |note| RATE_HZ as f32 / hertz_of(note)),
                clarity: f32::from(sound.is(SlotSound::CLEAR)),
                chance: f32::from(sound.is(SlotSound::SURE)),
                power: 10_f32.powf(0.1 * sound.level_db()),
                faint: sound.is(SlotSound::FAINT) || sound.is_silent(),
                background: sound.is(SlotSound::BACKGROUND),
            });
        }
    }

    /// The place among the take's slots of a `position`.
    fn place_of(&self, position: f64) -> f64 {
        self.first_slot as f64 + position / SLOT_SAMPLES
    }

    /// The position that is played at output sample `time`, and what the notes' edits do there.
    fn edited(&self, script: &Script, time: f64) -> (f64, Change) {
        let (edits, place) = (&script.curves.note_edits, self.place_of(time));
        let found = edits.place_at(place.round() as i64).map(|place| place.found);
        let Some((found, passage)) = found.and_then(|found| Some((found, edits.passage(found.passage)?))) else {
            return (time, Change::default());
        };
        let seconds = place * SLOT_SECONDS - found.shift_seconds;
        let delay = passage.delay_at(seconds).max(-self.credit_samples / RATE_HZ);
        (time - delay * RATE_HZ, passage.change_at(seconds - delay))
    }

    /// Runs the prosody's tick at output sample `time`.
    fn tick(
        &mut self,
        script: &Script,
        frames: &Frames,
        time: f64,
        keyboard: &Keyboard,
        notes: Option<&NoteSet>,
    ) -> Foreseen {
        let (setup, settings, (position, change)) = (&self.setup, script.settings, self.edited(script, time));
        let (place, seconds) = (self.place_of(position), self.place_of(time) * SLOT_SECONDS);
        let (source, sound) = (note_at(script, place), (script.sound_at)(place.round() as i64));
        let period = source.map(|note| RATE_HZ / f64::from(hertz_of(note)));
        self.speaker.listen_to_pitch(setup, frames, settings);
        self.speaker.next_with_period(setup, frames, period, position, 1.0, settings);
        if settings.has_target() && settings.given_pitch_hertz().is_none() {
            self.speaker.usual_note = (script.usual_note_at)(place.round() as i64).or(self.speaker.usual_note);
        }
        let clocks = Clocks {
            playhead: script.start.after(seconds),
            source_seconds: script.start.seconds + place * SLOT_SECONDS,
            phrase_seconds: self.speaker.samples_into_phrase(position) / RATE_HZ,
        };
        let drawn = Drawn::new(script.curves, &clocks);
        let cues = Cues { drawn: drawn.pitch, change, keyboard, guide: None, notes };
        let sung = self.singer.next(setup, &self.speaker, &cues, settings);
        let harmonies = match settings.has_harmony() {
            true => self.harmoniser.next(&sung.lead, notes, settings, setup.tick_seconds() as f32),
            false => [None; HARMONIES],
        };

        let source = source.filter(|_| !sound.is(SlotSound::SLIP));
        let finished = |melody: Melody| Some(sung.finish(melody).note(source?));
        Foreseen {
            result: finished(sung.lead_part.melody),
            untuned: source.map(|note| sung.lead.free.note(note) + sung.tuning),
            drawn_semitones: if let DrawnPitch::Offset(semitones) = drawn.pitch { semitones } else { 0.0 },
            harmonies: harmonies.map(|melody| finished(melody?)),
            rests: change.harmony_rest.map(|rest| rest > 0.5),
            delay_seconds: ((time - position) / RATE_HZ) as f32,
            level_db: sound.level_db() + drawn.power_db + change.level_db,
        }
    }
}

/// The take's pitch at a `place` between two slots.
fn note_at(script: &Script, place: f64) -> Option<f32> {
    let [from, to] = [0, 1].map(|step| (script.sound_at)(place.floor() as i64 + step).tracked_note());
    between(from, to, (place - place.floor()) as f32)
}
