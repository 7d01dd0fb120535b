//! Alignment by labels: the edges of the labels that both recordings have, in the same order, correspond.

use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::alignment::Alignment;

/// The share of labels that two tiers of the same words have in common. Two speakers of one sentence differ in a few
/// phones; two sentences share a few by chance.
const LEAST_SHARE_IN_COMMON: f64 = 0.7;
/// How far a label may end after its recording, since aligners round a recording's length up.
const MOST_OVERHANG_SECONDS: f64 = 0.1;

/// A stretch of speech or, on a point tier, a moment.
pub struct Label {
    /// When the label starts.
    pub start_seconds: f64,
    /// When the label ends. A moment ends where it starts.
    pub end_seconds: f64,
    /// What the label says, trimmed.
    pub text: String,
    /// The label's line in its file, for a message.
    pub line: usize,
}

/// One row of labels, such as a recording's words or its phones.
pub struct Tier {
    /// The tier's name, which only a TextGrid gives.
    pub name: Option<String>,
    /// The labels in order of time, without the pauses.
    pub labels: Vec<Label>,
}

/// A label that ends well after its recording, and so belongs to another one.
#[derive(Debug, thiserror::Error)]
#[error("the label ends at {end_seconds} s, and its recording at {recording_seconds:.3} s")]
pub struct Overhang {
    /// 0 for a label of the input, and 1 for one of the donor.
    pub side: usize,
    /// The label's line in its file.
    pub line: usize,
    end_seconds: f64,
    recording_seconds: f64,
}

/// Aligns by the two tiers that have most labels in common. `lengths` are the recordings' seconds.
///
/// Where either side has no tier, there are no anchors.
pub fn by_labels([own, donor]: [&[Tier]; 2], lengths: [f64; 2]) -> Result<Alignment, Overhang> {
    let candidates = own.iter().flat_map(|own| donor.iter().map(move |donor| ([own, donor], in_common(own, donor))));
    let best = candidates.max_by_key(|([own, donor], pairs)| (pairs.len(), own.name == donor.name, own.labels.len()));
    let Some((tiers, mut pairs)) = best else { return Ok(Alignment { anchors: Vec::new(), same_words: false }) };
    for (side, (tier, seconds)) in tiers.iter().zip(lengths).enumerate() {
        if let Some(label) = tier.labels.iter().find(|label| label.end_seconds > seconds + MOST_OVERHANG_SECONDS) {
            return Err(Overhang {
                side,
                line: label.line,
                end_seconds: label.end_seconds,
                recording_seconds: seconds,
            });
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

/// The longest common subsequence of two tiers, as pairs of labels with the same text in any case.
fn in_common<'a>(own: &'a Tier, donor: &'a Tier) -> Vec<[&'a Label; 2]> {
    let texts = |tier: &'a Tier| tier.labels.iter().map(|label| label.text.to_lowercase()).collect::<Vec<_>>();
    let mut pairs = Vec::new();
    for run in capture_diff_slices(Algorithm::Myers, &texts(own), &texts(donor)) {
        if let DiffOp::Equal { old_index, new_index, len } = run {
            pairs.extend((0..len).map(|step| [&own.labels[old_index + step], &donor.labels[new_index + step]]));
        }
    }
    pairs
}
