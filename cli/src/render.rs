//! `epiglot render`: the arguments and warnings for changing the voice in a file, a stream or a folder.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use epiglot_offline::internal::{Guard, kept_warning, render_guarded, watching};
use epiglot_offline::{AudioReader, AudioWriter, Error, RenderOptions, check_distinct};

use crate::direction::DirectionFlags;
use crate::exit::Failure;
use crate::flags::LatencyFlag;
use crate::folder::{Outcome, for_each_recording};
use crate::gain::clipping_warning;
use crate::overwrite::OverwriteFlag;
use crate::progress::Progress;
use crate::{stderr, stdout};

const EXAMPLES: &str = "\
Examples:
  epiglot render voice.wav child.wav --pitch 6 --tract 0.8
  epiglot render voice.mp3 slow.flac --duration 1.5
  epiglot render line.wav fitted.wav --length 3.25
  epiglot render interview.wav masked.wav --pitch -4 --split-channels
  epiglot render takes/ lower/ --pitch -3
  cat voice.wav | epiglot render - - --pitch 4 > higher.wav
  epiglot render voice.wav old.wav --preset old-man --pitch -5
  epiglot render voice.wav tuned.wav --follow scale --key A --scale minor
  epiglot render voice.wav duet.wav --key G --scale major --harmony-1 2 --double 50 --stereo
  epiglot render voice.wav sung.wav --midi tune.mid --glide 40
  epiglot render voice.wav question.wav --pitch-tier rise.PitchTier";

/// Changes the voice in a recording, or in a folder of them
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Render {
    /// The recording (WAV, FLAC, MP3, Opus, MP4 and others), a folder, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The .wav or .flac file to write, a folder, or - for WAV on standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    overwrite: OverwriteFlag,
    #[command(flatten)]
    direction: DirectionFlags,
    /// How far to look ahead; studio, live and instant use the plugin's analysis, but not its Slack
    #[arg(long, value_name = "NAME", ignore_case = true, default_value = "offline")]
    latency: LatencyFlag,
}

impl Render {
    pub fn run(self) -> anyhow::Result<()> {
        self.check_streams()?;
        let mut options = self.direction.read()?;
        options.latency = self.latency.into();
        if self.is_of_folder() {
            let job = |input: &Path, output: &Path, progress: &mut dyn FnMut(f64)| {
                self.render(input, output, &options, progress)
            };
            return for_each_recording(&self.input, &self.output, job);
        }
        let outcome = self.render(&self.input, &self.output, &options, &mut Progress::new(1).file())?;
        outcome.warnings.iter().for_each(stderr::warn);
        outcome.kept.iter().for_each(|kept| stderr::warn(kept_warning(&self.output, kept)));
        Ok(())
    }

    fn is_of_folder(&self) -> bool {
        self.input.is_dir() && !is_stream(&self.input)
    }

    /// Refuses audio from or to a terminal, and a folder to standard output.
    fn check_streams(&self) -> Result<(), Failure> {
        let problem = if is_stream(&self.input) && io::stdin().is_terminal() {
            "standard input is a terminal; pipe a recording in, or name a file"
        } else if (is_stream(&self.output) || stdout::is_named_by(&self.output)) && self.input.is_dir() {
            "a folder cannot go to standard output; name a folder for the output"
        } else if is_stream(&self.output) && io::stdout().is_terminal() {
            "standard output is a terminal; pipe the audio on, or name a file"
        } else {
            return Ok(());
        };
        Err(Failure::Usage(problem.to_owned()))
    }

    /// Renders one recording, and gathers what there is to tell of it.
    fn render(
        &self,
        input: &Path,
        output: &Path,
        options: &RenderOptions,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Outcome, Error> {
        let name = if is_stream(output) { Path::new(stdout::NAME) } else { output };
        if !is_stream(output) {
            check_distinct(input, output)?;
            self.direction.files().try_for_each(|file| check_distinct(file, output))?;
        }
        let reader = AudioReader::open(input)?;
        let overwrite = self.overwrite.is_given;
        let guard = if self.is_of_folder() {
            Guard::in_folder(overwrite)
        } else {
            Guard::after(&[input], output, overwrite, |seconds| options.result_seconds(seconds))?
        };
        let create = |format| {
            if is_stream(output) {
                AudioWriter::to_stream(name, io::stdout(), format)
            } else {
                AudioWriter::create(output, format)
            }
        };
        let report = render_guarded(reader, create, options, Some(guard), &mut watching(progress))?;
        let input = if is_stream(input) { "standard input".into() } else { input.to_string_lossy() };
        let overruns = self.direction.overruns(options, &input, &report);
        let talkers = report.two_talkers.map(|channels| {
            let [one, other] = channels.map(|index| index + 1);
            format!("channels {one} and {other} of {input} seem to hold different talkers; if so, add --split-channels")
        });
        let clipping = report.clipping.map(|clipping| clipping_warning(clipping, options.settings.gain, name));
        let warnings = report.warnings.into_iter().chain(overruns).chain(talkers).chain(clipping).collect();
        Ok(Outcome { warnings, kept: report.kept })
    }
}

/// Whether `path` stands for standard input or output.
fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}
