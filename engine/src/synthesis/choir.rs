//! The backing voices' tracks, each added to the lead at its level and place.
//!
//! Harmonies have no tape, so consonants and breaths are heard once. A double is a whole take, with tape.
//!
//! On a held note a double drifts through the lead's phase, and the sum would swell and sink. So the lead's level moves
//! against whatever the doubles have in common with it. The single harmonics still beat, and the whole stays level.

use std::f32::consts::{FRAC_PI_4, SQRT_2};

use super::track::{Instruments, Source, Track};
use crate::Setup;
use crate::dsp::vector::{TINY, add_ramped, dot, energy};
use crate::prosody::{BACKING_VOICES, Backing, BackingVoice, HARMONIES, VOICES};

/// How long the doubles are compared with the lead. Longer is late for their beats; shorter follows single pulses.
const PROJECTION_SECONDS: f64 = 0.012;
/// The share of a swell that the lead gives way to. A dip is made up for in full, and with this share the mean stays.
const SWELL_SHARE: f32 = 0.5;
/// The most of the lead, in phase or opposed, that the doubles are taken to hold.
const MOST_PROJECTION: f32 = 0.9;
/// A tick with less energy is silence, of which the doubles hold nothing.
const FAINTEST_ENERGY: f32 = 1e-12;

#[derive(Clone, Copy, Default)]
struct Gains {
    /// The gains into the left and the right output, each from the left and the right channel.
    pair: [[f32; 2]; 2],
    /// The gain of any further channel.
    level: f32,
}

impl Gains {
    /// The gains for a voice's level and pan. The far channel is folded into the near one, so that a voice on one side
    /// of the pair can go to the other.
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
    /// Each backing voice's track, and its gains in the last tick if it was heard then.
    tracks: Vec<(Track, Option<Gains>)>,
    lead_level: f32,
    /// Running means of the doubles' product with the lead, and of the lead's energy.
    product: f32,
    energy: f32,
    pace: f32,
    lead: Vec<Vec<f32>>,
    tick: Vec<Vec<f32>>,
}

impl Choir {
    pub fn new(setup: &Setup, instruments: &Instruments) -> Self {
        let track = |number| Track::new(setup, instruments, VOICES + number..VOICES + number + 1, number >= HARMONIES);
        let tracks = (0..BACKING_VOICES).map(|number| (track(number), None)).collect();
        let (pace, lead, tick) = (setup.pace(PROJECTION_SECONDS), setup.tick_buffers(), setup.tick_buffers());
        Self { setup: *setup, tracks, lead_level: 1.0, product: 0.0, energy: 0.0, pace, lead, tick }
    }

    pub fn reset(&mut self, setup: &Setup) {
        self.setup = *setup;
        self.tracks.iter_mut().for_each(|(_, gains)| *gains = None);
        (self.lead_level, self.product, self.energy) = (1.0, 0.0, 0.0);
    }

    /// Adds one tick of the backing to the lead in `output`.
    pub fn add(&mut self, instruments: &mut Instruments, source: Source, backing: &Backing, output: &mut [Vec<f32>]) {
        let has_doubles = backing.voices.iter().any(|voice| voice.number >= HARMONIES);
        if has_doubles || self.lead_level != 1.0 || backing.lead_share != 1.0 {
            self.lead.iter_mut().zip(&*output).for_each(|(lead, output)| lead.copy_from_slice(output));
        }
        let mut product = 0.0;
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
                for from in if to < 2 { 0..self.tick.len().min(2) } else { to..to + 1 } {
                    let gains = [before, now].map(|gains| if to < 2 { gains.pair[to][from] } else { gains.level });
                    add_ramped(output, &self.tick[from], gains);
                    if number >= HARMONIES {
                        product += gains[1] * dot(&self.tick[from], &self.lead[to]);
                    }
                }
            }
        }
        let level = backing.lead_share * (backing.lead_level + self.level_compensation(has_doubles.then_some(product)));
        let levels = [std::mem::replace(&mut self.lead_level, level), level];
        for (output, lead) in output.iter_mut().zip(&self.lead).filter(|_| levels != [1.0; 2]) {
            add_ramped(output, lead, levels.map(|level| level - 1.0));
        }
    }

    /// What is added to the lead's level, given this tick's `product` of the lead and the doubles, if there are any.
    fn level_compensation(&mut self, product: Option<f32>) -> f32 {
        let Some(product) = product else {
            (self.product, self.energy) = (0.0, 0.0);
            return 0.0;
        };
        self.product += self.pace * (product + TINY - self.product);
        self.energy += self.pace * (self.lead.iter().map(|lead| energy(lead)).sum::<f32>() + TINY - self.energy);
        let projection = (self.product / (self.energy + FAINTEST_ENERGY)).clamp(-MOST_PROJECTION, MOST_PROJECTION);
        -projection.min(SWELL_SHARE * projection)
    }
}
