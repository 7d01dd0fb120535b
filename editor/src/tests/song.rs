//! A song for the editor to hear, through the real engine.

use std::f32::consts::PI;

use epiglot_editing::edit::Host;
use epiglot_editing::monitor::{AFTER, BEFORE, Moment, MonitorFrame};
use epiglot_engine::internal::{findings, take_heard};
use epiglot_engine::{Analyzer, Engine, Findings, Latency, Playhead, Setup};

use super::Desk;

pub const RATE: f64 = 48_000.0;
/// From one syllable's start to the next. The first starts this far in, too.
pub const BEAT_SECONDS: f64 = 0.3;

/// A phrase with a syllable for each pair of pitches, gliding from one to the other, and then a pause.
pub fn phrase(syllables: &[(f32, f32)]) -> Vec<f32> {
    let (length, mut phase) = ((BEAT_SECONDS * RATE) as usize, 0.0_f32);
    let mut sound = vec![0.0; length];
    for (from, to) in syllables {
        sound.extend((0..length).map(|sample| {
            let along = sample as f32 / length as f32;
            let hertz = from + (to - from) * along;
            phase = (phase + hertz / RATE as f32).fract();
            let seconds = phase / hertz;
            (0.1 + 0.3 * (PI * along).sin()) * (-900.0 * seconds).exp() * (4000.0 * seconds).sin()
        }));
    }
    sound.extend(vec![0.0; 2 * length]);
    sound
}

/// The pitch in the middle of the syllable with this number from 1, or `share` of the way through it.
pub fn hertz_in(sound: &[f32], number: u8, share: f64) -> f32 {
    let (mut analyzer, mut findings) =
        (Analyzer::new(Setup::new(RATE, 1, Latency::Offline).unwrap()), Findings::default());
    analyzer.process(sound, &mut findings);
    analyzer.finish(&mut findings);
    let seconds = (f64::from(number) + share) * BEAT_SECONDS;
    findings.pitch.iter().find(|frame| frame.seconds >= seconds).unwrap().hertz.unwrap()
}

pub fn semitones(hertz: f32, from: f32) -> f32 {
    12.0 * (hertz / from).log2()
}

impl Desk {
    /// Plays `sound` from `start` in the song, with these MIDI keys down. Gives the output, without the latency.
    pub fn play_from(&mut self, start: f64, sound: &[f32], keys: &[u8]) -> Vec<f32> {
        let mut engine = Engine::new(Setup::new(RATE, 1, Latency::Studio).unwrap());
        engine.set_playhead(Playhead { seconds: start, bars: start / 2.0, bars_per_second: 0.5, playing: true });
        take_heard(&mut engine).for_each(drop);
        keys.iter().for_each(|key| engine.send_midi([0x90, *key, 100]));
        let (settings, curves, mut output) = (self.host.settings(), self.host.curves(), Vec::new());
        for (count, block) in sound.chunks_exact(480).enumerate() {
            let mut frame = MonitorFrame::silent(RATE as f32, 480);
            frame.samples[BEFORE].copy_from_slice(block);
            frame.samples[AFTER].copy_from_slice(block);
            engine.process_with_curves(&mut [&mut frame.samples[AFTER]], &settings, &curves);
            output.extend(frame.samples[AFTER]);
            frame.peaks = frame.samples.map(|side| side.into_iter().map(f32::abs).fold(0.0, f32::max));
            frame.reading = engine.reading();
            self.host.moments.borrow_mut().extend(take_heard(&mut engine).map(Moment::from));
            self.host.frames.borrow_mut().push(frame);
            if count % 20 == 0 {
                self.harness.step();
            }
        }
        let mut curves = self.host.curves();
        if curves.note_edits.absorb(findings(&engine).0) {
            self.host.set_curves(curves).unwrap();
        }
        self.harness.run_steps(4);
        output.split_off(engine.latency_samples())
    }

    pub fn play(&mut self, sound: &[f32]) -> Vec<f32> {
        self.play_from(0.0, sound, &[])
    }
}
