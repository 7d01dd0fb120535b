//! Follows a level that changes from one period to the next, as in a rolled r or a flap.
//!
//! A pulse is a blend of several source periods at their mean power. That is smooth, and would fill in a tap that is
//! one period long. So the mean is compared with the single period of sound about the pulse's own place. Where they
//! differ, the pulse takes that period's power, and its blend leans to the nearest waveform. Steady sound is not
//! touched.
//!
//! With little look-ahead, a pulse may be made of a mark that lies well before its place. Its level is then taken at
//! that mark too, since the level of newer sound would make an old waveform flutter. Only a fall is followed at once:
//! that is a tap, or the end of the voice.

use std::ops::Range;

use super::placement::Pulse;
use super::request::WeightedPeriod;
use crate::analysis::Bracket;
use crate::dsp::ring::Ring;
use crate::dsp::share::share_of;
use crate::dsp::vector::{TINY, energy, sum};

/// The differences between one period's power and the mean over which the level comes to be followed. Less takes
/// shimmer for taps, and sounds rougher.
const DIFFERENCE_DB: Range<f32> = 0.5..2.0;
/// The strides over which the level ceases to be followed: so few pulses would meet a tap only by chance.
const STRIDE_PERIODS: Range<f32> = 1.5..2.0;
/// The source's pitches over which the level ceases to be followed: a higher voice's blend is short enough for a tap.
const PITCH_HZ: Range<f32> = 170.0..260.0;
/// The most of the blend that goes to the nearest waveform. More keeps a tap deeper, and is rougher.
const NARROWING_SHARE: f32 = 0.75;
/// The difference counts this many times, since even one period blurs a tap, and so does the pulse itself.
const SHARPENING_EXPONENT: f32 = 1.15;
/// The most that the power is raised above the mean: +6 dB.
const MOST_RISE_POWER_RATIO: f32 = 4.0;
/// How far before the pulse's place the measured period is centred.
const EARLY_PERIODS: f64 = 0.05;
/// The length over which each end of the measured period fades.
const FLANK_PERIODS: f64 = 0.12;
/// A fall since the newest mark comes to be followed over this range of its depth.
const FALL_DB: Range<f32> = 0.0..3.0;
/// A fall comes to be trusted over this range of the periods that have been heard after the pulse's place.
const HEARD_PERIODS: Range<f32> = 0.25..0.5;
/// A fall in this range comes to be followed however little has been heard. Less flutters, and more fills in a tap.
const DEEP_FALL_DB: Range<f32> = 1.0..4.0;

/// Narrows the blend of `periods` as far as the level is changing, and gives the power that `pulse` should have.
pub fn follow(periods: &mut [WeightedPeriod], voice: &[Ring], pulse: &Pulse, rate: f64) -> f32 {
    let mean: f32 = periods.iter().map(|weighted| weighted.envelope * weighted.period.power).sum();
    let period = f64::from(pulse.bracket.nearest().period);
    let need = (1.0 - share_of(pulse.stride, STRIDE_PERIODS)) * (1.0 - share_of((rate / period) as f32, PITCH_HZ));
    if need == 0.0 {
        return mean;
    }
    let own = own_power(voice, &pulse.bracket, period);
    let ratio = own / (mean + TINY);
    let share = need * share_of(10.0 * ratio.log10().abs(), DIFFERENCE_DB);
    if share == 0.0 {
        return mean;
    }
    periods.iter_mut().for_each(|weighted| weighted.waveform *= 1.0 - NARROWING_SHARE * share);
    if let Some(nearest) = periods.iter_mut().max_by(|one, other| one.envelope.total_cmp(&other.envelope)) {
        nearest.waveform += NARROWING_SHARE * share;
    }
    mean * ratio.powf(SHARPENING_EXPONENT * share).min(MOST_RISE_POWER_RATIO)
}

/// The power of the source's one `period` that a pulse at `bracket` stands for.
fn own_power(voice: &[Ring], bracket: &Bracket, period: f64) -> f32 {
    let power_at = |centre: f64| voice.iter().map(|signal| period_power(signal, centre, period)).sum::<f32>() + TINY;
    let centre = bracket.position() - EARLY_PERIODS * period;
    let (at_mark, place) = (power_at(centre), centre + f64::from(bracket.beyond) * period);
    if bracket.beyond == 0.0 {
        return at_mark;
    }
    let change = power_at(place) / at_mark;
    let (fall_db, heard_periods) = (-10.0 * change.log10(), ((voice[0].end() as f64 - place) / period) as f32);
    let share = share_of(heard_periods, HEARD_PERIODS) * share_of(fall_db, FALL_DB);
    at_mark * change.powf(share.max(share_of(fall_db, DEEP_FALL_DB)))
}

/// The power of one `period` of `signal` about `position`, or of the newest, without its offset.
fn period_power(signal: &Ring, position: f64, period: f64) -> f32 {
    let (length, flank) = (period.round() as usize, (FLANK_PERIODS * period).ceil() as usize);
    let samples = signal.span_or_newest(position as i64 - (length + flank) as i64 / 2, length + flank);
    let (mut total, mut squares) = (sum(&samples[flank..length]), energy(&samples[flank..length]));
    for (index, (rising, falling)) in samples[..flank].iter().zip(&samples[length..]).enumerate() {
        let weight = (index as f32 + 0.5) / flank as f32;
        total += weight * rising + (1.0 - weight) * falling;
        squares += weight * rising * rising + (1.0 - weight) * falling * falling;
    }
    (squares / length as f32 - (total / length as f32).powi(2)).max(0.0)
}
