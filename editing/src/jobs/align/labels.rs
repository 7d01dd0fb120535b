//! Alignment by labels: the edges of the labels that both files have, in the same order, correspond.

use std::path::PathBuf;

use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::Alignment;
use crate::Error;
use crate::labels::{self, Label, Tier};
use crate::text::LineError;

/// Two speakers of one sentence differ in a few phones; two sentences share a few by chance.
const LEAST_SHARE_IN_COMMON: f64 = 0.7;
/// Aligners round a recording's length up.
const MOST_OVERHANG_SECONDS: f64 = 0.1;

pub fn align(files: &[PathBuf; 2], tier: Option<&str>, lengths: [f64; 2]) -> Result<Alignment, Error> {
    let (own, donor) = (labels::read(&files[0], tier)?, labels::read(&files[1], tier)?);
    let candidates = own.iter().flat_map(|own| donor.iter().map(move |donor| ([own, donor], in_common(own, donor))));
    let (tiers, mut pairs) = candidates
        .max_by_key(|([own, donor], pairs)| (pairs.len(), own.name == donor.name, own.labels.len()))
        .expect("a label file has at least one tier");
    for ((tier, file), seconds) in tiers.iter().zip(files).zip(lengths) {
        if let Some(label) = tier.labels.iter().find(|label| label.end_seconds > seconds + MOST_OVERHANG_SECONDS) {
            let problem = format!("the label ends at {} s, and its recording at {seconds:.3} s", label.end_seconds);
            return Err(Error::read(file, LineError::new(label.line, problem)));
        }
    }
    let counts = tiers.map(|tier| tier.labels.len());
    let same_words = pairs.len() as f64 >= LEAST_SHARE_IN_COMMON * counts[0].max(counts[1]) as f64;
    if !same_words && counts[0] == counts[1] {
        pairs = tiers[0].labels.iter().zip(&tiers[1].labels).map(<[_; 2]>::from).collect();
    }
    let edges = |pair: &[&Label; 2]| [pair.map(|label| label.start_seconds), pair.map(|label| label.end_seconds)];
    Ok(Alignment { anchors: pairs.iter().flat_map(edges).collect(), same_words })
}

fn in_common<'a>(own: &'a Tier, donor: &'a Tier) -> Vec<[&'a Label; 2]> {
    let texts = |tier: &'a Tier| tier.labels.iter().map(|label| label.text.as_str()).collect::<Vec<_>>();
    let mut pairs = Vec::new();
    for run in capture_diff_slices(Algorithm::Myers, &texts(own), &texts(donor)) {
        if let DiffOp::Equal { old_index, new_index, len } = run {
            pairs.extend((0..len).map(|step| [&own.labels[old_index + step], &donor.labels[new_index + step]]));
        }
    }
    pairs
}
