//! Decides where a run of marks may start, which leaps of the tracker it follows, and where it must end.
//!
//! Two mistakes are weighed. Pulses made of sound that is no steady voice chirp or buzz, and a voice that is left to
//! the tape keeps its old pitch. With time in hand the tracker takes back most mistakes of the first kind, so doubtful
//! sound is shifted. Live and Instant are *hurried*: a frame is played before the tracker can revise it. There only
//! loud sound, where an old pitch would be heard, gets the benefit of the doubt, and a run ends at a fricative before
//! the tracker has noticed it.
//!
//! The marker asks [`Heard`], which has no state, about starts, leaps and bursts. Each run has an [`Ending`], which
//! must be shown every new period once, in order.

use std::f64::consts::TAU;
use std::ops::{Range, RangeInclusive};

use super::bands::Band;
use super::bursts::Bursts;
use super::epochs::Epoch;
use super::frames::{Frame, Frames};
use crate::dsp::vector::{TINY, dot, energy};
use crate::{Latency, Setup};

/// A run starts on a frame that is this likely. Less seeds it in a breath, and more misses a far voice.
const SEED_CHANCE: f32 = 0.7;
/// A run also starts on a less likely frame that is this clear.
const SEED_CLARITY: f32 = 0.35;
/// At Live and Instant, a frame that is only clear must also be loud: above −10 dB from the voice's peaks.
const LOUD_START_POWER_RATIO: f32 = 0.1;
/// At Instant, where every false start is heard, a frame that is only clear must still be this likely.
const INSTANT_CHANCE: f32 = 0.55;
/// Outside these pitches a run waits until the tracker is sure. Above, a low voice's first pulse rings at its formant.
/// Below, a run on rumble would hold one long, faint period through the onset of the next word.
const PLAIN_HZ: RangeInclusive<f64> = 60.0..=450.0;
/// A hurried run also waits for a sure tracker this far above the speaker's usual pitch, since a short period can be
/// heard before the true one.
const FAR_OCTAVES: f64 = 0.5;
/// The chance above which the tracker counts as sure.
const SURE_CHANCE: f32 = 0.9;
/// A rise of this much from one period to the next is a leap. In creak, the tracker leaps to the ringing of a formant.
/// A rise of one octave is no leap, since that is how the tracker takes back a mistake in a room.
const LEAP_OCTAVES: f32 = 1.2;

/// A run goes on where the tracker hears no voice, while its periods correlate better than this. That shifts a voice's
/// fading end, and bridges a moment of doubt.
const UNTRACKED_CORRELATION: f32 = 0.25;
/// The longest that a run goes on without the tracker.
const UNTRACKED_SECONDS: f64 = 0.08;
/// The longest that a hurried run goes on without the tracker in faint sound.
const FAINT_UNTRACKED_SECONDS: f64 = 0.02;
/// The end of a run is faint below −15 dB from the voice's peaks.
const FAINT_END_POWER_RATIO: f32 = 0.03;

/// A period can be hiss only if its correlation with the period before is below this.
const HISS_CORRELATION: f32 = 0.5;
/// The mean frequency of hiss is above this.
const HISS_HZ: f64 = 1650.0;
/// The mean frequency of hiss is also above this many times that of the voice before it.
const HISS_FREQUENCY_RATIO: f64 = 1.8;
/// The tracker may hold on to a voice for this long into a fricative, so no run starts there on bright sound.
const STALE_SECONDS: f64 = 0.05;
/// The weight of each new period in the voice's mean frequency. The last before a fricative may hold some of its hiss.
const VOICE_PACE: f64 = 0.25;

/// −20 dB from the voice's peaks: voicing this faint before a burst is the murmur of a closed mouth.
/// More would keep more bursts, and let a keyboard's click break a vowel.
const MURMUR_POWER_RATIO: f32 = 0.01;
/// A seed is tested for hiss on the period that ends this long after it.
const HISS_PROBE_PERIODS: f64 = 2.0;
/// The periods after a run's newest mark in which a burst would fall under its next pulse.
const NEXT_PULSE_PERIODS: Range<f64> = 0.3..1.7;
/// The murmur is measured up to this long before the burst, whose start is known only to a tick.
const BURST_MARGIN_SECONDS: f64 = 0.001;

/// What the other stages of the analysis have found so far.
#[derive(Clone, Copy)]
pub struct Heard<'a> {
    /// The speech band.
    pub band: &'a Band,
    pub frames: &'a Frames,
    pub bursts: &'a Bursts,
    /// The power of the loudest recent syllable.
    pub peak_power: f32,
    /// The pitch about which the voice has lately moved.
    pub usual_hertz: f64,
    pub setup: &'a Setup,
}

impl Heard<'_> {
    /// Whether a frame is played before the tracker can revise it.
    fn is_hurried(&self) -> bool {
        matches!(self.setup.latency, Latency::Live | Latency::Instant)
    }

    /// Whether `frame` lies so far above the speaker's usual pitch that it may be a formant, with no time to find out.
    fn may_be_ringing(&self, frame: Frame) -> bool {
        self.is_hurried() && self.setup.rate / f64::from(frame.period) > self.usual_hertz * FAR_OCTAVES.exp2()
    }

    /// Whether a run may start on `frame` before the voicing after it has been heard.
    pub fn may_start_at(&self, frame: Frame) -> bool {
        if !frame.is_voiced() {
            return false;
        }
        let hertz = self.setup.rate / f64::from(frame.period);
        if !PLAIN_HZ.contains(&hertz) || self.may_be_ringing(frame) {
            return frame.chance > SURE_CHANCE;
        }
        let is_loud = frame.power > LOUD_START_POWER_RATIO * self.peak_power;
        let trusts_clarity = match self.setup.latency {
            Latency::Offline | Latency::Studio => true,
            Latency::Live => is_loud,
            Latency::Instant => is_loud && frame.chance > INSTANT_CHANCE,
        };
        frame.chance > SEED_CHANCE || (trusts_clarity && frame.clarity > SEED_CLARITY)
    }

    /// The period that should follow a run's `last` one in the voiced `frame`. A doubtful leap upward is not followed.
    pub fn period_after(&self, last: f32, frame: Frame) -> f32 {
        let leaps = frame.period * LEAP_OCTAVES.exp2() < last;
        if leaps && self.may_be_ringing(frame) && frame.chance <= SURE_CHANCE { last } else { frame.period }
    }

    /// The position of a stop's burst that breaks out of a murmur just after the `newest` mark of a run.
    ///
    /// Pulses would repeat such a burst or miss it. Instant looks for none, since no fade is soon enough there.
    pub fn release_after(&self, newest: &Epoch) -> Option<f64> {
        if self.setup.latency == Latency::Instant {
            return None;
        }
        let period = f64::from(newest.period);
        let place = |periods: f64| newest.position + periods * period;
        let burst = self.bursts.within(place(NEXT_PULSE_PERIODS.start)..place(NEXT_PULSE_PERIODS.end)).next()?;
        let before = self.band.before((burst - BURST_MARGIN_SECONDS * self.setup.rate) as i64, period as usize);
        (!self.is_above(before, MURMUR_POWER_RATIO) && self.bursts.has_stop(burst..burst + 1.0, self.frames))
            .then_some(burst)
    }

    /// Whether a seed at `position` would lie in a fricative that follows the `last` mark of the run before.
    pub fn is_hiss_after(&self, last: &Epoch, position: f64, period: f64) -> bool {
        let next_period = self.band.before((position + HISS_PROBE_PERIODS * period) as i64, period as usize);
        self.is_hurried()
            && position < last.position + STALE_SECONDS * self.setup.rate
            && self.mean_hertz(next_period) > HISS_HZ
    }

    /// Whether `samples` of the band have more than this `share` of the power of the voice's peaks.
    fn is_above(&self, samples: &[f32], share: f32) -> bool {
        energy(samples) > share * self.peak_power * samples.len() as f32
    }

    /// The frequency of a sine that changes from sample to sample as much as these `samples` of the band.
    fn mean_hertz(&self, samples: &[f32]) -> f64 {
        let correlation = dot(samples, samples.get(1..).unwrap_or_default()) / (energy(samples) + TINY);
        f64::from(correlation.clamp(-1.0, 1.0)).acos() / TAU * self.band.rate
    }
}

/// One more period of a run.
pub struct NextPeriod<'a> {
    /// The period's samples in the speech band.
    pub samples: &'a [f32],
    pub seconds: f64,
    /// The correlation of this period with the one before, up to 1.
    pub correlation: f32,
    /// Whether the tracker hears a voice in this period.
    pub is_tracked: bool,
}

/// Watches a growing run for the end of the voice.
#[derive(Clone, Copy, Default)]
pub struct Ending {
    /// How much of its allowed time without the tracker the run has used, from 0 to 1.
    doubt: f64,
    /// The mean frequency of the run's latest periods that repeated well.
    voice_hertz: Option<f64>,
}

impl Ending {
    /// Takes the run's `next` period, and tells whether the voice has ended before it.
    pub fn comes_before(&mut self, heard: &Heard, next: &NextPeriod) -> bool {
        if heard.is_hurried() && self.turns_to_hiss(heard.mean_hertz(next.samples), next.correlation) {
            return true;
        }
        if next.is_tracked {
            self.doubt = 0.0;
            return false;
        }
        let is_faint = heard.is_hurried() && !heard.is_above(next.samples, FAINT_END_POWER_RATIO);
        self.doubt += next.seconds / if is_faint { FAINT_UNTRACKED_SECONDS } else { UNTRACKED_SECONDS };
        next.correlation <= UNTRACKED_CORRELATION || self.doubt >= 1.0
    }

    /// Takes the mean frequency and the correlation of one more period, and tells whether a fricative has begun.
    fn turns_to_hiss(&mut self, hertz: f64, correlation: f32) -> bool {
        let voice = self.voice_hertz.get_or_insert(hertz);
        if correlation >= HISS_CORRELATION {
            *voice += VOICE_PACE * (hertz - *voice);
        }
        correlation < HISS_CORRELATION && hertz > HISS_HZ.max(HISS_FREQUENCY_RATIO * *voice)
    }
}
