//! The engine for a live signal, where as many samples go out as come in.
//!
//! ```text
//! history → analysis → recognition → prosody → synthesis → output
//! ```
//!
//! Each block goes into the history, and is replaced with output that is ready. Whenever a tick of input is complete,
//! the other stages run once and make the next tick of output.

use std::ops::Range;

use arrayvec::ArrayVec;

use crate::analysis::front_end::FrontEnd;
use crate::control::parameters::{LIVE_DURATIONS, MOST_SLACK_SECONDS, within};
use crate::prosody::{LiveTime, Plan, Prosody};
use crate::recognition::{EditPlayer, HeardSlot, Listener, Locator, Recogniser, TAKE_LAG_SECONDS};
use crate::synthesis::output::Output;
use crate::synthesis::{Source, Synthesis};
use crate::take::{Finding, MOST_DELAY_SECONDS};
use crate::{Curves, Latency, Playhead, Reading, Settings, Setup};

/// How long a pulse can ring after its place in the source has passed.
const RINGING_SECONDS: f64 = 0.2;
/// The most that the sound can trail the input: Look Ahead, as much again for slower speech, and a note that is moved.
const MOST_LAG_SECONDS: f64 = (2.0 * MOST_SLACK_SECONDS + MOST_DELAY_SECONDS) as f64;
/// The most slots of a take that wait to be fetched.
const WAITING_SLOTS: usize = 4;

/// Changes a live voice. After [`new`](Self::new) it never allocates, locks or waits.
///
/// It works in ticks of a millisecond, so its output does not depend on how the input is cut into blocks.
pub struct Engine {
    setup: Setup,
    /// The latency beyond the setup's, for Look Ahead.
    credit_samples: usize,
    /// Whether the latest tick had a duration curve.
    duration_is_drawn: bool,
    /// The history and the analysis.
    front_end: FrontEnd,
    recogniser: Recogniser,
    /// What measures the take, once that is wanted, and the slots that have not been fetched yet.
    take: Option<(Listener, ArrayVec<HeardSlot, WAITING_SLOTS>)>,
    time: LiveTime,
    player: EditPlayer,
    prosody: Prosody,
    synthesis: Synthesis,
    output: Output,
    /// The tick that is being played, for each channel.
    tick: Vec<Vec<f32>>,
    /// How much of `tick` has gone out.
    played_samples: usize,
    /// The latest settings as given, and within their ranges.
    given_settings: Settings,
    held_settings: Settings,
    /// The plan of the latest tick, and the duration ratio that was asked of it.
    latest: Option<(Plan, f64)>,
}

impl Engine {
    /// Allocates all that the engine will need.
    pub fn new(setup: Setup) -> Self {
        Self {
            setup,
            credit_samples: 0,
            duration_is_drawn: false,
            front_end: FrontEnd::new(&setup, MOST_LAG_SECONDS),
            recogniser: Recogniser::new(MOST_LAG_SECONDS),
            take: None,
            time: LiveTime::new(&setup),
            player: EditPlayer::default(),
            prosody: Prosody::new(&setup),
            synthesis: Synthesis::new(&setup, true),
            output: Output::new(&setup),
            tick: setup.tick_buffers(),
            played_samples: 0,
            given_settings: Settings::default(),
            held_settings: Settings::default(),
            latest: None,
        }
    }

    /// Forgets all sound, notes and lag, as if the engine were new. It keeps only where it has found edited notes.
    pub fn reset(&mut self) {
        self.front_end.reset(&self.setup);
        self.recogniser.reset();
        self.take.iter_mut().for_each(|(listener, _)| listener.reset());
        self.time.reset(self.credit_samples);
        self.player = EditPlayer::default();
        self.prosody.reset(&self.setup);
        self.synthesis.reset(&self.setup);
        self.output.reset();
        self.tick.iter_mut().for_each(|channel| channel.fill(0.0));
        self.played_samples = 0;
        self.latest = None;
        self.duration_is_drawn = false;
    }

    /// Changes between Studio, Live and Instant, and adds `look_ahead_seconds` (up to 10) to the latency. A host makes
    /// up for that, so a faster phrase starts on time and ends early.
    ///
    /// A change resets the engine. One that was made for [`Latency::Offline`] stays so, and no other becomes so.
    pub fn set_latency(&mut self, latency: Latency, look_ahead_seconds: f32) {
        let fixed = [latency, self.setup.latency].contains(&Latency::Offline);
        let latency = if fixed { self.setup.latency } else { latency };
        let credit_samples = credit_samples(&self.setup, look_ahead_seconds);
        if (latency, credit_samples) != (self.setup.latency, self.credit_samples) {
            self.setup.latency = latency;
            self.credit_samples = credit_samples;
            self.reset();
        }
    }

    /// The delay to report to a host.
    pub fn latency_samples(&self) -> usize {
        self.setup.look_ahead_samples() + self.credit_samples
    }

    /// How long sound may still come out after the input has gone silent.
    pub fn tail_samples(&self, settings: &Settings) -> usize {
        let settings = if self.given_settings == *settings { self.held_settings } else { settings.held() };
        let steady = settings.duration == 1.0 && !self.duration_is_drawn;
        let slack = if steady { 0 } else { self.setup.samples(settings.slack.into()) };
        self.lingering_samples(slack)
    }

    /// How much of the input may still be heard, at the present lag or at `least_lag` if that is more.
    fn lingering_samples(&self, least_lag: usize) -> usize {
        let lag = least_lag.max(self.time.lag_samples() as usize) + self.player.delay_samples as usize;
        self.latency_samples() + lag + self.setup.samples(RINGING_SECONDS)
    }

    /// The state for a display, once a millisecond has been processed.
    pub fn reading(&self) -> Option<Reading> {
        self.latest.map(|(plan, duration)| self.prosody.reading(&plan, &self.front_end, duration))
    }

    /// Takes a MIDI message for the next input sample: a note, pitch bend and its range, the sustain pedal, or a reset.
    pub fn send_midi(&mut self, message: [u8; 3]) {
        self.prosody.transport.send_midi(self.front_end.history.end(), message);
    }

    /// Ends one start of the note on this MIDI `channel` (from 0) and `key`, even if the pedal is down.
    pub fn send_note_choke(&mut self, channel: u8, key: u8) {
        self.prosody.transport.send_choke(self.front_end.history.end(), channel, key);
    }

    /// Moves the note that sounds on this MIDI `channel` (from 0) and `key` by `semitones`, from the next input sample.
    pub fn send_note_tuning(&mut self, channel: u8, key: u8, semitones: f32) {
        self.prosody.transport.send_tuning(self.front_end.history.end(), channel, key, semitones);
    }

    /// Sets the song position of the next input sample, for curves and vibrato. Without one, the song starts at a
    /// reset.
    ///
    /// Playback that starts or leaps while all is silent begins as after a reset, but for the MIDI state. So every
    /// export of a song is the same, however long the host ran before it.
    pub fn set_playhead(&mut self, playhead: Playhead) {
        let history = &self.front_end.history;
        if self.prosody.transport.starts(history.end(), playhead) && history.is_silent_for(self.lingering_samples(0)) {
            let keyboard = self.prosody.transport.take_keyboard();
            self.reset();
            self.prosody.transport.keyboard = keyboard;
        }
        self.prosody.transport.send_playhead(self.front_end.history.end(), playhead);
    }

    /// Changes a block in place: one slice for each channel, of any length. Changes of `settings` are smoothed.
    ///
    /// Samples that are not finite count as silence, and so do missing channels.
    pub fn process(&mut self, audio: &mut [&mut [f32]], settings: &Settings) {
        self.process_with_curves(audio, settings, &Curves::default());
    }

    /// Changes a block in place as [`process`](Self::process) does, shaped by `curves` too.
    pub fn process_with_curves(&mut self, audio: &mut [&mut [f32]], settings: &Settings, curves: &Curves) {
        let length = audio.iter().map(|channel| channel.len()).min().unwrap_or(0);
        let mut done = 0;
        while done < length {
            done += self.exchange(audio, done..length);
            if self.played_samples == self.tick_samples() {
                let settings = self.hold(settings);
                self.next_tick(&settings, curves);
            }
        }
    }

    /// Moves the `rest` of a block into the history and puts output in its place, up to the end of the tick. Tells how
    /// many samples that was.
    fn exchange(&mut self, audio: &mut [&mut [f32]], rest: Range<usize>) -> usize {
        let count = rest.len().min(self.tick_samples() - self.played_samples);
        for (channel, tick) in self.tick.iter().enumerate() {
            let part = audio.get_mut(channel).map_or(&mut [][..], |samples| &mut samples[rest.start..][..count]);
            self.front_end.history.extend(channel, count, part.iter().copied());
            part.copy_from_slice(&tick[self.played_samples..][..part.len()]);
        }
        self.played_samples += count;
        count
    }

    /// Makes the next tick of output, once the history has a tick more.
    fn next_tick(&mut self, settings: &Settings, curves: &Curves) {
        self.front_end.analyse(settings.is_guided());
        self.listen(settings, curves);
        let plan = self.plan(settings, curves);
        self.synthesise(&plan, settings);
        self.mix(plan.timing.time);
        self.played_samples = 0;
    }

    /// Finds out which edited passage is coming in, if any, and measures the take if it is wanted.
    fn listen(&mut self, settings: &Settings, curves: &Curves) {
        let (setup, transport, guided) = (&self.setup, &self.prosody.transport, settings.is_guided());
        self.recogniser.listen(setup, &self.front_end, transport, guided, &curves.note_edits);
        if let Some((listener, waiting)) = &mut self.take {
            waiting.extend(listener.next(setup, &self.front_end, transport, guided).filter(|_| !waiting.is_full()));
        }
    }

    /// Decides where in the source the tick is, and what the voice does there.
    fn plan(&mut self, settings: &Settings, curves: &Curves) -> Plan {
        let time = self.front_end.history.end() - self.latency_samples() as i64;
        self.prosody.transport.advance(time);
        self.time.edit_delay_samples = self.player.delay_samples;
        let position = time as f64 - self.time.lag_samples() - self.player.delay_samples;
        let drawn = self.prosody.draw(curves, time as f64, position);
        let duration = within(settings.duration * drawn.duration, LIVE_DURATIONS).into();
        let steady =
            if curves.duration.is_pinned() { within(settings.duration, LIVE_DURATIONS).into() } else { duration };
        let timing = self.time.next(time, &self.front_end.analysis, duration, steady, settings.slack.into());
        let (edits, spare) = (&curves.note_edits, self.time.spare_samples());
        let (timing, change) = self.player.next(&self.setup, Locator::Sound(&self.recogniser), edits, timing, spare);
        let plan = self.prosody.next(timing, &self.front_end, settings, &drawn, change);
        self.latest = Some((plan, duration));
        self.duration_is_drawn = !curves.duration.is_empty();
        plan
    }

    /// Fills the tick with the changed voice.
    fn synthesise(&mut self, plan: &Plan, settings: &Settings) {
        // The output's controls move first, as they say which channels carry the voice.
        self.output.next(settings, plan.power_db);
        let voice = self.front_end.voice(self.output.is_left_only());
        let source = Source { voice, analysis: &self.front_end.analysis, settings, original_pulse: None };
        self.synthesis.process(source, plan, &self.prosody.backing, &mut self.tick);
    }

    /// Blends the tick with the input from sample `time` on, and gives it its gain.
    fn mix(&mut self, time: i64) {
        let length = self.tick_samples();
        self.output.mix(&mut self.tick, |channel| self.front_end.history.channels()[channel].span(time, length));
    }

    /// `settings` within their ranges, which are worked out only when they change.
    fn hold(&mut self, settings: &Settings) -> Settings {
        if self.given_settings != *settings {
            (self.given_settings, self.held_settings) = (*settings, settings.held());
        }
        self.held_settings
    }

    fn tick_samples(&self) -> usize {
        self.tick[0].len()
    }
}

/// The latency that Look Ahead adds.
fn credit_samples(setup: &Setup, look_ahead_seconds: f32) -> usize {
    setup.samples(look_ahead_seconds.clamp(0.0, MOST_SLACK_SECONDS).into())
}

/// Forgets all sound and lag, as a reset does, but keeps the held keys, the song's position and the speaker.
pub fn forget_sound(engine: &mut Engine) {
    let keyboard = engine.prosody.transport.take_keyboard();
    let playhead = engine.prosody.transport.playhead(engine.front_end.history.end() as f64);
    let speaker = engine.prosody.speaker.restarted();
    engine.reset();
    engine.prosody.transport.keyboard = keyboard;
    engine.prosody.transport.send_playhead(0, playhead);
    engine.prosody.speaker = speaker;
}

/// The slots of the song that have been heard since the last call, which must come every 20 ms or so. None are measured
/// before the first call.
pub fn take_heard(engine: &mut Engine) -> impl Iterator<Item = HeardSlot> {
    engine.take.get_or_insert_with(|| (Listener::new(TAKE_LAG_SECONDS), ArrayVec::new())).1.drain(..)
}

/// The places at which edited notes have been found, and a number that changes whenever those do.
pub fn findings(engine: &Engine) -> (&[Finding], u64) {
    (&engine.recogniser.findings, engine.recogniser.finding_number())
}

/// What [`Engine::latency_samples`] would be for an engine with this `setup` and Look Ahead.
pub fn latency_samples(setup: &Setup, look_ahead_seconds: f32) -> usize {
    setup.look_ahead_samples() + credit_samples(setup, look_ahead_seconds)
}
