//! The engine for a live signal, where as many samples go out as come in.

use crate::analysis::Analysis;
use crate::history::History;
use crate::output::Output;
use crate::parameters::MOST_SLACK_SECONDS;
use crate::prosody::{LiveTime, Prosody};
use crate::synthesis::Synthesis;
use crate::{Settings, Setup};

/// How long a pulse can ring after its place in the source has passed.
const RINGING_SECONDS: f64 = 0.2;

/// Changes a live voice. After [`new`](Self::new) it never allocates, locks or waits.
///
/// It works in ticks of a millisecond, so its output does not depend on how the input is cut into blocks.
pub struct Engine {
    setup: Setup,
    history: History,
    analysis: Analysis,
    time: LiveTime,
    prosody: Prosody,
    synthesis: Synthesis,
    output: Output,
    /// The tick that is being played, for each channel.
    tick: Vec<Vec<f32>>,
    played: usize,
}

impl Engine {
    /// Allocates all that the engine will need.
    pub fn new(setup: Setup) -> Self {
        let kept_seconds = f64::from(MOST_SLACK_SECONDS) + setup.reach_seconds();
        Self {
            setup,
            history: History::new(&setup, kept_seconds),
            analysis: Analysis::new(&setup, kept_seconds),
            time: LiveTime::new(&setup),
            prosody: Prosody::new(&setup),
            synthesis: Synthesis::new(&setup),
            output: Output::new(&setup),
            tick: setup.tick_buffers(),
            played: 0,
        }
    }

    /// Forgets all sound and any lag, as if the engine were new.
    pub fn reset(&mut self) {
        self.history.reset();
        self.analysis.reset();
        self.time.reset();
        self.prosody.reset();
        self.synthesis.reset();
        self.output.reset();
        self.tick.iter_mut().for_each(|channel| channel.fill(0.0));
        self.played = 0;
    }

    /// The delay to report to a host.
    pub fn latency_samples(&self) -> usize {
        self.setup.look_ahead_samples()
    }

    /// How long sound may still come out after the input has gone silent.
    pub fn tail_samples(&self, settings: &Settings) -> usize {
        let settings = settings.held();
        let slack = if settings.duration == 1.0 { 0 } else { self.setup.samples(settings.slack.into()) };
        self.latency_samples() + slack.max(self.time.lag_samples() as usize) + self.setup.samples(RINGING_SECONDS)
    }

    /// Changes a block in place: one slice for each channel, of any length. Changes of `settings` are smoothed.
    ///
    /// Samples that are not finite count as silence, and so do missing channels.
    pub fn process(&mut self, audio: &mut [&mut [f32]], settings: &Settings) {
        let length = audio.iter().map(|channel| channel.len()).min().unwrap_or(0);
        let mut done = 0;
        while done < length {
            let count = (length - done).min(self.tick[0].len() - self.played);
            for (channel, tick) in self.tick.iter().enumerate() {
                let part = audio.get_mut(channel).map_or(&mut [][..], |samples| &mut samples[done..][..count]);
                self.history.extend(channel, count, part.iter().copied());
                part.copy_from_slice(&tick[self.played..][..part.len()]);
            }
            (done, self.played) = (done + count, self.played + count);
            if self.played == self.tick[0].len() {
                self.next_tick(&settings.held());
            }
        }
    }

    fn next_tick(&mut self, settings: &Settings) {
        let time = self.history.end() - self.latency_samples() as i64;
        self.analysis.process(self.history.channels());
        let timing = self.time.next(time, &self.analysis.frames, settings);
        let plan = self.prosody.next(timing, settings);
        self.synthesis.process(&self.history, &self.analysis, &plan, &mut self.tick);
        self.output.next(settings);
        for (wet, input) in self.tick.iter_mut().zip(self.history.channels()) {
            let dry = input.span(time, wet.len());
            self.output.mix(wet, Some(dry));
        }
        self.played = 0;
    }
}
