//! What `render` is to do: a preset, then the files, then the flags, each overriding the one before.

use std::path::{Path, PathBuf};

use anyhow::bail;
use clap::Args;
use epiglot_engine::Follow;
use epiglot_offline::{Preset, RenderOptions, read_duration_tier, read_midi, read_model, read_pitch_tier};

use crate::exit::Failure;
use crate::flags::{FOLLOWING, MELODY, SettingsFlags, TIMING};

#[derive(Args)]
pub struct DirectionFlags {
    #[arg(long, value_name = "NAME|FILE")]
    #[arg(help = format!("Starts from a preset, which other flags override [a file, or one of {}]", preset_names()))]
    preset: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingsFlags,
    /// The pitch to speak at: a Praat PitchTier, or a CSV file of seconds and hertz
    #[arg(long, value_name = "FILE", help_heading = MELODY)]
    pitch_tier: Option<PathBuf>,
    /// The pitch to speak at: an intonation model that `fit` wrote
    #[arg(long, value_name = "FILE", help_heading = MELODY, conflicts_with = "pitch_tier")]
    model: Option<PathBuf>,
    /// Local duration: a Praat DurationTier, or a CSV file of seconds and ratios
    #[arg(long, value_name = "FILE", help_heading = TIMING)]
    duration_tier: Option<PathBuf>,
    /// A MIDI file whose notes to sing; implies --follow midi
    #[arg(long, value_name = "FILE", help_heading = FOLLOWING)]
    midi: Option<PathBuf>,
}

impl DirectionFlags {
    /// The files that may be read.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.preset, &self.pitch_tier, &self.model, &self.duration_tier, &self.midi].into_iter().flatten()
    }

    pub fn read(&self) -> anyhow::Result<RenderOptions> {
        let mut options = RenderOptions::default();
        if let Some(name) = &self.preset {
            Preset { settings: options.settings, curves: options.curves, .. } = preset(name)?;
        }
        if let Some(path) = &self.pitch_tier {
            options.curves.pitch = read_pitch_tier(path)?;
            options.curves.absolute_pitch = true;
        }
        if let Some(path) = &self.model {
            options.curves.pitch = read_model(path)?;
            options.curves.absolute_pitch = true;
        }
        if let Some(path) = &self.duration_tier {
            options.curves.duration = read_duration_tier(path)?;
        }
        if let Some(path) = &self.midi {
            options.midi = read_midi(path)?;
            options.settings.follow = Follow::Midi;
        }
        self.settings.apply(&mut options.settings);
        match (options.settings.follow == Follow::Midi, &self.midi) {
            (true, None) => bail!(Failure::Usage("following MIDI needs notes; give them with --midi FILE".to_owned())),
            (false, Some(path)) => eprintln!("warning: {} is not used, because --follow is not midi", path.display()),
            _ => {}
        }
        self.settings.warn_of_unused(&options);
        Ok(options)
    }
}

/// A built-in name means the same in every folder; `./child` names a file.
fn preset(name: &Path) -> anyhow::Result<Preset> {
    match name.to_str().and_then(Preset::find) {
        Some(preset) => Ok(preset),
        None if name.exists() => Ok(Preset::load(name)?),
        None => {
            let message = format!("'{}' is neither a file nor one of the presets {}", name.display(), preset_names());
            Err(Failure::Usage(message).into())
        }
    }
}

fn preset_names() -> String {
    let names: Vec<_> = Preset::built_in().iter().map(|preset| preset.name.to_lowercase().replace(' ', "-")).collect();
    names.join(", ")
}
