//! `epiglot transplant`: the arguments and warnings for giving one recording another's prosody.

use std::path::PathBuf;

use clap::{ArgAction, Args, ValueEnum};
use epiglot_offline::TransplantOptions;

use crate::gain::GainFlag;
use crate::overwrite::OverwriteFlag;
use crate::progress::Progress;
use crate::stderr;

const EXAMPLES: &str = "\
Examples:
  epiglot transplant learner.wav teacher.wav out.wav
  epiglot transplant dub.wav original.wav out.wav --take timing,loudness
  epiglot transplant double.wav lead.wav out.wav --take timing --tightness 80
  epiglot transplant a.wav b.wav out.wav --labels a.TextGrid b.TextGrid --tier words
  epiglot transplant speech.wav song.wav out.wav --range donor";

/// Gives one recording the melody and timing of another of the same words
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Transplant {
    /// The recording whose voice is kept, up to 10 minutes
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The recording whose prosody is taken, up to 10 minutes
    donor: PathBuf,
    /// The file to write, with IN's rate, channels and sample format
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// What to take from DONOR, with commas between
    #[arg(long, value_name = "PARTS", value_delimiter = ',', ignore_case = true, default_value = "melody,timing")]
    take: Vec<Part>,
    /// How far to go toward DONOR, from 0 for no change to 100 for all the way
    #[arg(long, value_name = "PERCENT", default_value = "100", allow_hyphen_values = true, value_parser = percent)]
    tightness: f32,
    /// Whose pitch range the melody is spoken in
    #[arg(long, value_name = "NAME", ignore_case = true, default_value = "own")]
    range: Range,
    /// Aligns by two label files (TextGrid, HTK, Audacity or Festival) instead of by sound
    #[arg(long, num_args = 2, action = ArgAction::Set, value_names = ["IN_LABELS", "DONOR_LABELS"])]
    labels: Vec<PathBuf>,
    /// The TextGrid tier to align by [default: the one with the most labels in common]
    #[arg(long, value_name = "NAME", requires = "labels")]
    tier: Option<String>,
    #[command(flatten)]
    gain: GainFlag,
    #[command(flatten)]
    overwrite: OverwriteFlag,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Melody,
    Timing,
    Loudness,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Range {
    Own,
    Donor,
}

impl Transplant {
    pub fn run(self) -> anyhow::Result<()> {
        let mut options = TransplantOptions::default();
        options.melody = self.take.contains(&Part::Melody);
        options.timing = self.take.contains(&Part::Timing);
        options.loudness = self.take.contains(&Part::Loudness);
        options.donor_range = self.range == Range::Donor;
        options.tightness_percent = self.tightness;
        options.labels = self.labels.try_into().ok();
        options.tier = self.tier;
        options.gain_db = self.gain.db;
        options.overwrite = self.overwrite.is_given;
        let report =
            epiglot_offline::transplant(&self.input, &self.donor, &self.output, &options, Progress::new(1).file())?;
        report.warnings.iter().for_each(stderr::warn);
        let (input, donor) = (self.input.display(), self.donor.display());
        if report.different_words {
            let evidence = if options.labels.is_some() { "their labels differ" } else { "their sounds do not line up" };
            stderr::warn(format!("{input} and {donor} seem to hold different words: {evidence}"));
        }
        if report.no_melody {
            stderr::warn(format!("no melody was taken, because {input} or {donor} has no voiced sound"));
        }
        self.gain.warn(report.clipping, &self.output);
        Ok(())
    }
}

fn percent(text: &str) -> Result<f32, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).trim().parse().ok();
    number.filter(|percent| (0.0..=100.0).contains(percent)).ok_or("it takes a number from 0 to 100")
}
