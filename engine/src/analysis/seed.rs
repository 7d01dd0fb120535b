//! Chooses where a run of marks is seeded. Each function gives a position and the period there, in input samples.
//!
//! Live, which here is every latency but Offline, the seed is the run's second period, chosen as late as the synthesis
//! can bear. For files it is the steadiest frame of the voicing's start, where the closure is surest.

use super::frames::Frames;
use super::voicing::Heard;

/// Live, a run is seeded this long before its first voiced frame is due.
const LEAD_PERIODS: f64 = 1.5;
/// Live, the seed lies this far into the voicing, past the weak first pulse.
const INSET_PERIODS: f64 = 1.1;
/// A frame's steadiness grows with its power raised to this. More prefers a loud frame to a clear one.
const POWER_EXPONENT: f32 = 0.25;
/// Steadiness is divided by the clarity's distance from this. Nearer to 1 favours the very clearest frames more.
const CLARITY_CEILING: f32 = 1.05;

/// Live, the place for a seed, if a run must start now for frame `due`. `now` is the position after the newest input.
pub fn first_likely_place(heard: &Heard, due: i64, now: f64) -> Option<(f64, f64)> {
    let frames = heard.frames;
    let number = (due..=frames.number_at(now)).find(|&number| heard.may_start_at(frames.get(number)))?;
    let (position, period) = (frames.position_of(number), f64::from(frames.get(number).period));
    let urgent = position - LEAD_PERIODS * period <= frames.position_of(due);
    urgent.then_some((position + INSET_PERIODS * period, period))
}

/// For files, the place for a seed in the voicing from frame `due`, between the positions `after` and `before`.
pub fn steadiest_place(frames: &Frames, due: i64, after: f64, before: f64) -> Option<(f64, f64)> {
    let place = |number: i64| (frames.position_of(number), f64::from(frames.get(number).period));
    let steadiness = |number: i64| {
        let frame = frames.get(number);
        frame.power.powf(POWER_EXPONENT) / (CLARITY_CEILING - frame.clarity)
    };
    (due..frames.number_at(before))
        .take_while(|&number| frames.get(number).is_voiced())
        .filter(|&number| frames.position_of(number) - 0.5 * f64::from(frames.get(number).period) >= after)
        .max_by(|&one, &other| steadiness(one).total_cmp(&steadiness(other)))
        .map(place)
}
