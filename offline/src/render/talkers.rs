//! Whether two channels hold different talkers, judged from a short glance at each, ten times a second.
//!
//! One voice has the same period at every microphone, and is nearly always loudest at the same one. Two voices differ
//! in period while they overlap, and each is alone on its own channel while they take turns.

use crate::AudioFormat;

/// Enough for a voice's lowest harmonics, and it makes the correlations cheap.
const GLANCE_HZ: u32 = 4000;
/// In samples at about that rate: from one glance to the next, the span that is compared, and a low voice's period.
const HOP: usize = 400;
const WINDOW: usize = 128;
const LONGEST_PERIOD: usize = 64;
/// Correlations at a period: a channel above the first is voiced, and one below the second does not share the period.
const VOICED: f32 = 0.75;
const UNRELATED: f32 = 0.3;
/// A period's multiples correlate about as well as it does.
const NEARLY_BEST: f32 = 0.9;
/// A voice with this many times the other channel's power is alone: 10 dB, which bleed between lapels stays under.
const ALONE: f32 = 10.0;
/// A channel whose voiced sound is 25 dB under the other's holds only hum or bleed.
const FAINT: f64 = 316.0;
/// Fewer glances are no evidence.
const LEAST_GLANCES: u32 = 3;
/// Shares of the glances at which both channels are voiced, and at which either is. Lower ones would take a microphone
/// across a live room for a second talker.
const LEAST_CLASH_SHARE: f32 = 0.8;
const LEAST_ALONE_SHARE: f32 = 0.45;
/// An interviewer says little.
const LEAST_TURN_SHARE: f32 = 0.05;

pub struct Talkers {
    /// Frames that are summed into one sample.
    step: usize,
    frames: usize,
    channels: Vec<Channel>,
    /// One for each two channels.
    pairs: Vec<Pair>,
}

#[derive(Clone)]
struct Channel {
    glance: [f32; WINDOW + LONGEST_PERIOD],
    voiced_glances: u32,
    voiced_power: f64,
}

/// Counts of glances.
#[derive(Default)]
struct Pair {
    channels: [usize; 2],
    both_voiced: u32,
    clashing: u32,
    alone: [u32; 2],
}

struct Glance {
    power: f32,
    /// By lag.
    correlations: [f32; LONGEST_PERIOD],
    period: Option<usize>,
}

impl Talkers {
    pub fn new(format: AudioFormat) -> Self {
        let channel = Channel { glance: [0.0; _], voiced_glances: 0, voiced_power: 0.0 };
        let pairs = (0..format.channels).flat_map(|second| (0..second).map(move |first| [first, second]));
        Self {
            step: (format.sample_rate / GLANCE_HZ).max(1) as usize,
            frames: 0,
            channels: vec![channel; format.channels],
            pairs: pairs.map(|channels| Pair { channels, ..Pair::default() }).collect(),
        }
    }

    /// Takes whole interleaved frames.
    pub fn process(&mut self, samples: &[f32]) {
        for frame in samples.chunks_exact(self.channels.len()) {
            for (channel, sample) in self.channels.iter_mut().zip(frame) {
                if let Some(sum) = channel.glance.get_mut(self.frames / self.step) {
                    *sum += sample;
                }
            }
            self.frames = (self.frames + 1) % (HOP * self.step);
            if self.frames == 0 {
                self.count();
            }
        }
    }

    /// Two channels, counted from 0, that seem to hold a talker each.
    pub fn finish(self) -> Option<[usize; 2]> {
        let differs = |pair: &&Pair| {
            let [one, other] = pair.channels.map(|index| &self.channels[index]);
            let powers = [one, other].map(|channel| channel.voiced_power / f64::from(channel.voiced_glances.max(1)));
            let is_much = |count: u32, of: u32, share: f32| count >= LEAST_GLANCES && count as f32 >= share * of as f32;
            let voiced = one.voiced_glances + other.voiced_glances - pair.both_voiced;
            let take_turns = pair.alone.iter().all(|&alone| is_much(alone, voiced, LEAST_TURN_SHARE))
                && is_much(pair.alone.iter().sum(), voiced, LEAST_ALONE_SHARE);
            let overlap = is_much(pair.clashing, pair.both_voiced, LEAST_CLASH_SHARE);
            (take_turns || overlap) && powers[0].max(powers[1]) < FAINT * powers[0].min(powers[1])
        };
        self.pairs.iter().find(differs).map(|pair| pair.channels)
    }

    fn count(&mut self) {
        let glances: Vec<_> = self.channels.iter_mut().map(Channel::take_glance).collect();
        for pair in &mut self.pairs {
            let [one, other] = pair.channels.map(|index| &glances[index]);
            if let Some((own, others)) = one.period.zip(other.period) {
                pair.both_voiced += 1;
                pair.clashing += u32::from(one.correlations[others].min(other.correlations[own]) < UNRELATED);
            }
            for (alone, (near, far)) in pair.alone.iter_mut().zip([(one, other), (other, one)]) {
                *alone += u32::from(near.period.is_some() && near.power > ALONE * far.power);
            }
        }
    }
}

impl Channel {
    fn take_glance(&mut self) -> Glance {
        let mean = self.glance.iter().sum::<f32>() / self.glance.len() as f32;
        let samples = std::mem::replace(&mut self.glance, [0.0; _]).map(|sample| sample - mean);
        let dot = |one: usize, other: usize| -> f32 {
            samples[one..][..WINDOW].iter().zip(&samples[other..]).map(|(one, other)| one * other).sum()
        };
        let power = dot(0, 0);
        let correlations: [f32; _] = std::array::from_fn(|lag| 2.0 * dot(0, lag) / (power + dot(lag, lag)));
        // Any low sound is like itself over a short lag, so a period comes only after the likeness has been lost.
        let start = correlations.iter().position(|&correlation| correlation < 0.0).unwrap_or(LONGEST_PERIOD);
        let peaks = (start.max(1)..LONGEST_PERIOD - 1)
            .filter(|&lag| correlations[lag] >= correlations[lag - 1].max(correlations[lag + 1]));
        let best = peaks.clone().map(|lag| correlations[lag]).fold(0.0, f32::max);
        let period = peaks.clone().find(|&lag| best > VOICED && correlations[lag] >= NEARLY_BEST * best);
        if period.is_some() {
            self.voiced_glances += 1;
            self.voiced_power += f64::from(power);
        }
        Glance { power, correlations, period }
    }
}
