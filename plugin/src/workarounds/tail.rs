//! Fault: the framework tells a tail of zero until the first block, which is when hosts ask.

use epiglot_engine::{Parameter, ParameterKind};

/// The time beyond the latency and Slack in which the last pulse rings out.
const MARGIN_SECONDS: f64 = 0.25;

/// The longest that sound can outlast the latency, at any settings.
pub fn longest_lag_samples(sample_rate: f64) -> u32 {
    let most_slack = match Parameter::find("slack").map(|slack| &slack.kind) {
        Some(ParameterKind::Number(quantity)) => f64::from(*quantity.range.end()),
        _ => 0.0,
    };
    ((most_slack + MARGIN_SECONDS) * sample_rate) as u32
}
