//! The engine for whole recordings, whose length may change.
//!
//! The stages are those of the live engine. Here the output sets the pace: a tick is rendered as soon as the input
//! reaches a look-ahead past its place in the source.

mod audition;
mod markers;
mod preview;

use std::collections::HashSet;

pub use self::audition::Audition;
use self::markers::Markers;
use self::preview::Preview;
use crate::analysis::front_end::FrontEnd;
use crate::control::parameters::FILE_DURATIONS;
use crate::prosody::{FileTime, NOTICE_SECONDS, Plan, Prosody};
use crate::recognition::{EditPlayer, Locator, Recogniser};
use crate::synthesis::output::Output;
use crate::synthesis::{Source, Synthesis};
use crate::take::MOST_DELAY_SECONDS;
use crate::{Curves, Latency, Settings, Setup};

/// A synthesis, and the latest tick that it made for each channel.
struct SignalPath {
    synthesis: Synthesis,
    tick: Vec<Vec<f32>>,
}

/// Changes a recording that is fed to it piece by piece, in bounded memory.
///
/// The output is lined up with the input, and is round(length × duration) frames long. Mix and Bypass blend with the
/// original voice at the new rate.
pub struct Renderer {
    setup: Setup,
    settings: Settings,
    curves: Curves,
    /// The MIDI messages that are still to come, each with its time in seconds, the latest first.
    midi: Vec<(f64, [u8; 3])>,
    stretch: f64,
    markers: Markers,
    preview: Option<Preview>,
    /// The newest input, held back so that the end comes with notice.
    held: Vec<f32>,
    front_end: FrontEnd,
    recogniser: Recogniser,
    /// Whether the notes' edits are played at their places without being recognised, as in an audition.
    trusts_places: bool,
    time: FileTime,
    player: EditPlayer,
    /// The slots of edited passages that have been played, each with its passage's id.
    played: HashSet<(u64, i64)>,
    prosody: Prosody,
    /// The changed voice.
    wet: SignalPath,
    /// The original voice at the new rate, if Mix or Bypass needs it.
    dry: Option<SignalPath>,
    output: Output,
}

impl Renderer {
    /// Starts a recording. The settings hold for the whole recording.
    pub fn new(setup: Setup, settings: &Settings) -> Self {
        let settings = settings.held();
        let path =
            |has_backing| SignalPath { synthesis: Synthesis::new(&setup, has_backing), tick: setup.tick_buffers() };
        Self {
            setup,
            settings,
            curves: Curves::default(),
            midi: Vec::new(),
            stretch: 1.0,
            markers: Markers::default(),
            preview: (setup.latency == Latency::Offline).then(|| Preview::new(setup, &settings)).flatten(),
            held: Vec::new(),
            front_end: FrontEnd::new(&setup, 0.0),
            recogniser: Recogniser::new(setup.reach_seconds()),
            trusts_places: false,
            time: FileTime::new(&setup),
            player: EditPlayer::default(),
            played: HashSet::new(),
            prosody: Prosody::new(&setup),
            wet: path(settings.has_backing()),
            dry: settings.has_dry().then(|| path(false)),
            output: Output::new(&setup),
        }
    }

    /// Shapes the voice by `curves`, whose timeline is the input's. Call it before any input.
    ///
    /// With a duration curve, the output's length is the area under it, times Duration.
    #[must_use]
    pub fn with_curves(mut self, curves: Curves) -> Self {
        self.curves = curves;
        if !self.curves.note_edits.is_empty() {
            self.front_end = FrontEnd::new(&self.setup, 2.0 * f64::from(MOST_DELAY_SECONDS));
        }
        self
    }

    /// Multiplies the duration by `ratio` in full precision, so that an hour can be given its length to the frame. The
    /// product is held within Duration's range. Call it before any input.
    #[must_use]
    pub fn with_stretch(mut self, ratio: f64) -> Self {
        self.stretch = if ratio.is_nan() { 1.0 } else { ratio };
        self
    }

    /// Follows these frames of the input, for [`finish_with_markers`](Self::finish_with_markers). Call it before any
    /// input.
    #[must_use]
    pub fn with_markers(mut self, frames: Vec<u64>) -> Self {
        self.markers = Markers::new(frames);
        self
    }

    /// Plays MIDI messages, each at its time in seconds of the output.
    #[must_use]
    pub fn with_midi(mut self, mut messages: Vec<(f64, [u8; 3])>) -> Self {
        messages.retain(|(seconds, _)| !seconds.is_nan());
        messages.sort_by(|one, other| one.0.total_cmp(&other.0));
        messages.reverse();
        self.midi = messages;
        self
    }

    /// Takes interleaved samples, and appends the interleaved frames that are ready to `output`.
    pub fn process(&mut self, mut input: &[f32], output: &mut Vec<f32>) {
        if self.preview.as_mut().is_some_and(|preview| preview.take(&mut input)) {
            self.end_preview(output);
        }
        let notice = self.setup.samples(NOTICE_SECONDS) * self.setup.channels;
        for part in input.chunks(notice) {
            self.held.extend_from_slice(part);
            if self.held.len() >= 2 * notice {
                let mut held = std::mem::take(&mut self.held);
                self.play(&held[..notice], output);
                held.drain(..notice);
                self.held = held;
            }
        }
    }

    /// Analyses `input`, and renders every tick that it makes ready.
    fn play(&mut self, mut input: &[f32], output: &mut Vec<f32>) {
        while self.front_end.take(&mut input, self.settings.is_guided()) {
            self.recognise();
            while self.is_ready() {
                self.render_tick(i64::MAX, output);
            }
        }
    }

    /// Finds out which edited passage the newest tick of input is, if any.
    fn recognise(&mut self) {
        let (transport, guided) = (&self.prosody.transport, self.settings.is_guided());
        self.recogniser.listen(&self.setup, &self.front_end, transport, guided, &self.curves.note_edits);
    }

    /// Ends the recording, and appends the rest of its output.
    pub fn finish(self, output: &mut Vec<f32>) {
        self.finish_with_markers(output);
    }

    /// Ends the recording as [`finish`](Self::finish) does, and gives the output frame at which each marker is heard,
    /// in the order of [`with_markers`](Self::with_markers).
    pub fn finish_with_markers(mut self, output: &mut Vec<f32>) -> Vec<u64> {
        self.end(output)
    }

    fn end(&mut self, output: &mut Vec<f32>) -> Vec<u64> {
        self.end_preview(output);
        let held = std::mem::take(&mut self.held);
        let length = self.front_end.length_with(held.len()) as f64;
        self.time.length = length;
        self.play(&held, output);
        loop {
            let duration = self.duration_at(self.time.even_position);
            let end =
                if self.curves.duration.is_empty() { length * duration } else { self.time.time_of(length, duration) };
            if self.time.time() >= end.round() as i64 {
                return std::mem::take(&mut self.markers).finish(length, end.round(), duration);
            }
            while !self.is_ready() {
                self.front_end.pad(self.settings.is_guided());
                self.recognise();
            }
            self.render_tick(end.round() as i64, output);
        }
    }

    /// Starts from the speaker that the preview has heard, and processes the input that it held back.
    fn end_preview(&mut self, output: &mut Vec<f32>) {
        if let Some((speaker, held)) = self.preview.take().map(Preview::finish) {
            self.prosody.speaker = speaker;
            self.process(&held, output);
        }
    }

    /// Whether the next tick's look-ahead has arrived.
    fn is_ready(&self) -> bool {
        let reach = self.setup.look_ahead_samples() as f64 + self.spare_samples();
        self.time.position() + reach <= self.front_end.history.end() as f64
    }

    /// How early the notes' edits may play the source.
    fn spare_samples(&self) -> f64 {
        let may_be_edited = self.trusts_places || !self.curves.note_edits.is_empty();
        if may_be_edited { f64::from(MOST_DELAY_SECONDS) * self.setup.rate } else { 0.0 }
    }

    /// The duration ratio at source `position`, with the curve and the stretch in it.
    fn duration_at(&self, position: f64) -> f64 {
        let drawn = self.prosody.draw(&self.curves, position.max(0.0), position);
        let (least, most) = (as_typed(*FILE_DURATIONS.start()), as_typed(*FILE_DURATIONS.end()));
        (as_typed(self.settings.duration * drawn.duration) * self.stretch).clamp(least, most)
    }

    /// Plans and synthesises one tick, and appends it up to output frame `end`. Gives its plan.
    fn render_tick(&mut self, end: i64, output: &mut Vec<f32>) -> Plan {
        let plan = self.plan();
        self.synthesise(&plan);
        self.output.mix(&mut self.wet.tick, |channel| self.dry.as_ref().map_or(&[], |dry| &dry.tick[channel]));
        let time = plan.timing.time;
        for frame in time.max(0)..self.time.time().min(end) {
            output.extend(self.wet.tick.iter().map(|channel| channel[(frame - time) as usize]));
        }
        plan
    }

    /// Decides where in the source the tick is, and what the voice does there.
    fn plan(&mut self) -> Plan {
        let time = self.time.time();
        while let Some((_, message)) = self.midi.pop_if(|(seconds, _)| *seconds * self.setup.rate <= time.max(0) as f64)
        {
            self.prosody.transport.keyboard.receive(message);
        }
        // The duration is read in the middle of the tick, and at the even pace wherever a burst has led the source, so
        // that a curve's area is kept.
        let even = self.time.even_position;
        let middle = even + 0.5 * self.setup.tick_samples() as f64 / self.duration_at(even);
        let duration = self.duration_at(middle);
        let timing = self.time.next(&self.front_end.analysis, duration, self.curves.duration.is_empty());
        let (edits, spare) = (&self.curves.note_edits, self.spare_samples());
        let locator = if self.trusts_places {
            Locator::Places(&self.prosody.transport)
        } else {
            Locator::Sound(&self.recogniser)
        };
        let (timing, change) = self.player.next(&self.setup, locator, edits, timing, spare);
        self.time.edit_delay_samples = self.player.delay_samples;
        self.played.extend(self.player.playing);
        self.markers.pass(&timing, self.time.position() - self.player.delay_samples);
        let drawn = self.prosody.draw(&self.curves, timing.position, timing.position);
        self.prosody.next(timing, &self.front_end, &self.settings, &drawn, change)
    }

    /// Fills the wet tick, and the dry one if there is one.
    fn synthesise(&mut self, plan: &Plan) {
        // The output's controls move first, as they say which channels carry the voice.
        self.output.next(&self.settings, plan.power_db);
        let (voice, backing) = (self.front_end.voice(self.output.is_left_only()), &self.prosody.backing);
        let mut source =
            Source { voice, analysis: &self.front_end.analysis, settings: &self.settings, original_pulse: None };
        if let Some(dry) = &mut self.dry {
            let unchanged = Source { settings: &Settings::default(), ..source };
            dry.synthesis.process(unchanged, &Plan::unchanged(plan.timing), backing, &mut dry.tick);
            source.original_pulse = dry.synthesis.latest_pulse();
        }
        self.wet.synthesis.process(source, plan, backing, &mut self.wet.tick);
    }
}

/// Ends the recording as [`Renderer::finish_with_markers`] does. Also counts the edited notes that were heard in it.
pub fn finish_with_played_notes(mut renderer: Renderer, output: &mut Vec<f32>) -> (Vec<u64>, usize) {
    let markers = renderer.end(output);
    let played = renderer.curves.note_edits.passages().iter().flat_map(|passage| {
        let middles = passage.notes().iter().filter(|note| !note.edit.is_none()).map(|note| note.middle_slot());
        middles.filter(|slot| renderer.played.contains(&(passage.id(), *slot)))
    });
    (markers, played.count())
}

/// The decimal that was meant: the nearest `f32` to 0.7 would make an hour two frames short.
fn as_typed(duration: f32) -> f64 {
    (f64::from(duration) * 1e6).round() / 1e6
}
