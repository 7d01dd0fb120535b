//! The roots of a predictor's polynomial, in bounded time.

use num_complex::Complex64;

/// Bounds the work; a fit that needs more fails.
const MOST_ITERATIONS: usize = 20;
/// The roots are found when none moves farther than this. Each step triples their digits, so they are far nearer.
const SETTLED: f64 = 1e-3;

/// The roots of zⁿ + taps₀·zⁿ⁻¹ + …, by Aberth's iteration. They lie near the unit circle, so that is where it starts.
pub fn roots<const ORDER: usize>(taps: &[f64; ORDER]) -> Option<[Complex64; ORDER]> {
    let start = |index: usize| Complex64::from_polar(0.95, std::f64::consts::TAU * (index as f64 + 0.3) / ORDER as f64);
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
            is_settled &= step.norm_sqr() < SETTLED * SETTLED;
        }
        if is_settled {
            return Some(roots);
        }
    }
    None
}
