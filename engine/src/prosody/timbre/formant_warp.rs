//! A bending of the frequency axis that takes each formant to its new place, and leaves the others where they are.
//!
//! About a formant the axis is moved and not stretched, so the peak keeps its width even if it was found a little off.

use crate::analysis::formants::{FORMANTS, Formants};

/// Two neighbouring formants keep at least this share of the gap between them, and at least this many hertz of it.
const LEAST_GAP_SHARE: f32 = 0.25;
const LEAST_GAP_HZ: f32 = 100.0;
/// The fourth formant is pushed ahead of the third, to keep this gap.
const FOURTH_GAP_HZ: f32 = 300.0;
/// Nothing moves from this far above the fourth formant on.
const STILL_HZ: f32 = 1000.0;
/// The share of their move that formants make where the tracker has no confidence in them.
const DOUBTFUL_SHARE: f32 = 0.5;
/// Bounds the easing of a stretched part of the axis. Above 2, the axis would turn back in the middle of that part.
const MOST_EASING_RATIO: f32 = 1.8;

/// A map of frequencies through knots at 0, at each formant, and where nothing moves. All are in the source's hertz.
#[derive(Clone, Copy)]
pub struct Warp {
    from: [f32; FORMANTS + 2],
    to: [f32; FORMANTS + 2],
    widths: [f32; FORMANTS],
}

impl Warp {
    /// The warp that moves the first three formants by these `semitones`, as far as their neighbours allow.
    pub fn new(Formants { hertz, widths, confidence }: Formants, semitones: [f32; 3]) -> Self {
        let share = DOUBTFUL_SHARE + (1.0 - DOUBTFUL_SHARE) * confidence;
        let mut moves: [f32; 3] = std::array::from_fn(|at| hertz[at] * ((share * semitones[at] / 12.0).exp2() - 1.0));
        // Holding one pair apart can bring the other together.
        for low in [0, 1, 0] {
            let gap = hertz[low + 1] - hertz[low];
            let excess = moves[low] - moves[low + 1] - (gap - (LEAST_GAP_SHARE * gap).max(LEAST_GAP_HZ).min(gap));
            let [rising, falling] = [moves[low].max(0.0), -moves[low + 1].min(0.0)];
            if excess > 0.0 {
                moves[low] -= excess * rising / (rising + falling);
                moves[low + 1] += excess * falling / (rising + falling);
            }
        }
        let [first, second, third] = std::array::from_fn(|at| hertz[at] + moves[at]);
        let fourth = hertz[3].max(third + (hertz[3] - hertz[2]).min(FOURTH_GAP_HZ));
        let still = fourth + STILL_HZ;
        Self {
            from: [0.0, hertz[0], hertz[1], hertz[2], hertz[3], still],
            to: [0.0, first, second, third, fourth, still],
            widths,
        }
    }

    /// How much stronger a tract with the new formants is at `hertz` than one with the old at `origin`, as the
    /// logarithm of a power. Formants that draw together raise each other, and one that rises raises all above it.
    ///
    /// An envelope is known only at the source's harmonics, `spacing` apart, so the old tract is read in the same way.
    pub fn lift(&self, origin: f32, hertz: f32, spacing: f32) -> f32 {
        let loss = |centres: &[f32], hertz: f32| {
            let resonances = self.widths.iter().zip(&centres[1..]).map(|(width, centre)| {
                let (place, damping) = (hertz / centre, hertz * width / (centre * centre));
                (1.0 - place * place).powi(2) + damping * damping
            });
            resonances.product::<f32>().ln()
        };
        let harmonic = origin / spacing;
        let [below, above] = [0.0, 1.0].map(|step| loss(&self.from, (harmonic.floor() + step) * spacing));
        below + harmonic.fract() * (above - below) - loss(&self.to, hertz)
    }

    /// The frequency that is brought to `hertz`.
    pub fn origin(&self, hertz: f32) -> f32 {
        let Some(above) = (1..self.to.len()).find(|&knot| hertz < self.to[knot]) else { return hertz };
        let [from, to] = [self.from, self.to].map(|knots| (knots[above] - knots[above - 1]).max(1.0));
        let along = ((hertz - self.to[above - 1]) / to).clamp(0.0, 1.0);
        // A wide stretch is eased less, or the axis would turn back in its middle.
        let easing = if to > from { (MOST_EASING_RATIO * from / (to - from)).min(1.0) } else { 1.0 };
        let eased = along + easing * along * (1.0 - along) * (2.0 * along - 1.0);
        self.from[above - 1] + along * to + eased * (from - to)
    }
}

#[test]
fn no_moves_make_formants_cross_or_the_axis_turn_back() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let mut place = 170.0;
        let hertz = [(); FORMANTS].map(|()| {
            place *= 1.06 + 2.0 * random.f32().powi(2);
            place
        });
        let warp = Warp::new(
            Formants { hertz, widths: [100.0; FORMANTS], confidence: 1.0 },
            [(); 3].map(|()| 12.0 * random.f32() - 6.0),
        );
        assert!(warp.to.is_sorted(), "{hertz:?} became {:?}", warp.to);
        assert!((0..600).map(|step| warp.origin(10.0 * step as f32)).is_sorted(), "{hertz:?}");
    }
}
