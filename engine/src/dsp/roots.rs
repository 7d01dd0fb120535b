//! The roots of a predictor's polynomial, in bounded time.

use num_complex::Complex64;

/// The limit that bounds the work. A polynomial that needs more iterations gives no roots.
const MOST_ITERATIONS: usize = 20;
/// The roots are found when none moves farther than this. Each step triples their digits, so their error is far less.
const SETTLED_DISTANCE: f64 = 1e-3;
/// The first guesses lie evenly on a circle of this radius, since a predictor's roots lie near the unit circle.
const START_RADIUS: f64 = 0.95;
/// The guesses are turned by this share of their spacing, so that they are not symmetric about the real axis.
const START_TURN_SHARE: f64 = 0.3;

/// The roots of zⁿ + taps₀·zⁿ⁻¹ + …, by Aberth's iteration, or `None` if they do not settle.
pub fn roots<const ORDER: usize>(taps: &[f64; ORDER]) -> Option<[Complex64; ORDER]> {
    let start = |index: usize| {
        Complex64::from_polar(START_RADIUS, std::f64::consts::TAU * (index as f64 + START_TURN_SHARE) / ORDER as f64)
    };
    let mut roots: [Complex64; ORDER] = std::array::from_fn(start);
    for _ in 0..MOST_ITERATIONS {
        let (mut values, mut slopes) = ([Complex64::ONE; ORDER], [Complex64::ZERO; ORDER]);
        for tap in taps {
            for ((value, slope), root) in values.iter_mut().zip(&mut slopes).zip(&roots) {
                *slope = *slope * root + *value;
                *value = *value * root + tap;
            }
        }
        let mut is_settled = true;
        for index in 0..ORDER {
            let gaps = roots.iter().map(|other| roots[index] - other);
            let repulsion: Complex64 = gaps.map(|gap| gap.conj() * (gap.norm_sqr() + 1e-30).recip()).sum();
            let step = values[index] / (slopes[index] - values[index] * repulsion);
            roots[index] -= step;
            is_settled &= step.norm_sqr() < SETTLED_DISTANCE * SETTLED_DISTANCE;
        }
        if is_settled {
            return Some(roots);
        }
    }
    None
}
