//! The output's gain, and what to say when it would have clipped.

use std::path::Path;

use clap::Args;
use epiglot_engine::{Parameter, ValueError};
use epiglot_offline::Clipping;

use crate::stderr;

/// Gain, for a command that takes no other parameter.
#[derive(Args)]
pub struct GainFlag {
    /// Output level, from -24 to 24 dB
    #[arg(long = "gain", value_name = "NUMBER", default_value = "0", allow_hyphen_values = true, value_parser = decibels)]
    pub db: f32,
}

impl GainFlag {
    pub fn warn(&self, clipping: Option<Clipping>, output: &Path) {
        if let Some(clipping) = clipping {
            stderr::warn(clipping_warning(clipping, self.db, output));
        }
    }
}

/// The warning that `output` was limited, with the gain, rounded down to 0.1 dB, that would avoid it.
pub fn clipping_warning(Clipping { samples, excess_db, .. }: Clipping, gain_db: f32, output: &Path) -> String {
    let safe_gain = ((gain_db - excess_db) * 10.0).floor() / 10.0;
    let (output, cure) = (output.display(), format!("--gain {safe_gain} would avoid it"));
    format!(
        "{samples} samples of {output} would have clipped by up to {excess_db:.1} dB, so its peaks were limited; {cure}"
    )
}

fn decibels(text: &str) -> Result<f32, ValueError> {
    Parameter::find("gain").expect("the engine has a gain").parse(text)
}
