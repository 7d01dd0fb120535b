//! The search for the Fujisaki commands that explain a few seconds of log pitch.
//!
//! Every command on a grid of times is a candidate. The one that would remove most error, with the other amplitudes
//! refitted, is added (orthogonal least squares); then each is taken out in turn and replaced by the best there is.
//! All of it works on the inner products of the filters' responses, which are computed once.

use super::commands::{Accent, Command, Filters, Phrase};
use super::contour::Sample;

/// Commands lie on this grid.
pub const STEP_SECONDS: f64 = 0.02;
/// The shortest accent, 60 ms. A shorter one is only a spike.
const SHORTEST_ACCENT_STEPS: usize = 3;
/// The longest accent, 1.2 s.
const LONGEST_ACCENT_STEPS: usize = 60;
/// Phrase commands are at least half a second apart.
const PHRASE_GAP_STEPS: usize = 25;
/// The squared log error, times seconds, that a command must save.
const COMMAND_PRICE: f64 = 8e-5;
/// The price of a squared amplitude. It stops huge commands in pauses from reaching the voice by their tails.
const RIDGE: f64 = 1.5e-3;
/// The most rounds of adding and replacing commands.
const MOST_PASSES: usize = 6;
/// The share of the cost that a replacement must save, so that rounding errors are no improvement.
const LEAST_SAVED_SHARE: f64 = 1e-6;

/// A command of unit amplitude, as the numbers of two responses whose difference it is. An accent is one step's
/// response less a later step's; a phrase is its own response less the silent one.
type Atom = (usize, usize);

/// The inner products of the responses and the pitch, over the weighted samples.
///
/// The responses are numbered: an accent's step at each time of the grid, then a phrase at each, then a silent one.
struct Products {
    /// The number of times on the grid.
    steps: usize,
    /// The product of each response with each other: the Gram matrix.
    among: Vec<Vec<f64>>,
    /// The product of each response with the pitch.
    with_pitch: Vec<f64>,
    /// The product of the pitch with itself.
    pitch_energy: f64,
}

/// Atoms with their best amplitudes.
struct Solution {
    atoms: Vec<Atom>,
    amplitudes: Vec<f64>,
    /// The products of the orthonormalised atoms with every response.
    axes: Vec<Vec<f64>>,
    /// The products of the remaining error with every response.
    with_error: Vec<f64>,
    /// The squared error that remains, plus the prices of the commands and their amplitudes.
    cost: f64,
}

/// The commands that explain `samples`, whose log pitch is counted from the base, and their cost. There are at most
/// `allowed`, all positive, and none before the grid's step at `from_seconds`.
pub fn explain(samples: &[Sample], from_seconds: f64, allowed: usize) -> (Vec<Command>, f64) {
    let first = (from_seconds / STEP_SECONDS).floor();
    let time = |step: usize| (first + step as f64) * STEP_SECONDS;
    let steps = ((samples[samples.len() - 1].seconds - time(0)) / STEP_SECONDS) as usize + 2;
    let products = Products::new(samples, steps, time);

    let mut best = products.solve(Vec::new());
    for _ in 0..MOST_PASSES {
        let before = best.cost;
        while best.atoms.len() < allowed
            && let Some(larger) = products.grow(&best).filter(|larger| larger.cost < best.cost)
        {
            best = products.replace_each(&larger).unwrap_or(larger);
        }
        best = products.replace_each(&best).unwrap_or(best);
        if best.cost >= before {
            break;
        }
    }
    let commands =
        best.atoms.iter().zip(&best.amplitudes).map(|(&(on, off), &amplitude)| match on.checked_sub(steps) {
            Some(step) => Command::Phrase(Phrase { time_s: time(step), amplitude }),
            None => Command::Accent(Accent { start_s: time(on), end_s: time(off), amplitude }),
        });
    (commands.collect(), best.cost)
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

impl Products {
    fn new(samples: &[Sample], steps: usize, time: impl Fn(usize) -> f64) -> Self {
        let weighted = |value: &dyn Fn(&Sample) -> f64| -> Vec<f64> {
            samples.iter().map(|sample| sample.weight.sqrt() * value(sample)).collect()
        };
        let mut responses = Vec::new();
        for filter in [Filters::step, Filters::phrase] {
            responses.extend((0..steps).map(|step| weighted(&|at| filter(&Filters::USUAL, at.seconds - time(step)))));
        }
        responses.push(weighted(&|_| 0.0));
        let pitch = weighted(&|sample| sample.log_hertz);
        let with = |one: &Vec<f64>| -> Vec<f64> {
            let onset = one.iter().take_while(|value| **value == 0.0).count();
            responses.iter().map(|other| dot(&one[onset..], &other[onset..])).collect()
        };
        Self {
            steps,
            among: responses.iter().map(with).collect(),
            with_pitch: with(&pitch),
            pitch_energy: dot(&pitch, &pitch),
        }
    }

    /// Least squares by Cholesky's method, leaving out atoms until no amplitude is negative.
    fn solve(&self, mut atoms: Vec<Atom>) -> Solution {
        let (mut axes, mut lengths, mut amplitudes) = (Vec::<Vec<f64>>::new(), Vec::new(), Vec::new());
        let (mut with_error, mut cost) = (self.with_pitch.clone(), self.pitch_energy);
        for &(on, off) in &atoms {
            let mut axis: Vec<f64> = self.among[on].iter().zip(&self.among[off]).map(|(on, off)| on - off).collect();
            for earlier in &axes {
                let overlap = earlier[on] - earlier[off];
                axis.iter_mut().zip(earlier).for_each(|(value, earlier)| *value -= overlap * earlier);
            }
            let length = (axis[on] - axis[off] + RIDGE).sqrt();
            let projection = (with_error[on] - with_error[off]) / length;
            for (value, error) in axis.iter_mut().zip(&mut with_error) {
                *value /= length;
                *error -= projection * *value;
            }
            cost += COMMAND_PRICE - projection * projection;
            axes.push(axis);
            lengths.push(length);
            amplitudes.push(projection);
        }
        for (index, &(on, off)) in atoms.iter().enumerate().rev() {
            amplitudes[index] /= lengths[index];
            for earlier in 0..index {
                amplitudes[earlier] -= (axes[earlier][on] - axes[earlier][off]) * amplitudes[index];
            }
        }
        if let Some(negative) = amplitudes.iter().position(|amplitude| *amplitude <= 0.0) {
            atoms.remove(negative);
            return self.solve(atoms);
        }
        Solution { atoms, amplitudes, axes, with_error, cost }
    }

    /// Adds the atom that removes most error, among accents that overlap no other and phrases that crowd none.
    fn grow(&self, solution: &Solution) -> Option<Solution> {
        let (steps, atoms) = (self.steps, &solution.atoms);
        let accents = (0..steps).flat_map(|on| {
            let room = atoms.iter().filter(|atom| atom.0 < steps && atom.1 > on).map(|atom| atom.0).min();
            (on + SHORTEST_ACCENT_STEPS..=room.unwrap_or(steps - 1).min(on + LONGEST_ACCENT_STEPS))
                .map(move |off| (on, off))
        });
        let phrases = (steps..2 * steps)
            .filter(|on| atoms.iter().all(|atom| atom.0 < steps || atom.0.abs_diff(*on) >= PHRASE_GAP_STEPS))
            .map(|on| (on, 2 * steps));
        let gains = accents.chain(phrases).filter_map(|(on, off)| {
            let correlation = solution.with_error[on] - solution.with_error[off];
            (correlation > 0.0).then(|| {
                let energy = self.among[on][on] - 2.0 * self.among[on][off] + self.among[off][off] + RIDGE;
                let explained: f64 = solution.axes.iter().map(|axis| (axis[on] - axis[off]).powi(2)).sum();
                ((on, off), correlation * correlation / (energy - explained))
            })
        });
        let (atom, _) = gains.max_by(|one, other| one.1.total_cmp(&other.1))?;
        Some(self.solve([atoms, &[atom][..]].concat()))
    }

    /// Drops or moves each atom where that is cheaper. Gives `None` if it never is.
    fn replace_each(&self, solution: &Solution) -> Option<Solution> {
        let mut improved: Option<Solution> = None;
        for atom in &solution.atoms {
            let best = improved.as_ref().unwrap_or(solution);
            let without = self.solve(best.atoms.iter().copied().filter(|other| other != atom).collect());
            let rival = self.grow(&without).filter(|moved| moved.cost < without.cost).unwrap_or(without);
            if rival.cost < best.cost * (1.0 - LEAST_SAVED_SHARE) {
                improved = Some(rival);
            }
        }
        improved
    }
}
