//! What the voice should do: for each tick of output, where in the source it is, and at what pitch, tract and power.
//!
//! ```text
//! time → speaker → melody → notes → vibrato, leveling → timbre → Plan → backing
//! ```
//!
//! Each folder has one of those jobs. [`Singer`] joins those of the pitch, and [`Prosody::next`] the rest. So the pitch
//! is shaped in this order: Intonation, the pitch curve and the notes' edits, Phrase and Accent, Target and Pitch,
//! Follow, Vibrato. The harmonies take their notes from the lead after Follow.

mod backing;
mod drawn;
pub mod melody;
pub mod notes;
mod plan;
mod reading;
mod singer;
mod speaker;
pub mod timbre;
mod time;

pub use backing::harmoniser::Harmoniser;
pub use backing::{Backing, BackingVoice};
pub use drawn::{Clocks, Drawn};
pub use plan::{ALL_VOICES, BACKING_VOICES, HARMONIES, Melody, Plan, Timing, VOICES};
pub use reading::{Reading, sound_at, sound_of};
pub use singer::{Cues, Singer};
pub use speaker::{Ear, Speaker, SpeakerMeter, Voice};
pub use time::file_time::{FileTime, NOTICE_SECONDS};
pub use time::live_time::LiveTime;
pub use time::transport::{Playhead, Transport};

use self::notes::guide::GuideNote;
use self::notes::note_set::NoteSet;
use self::plan::Part;
use self::reading::Energy;
use self::singer::KNOB_SECONDS;
use self::timbre::TimbrePlanner;
use self::timbre::leveling::Leveling;
use crate::analysis::front_end::FrontEnd;
use crate::control::parameters::{TRACTS, within};
use crate::dsp::glide::Glide;
use crate::dsp::note::hertz_of;
use crate::take::Change;
use crate::{Curves, Settings, Setup};

/// Speech that makes less than this share of the wanted change of rate is shown as held back.
const HELD_BACK_SHARE: f64 = 0.5;

/// The steps that own no memory on the heap, so that a reset can make them anew.
#[derive(Default)]
struct State {
    guide: GuideNote,
    /// How far Follow moved the lead in the last tick.
    correction_semitones: f32,
    /// Whether a note's edit has touched the voice since it last broke.
    follows_edit: bool,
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
    singer: Singer,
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
            singer: Singer::new(setup),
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
        self.singer.reset();
        self.timbre.reset();
        self.state = State::default();
    }

    /// Reads the curves at sample `time` of the timeline, and at `position` in the source's phrase.
    pub fn draw<'a>(&self, curves: &'a Curves, time: f64, position: f64) -> Drawn<'a> {
        let (playhead, source_seconds) = (self.transport.playhead(time), self.transport.playhead(position).seconds);
        let phrase_seconds = self.speaker.samples_into_phrase(position) / self.setup.rate;
        Drawn::new(curves, &Clocks { playhead, source_seconds, phrase_seconds })
    }

    /// Plans the tick that has this `timing`: the lead in the result, and the other voices in `backing`. `change` is
    /// what the notes' edits do to it.
    pub fn next(
        &mut self,
        timing: Timing,
        front_end: &FrontEnd,
        settings: &Settings,
        drawn: &Drawn,
        change: Change,
    ) -> Plan {
        let (setup, state, analysis, position) = (&self.setup, &mut self.state, &front_end.analysis, timing.position);

        self.speaker.listen(setup, &mut self.ear, front_end, settings);
        self.speaker.next(setup, analysis, position, timing.speed, settings);
        if self.transport.take_leap() {
            self.singer.vibrato.locate(self.transport.playhead(timing.time as f64).seconds, settings.vibrato_rate);
        }
        let (keyboard, guide) = (&self.transport.keyboard, state.guide.next(setup, &front_end.guide, position));
        let notes = if settings.has_scale() { NoteSet::new(settings, drawn.scala, keyboard.held()) } else { None };
        let cues = Cues { drawn: drawn.pitch, change, keyboard, guide, notes: notes.as_ref() };
        let sung = self.singer.next(setup, &self.speaker, &cues, settings);
        state.correction_semitones = sung.correction_semitones();
        let backing = self.backing.sing(&sung.lead, sung.lead_part, cues.notes, settings, setup.tick_seconds() as f32);
        let gain = state.leveling.next(setup, &analysis.frames, position, 0.01 * settings.leveling);
        let finish = |part: Part| Part { melody: sung.finish(part.melody), gain: part.gain * gain };

        let to_target = self.speaker.usual_tract_cm.map_or(1.0, |usual| settings.target_tract / usual);
        let tract = to_target * settings.linked_tract() * drawn.tract * (-change.formant_semitones / 12.0).exp2();
        let tract = state.tract.next(within(tract, TRACTS), self.knob_pace);
        let timbre = self.timbre.next(setup, front_end, &self.speaker, position, tract, settings);

        state.follows_edit = change.needs_pulses() || state.follows_edit && self.speaker.note.is_some();
        let (parts, power_db) = (sung.parts.map(finish), drawn.power_db + change.level_db);
        let plan = Plan {
            timing,
            parts,
            tract: tract.into(),
            timbre,
            power_db,
            is_tuned: sung.is_tuned,
            follows_edit: state.follows_edit,
        };
        match backing {
            Some(parts) => self.backing.next(setup, &plan, parts.map(finish), settings),
            None => self.backing.rest(),
        }
        plan
    }

    /// What a display shows of the latest `plan`, which was to run at `duration`.
    pub fn reading(&self, plan: &Plan, front_end: &FrontEnd, duration: f64) -> Reading {
        let (analysis, timing) = (&front_end.analysis, plan.timing);
        let frame = analysis.frames.at(timing.position);
        let note = self.speaker.note.filter(|_| frame.is_voiced());
        let hertz = |part: Part| note.filter(|_| part.gain > 0.0).map(|note| hertz_of(part.melody.note(note)));
        let harmony = |number: usize| self.backing.voices.iter().find(|voice| voice.number == number);
        let energy = Energy::about(front_end.voice(false), timing.position, self.setup.rate);
        Reading {
            input_hertz: note.map(hertz_of),
            output_hertz: plan.parts.map(hertz),
            harmony_hertz: std::array::from_fn(|number| hertz(harmony(number)?.plan.parts[0])),
            correction_semitones: self.state.correction_semitones,
            usual_hertz: self.speaker.usual_note.map(hertz_of),
            usual_tract_cm: self.speaker.usual_tract_cm,
            held_keys: self.transport.keyboard.held(),
            input_level: energy.samples.sqrt(),
            quiet: frame.is_quiet(),
            lag_seconds: ((timing.time as f64 - timing.position) / self.setup.rate) as f32,
            rate_held_back: !frame.is_quiet()
                && !analysis.is_at_stop(timing.position)
                && (timing.speed - 1.0).abs() < HELD_BACK_SHARE * (duration.recip() - 1.0).abs(),
            playhead: self.transport.playhead(timing.time as f64),
            phrase_seconds: self.speaker.samples_into_phrase(timing.position) / self.setup.rate,
            sound: reading::sound_with(&self.setup, front_end, timing.position, energy),
        }
    }
}
