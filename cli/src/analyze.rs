//! `epiglot analyze`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

use crate::flags::LatencyFlag;

/// Writes the pitch and the glottal closures that the engine finds
#[derive(Args)]
#[command(group = ArgGroup::new("outputs").required(true).multiple(true))]
pub struct Analyze {
    /// The recording
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// A CSV file for the pitch: time_s,f0_hz, where 0 is unvoiced
    #[arg(long, value_name = "FILE", group = "outputs")]
    f0: Option<PathBuf>,
    /// A CSV file for the glottal closures: time_s
    #[arg(long, value_name = "FILE", group = "outputs")]
    epochs: Option<PathBuf>,
    /// How far to look ahead; studio and live find what the plugin does
    #[arg(long, value_name = "NAME", ignore_case = true, default_value = "offline")]
    latency: LatencyFlag,
}

impl Analyze {
    pub fn run(self) -> anyhow::Result<()> {
        [&self.f0, &self.epochs]
            .into_iter()
            .flatten()
            .try_for_each(|path| epiglot_offline::check_distinct(&self.input, path))?;
        let findings = epiglot_offline::analyze(&self.input, self.latency.into())?;
        if let Some(path) = &self.f0 {
            epiglot_offline::write_pitch(path, &findings)?;
        }
        if let Some(path) = &self.epochs {
            epiglot_offline::write_epochs(path, &findings)?;
        }
        Ok(())
    }
}
