//! The pitch marks found so far, and where a position lies among them.

use crate::dsp::journal::Journal;

/// Periods that differ by more than this are too unlike to be blended.
const MOST_STEP_OCTAVES: f32 = 0.4;
/// A glide is predicted to go on at this share of its pace. More follows a vibrato better, and adds jitter.
const GLIDE_SHARE: f64 = 0.6;
/// In predicting a glide, a change from one period to the next counts for at most this share of the period.
const MOST_CHANGE_SHARE: f64 = 0.03;
/// A glide is predicted for at most this many periods.
const MOST_PREDICTED_PERIODS: f64 = 3.0;

/// The mark of one period. Positions and lengths are in input samples.
#[derive(Clone, Copy, Default)]
pub struct Epoch {
    pub position: f64,
    /// The distance from the mark to the glottal closure. The mark follows the closure smoothly, without its jitter.
    pub to_closure: f32,
    /// The length of the period that ends here.
    pub period: f32,
    /// The sum of all leaps by which marks of this run were put back on the closures.
    pub total_leap: f64,
    /// Whether a stop's burst lies in this mark's window. Such a period must not be blended into other pulses.
    pub stop: bool,
    /// Whether this is the last mark of its run.
    pub last: bool,
}

impl Epoch {
    /// Whether this mark's waveform may be mixed with that of the `next` mark in its run.
    fn blends_with(&self, next: &Self) -> bool {
        self.total_leap == next.total_leap && !self.stop && !next.stop
    }
}

/// A position inside a voiced run: `weight` of the way from one epoch to the next.
#[derive(Clone, Copy)]
pub struct Bracket {
    /// The number of the earlier epoch.
    pub number: i64,
    /// The epochs before and after the position, or one epoch twice where there is nothing to blend it with.
    pub epochs: [Epoch; 2],
    pub weight: f32,
    /// How many periods the position lies past the newest mark of an unfinished run, or else 0.
    pub beyond: f32,
}

impl Bracket {
    /// A bracket that stands on one epoch.
    pub fn alone(number: i64, epoch: Epoch) -> Self {
        Self { number, epochs: [epoch; 2], weight: 0.0, beyond: 0.0 }
    }

    /// The distance to epoch `number`, in periods. The newest epoch is at no distance, however old it is.
    pub fn distance_to(&self, number: i64) -> f32 {
        ((number - self.number) as f32 - self.weight).abs() + if number < self.number { self.beyond } else { 0.0 }
    }

    /// The position that the bracket's waveforms come from, in input samples. It is never past the newest mark.
    pub fn position(&self) -> f64 {
        let [before, after] = self.epochs;
        before.position + f64::from(self.weight) * (after.position - before.position)
    }

    pub fn nearest(&self) -> &Epoch {
        &self.epochs[usize::from(self.weight > 0.5)]
    }
}

pub struct Epochs {
    pub journal: Journal<Epoch>,
}

impl Epochs {
    /// The number of the first epoch after `position`, whether or not that has been found yet.
    pub fn first_after(&self, position: f64) -> i64 {
        self.journal.partition_point(|epoch| epoch.position <= position)
    }

    /// The marks about `position`, or `None` outside the runs. Past the newest mark of an unfinished run, that mark is
    /// held.
    pub fn bracket(&self, position: f64) -> Option<Bracket> {
        let next = self.first_after(position);
        match (self.journal.get(next - 1).copied(), self.journal.get(next).copied()) {
            (Some(before), Some(after)) if !before.last => {
                let weight = ((position - before.position) / (after.position - before.position)) as f32;
                match (before.blends_with(&after), weight > 0.5) {
                    (true, _) => Some(Bracket { number: next - 1, epochs: [before, after], weight, beyond: 0.0 }),
                    (false, true) => Some(Bracket::alone(next, after)),
                    (false, false) => Some(Bracket::alone(next - 1, before)),
                }
            }
            (Some(before), _) if !before.last => {
                let beyond = (position - before.position) as f32 / before.period;
                Some(Bracket { beyond, ..Bracket::alone(next - 1, before) })
            }
            _ => None,
        }
    }

    /// The numbers of up to `reach` epochs on either side of the period after epoch `number`, as far as their waveforms
    /// line up with it.
    pub fn neighbours(&self, number: i64, reach: i64) -> std::ops::RangeInclusive<i64> {
        let joined = |earlier: &i64| match (self.journal.get(*earlier), self.journal.get(earlier + 1)) {
            (Some(one), Some(next)) => {
                !one.last && one.blends_with(next) && (one.period / next.period).log2().abs() < MOST_STEP_OCTAVES
            }
            _ => false,
        };
        let first = (number - reach + 1..number).rev().take_while(joined).last().unwrap_or(number);
        first..=number + (number..number + reach).take_while(joined).count() as i64
    }

    /// The period at `position`, on a line between the middles of the periods of the run that holds epoch `number`.
    pub fn period_at(&self, mut number: i64, position: f64) -> Option<f64> {
        let middle = |epoch: &Epoch| epoch.position - 0.5 * f64::from(epoch.period);
        let before = |number: i64| self.journal.get(number - 1).filter(|epoch| !epoch.last);
        let mut later = self.journal.get(number)?;
        while let Some(earlier) = before(number).filter(|earlier| middle(earlier) > position) {
            (later, number) = (earlier, number - 1);
        }
        while let Some(next) = self.journal.get(number + 1).filter(|_| !later.last && middle(later) < position) {
            (later, number) = (next, number + 1);
        }
        let period = f64::from(later.period);
        let Some(earlier) = before(number) else { return Some(period) };
        let beyond = position - middle(later);
        if beyond <= 0.0 {
            return Some(period + (period - f64::from(earlier.period)) * beyond / (middle(later) - middle(earlier)));
        }
        // Ahead of the newest mark a glide goes on, as far as the last two changes agree. A lone step is no glide.
        let Some(earliest) = before(number - 1).filter(|_| !later.last) else { return Some(period) };
        let changes = [later.period - earlier.period, earlier.period - earliest.period];
        let [newer, older] =
            changes.map(|change| (f64::from(change) / period).clamp(-MOST_CHANGE_SHARE, MOST_CHANGE_SHARE));
        let glide = if newer * older > 0.0 { 2.0 * newer * older / (newer + older) } else { 0.0 };
        Some(period * (1.0 + GLIDE_SHARE * glide * (beyond / period).min(MOST_PREDICTED_PERIODS)))
    }
}
