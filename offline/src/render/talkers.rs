//! Whether two channels hold different talkers, judged from a short window of each, ten times a second.
//!
//! One voice has the same period at every microphone, and is nearly always loudest at the same one. Two voices differ
//! in period while they overlap, and each is alone on its own channel while they take turns.

use crate::AudioFormat;

/// The rate to which the channels are decimated, roughly. It keeps a voice's lowest harmonics, and makes the
/// correlations cheap.
const DECIMATED_RATE_HZ: u32 = 4000;
/// The decimated samples from one window to the next.
const HOP_SAMPLES: usize = 400;
/// The decimated samples that each correlation sums over.
const WINDOW_SAMPLES: usize = 128;
/// A low voice's period, in decimated samples.
const LONGEST_PERIOD_SAMPLES: usize = 64;
/// A channel whose best correlation is above this is voiced.
const VOICED_CORRELATION: f32 = 0.75;
/// A channel that correlates less than this at the other's period does not share that period.
const UNRELATED_CORRELATION: f32 = 0.3;
/// The period is the first peak with this share of the best correlation, since its multiples correlate about as well.
const NEARLY_BEST_SHARE: f32 = 0.9;
/// A voice with this many times the other channel's power is alone: 10 dB, which bleed between lapels stays under.
const ALONE_POWER_RATIO: f32 = 10.0;
/// A channel whose voiced sound is 25 dB under the other's holds only hum or bleed.
const FAINT_POWER_RATIO: f64 = 316.0;
/// The fewest windows that count as evidence.
const LEAST_WINDOWS: u32 = 3;
/// Talkers overlap if their periods differ in this share of the windows in which both channels are voiced. Less would
/// take a microphone across a live room for a second talker.
const LEAST_CLASH_SHARE: f32 = 0.8;
/// Talkers take turns only if one is alone in this share of the windows in which either channel is voiced. Less would
/// take a distant microphone for a second talker.
const LEAST_ALONE_SHARE: f32 = 0.45;
/// The share of the voiced windows in which each talker must be alone. It is low because an interviewer says little.
const LEAST_TURN_SHARE: f32 = 0.05;

pub struct Talkers {
    /// How many frames are summed into one decimated sample.
    decimation: usize,
    /// The frames since the present hop began.
    frames: usize,
    channels: Vec<Channel>,
    /// The counts for each pair of channels.
    pairs: Vec<Pair>,
}

#[derive(Clone)]
struct Channel {
    window: [f32; WINDOW_SAMPLES + LONGEST_PERIOD_SAMPLES],
    voiced_windows: u32,
    voiced_power: f64,
}

/// Two channels, and how many windows have shown each sign of two talkers.
#[derive(Default)]
struct Pair {
    channels: [usize; 2],
    both_voiced: u32,
    /// The windows in which both are voiced, at unrelated periods.
    clashing: u32,
    /// For each channel, the windows in which it is voiced and much the louder.
    alone: [u32; 2],
}

/// What one window of one channel holds.
struct Measurement {
    power: f32,
    /// The normalised autocorrelation at each lag.
    correlations: [f32; LONGEST_PERIOD_SAMPLES],
    /// The period in decimated samples, if the window is voiced.
    period: Option<usize>,
}

impl Talkers {
    pub fn new(format: AudioFormat) -> Self {
        let channel = Channel { window: [0.0; _], voiced_windows: 0, voiced_power: 0.0 };
        let pairs = (0..format.channels).flat_map(|second| (0..second).map(move |first| [first, second]));
        Self {
            decimation: (format.sample_rate / DECIMATED_RATE_HZ).max(1) as usize,
            frames: 0,
            channels: vec![channel; format.channels],
            pairs: pairs.map(|channels| Pair { channels, ..Pair::default() }).collect(),
        }
    }

    /// Takes whole interleaved frames.
    pub fn process(&mut self, samples: &[f32]) {
        for frame in samples.chunks_exact(self.channels.len()) {
            for (channel, sample) in self.channels.iter_mut().zip(frame) {
                if let Some(sum) = channel.window.get_mut(self.frames / self.decimation) {
                    *sum += sample;
                }
            }
            self.frames = (self.frames + 1) % (HOP_SAMPLES * self.decimation);
            if self.frames == 0 {
                self.count();
            }
        }
    }

    /// Two channels, counted from 0, that seem to hold a talker each.
    pub fn finish(self) -> Option<[usize; 2]> {
        let differs = |pair: &&Pair| {
            let [one, other] = pair.channels.map(|index| &self.channels[index]);
            let powers = [one, other].map(|channel| channel.voiced_power / f64::from(channel.voiced_windows.max(1)));
            let is_much = |count: u32, of: u32, share: f32| count >= LEAST_WINDOWS && count as f32 >= share * of as f32;
            let voiced = one.voiced_windows + other.voiced_windows - pair.both_voiced;
            let take_turns = pair.alone.iter().all(|&alone| is_much(alone, voiced, LEAST_TURN_SHARE))
                && is_much(pair.alone.iter().sum(), voiced, LEAST_ALONE_SHARE);
            let overlap = is_much(pair.clashing, pair.both_voiced, LEAST_CLASH_SHARE);
            (take_turns || overlap) && powers[0].max(powers[1]) < FAINT_POWER_RATIO * powers[0].min(powers[1])
        };
        self.pairs.iter().find(differs).map(|pair| pair.channels)
    }

    /// Measures each channel's window, and adds it to the pairs' counts.
    fn count(&mut self) {
        let windows: Vec<_> = self.channels.iter_mut().map(Channel::measure_window).collect();
        for pair in &mut self.pairs {
            let [one, other] = pair.channels.map(|index| &windows[index]);
            if let Some((own, others)) = one.period.zip(other.period) {
                pair.both_voiced += 1;
                pair.clashing +=
                    u32::from(one.correlations[others].min(other.correlations[own]) < UNRELATED_CORRELATION);
            }
            for (alone, (near, far)) in pair.alone.iter_mut().zip([(one, other), (other, one)]) {
                *alone += u32::from(near.period.is_some() && near.power > ALONE_POWER_RATIO * far.power);
            }
        }
    }
}

impl Channel {
    /// Measures the window, and clears it for the next hop.
    fn measure_window(&mut self) -> Measurement {
        let mean = self.window.iter().sum::<f32>() / self.window.len() as f32;
        let samples = std::mem::replace(&mut self.window, [0.0; _]).map(|sample| sample - mean);
        let dot = |one: usize, other: usize| -> f32 {
            samples[one..][..WINDOW_SAMPLES].iter().zip(&samples[other..]).map(|(one, other)| one * other).sum()
        };
        let power = dot(0, 0);
        let correlations: [f32; _] = std::array::from_fn(|lag| 2.0 * dot(0, lag) / (power + dot(lag, lag)));
        // Any low sound correlates over a short lag, so a period comes only after the correlation has gone negative.
        let start = correlations.iter().position(|&correlation| correlation < 0.0).unwrap_or(LONGEST_PERIOD_SAMPLES);
        let peaks = (start.max(1)..LONGEST_PERIOD_SAMPLES - 1)
            .filter(|&lag| correlations[lag] >= correlations[lag - 1].max(correlations[lag + 1]));
        let best = peaks.clone().map(|lag| correlations[lag]).fold(0.0, f32::max);
        let period =
            peaks.clone().find(|&lag| best > VOICED_CORRELATION && correlations[lag] >= NEARLY_BEST_SHARE * best);
        if period.is_some() {
            self.voiced_windows += 1;
            self.voiced_power += f64::from(power);
        }
        Measurement { power, correlations, period }
    }
}
