//! `epiglot render`.

use std::path::PathBuf;

use clap::Args;

use crate::direction::DirectionFlags;
use crate::flags::LatencyFlag;

const EXAMPLES: &str = "\
Examples:
  epiglot render voice.wav child.wav --pitch 6 --tract 0.8
  epiglot render voice.wav slow.wav --duration 1.5
  epiglot render voice.wav old.wav --preset old-man --pitch -5
  epiglot render voice.wav tuned.wav --follow scale --key A --scale minor
  epiglot render voice.wav sung.wav --midi tune.mid --glide 40
  epiglot render voice.wav question.wav --pitch-tier rise.PitchTier";

/// Changes the voice in a WAV file
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Render {
    /// The recording
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The WAV file to write, with the recording's rate, channels and sample format
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    direction: DirectionFlags,
    /// How far to look ahead; studio and live sound as the plugin does
    #[arg(long, value_name = "NAME", ignore_case = true, default_value = "offline")]
    latency: LatencyFlag,
}

impl Render {
    pub fn run(self) -> anyhow::Result<()> {
        self.direction.files().try_for_each(|file| epiglot_offline::check_distinct(file, &self.output))?;
        let direction = self.direction.read()?;
        if let Some(clipping) = epiglot_offline::render(&self.input, &self.output, &direction, self.latency.into())? {
            let safe_gain = ((direction.settings.gain - clipping.excess_db) * 10.0).floor() / 10.0;
            eprintln!(
                "warning: {} samples of {} clipped; --gain {safe_gain} would avoid it",
                clipping.samples,
                self.output.display()
            );
        }
        Ok(())
    }
}
