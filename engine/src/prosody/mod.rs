//! What the voice should do: for each tick of output, where in the source it is, and at what pitch, tract and power.
//!
//! ```text
//! time → speaker → melody → notes → vibrato, leveling → timbre → Plan → backing
//! ```
//!
//! Each folder has one of those jobs, and [`Prosody::next`] joins them. So the pitch is shaped in this order:
//! Intonation, the pitch curve, Phrase and Accent, Target and Pitch, Follow, Vibrato. The harmonies take their notes
//! from the lead after Follow.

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
pub use speaker::{Ear, Speaker, SpeakerMeter, Voice};
pub use time::file_time::{FileTime, NOTICE_SECONDS};
pub use time::live_time::LiveTime;
pub use time::transport::{Playhead, Transport};

use self::backing::harmoniser::Lead;
use self::melody::contour::{Contour, DrawnPitch};
use self::melody::vibrato::Vibrato;
use self::notes::follower::{Follower, Targets};
use self::notes::guide::GuideNote;
use self::notes::note_finder::HeardPitch;
use self::notes::note_set::NoteSet;
use self::plan::Part;
use self::speaker::ahead_seconds;
use self::timbre::TimbrePlanner;
use self::timbre::leveling::Leveling;
use crate::analysis::front_end::FrontEnd;
use crate::analysis::{Frames, Guide};
use crate::control::parameters::{TRACTS, within};
use crate::dsp::glide::Glide;
use crate::dsp::note::{hertz_of, tuning_semitones};
use crate::{Curves, Follow, Scala, Settings, Setup, Timebase};

/// The time constant with which a value follows its knob.
const KNOB_SECONDS: f64 = 0.008;
/// Speech that makes less than this share of the wanted change of rate is shown as held back.
const HELD_BACK_SHARE: f64 = 0.5;

/// The curves' values at one moment.
pub struct Drawn<'a> {
    pitch: DrawnPitch,
    pub duration: f32,
    tract: f32,
    power_db: f32,
    scala: Option<&'a Scala>,
}

/// What every voice sings in one tick.
struct Parts {
    lead: [Part; VOICES],
    /// `None` while no backing voice is heard.
    backing: Option<[Part; BACKING_VOICES]>,
    /// The semitones that Tuning adds. The parts lack them until [`Prosody::modulate`].
    tuning: f32,
}

/// The steps that own no memory on the heap, so that a reset can make them anew.
#[derive(Default)]
struct State {
    tuning: Glide,
    guide: GuideNote,
    follower: Follower,
    /// How far Follow moved the lead in the last tick.
    correction_semitones: f32,
    vibrato: Vibrato,
    leveling: Leveling,
    tract: Glide,
}

/// The stage between analysis and synthesis, which makes a [`Plan`] for each tick.
pub struct Prosody {
    pub transport: Transport,
    /// What has been heard of the speaker. A driver may put in what it has heard beforehand.
    pub speaker: Speaker,
    /// The other voices of the latest plan.
    pub backing: Backing,
    setup: Setup,
    knob_pace: f32,
    ear: Ear,
    contour: Contour,
    timbre: TimbrePlanner,
    state: State,
}

impl Prosody {
    pub fn new(setup: &Setup) -> Self {
        Self {
            transport: Transport::new(setup.rate),
            speaker: Speaker::default(),
            backing: Backing::default(),
            setup: *setup,
            knob_pace: setup.pace(KNOB_SECONDS),
            ear: Ear::new(setup),
            contour: Contour::new(setup.tick_seconds() as f32),
            timbre: TimbrePlanner::new(setup),
            state: State::default(),
        }
    }

    /// Forgets everything. `setup` may differ from the first in its latency.
    pub fn reset(&mut self, setup: &Setup) {
        self.setup = *setup;
        self.transport.reset();
        self.speaker = Speaker::default();
        self.backing.reset();
        self.contour.reset();
        self.timbre.reset();
        self.state = State::default();
    }

    /// Reads the curves at sample `time` of the timeline, and at `position` in the source's phrase.
    pub fn draw<'a>(&self, curves: &'a Curves, time: f64, position: f64) -> Drawn<'a> {
        let playhead = self.transport.playhead(time);
        let [pitch, duration, tract, power] = curves.ranges().map(|(_, curve, range)| {
            let value = curve.value_at(match curve.timebase() {
                Timebase::Timeline if curve.is_pinned() => self.transport.playhead(position).seconds,
                Timebase::Timeline => playhead.seconds,
                Timebase::Bars(bars) => playhead.bars.rem_euclid(bars.into()),
                Timebase::Phrase => self.speaker.samples_into_phrase(position) / self.setup.rate,
            });
            value.filter(|value| !value.is_nan()).map(|value| within(value, range))
        });
        let pitch = match pitch {
            Some(hertz) if curves.absolute_pitch => DrawnPitch::Absolute(hertz),
            semitones => DrawnPitch::Offset(semitones.unwrap_or(0.0)),
        };
        let (duration, tract, power_db) = (duration.unwrap_or(1.0), tract.unwrap_or(1.0), power.unwrap_or(0.0));
        Drawn { pitch, duration, tract, power_db, scala: curves.scala.as_ref() }
    }

    /// Plans the tick that has this `timing`: the lead in the result, and the other voices in `backing`.
    pub fn next(&mut self, timing: Timing, front_end: &FrontEnd, settings: &Settings, drawn: &Drawn) -> Plan {
        let (analysis, position) = (&front_end.analysis, timing.position);

        self.speaker.listen(&self.setup, &mut self.ear, front_end, settings);
        self.speaker.next(&self.setup, analysis, position, timing.speed, settings);
        let melody = self.contour.next(&self.speaker, drawn.pitch, settings, self.knob_pace);
        let mut parts = self.choose_notes(melody, &front_end.guide, position, settings, drawn.scala);
        self.modulate(&mut parts, timing, &analysis.frames, settings);
        let to_target = self.speaker.usual_tract_cm.map_or(1.0, |usual| settings.target_tract / usual);
        let tract = within(to_target * settings.linked_tract() * drawn.tract, TRACTS);
        let tract = self.state.tract.next(tract, self.knob_pace);
        let timbre = self.timbre.next(&self.setup, front_end, &self.speaker, position, tract, settings);

        let is_tuned =
            settings.follow == Follow::Scale && settings.amount > 0.0 && self.state.follower.lead_note.is_some();
        let plan = Plan { timing, parts: parts.lead, tract: tract.into(), timbre, power_db: drawn.power_db, is_tuned };
        match parts.backing {
            Some(parts) => self.backing.next(&self.setup, &plan, parts, settings),
            None => self.backing.rest(),
        }
        plan
    }

    /// Applies Follow to `melody`, and gives the backing its notes. All notes are chosen as if A4 were 440 Hz.
    fn choose_notes(
        &mut self,
        melody: Melody,
        guide: &Guide,
        position: f64,
        settings: &Settings,
        scala: Option<&Scala>,
    ) -> Parts {
        let (state, keyboard, tick_seconds) =
            (&mut self.state, &self.transport.keyboard, self.setup.tick_seconds() as f32);
        let tuning = state.tuning.next(tuning_semitones(settings.tuning), self.knob_pace);
        let free = Melody { offset: melody.offset - tuning, ..melody };
        let guide = state.guide.next(&self.setup, guide, position).map(|note| note - tuning);
        let notes = if settings.has_scale() { NoteSet::new(settings, scala, keyboard.held()) } else { None };
        let ahead_seconds = ahead_seconds(&self.setup) as f32;
        let source = HeardPitch { now: self.speaker.note, coming: self.speaker.coming_note, ahead_seconds };

        let targets = Targets { keyboard, guide, notes: notes.as_ref() };
        let parts = state.follower.next(free, source.through(free), &targets, settings, tick_seconds);
        let lead_part = parts[state.follower.lead];
        state.correction_semitones = source.now.map_or(0.0, |note| lead_part.melody.note(note) - free.note(note));

        let lead = Lead { source, free, followed: lead_part.melody, note: state.follower.lead_note };
        let backing = self.backing.sing(&lead, lead_part, targets.notes, settings, tick_seconds);
        Parts { lead: parts, backing, tuning }
    }

    /// Adds what all voices share once their notes are chosen: Tuning, Vibrato and Leveling.
    fn modulate(&mut self, parts: &mut Parts, timing: Timing, frames: &Frames, settings: &Settings) {
        let state = &mut self.state;
        if self.transport.take_leap() {
            state.vibrato.locate(self.transport.playhead(timing.time as f64).seconds, settings.vibrato_rate);
        }
        let (vibrato, vibrato_slope) = state.vibrato.next(settings, self.knob_pace, self.setup.tick_seconds());
        let gain = state.leveling.next(&self.setup, frames, timing.position, 0.01 * settings.leveling);
        for part in parts.lead.iter_mut().chain(parts.backing.iter_mut().flatten()) {
            part.melody.offset += parts.tuning + vibrato;
            part.melody.slope += vibrato_slope;
            part.gain *= gain;
        }
    }

    /// What a display shows of the latest `plan`, which was to run at `duration`.
    pub fn reading(&self, plan: &Plan, front_end: &FrontEnd, duration: f64) -> Reading {
        let (analysis, timing) = (&front_end.analysis, plan.timing);
        let frame = analysis.frames.at(timing.position);
        let note = self.speaker.note.filter(|_| frame.is_voiced());
        let hertz = |part: Part| note.filter(|_| part.gain > 0.0).map(|note| hertz_of(part.melody.note(note)));
        let harmony = |number: usize| self.backing.voices.iter().find(|voice| voice.number == number);
        Reading {
            input_hertz: note.map(hertz_of),
            output_hertz: plan.parts.map(hertz),
            harmony_hertz: std::array::from_fn(|number| hertz(harmony(number)?.plan.parts[0])),
            correction_semitones: self.state.correction_semitones,
            usual_hertz: self.speaker.usual_note.map(hertz_of),
            usual_tract_cm: self.speaker.usual_tract_cm,
            held_keys: self.transport.keyboard.held(),
            input_level: reading::level(front_end.voice(false), timing.position, self.setup.rate),
            quiet: frame.is_quiet(),
            lag_seconds: ((timing.time as f64 - timing.position) / self.setup.rate) as f32,
            rate_held_back: !frame.is_quiet()
                && !analysis.is_at_stop(timing.position)
                && (timing.speed - 1.0).abs() < HELD_BACK_SHARE * (duration.recip() - 1.0).abs(),
            playhead: self.transport.playhead(timing.time as f64),
            phrase_seconds: self.speaker.samples_into_phrase(timing.position) / self.setup.rate,
        }
    }
}
