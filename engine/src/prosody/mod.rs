//! What the voice should do: for each tick of output, where in the source it is, and at what pitch, tract and power.
//!
//! The pitch is shaped in this order: Intonation, the pitch curve, Phrase and Accent, Target and Pitch, Follow,
//! Vibrato. The harmonies take their notes from the lead after Follow.

mod backing;
pub mod melody;
pub mod notes;
mod plan;
mod reading;
mod speaker;
pub mod timbre;
mod time;

pub use backing::{Backing, BackingVoice};
pub use plan::{ALL_VOICES, BACKING_VOICES, HARMONIES, Melody, Plan, Timing, VOICES};
pub use reading::Reading;
pub use speaker::mean_pitch::Centre;
pub use speaker::median_pitch::UsualPitch;
pub use time::file_time::{FileTime, NOTICE_SECONDS};
pub use time::live_time::LiveTime;
pub use time::transport::{Playhead, Song};

use self::backing::harmoniser::{Harmoniser, Lead};
use self::melody::fujisaki::{Accent, Phrase};
use self::melody::vibrato::Vibrato;
use self::notes::follower::{Follower, Leads};
use self::notes::guide::GuideNote;
use self::notes::note_finder::Heard;
use self::notes::note_set::NoteSet;
use self::plan::Part;
use self::speaker::{Speaker, ahead_seconds};
use self::timbre::Colouring;
use self::timbre::leveling::Leveling;
use crate::analysis::Analysis;
use crate::analysis::front_end::FrontEnd;
use crate::control::parameters::{TRACTS, within};
use crate::control::settings::LOWEST_PITCH_HZ;
use crate::dsp::glide::Glide;
use crate::dsp::note::{hertz_of, note_of, tuning_semitones};
use crate::{Curves, Follow, Scala, Settings, Setup, Timebase};

/// The time constant with which a value follows its knob.
const KNOB_SECONDS: f64 = 0.008;
/// A contour that moves faster than this many semitones a second has made a step, and will not go on so.
const STEEPEST: f32 = 400.0;

/// The curves' values at one moment.
pub struct Drawn<'a> {
    pitch: Option<f32>,
    absolute_pitch: bool,
    pub duration: f32,
    tract: f32,
    power_db: f32,
    scala: Option<&'a Scala>,
}

/// What is remembered from tick to tick.
#[derive(Default)]
struct Memory {
    speaker: Speaker,
    usual: UsualPitch,
    /// The usual pitch that Target worked from in the last tick.
    usual_note: Option<f32>,
    phrase: Phrase,
    vibrato: Vibrato,
    guide: GuideNote,
    follower: Follower,
    harmoniser: Harmoniser,
    leveling: Leveling,
    tuning: Glide,
    pitch: Glide,
    tract: Glide,
    intonation: Glide,
    vibrato_depth: Glide,
    /// The last tick's contour and vibrato, for their slopes.
    moving: [f32; 2],
    /// How far Follow moved the lead in the last tick.
    correction: f32,
}

pub struct Prosody {
    pub song: Song,
    /// The other voices of the latest plan.
    pub backing: Backing,
    setup: Setup,
    knob_pace: f32,
    accent: Accent,
    colouring: Colouring,
    memory: Memory,
}

impl Prosody {
    pub fn new(setup: &Setup) -> Self {
        let (song, accent) = (Song::new(setup.rate), Accent::new(setup.tick_seconds() as f32));
        let (backing, memory) = Default::default();
        Self {
            song,
            backing,
            setup: *setup,
            knob_pace: setup.pace(KNOB_SECONDS),
            accent,
            colouring: Colouring::new(setup),
            memory,
        }
    }

    /// `setup` may differ from the first in its latency.
    pub fn reset(&mut self, setup: &Setup) {
        self.setup = *setup;
        self.song.reset();
        self.backing.reset();
        self.accent.reset();
        self.colouring.reset();
        self.memory = Memory::default();
    }

    /// What has been heard of the speaker's pitch.
    pub fn speaker(&self) -> (Centre, UsualPitch) {
        (self.memory.speaker.centre, self.memory.usual)
    }

    /// Starts from what was heard of the speaker beforehand.
    pub fn set_speaker(&mut self, centre: Centre, usual: UsualPitch) {
        self.memory.speaker.centre = centre;
        self.memory.usual = usual;
    }

    /// Reads the curves at sample `time` of the timeline, and at `position` in the source's phrase.
    pub fn draw<'a>(&self, curves: &'a Curves, time: f64, position: f64) -> Drawn<'a> {
        let playhead = self.song.playhead(time);
        let [pitch, duration, tract, power] = curves.ranges().map(|(_, curve, range)| {
            let value = curve.value_at(match curve.timebase() {
                Timebase::Timeline if curve.is_pinned() => self.song.playhead(position).seconds,
                Timebase::Timeline => playhead.seconds,
                Timebase::Bars(bars) => playhead.bars.rem_euclid(bars.into()),
                Timebase::Phrase => self.memory.speaker.into_phrase(position) / self.setup.rate,
            });
            value.filter(|value| !value.is_nan()).map(|value| within(value, range))
        });
        let (duration, tract, power_db) = (duration.unwrap_or(1.0), tract.unwrap_or(1.0), power.unwrap_or(0.0));
        Drawn { pitch, absolute_pitch: curves.absolute_pitch, duration, tract, power_db, scala: curves.scala.as_ref() }
    }

    pub fn next(&mut self, timing: Timing, front_end: &FrontEnd, settings: &Settings, drawn: &Drawn) -> Plan {
        let FrontEnd { analysis, guide, .. } = front_end;
        self.memory.speaker.next(&self.setup, analysis, &timing, settings.intonation / 100.0);
        self.memory.usual_note = self.usual_note(analysis, timing.position, settings);
        // Notes are chosen as if A4 were 440 Hz.
        let tuning = self.memory.tuning.next(tuning_semitones(settings.tuning), self.knob_pace);
        let mut melody = self.melody(settings, drawn);
        melody.offset -= tuning;
        let guide = self.memory.guide.next(&self.setup, guide, timing.position).map(|note| note - tuning);
        let (mut parts, mut backing) = self.sing(melody, guide, settings, drawn.scala);

        let (vibrato, vibrato_slope) = self.vibrato(timing.time, settings);
        let gain = self.memory.leveling.next(&self.setup, &analysis.frames, timing.position, 0.01 * settings.leveling);
        for part in parts.iter_mut().chain(backing.iter_mut().flatten()) {
            part.melody.offset += tuning + vibrato;
            part.melody.slope += vibrato_slope;
            part.gain *= gain;
        }
        let tract = self.memory.tract.next(within(settings.linked_tract() * drawn.tract, TRACTS), self.knob_pace);
        let sound = (front_end.voice(settings.is_guided()), &analysis.frames);
        let timbre = self.colouring.next(&self.setup, sound, &self.memory.speaker, timing.position, settings);
        let is_tuned = settings.follow == Follow::Scale && settings.amount > 0.0 && self.memory.follower.pull.is_some();
        let plan = Plan { timing, parts, tract: tract.into(), timbre, power_db: drawn.power_db, is_tuned };
        match backing {
            Some(parts) => self.backing.next(&self.setup, &plan, parts, settings),
            None => self.backing.rest(),
        }
        plan
    }

    /// The lead's parts after Follow, and the backing's while any is heard.
    fn sing(
        &mut self,
        free: Melody,
        guide: Option<f32>,
        settings: &Settings,
        scala: Option<&Scala>,
    ) -> ([Part; VOICES], Option<[Part; BACKING_VOICES]>) {
        let (memory, keyboard, tick_seconds) =
            (&mut self.memory, &self.song.keyboard, self.setup.tick_seconds() as f32);
        let has_scale = settings.follow == Follow::Scale || settings.has_harmony();
        let notes = if has_scale { NoteSet::new(settings, scala, keyboard.held()) } else { None };
        let ahead_seconds = ahead_seconds(&self.setup) as f32;
        let source = Heard { now: memory.speaker.note, coming: memory.speaker.coming, ahead_seconds };
        let leads = Leads { keyboard, guide, notes: notes.as_ref() };
        let parts = memory.follower.next(free, source.through(free), &leads, settings, tick_seconds);
        let lead = parts[memory.follower.lead];
        memory.correction = source.now.map_or(0.0, |note| lead.melody.note(note) - free.note(note));
        if !settings.has_backing() && self.backing.voices.is_empty() {
            return (parts, None);
        }
        if self.backing.voices.is_empty() {
            memory.harmoniser = Harmoniser::default();
        }
        let sung = Lead { source, free, followed: lead.melody, pull: memory.follower.pull };
        let mut backing = [lead; BACKING_VOICES];
        for (part, melody) in backing.iter_mut().zip(memory.harmoniser.next(&sung, leads.notes, settings, tick_seconds))
        {
            *part = melody.map_or(Part::REST, |melody| Part { melody, gain: 1.0 });
        }
        (parts, Some(backing))
    }

    /// What a display shows of `plan`, the latest, which was to run at `duration`.
    pub fn reading(&self, plan: &Plan, front_end: &FrontEnd, duration: f64) -> Reading {
        let analysis = &front_end.analysis;
        let (timing, speaker) = (plan.timing, self.memory.speaker);
        let frame = analysis.frames.at(timing.position);
        let note = speaker.note.filter(|_| frame.is_voiced());
        let hertz = |part: Part| note.filter(|_| part.gain > 0.0).map(|note| hertz_of(part.melody.note(note)));
        let harmony = |number: usize| self.backing.voices.iter().find(|voice| voice.number == number);
        Reading {
            input_hertz: note.map(hertz_of),
            output_hertz: plan.parts.map(hertz),
            harmony_hertz: std::array::from_fn(|number| hertz(harmony(number)?.plan.parts[0])),
            correction_semitones: self.memory.correction,
            usual_hertz: self.memory.usual_note.map(hertz_of),
            held_keys: self.song.keyboard.held(),
            input_level: reading::level(front_end.voice(false), timing.position, self.setup.rate),
            quiet: frame.is_quiet(),
            lag_seconds: ((timing.time as f64 - timing.position) / self.setup.rate) as f32,
            rate_held_back: !frame.is_quiet()
                && !analysis.is_at_stop(timing.position)
                && (timing.speed - 1.0).abs() < 0.5 * (duration.recip() - 1.0).abs(),
            playhead: self.song.playhead(timing.time as f64),
            phrase_seconds: speaker.into_phrase(timing.position) / self.setup.rate,
        }
    }

    /// `None` while Target is off.
    fn usual_note(&mut self, analysis: &Analysis, position: f64, settings: &Settings) -> Option<f32> {
        if !settings.needs_usual_pitch() {
            return settings.has_target().then(|| note_of(settings.usual_pitch));
        }
        let Memory { usual, speaker, .. } = &mut self.memory;
        usual.listen(&self.setup, &analysis.frames);
        usual.next(speaker.note, speaker.is_in_phrase(), position, self.setup.tick_seconds() as f32)
    }

    /// Everything that comes before Follow.
    fn melody(&mut self, settings: &Settings, drawn: &Drawn) -> Melody {
        let (memory, tick_seconds) = (&mut self.memory, self.setup.tick_seconds() as f32);
        let intonation = memory.intonation.next(settings.intonation / 100.0, self.knob_pace);
        let centre = if settings.centre < LOWEST_PITCH_HZ {
            memory.usual_note.or(memory.speaker.centre.note)
        } else {
            Some(note_of(settings.centre))
        };
        let (scale, base, curve) = match (drawn.pitch, centre) {
            (Some(hertz), _) if drawn.absolute_pitch => (0.0, 0.0, note_of(hertz)),
            (offset, Some(centre)) => (intonation, (1.0 - intonation) * centre, offset.unwrap_or(0.0)),
            (offset, None) => (1.0, 0.0, offset.unwrap_or(0.0)),
        };
        let impulse = if memory.speaker.phrase_starts { settings.phrase } else { 0.0 };
        let contour = curve + memory.phrase.next(impulse, tick_seconds) + self.accent.next(settings.accent);
        let usual = memory.usual_note.filter(|_| !(drawn.absolute_pitch && drawn.pitch.is_some()));
        let landing = usual.map_or(0.0, |usual| note_of(settings.target) - (scale * usual + base));
        let offset = base + contour + memory.pitch.next(settings.pitch + landing, self.knob_pace);
        Melody { scale, offset, slope: slope(&mut memory.moving[0], contour, tick_seconds) }
    }

    fn vibrato(&mut self, time: i64, settings: &Settings) -> (f32, f32) {
        let (memory, tick_seconds) = (&mut self.memory, self.setup.tick_seconds());
        if self.song.take_moved() {
            memory.vibrato.locate(self.song.playhead(time as f64).seconds, settings.vibrato_rate);
        }
        let depth = memory.vibrato_depth.next(settings.vibrato, self.knob_pace);
        let value = memory.vibrato.next(depth, settings.vibrato_rate, 0.01 * settings.irregularity, tick_seconds);
        (value, slope(&mut memory.moving[1], value, tick_seconds as f32))
    }
}

fn slope(last: &mut f32, now: f32, tick_seconds: f32) -> f32 {
    let slope = (now - std::mem::replace(last, now)) / tick_seconds;
    if slope.abs() < STEEPEST { slope } else { 0.0 }
}
