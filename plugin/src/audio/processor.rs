//! The engine and what feeds it on the audio thread: curves, notes and the song position.

use std::ops::Range;

use epiglot_editing::monitor::{MonitoredEngine, Tap};
use epiglot_engine::internal::findings;
use epiglot_engine::{Engine, Settings, Setup, SetupError};
use nice_plug::prelude::{NoteEvent, Transport};

use super::debounce::Debounce;
use super::keyboard::{Keyboard, Message};
use super::timeline::Timeline;
use crate::shared::curves::CurveFeed;
use crate::shared::delay::Delay;
use crate::shared::events::BlockEvent;
use crate::shared::params::EpiglotParams;

pub struct Processor {
    monitored: MonitoredEngine,
    sample_rate: f64,
    delay: Delay,
    debounce: Debounce,
    curves: CurveFeed,
    keyboard: Keyboard,
    timeline: Timeline,
}

impl Processor {
    pub fn new(
        sample_rate: f64,
        channels: usize,
        delay: Delay,
        curves: CurveFeed,
        tap: Tap,
    ) -> Result<Self, SetupError> {
        let mut engine = Engine::new(Setup::new(sample_rate, channels, delay.latency)?);
        engine.set_latency(delay.latency, delay.look_ahead_seconds);
        let (debounce, keyboard, timeline) = (Debounce::default(), Keyboard::new(), Timeline::default());
        Ok(Self {
            monitored: MonitoredEngine::new(engine, tap),
            sample_rate,
            delay,
            debounce,
            curves,
            keyboard,
            timeline,
        })
    }

    pub fn reset(&mut self) {
        self.monitored.engine.reset();
        self.keyboard.reset();
        self.debounce.reset();
        self.timeline.reset();
    }

    /// Takes the song position for the next block, which is `frames` long. That of its output is turned into its input's.
    pub fn locate(&mut self, transport: &Transport, frames: usize, is_of_output: bool) {
        let Some(mut playhead) = self.timeline.next(transport, frames as f64 / self.sample_rate) else { return };
        if is_of_output && playhead.playing {
            let input = playhead.seconds + f64::from(self.latency_samples()) / self.sample_rate;
            // The input comes to a loop's end first, and is back at its start while the output is still on the way.
            let passed = transport
                .loop_range_seconds()
                .filter(|&(start, end)| start < end && (playhead.seconds..=input).contains(&end));
            let seconds = passed.map_or(input, |(start, end)| start + (input - end) % (end - start)) - playhead.seconds;
            (playhead.seconds, playhead.bars) =
                (playhead.seconds + seconds, playhead.bars + seconds * playhead.bars_per_second);
        }
        self.monitored.engine.set_playhead(playhead);
    }

    /// Changes a block in place, cutting it at each event so that notes and values fall on their very sample.
    pub fn process(
        &mut self,
        audio: &mut [&mut [f32]],
        params: &EpiglotParams,
        events: impl IntoIterator<Item = BlockEvent>,
    ) {
        let frames = audio.iter().map(|channel| channel.len()).min().unwrap_or(0);
        let mut done = 0;
        for block_event in events {
            let due = block_event.frame().clamp(done, frames);
            if due > done {
                self.process_part(audio, done..due, &params.settings());
            }
            match block_event {
                BlockEvent::Note(NoteEvent::PolyTuning { voice_id, channel, key, tuning, .. }) => {
                    for (channel, key) in self.keyboard.addressed_notes(voice_id, channel, key) {
                        self.monitored.engine.send_note_tuning(channel, key, tuning);
                    }
                }
                BlockEvent::Note(event) => self.keyboard.translate(event, |message| match message {
                    Message::Midi(bytes) => self.monitored.engine.send_midi(bytes),
                    Message::Choke(channel, key) => self.monitored.engine.send_note_choke(channel, key),
                }),
                BlockEvent::Change { control, normalized, .. } => params.set_normalized(control, normalized),
            }
            done = due;
        }
        self.process_part(audio, done..frames, &params.settings());
    }

    /// Tells whether it is time to change to the `wanted` delay. Call before each block.
    pub fn is_due(&mut self, wanted: Delay, frames: usize) -> bool {
        self.debounce.is_due(self.delay, wanted, frames as f64 / self.sample_rate)
    }

    /// Changes to `delay`, which resets the engine unless it has that delay already.
    pub fn switch_to(&mut self, delay: Delay) {
        self.delay = delay;
        self.monitored.engine.set_latency(delay.latency, delay.look_ahead_seconds);
    }

    pub fn latency_samples(&self) -> u32 {
        self.monitored.engine.latency_samples() as u32
    }

    pub fn tail_samples(&self, settings: &Settings) -> u32 {
        self.monitored.engine.tail_samples(settings) as u32
    }

    fn process_part(&mut self, audio: &mut [&mut [f32]], frames: Range<usize>, settings: &Settings) {
        self.monitored.process(audio, frames, settings, self.curves.read(), |_| {});
        self.curves.report(findings(&self.monitored.engine));
    }
}

#[cfg(test)]
mod tests {
    use epiglot_engine::Latency::{Instant, Live, Studio};

    use super::*;
    use crate::shared::curves::CurveStore;
    use epiglot_editing::monitor::Monitor;

    #[test]
    fn the_outputs_position_gives_the_inputs_also_where_that_has_gone_round_a_loop() {
        for (output_seconds, input_seconds) in [(10.5, 11.54), (13.5, 10.54), (15.0, 16.04)] {
            let delay = Delay { latency: Studio, look_ahead_seconds: 1.0 };
            let mut processor =
                Processor::new(48_000.0, 1, delay, CurveStore::default().feed(), Monitor::default().tap(48_000.0))
                    .unwrap();
            let mut transport = Transport::new(48_000.0);
            (transport.playing, transport.pos_seconds) = (true, Some(output_seconds));
            transport.loop_range_seconds = Some((10.0, 14.0));
            processor.locate(&transport, 49_968, true);
            processor.process(&mut [&mut [0.0; 49_968]], &EpiglotParams::default(), []);
            let heard = processor.monitored.engine.reading().unwrap().playhead.seconds;
            assert!((heard - input_seconds).abs() < 0.002, "{heard} s");
        }
    }

    #[test]
    fn a_switch_changes_the_delay_and_replays_no_old_sound() {
        let first = Delay { latency: Studio, look_ahead_seconds: 0.0 };
        let mut processor =
            Processor::new(48_000.0, 1, first, CurveStore::default().feed(), Monitor::default().tap(48_000.0)).unwrap();
        for (latency, look_ahead_seconds, delay_samples) in
            [(Live, 0.0, 480), (Instant, 0.0, 144), (Studio, 0.0, 1920), (Studio, 0.125, 7920), (Live, 0.0, 480)]
        {
            processor.switch_to(Delay { latency, look_ahead_seconds });
            let mut audio = [0.5; 9600];
            processor.process(&mut [&mut audio], &EpiglotParams::default(), []);
            assert_eq!(audio.iter().position(|sample| sample.abs() > 0.25), Some(delay_samples));
            assert_eq!(processor.latency_samples() as usize, delay_samples);
        }
    }
}
