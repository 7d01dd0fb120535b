//! `epiglot analyze`: the arguments for measuring a voice, and the summary that it prints.

use std::path::PathBuf;

use clap::Args;
use epiglot_offline::{AnalyzeOptions, KeyGuess, Survey};

use crate::flags::LatencyFlag;
use crate::overwrite::OverwriteFlag;
use crate::progress::Progress;
use crate::{stderr, stdout};

const EXAMPLES: &str = "\
Examples:
  epiglot analyze voice.wav
  epiglot analyze voice.wav --f0 voice.PitchTier --epochs voice.PointProcess --plot voice.png
  epiglot analyze song.wav --notes song.mid
  epiglot analyze voice.wav --lpc lpc.csv --cepstrum cepstrum.csv --order 16";

/// Measures a voice's pitch, key, notes, formants, glottal closures and spectra; prints a summary if no file is asked for
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Analyze {
    /// The recording
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The pitch: a .PitchTier, or a CSV file of time_s,f0_hz, where 0 is unvoiced
    #[arg(long, value_name = "FILE")]
    f0: Option<PathBuf>,
    /// The glottal closures: a .PointProcess, or a CSV file of time_s
    #[arg(long, value_name = "FILE")]
    epochs: Option<PathBuf>,
    /// The first three formants: a CSV file of time_s,f1_hz,f2_hz,f3_hz, where 0 is unvoiced
    #[arg(long, value_name = "FILE")]
    formants: Option<PathBuf>,
    /// The notes or syllables: a .mid file, or a CSV file of start_s,end_s,midi_note,name,cents,f0_hz,level_db
    #[arg(long, value_name = "FILE")]
    notes: Option<PathBuf>,
    /// A CSV file of linear prediction coefficients at each pitch mark
    #[arg(long, value_name = "FILE")]
    lpc: Option<PathBuf>,
    /// A CSV file of the LPC cepstrum at each pitch mark
    #[arg(long, value_name = "FILE")]
    cepstrum: Option<PathBuf>,
    /// A CSV file of the cepstrum's change a second at each pitch mark
    #[arg(long, value_name = "FILE")]
    delta_cepstrum: Option<PathBuf>,
    /// A CSV file of the true envelope, in dB, at each pitch mark
    #[arg(long, value_name = "FILE")]
    envelope: Option<PathBuf>,
    /// A PNG picture of the waveform, epochs, spectrogram and pitch
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// The order of the LPC and the cepstra [1 to 100; default: the sample rate in kHz plus 2, at most 50]
    #[arg(long, value_name = "NUMBER", value_parser = clap::value_parser!(u8).range(1..=100))]
    order: Option<u8>,
    /// How far to look ahead; studio, live and instant find what the plugin does
    #[arg(long, value_name = "NAME", ignore_case = true, default_value = "offline")]
    latency: LatencyFlag,
    #[command(flatten)]
    overwrite: OverwriteFlag,
}

impl Analyze {
    pub fn run(self) -> anyhow::Result<()> {
        let Self {
            input,
            f0,
            epochs,
            formants,
            notes,
            lpc,
            cepstrum,
            delta_cepstrum,
            envelope,
            plot,
            order,
            latency,
            overwrite,
        } = self;
        let writes = [&f0, &epochs, &formants, &notes, &lpc, &cepstrum, &delta_cepstrum, &envelope, &plot]
            .into_iter()
            .any(Option::is_some);
        let mut options = AnalyzeOptions::default();
        options.f0 = f0;
        options.epochs = epochs;
        options.formants = formants;
        options.notes = notes;
        options.plot = plot;
        options.lpc = lpc;
        options.cepstrum = cepstrum;
        options.delta_cepstrum = delta_cepstrum;
        options.envelope = envelope;
        options.order = order.map(usize::from);
        options.latency = latency.into();
        options.overwrite = overwrite.is_given;
        let survey = epiglot_offline::analyze(&input, &options, Progress::new(1).file())?;
        survey.warnings.iter().for_each(stderr::warn);
        if !writes {
            stdout::print(summary(&survey))?;
        }
        Ok(())
    }
}

/// The lines that are printed when no file is asked for.
fn summary(survey: &Survey) -> String {
    let Survey { format, findings, .. } = survey;
    let channels = if format.channels == 1 { "mono".to_owned() } else { format!("{} channels", format.channels) };
    let peak = if survey.peak > 0.0 { format!("{:.1} dBFS", 20.0 * survey.peak.log10()) } else { "silent".to_owned() };
    let head = format!("Length  {:.3} s, {} Hz, {channels}\nPeak    {peak}\n", survey.seconds(), format.sample_rate);
    let mut hertz: Vec<f32> = findings.pitch.iter().filter_map(|frame| frame.hertz).collect();
    if hertz.is_empty() {
        return head + "Voiced  nowhere\n";
    }
    hertz.sort_by(f32::total_cmp);
    let [low, median, high] = [5, 50, 95].map(|percent| hertz[hertz.len() * percent / 100]);
    let key = match KeyGuess::of(findings.pitch.iter().map(|frame| (frame.seconds, frame.hertz))) {
        Some(guess) => guess.doubt.as_ref().map_or(guess.to_string(), |doubt| format!("{guess} (unsure: {doubt})")),
        None => "unsure: no note is held".to_owned(),
    };
    format!(
        "{head}Voiced  {:.0} % of the time, {} epochs\nPitch   {median:.0} Hz (median)\n\
         Range   {low:.0} to {high:.0} Hz, {:.1} semitones (5th to 95th percentile)\nKey     {key}\n",
        100.0 * hertz.len() as f64 / findings.pitch.len() as f64,
        findings.epochs.len(),
        12.0 * (high / low).log2(),
    )
}
