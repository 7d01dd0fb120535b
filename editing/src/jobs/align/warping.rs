//! Alignment by sound: dynamic time warping, from coarse to fine, so that its cost grows only as the length does.
//!
//! A grid that is too large is first solved at half the frame rate, and then searched only in a band about that path.
//! To tell whether the words are the same, the speech alone is warped twice more: forward, and with the donor reversed.

use std::ops::Range;

use epiglot_engine::PitchFrame;

use super::alignment::Alignment;
use super::features::{self, Frame, HOP_SECONDS, is_speech};
use crate::progress::{Cancelled, Progress};
use crate::recording::Recording;

/// The largest grid that is searched whole.
const MOST_CELLS: usize = 1_000_000;
/// How many frames a path may stray from the coarser one.
const RADIUS_FRAMES: usize = 40;
/// The price of standing still in one recording. More gives an evener pace, and less a closer fit.
const STALL_COST: f32 = 1.0;
/// The most that two recordings of the same words cost, as a share of their cost with one played backward. Different
/// words fit about as badly in either direction.
const MOST_COST_AGAINST_BACKWARD: f32 = 0.9;
/// A mean distance so small that the sounds are alike in either direction.
const NEGLIGIBLE_COST: f32 = 0.5;
/// How far a path may stray from no change, in recordings that share a timeline: a second.
const NEAR_FRAMES: usize = 100;

/// How far apart two moments that correspond may lie.
#[derive(Clone, Copy)]
pub enum Reach {
    /// At any distance.
    Any,
    /// Within a second, as in two tracks of one song. A verse that only one of them sings then pulls nothing to it.
    Near,
}

/// Aligns two recordings, given their `pitches`. The features and each of three warps are a quarter of the progress.
pub fn by_sound(
    recordings: [&Recording; 2],
    pitches: &[Vec<PitchFrame>; 2],
    reach: Reach,
    progress: Progress,
) -> Result<Alignment, Cancelled> {
    let [own, donor] = features::of_pair(recordings, pitches);
    progress(0.25)?;
    let anchors = anchors(&own, &donor, reach);
    progress(0.5)?;
    let [own, mut donor] = [own, donor].map(|frames| frames.into_iter().filter(is_speech).collect::<Vec<_>>());
    let forward = warp(&own, &donor).1;
    progress(0.75)?;
    donor.reverse();
    let backward = warp(&own, &donor).1;
    progress(1.0)?;
    Ok(Alignment { anchors, same_words: forward <= NEGLIGIBLE_COST.max(MOST_COST_AGAINST_BACKWARD * backward) })
}

/// The moments that correspond in two rows of frames, in seconds.
pub fn anchors(own: &[Frame], donor: &[Frame], reach: Reach) -> Vec<[f64; 2]> {
    let near = |row: usize| row.saturating_sub(NEAR_FRAMES)..(row + NEAR_FRAMES).min(donor.len());
    let can_meet = own.len().min(donor.len()) > 0 && own.len().abs_diff(donor.len()) < NEAR_FRAMES;
    let (path, _) = match reach {
        Reach::Near if can_meet => search(own, donor, &Vec::from_iter((0..own.len()).map(near))),
        _ => warp(own, donor),
    };
    path.iter().map(|cell| cell.map(|frame| frame as f64 * HOP_SECONDS)).collect()
}

/// The cheapest path from the first frames to the last, and its mean cost.
fn warp(own: &[Frame], donor: &[Frame]) -> (Vec<[usize; 2]>, f32) {
    if own.is_empty() || donor.is_empty() {
        return (Vec::new(), 0.0);
    }
    if own.len() * donor.len() <= MOST_CELLS {
        return search(own, donor, &vec![0..donor.len(); own.len()]);
    }
    let coarse = warp(&halved(own), &halved(donor)).0;
    let columns_near = |row: usize| {
        let first = coarse.partition_point(|cell| 2 * cell[0] + RADIUS_FRAMES < row);
        let last = coarse.partition_point(|cell| 2 * cell[0] <= row + RADIUS_FRAMES) - 1;
        (2 * coarse[first][1]).saturating_sub(RADIUS_FRAMES)..(2 * coarse[last][1] + RADIUS_FRAMES).min(donor.len())
    };
    search(own, donor, &(0..own.len()).map(columns_near).collect::<Vec<_>>())
}

/// The frames at half the rate: the mean of each two.
fn halved(frames: &[Frame]) -> Vec<Frame> {
    frames.chunks(2).map(|two| std::array::from_fn(|order| 0.5 * (two[0][order] + two[two.len() - 1][order]))).collect()
}

/// The cheapest path within a `band`, and its mean cost. Rows are the input's frames, and columns the donor's; `band`
/// holds the columns that each row may meet.
fn search(own: &[Frame], donor: &[Frame], band: &[Range<usize>]) -> (Vec<[usize; 2]>, f32) {
    let mut steps: Vec<Vec<[u8; 2]>> = Vec::with_capacity(own.len());
    let (mut above, mut above_start) = (Vec::<f64>::new(), 0);
    for (row, columns) in band.iter().enumerate() {
        let (mut costs, mut row_steps) = (Vec::with_capacity(columns.len()), Vec::with_capacity(columns.len()));
        let cost_above = |column: usize| above.get(column.wrapping_sub(above_start)).copied().unwrap_or(f64::INFINITY);
        for column in columns.clone() {
            let distance = f64::from(distance(&own[row], &donor[column]));
            let stall = distance + f64::from(STALL_COST);
            let diagonal = if (row, column) == (0, 0) { 0.0 } else { cost_above(column.wrapping_sub(1)) };
            let mut best = (diagonal + 2.0 * distance, [1, 1]);
            for (from, step) in [(cost_above(column), [1, 0]), (*costs.last().unwrap_or(&f64::INFINITY), [0, 1])] {
                if from + stall < best.0 {
                    best = (from + stall, step);
                }
            }
            costs.push(best.0);
            row_steps.push(best.1);
        }
        above = costs;
        above_start = columns.start;
        steps.push(row_steps);
    }
    let back = |&[row, column]: &[usize; 2]| {
        let [up, left] = steps[row].get(column.checked_sub(band[row].start)?)?.map(usize::from);
        Some([row.checked_sub(up)?, column.checked_sub(left)?])
    };
    let mut path: Vec<_> = std::iter::successors(Some([own.len() - 1, donor.len() - 1]), back).collect();
    path.reverse();
    (path, above[above.len() - 1] as f32 / (own.len() + donor.len()) as f32)
}

/// The Euclidean distance of two frames. It is finite even for frames that are not, so that a path always exists.
fn distance(one: &Frame, other: &Frame) -> f32 {
    one.iter().zip(other).map(|(one, other)| (one - other) * (one - other)).sum::<f32>().sqrt().min(f32::MAX)
}
