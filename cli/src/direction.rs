//! What `render` is to do: a preset, then the files, then the flags, each overriding the one before.

use std::path::{Path, PathBuf};

use anyhow::bail;
use clap::Args;
use epiglot_engine::{Follow, NotesFrom, Settings, ValueError};
use epiglot_offline::internal::{lacks_scala, need_of_notes, read_midi_with_warning, saved_presets, uses_midi};
use epiglot_offline::{
    Preset, RenderOptions, RenderReport, read_duration_tier, read_model, read_pitch_tier, read_scala,
};

use crate::exit::Failure;
use crate::flags::{FOLLOWING, MELODY, SettingsFlags, TIMING};
use crate::{overrun, stderr};

#[derive(Args)]
pub struct DirectionFlags {
    #[arg(long, value_name = "NAME|FILE")]
    #[arg(help = format!(
        "Starts from a preset, which other flags override [a file, one saved in the editor, or one of {}]",
        preset_names()
    ))]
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
    /// Stretches the recording to this length, to the sample [0.2 to 5 times its own]
    #[arg(long, value_name = "SECONDS", help_heading = TIMING, conflicts_with = "duration")]
    #[arg(allow_hyphen_values = true, value_parser = seconds)]
    length: Option<f64>,
    /// Treats each channel as a voice of its own, as for two talkers with a microphone each
    #[arg(long, help_heading = "Voice")]
    split_channels: bool,
    /// Makes a mono recording stereo, so that harmonies and doubles are spread
    #[arg(long, help_heading = "Harmony")]
    stereo: bool,
    /// The allowed notes, in place of --key and --scale: such as C,Eb,G, or none, or midi for those held in --midi
    #[arg(long, value_name = "NOTES", help_heading = FOLLOWING, value_parser = notes)]
    notes: Option<String>,
    /// A Scala scale (.scl), which starts on --key, in place of --scale
    #[arg(long, value_name = "FILE", help_heading = FOLLOWING, conflicts_with = "notes")]
    scala: Option<PathBuf>,
    /// A MIDI file whose notes to sing; implies --follow midi, unless they are the scale's (--notes midi)
    #[arg(long, value_name = "FILE", help_heading = FOLLOWING)]
    midi: Option<PathBuf>,
}

impl DirectionFlags {
    /// The files that may be read.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.preset, &self.pitch_tier, &self.model, &self.duration_tier, &self.scala, &self.midi]
            .into_iter()
            .flatten()
    }

    /// Reads the preset and the files into options, and warns of flags that have no effect.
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
        self.read_notes(&mut options)?;
        self.settings.apply(&mut options.settings);
        if self.midi.is_some() && options.settings.notes_from != NotesFrom::Midi {
            options.settings.follow = Follow::Midi;
            // A flag still has the last word.
            self.settings.apply(&mut options.settings);
        }
        self.check_notes(&options)?;
        if self.split_channels && options.settings.follow == Follow::Right {
            bail!(Failure::Usage("--split-channels leaves no guide for following the right channel".to_owned()));
        }
        options.split_channels = self.split_channels;
        options.stereo = self.stereo;
        options.length_seconds = self.length;
        self.settings.warn_of_unused(&options);
        Ok(options)
    }

    fn read_notes(&self, options: &mut RenderOptions) -> anyhow::Result<()> {
        if let Some(path) = &self.midi {
            let (messages, warning) = read_midi_with_warning(path)?;
            options.midi = messages;
            warning.into_iter().for_each(stderr::warn);
        }
        if let Some(names) = &self.notes {
            options.settings.set_notes(names)?;
        }
        if let Some(path) = &self.scala {
            options.curves.scala = Some(read_scala(path)?);
            options.settings.notes_from = NotesFrom::Scala;
        }
        Ok(())
    }

    /// Refuses settings that lack their MIDI or Scala file, and warns of notes that are given but not used.
    fn check_notes(&self, RenderOptions { settings, curves, .. }: &RenderOptions) -> Result<(), Failure> {
        match (uses_midi(settings), &self.midi) {
            (true, None) => {
                return Err(Failure::Usage("following MIDI needs notes; give them with --midi FILE".to_owned()));
            }
            (false, Some(path)) if settings.notes_from != NotesFrom::Midi => {
                stderr::warn(format!("{} is not used, because --follow is not midi", path.display()))
            }
            _ => {}
        }
        let given = [("notes", self.notes.is_some()), ("scala", self.scala.is_some())];
        match (need_of_notes(settings), given.into_iter().find(|(_, is_given)| *is_given)) {
            (Some(need), Some((flag, _))) => stderr::warn(format!("--{flag} has no effect; it needs {need}")),
            _ if lacks_scala(settings, curves) => {
                return Err(Failure::Usage("there is no Scala scale; give one with --scala FILE".to_owned()));
            }
            _ => {}
        }
        Ok(())
    }

    /// A warning for each file whose times do not fit the recording `input`, which has been rendered.
    pub fn overruns(&self, options: &RenderOptions, input: &str, report: &RenderReport) -> Vec<String> {
        let of_curve = |curve| overrun::of_curve(curve, report.input_seconds);
        let notes = uses_midi(&options.settings).then_some(&options.midi);
        let overruns = [
            (self.pitch_tier.as_ref().or(self.model.as_ref()), of_curve(&options.curves.pitch)),
            (self.duration_tier.as_ref(), of_curve(&options.curves.duration)),
            (self.midi.as_ref(), notes.and_then(|notes| overrun::of_notes(notes, report.output_seconds))),
        ];
        overruns.into_iter().filter_map(|(file, overrun)| Some(overrun?.warning(file?, input))).collect()
    }
}

fn notes(text: &str) -> Result<String, ValueError> {
    Settings::default().set_notes(text).map(|()| text.to_owned())
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('s').unwrap_or(text).trim().parse().ok();
    number.filter(|&seconds: &f64| seconds > 0.0 && seconds.is_finite()).ok_or("it takes seconds above 0, such as 3.25")
}

/// Finds the preset that `--preset` names: a built-in one, or else a file, or else one that was saved in the editor.
///
/// A built-in name comes first so that it means the same in every folder and for every user; `./child` names a file.
fn preset(name: &Path) -> anyhow::Result<Preset> {
    let (text, folder) = (name.to_string_lossy(), saved_presets::user_folder());
    if let Some(preset) = Preset::find(&text) {
        for own in folder.iter().flat_map(|folder| saved_presets::files_named(folder, &text)) {
            stderr::warn(format!("'{text}' is the built-in preset; for your own, give its file, {}", own.display()));
        }
        return Ok(preset);
    }
    if name.exists() && !name.is_dir() {
        return Ok(Preset::load(name)?);
    }
    let saved = folder.as_ref().map(|folder| saved_presets::find(folder, &text)).transpose()?.flatten();
    saved.ok_or_else(|| {
        let place = folder.map(|folder| format!(", nor saved in {}", folder.display())).unwrap_or_default();
        Failure::Usage(format!("'{text}' is neither a file{place}, nor one of the presets {}", preset_names())).into()
    })
}

fn preset_names() -> String {
    let names: Vec<_> = Preset::built_in().iter().map(|preset| preset.name.to_lowercase().replace(' ', "-")).collect();
    names.join(", ")
}
