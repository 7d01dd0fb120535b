//! Taylor's rise/fall/connection model.
//!
//! Dynamic programming picks the corners and shapes that minimise the error in log pitch plus a price for each
//! element. Least squares then moves the corners' pitches off the track, to where they serve both sides best.

use epiglot_engine::internal::progress as shape_progress;
use epiglot_engine::{Curve, Point, Shape, Timebase};

use super::contour::{Contour, PITCH_RANGE_HZ, Sample};
use crate::progress::{Cancelled, Progress, to_the_end};

/// Corners lie on this grid. The search's cost grows with the cube of its fineness.
const STEP_SECONDS: f64 = 0.012;
/// Octave jumps briefer than this are ignored. Longer would also drop real creak, which elements can follow.
const GLITCH_SECONDS: f64 = 0.02;
/// The most voiced steps in one element.
const LONGEST_STEPS: usize = 100;
/// The squared log error, times seconds, that an element must save. Lower follows microprosody.
const ELEMENT_PRICE: f64 = 1.2e-4;
/// The price rises by this factor until the elements are few enough.
const PRICE_RISE_RATIO: f64 = 1.25;
/// At this price the search gives up on fewer elements.
const HIGHEST_PRICE: f64 = 1e3;
const MOST_ELEMENTS_A_SECOND: f64 = 8.0;
/// The smallest rise or fall, a semitone. A smaller movement is a connection whatever its shape.
const SMALLEST_EXCURSION_LOG_RATIO: f64 = 0.058;
/// How often each corner's pitch is refitted between its neighbours.
const SETTLING_PASSES: usize = 12;

/// The sample at which an element starts, and its shape.
type Corner = (usize, Shape);

/// Fits rises and falls ([`Shape::Eased`]) and connections ([`Shape::Straight`]) to pairs of seconds and hertz.
///
/// The curve is in hertz, on the pairs' own time, with at most 8 elements a second. It is empty if nothing is voiced.
pub fn fit_rfc(pitch: impl IntoIterator<Item = (f64, Option<f32>)>) -> Curve {
    to_the_end(|progress| fit_rfc_with_progress(pitch, progress))
}

/// [`fit_rfc`], which `progress` can cancel.
pub fn fit_rfc_with_progress(
    pitch: impl IntoIterator<Item = (f64, Option<f32>)>,
    progress: Progress,
) -> Result<Curve, Cancelled> {
    let Contour { samples, start_seconds, end_seconds } = Contour::new(pitch, STEP_SECONDS, GLITCH_SECONDS);
    if samples.is_empty() {
        return Ok(Curve::default());
    }
    let allowed = (((end_seconds - start_seconds) * MOST_ELEMENTS_A_SECOND) as usize)
        .max(samples.len().div_ceil(LONGEST_STEPS))
        .min(Curve::MOST_POINTS - 1);
    // The number of searches is not known beforehand, so each counts as half of the work that is left.
    let (mut price, mut share_left) = (ELEMENT_PRICE, 1.0);
    let corners = loop {
        let corners = segment(&samples, price, &mut |share| progress(1.0 - share_left * (1.0 - 0.5 * share)))?;
        if corners.len() <= allowed + 1 || price >= HIGHEST_PRICE {
            break corners;
        }
        price *= PRICE_RISE_RATIO;
        share_left *= 0.5;
    };
    progress(1.0)?;
    let points = corners.iter().zip(settle(&samples, &corners)).map(|(&(index, shape), hertz)| Point {
        time: samples[index].seconds,
        value: hertz as f32,
        shape,
    });
    Ok(Curve::new(points.collect(), Timebase::Timeline).unwrap_or_default())
}

/// How far an element that spans `span` has got at each of its samples.
fn shares(span: &[Sample], shape: Shape) -> impl Iterator<Item = f64> {
    let (start, per_second) = (span[0].seconds, (span[span.len() - 1].seconds - span[0].seconds).recip());
    span.iter().map(move |sample| shape_progress(shape, (sample.seconds - start) * per_second))
}

/// The corners that give the least error plus `price` for each element, by dynamic programming.
fn segment(samples: &[Sample], price: f64, progress: Progress) -> Result<Vec<Corner>, Cancelled> {
    let hertz: Vec<f64> = samples.iter().map(|sample| sample.log_hertz.exp()).collect();
    // Errors are taken relative to the pitch, which is the log error to first order.
    let weights: Vec<f64> = samples.iter().zip(&hertz).map(|(sample, hertz)| sample.weight / (hertz * hertz)).collect();
    // For each sample: the least cost up to a corner there, and the corner before it.
    let mut best = vec![(0.0, (0, Shape::Straight))];
    for to in 1..samples.len() {
        let mut winner = (f64::INFINITY, (to - 1, Shape::Straight));
        for from in to.saturating_sub(LONGEST_STEPS)..to {
            let moves = (samples[to].log_hertz - samples[from].log_hertz).abs() >= SMALLEST_EXCURSION_LOG_RATIO;
            for shape in moves.then_some(Shape::Eased).into_iter().chain([Shape::Straight]) {
                let mut cost = best[from].0 + price;
                for (share, index) in shares(&samples[from..=to], shape).zip(from..) {
                    if cost >= winner.0 {
                        break;
                    }
                    cost += weights[index] * (hertz[from] + share * (hertz[to] - hertz[from]) - hertz[index]).powi(2);
                }
                if cost < winner.0 {
                    winner = (cost, (from, shape));
                }
            }
        }
        best.push(winner);
        progress(to as f64 / samples.len() as f64)?;
    }
    let mut corners = vec![(samples.len() - 1, Shape::Straight)];
    while let Some(&(index @ 1.., _)) = corners.last() {
        corners.push(best[index].1);
    }
    corners.reverse();
    Ok(corners)
}

/// The corners' pitches, each in turn moved to its least-squares value between its neighbours.
fn settle(samples: &[Sample], corners: &[Corner]) -> Vec<f64> {
    let mut hertz: Vec<f64> = corners.iter().map(|corner| samples[corner.0].log_hertz.exp()).collect();
    for corner in (0..SETTLING_PASSES).flat_map(|_| 0..corners.len()) {
        let (mut gradient, mut curvature) = (0.0, f64::MIN_POSITIVE);
        for element in corner.saturating_sub(1)..(corner + 1).min(corners.len() - 1) {
            let span = &samples[corners[element].0..=corners[element + 1].0];
            for (share, sample) in shares(span, corners[element].1).zip(span) {
                let model = hertz[element] + share * (hertz[element + 1] - hertz[element]);
                let slope = if element == corner { 1.0 - share } else { share } / model;
                gradient += sample.weight * slope * (sample.log_hertz - model.ln());
                curvature += sample.weight * slope * slope;
            }
        }
        hertz[corner] = (hertz[corner] + gradient / curvature).clamp(*PITCH_RANGE_HZ.start(), *PITCH_RANGE_HZ.end());
    }
    hertz
}
