//! The backing voices' tracks, each added to the lead at its level and place.
//!
//! Harmonies have no tape, so consonants and breaths are heard once. A double is a whole take, and has.

use std::f32::consts::{FRAC_PI_4, SQRT_2};

use super::track::{Instruments, Source, Track};
use crate::Setup;
use crate::dsp::vector::add_ramped;
use crate::prosody::{BACKING_VOICES, Backing, BackingVoice, HARMONIES, VOICES};

#[derive(Clone, Copy, Default)]
struct Gains {
    /// For the left and the right output, from the left and the right channel.
    pair: [[f32; 2]; 2],
    /// For any other channel.
    level: f32,
}

impl Gains {
    /// The far channel is folded into the near one, so that a voice on one side of the pair can go to the other.
    fn new(&BackingVoice { level, pan, .. }: &BackingVoice, is_pair: bool, polarity: f32) -> Self {
        let pan = if is_pair { pan } else { 0.0 };
        let (sine, cosine) = ((pan + 1.0) * FRAC_PI_4).sin_cos();
        let [left, right] = [cosine, sine].map(|share| SQRT_2 * level * share);
        let [to_left, to_right] = [-pan, pan].map(|pan| 0.5 * pan.max(0.0));
        let pair = [
            [left * (1.0 - to_left), left * to_left * polarity],
            [right * to_right * polarity, right * (1.0 - to_right)],
        ];
        Self { pair, level }
    }
}

pub struct Choir {
    setup: Setup,
    /// Each with its gains in the last tick, if it was heard then.
    tracks: Vec<(Track, Option<Gains>)>,
    lead_level: f32,
    tick: Vec<Vec<f32>>,
}

impl Choir {
    pub fn new(setup: &Setup, instruments: &Instruments) -> Self {
        let track = |number| Track::new(setup, instruments, VOICES + number..VOICES + number + 1, number >= HARMONIES);
        let tracks = (0..BACKING_VOICES).map(|number| (track(number), None)).collect();
        Self { setup: *setup, tracks, lead_level: 1.0, tick: setup.tick_buffers() }
    }

    pub fn reset(&mut self, setup: &Setup) {
        self.setup = *setup;
        self.tracks.iter_mut().for_each(|(_, gains)| *gains = None);
        self.lead_level = 1.0;
    }

    /// Adds one tick to the lead in `output`.
    pub fn add(&mut self, instruments: &mut Instruments, source: Source, backing: &Backing, output: &mut [Vec<f32>]) {
        let lead_levels = [std::mem::replace(&mut self.lead_level, backing.lead_level), backing.lead_level];
        if lead_levels != [1.0; 2] {
            for (output, lead) in output.iter_mut().zip(&mut self.tick) {
                lead.copy_from_slice(output);
                add_ramped(output, lead, lead_levels.map(|level| level - 1.0));
            }
        }
        for (number, (track, last)) in self.tracks.iter_mut().enumerate() {
            let Some(voice) = backing.voices.iter().find(|voice| voice.number == number) else {
                *last = None;
                continue;
            };
            let now = Gains::new(voice, source.voice.len() > 1, source.analysis.right_polarity());
            let before = last.replace(now).unwrap_or_else(|| {
                track.reset(&self.setup);
                Gains::default()
            });
            track.process(instruments, source, &voice.plan, &mut self.tick);
            for (to, output) in output.iter_mut().enumerate() {
                if to >= 2 {
                    add_ramped(output, &self.tick[to], [before.level, now.level]);
                    continue;
                }
                for (from, samples) in self.tick.iter().enumerate().take(2) {
                    add_ramped(output, samples, [before, now].map(|gains| gains.pair[to][from]));
                }
            }
        }
    }
}
