//! The command line. What it sets is remembered, as if it had been set in the window, but for the last group.
//!
//! The doc comments on `Flags` and its fields are the text of `--help`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Parser, value_parser};

use crate::choices::Quality;
use crate::devices::{StreamOptions, System};
use crate::sound::ChainOptions;

const ONE_RUN: &str = "For this run only";
/// The rate at which `--period-size` is turned into seconds, if no rate is given.
const USUAL_RATE_HZ: f64 = 48e3;
/// A bridge has room for at least this much sound, and for at least this many of a device's blocks.
const LEAST_CAPACITY_SECONDS: f64 = 1.0;
const LEAST_CAPACITY_BLOCKS: f64 = 4.0;

/// Changes the voice from a microphone, live, and offers it to calls as a virtual microphone. It also edits a recording.
///
/// It starts as it was left. With no device named, it takes the default ones.
#[derive(Parser)]
#[command(name = "epiglot-standalone", version)]
pub struct Flags {
    /// A recording to edit, in place of the microphone
    #[arg(conflicts_with_all = ["no_window", "send", "preset"])]
    pub file: Option<PathBuf>,
    /// Makes the virtual microphone, which a call lists as "Epiglot"
    #[arg(long)]
    pub virtual_microphone: bool,
    /// The voice: a preset's name, such as "child", or its file
    #[arg(long, value_name = "NAME")]
    pub preset: Option<String>,
    /// The engine's delay; the first run takes live
    #[arg(long, ignore_case = true)]
    pub latency: Option<Quality>,
    /// The microphone, by its name or id
    #[arg(long, value_name = "NAME")]
    pub input_device: Option<String>,
    /// Plays the changed voice there; for this run, that turns on "Hear myself"
    #[arg(long, value_name = "NAME")]
    pub output_device: Option<String>,
    /// The output that leads to the call, in place of the usual virtual microphone; "auto" is that one again
    #[arg(long, value_name = "NAME")]
    pub cable: Option<String>,
    /// A keyboard for Follow: MIDI
    #[arg(long, value_name = "NAME")]
    pub midi_input: Option<String>,

    /// Runs until Ctrl-C or --send quit, and says in the terminal what it does
    #[arg(long, help_heading = ONE_RUN)]
    pub no_window: bool,
    /// Lists the microphones, outputs and MIDI inputs
    #[arg(long, help_heading = ONE_RUN)]
    list_devices: bool,
    /// Tells the running app: mute [on|off], bypass [on|off], next, previous, preset NAME, status or quit
    #[arg(long, value_name = "COMMAND", num_args = 1.., help_heading = ONE_RUN)]
    pub send: Option<Vec<String>>,
    /// The sound system
    #[arg(short, long, help_heading = ONE_RUN)]
    backend: Option<System>,
    /// 1 is stereo, and 2 mono
    #[arg(short = 'l', long, value_name = "LAYOUT", value_parser = ["1", "2"], help_heading = ONE_RUN)]
    audio_layout: Option<String>,
    /// The rate to ask of the devices; not for JACK
    #[arg(short = 'r', long, value_name = "HZ", value_parser = within(8000.0..=768_000.0), help_heading = ONE_RUN)]
    sample_rate: Option<f64>,
    /// The block size to ask of the devices: larger is later, and safer; not for JACK
    #[arg(short, long, value_name = "FRAMES", value_parser = value_parser!(u32).range(1..=65_536), help_heading = ONE_RUN)]
    period_size: Option<u32>,
    /// The least sound to keep in hand between the devices; without it, the app finds that
    #[arg(long, value_name = "SECONDS", value_parser = within(0.0..=60.0), help_heading = ONE_RUN)]
    input_latency: Option<f64>,
    /// Room for sound beyond that, if more than a second
    #[arg(long, value_name = "SECONDS", value_parser = within(0.0..=600.0), help_heading = ONE_RUN)]
    input_capacity: Option<f64>,
    /// Room for MIDI messages
    #[arg(long, value_name = "COUNT", default_value_t = 2048, value_parser = value_parser!(u32).range(..=1 << 24), help_heading = ONE_RUN)]
    midi_capacity: u32,
    /// The JACK port to listen to, or two with a comma between them
    #[arg(long, value_name = "PORTS", help_heading = ONE_RUN)]
    pub connect_jack_inputs: Option<String>,
    /// The JACK port to take MIDI from
    #[arg(long, value_name = "PORT", help_heading = ONE_RUN)]
    connect_jack_midi_input: Option<String>,
    /// The window's zoom
    #[arg(long, value_name = "FACTOR", value_parser = within(0.1..=10.0), help_heading = ONE_RUN)]
    pub dpi_scale: Option<f64>,
    /// For curves that loop in bars
    #[arg(long, value_name = "BPM", default_value_t = 120.0, value_parser = within(1.0..=10_000.0), help_heading = ONE_RUN)]
    tempo: f64,
    /// Beats in a bar
    #[arg(long, value_name = "COUNT", default_value_t = 4, value_parser = value_parser!(u32).range(1..), help_heading = ONE_RUN)]
    timesig_num: u32,
    /// The note that is one beat
    #[arg(long, value_name = "NOTE", default_value_t = 4, value_parser = value_parser!(u32).range(1..), help_heading = ONE_RUN)]
    timesig_denom: u32,

    /// Release 0.1 took these two, though Epiglot sends no MIDI.
    #[arg(long, hide = true)]
    midi_output: Option<String>,
    #[arg(long, hide = true)]
    connect_jack_midi_output: Option<String>,
}

/// A parser of numbers in `range`.
fn within(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let value = text.parse().ok().filter(|value| range.contains(value));
        value.ok_or_else(|| format!("it takes a number from {} to {}", range.start(), range.end()))
    }
}

impl Flags {
    /// Whether to list the devices and end. An empty name for a device asks for the list too.
    pub fn wants_list(&self) -> bool {
        self.list_devices
            || [&self.input_device, &self.output_device, &self.cable, &self.midi_input]
                .iter()
                .any(|name| name.as_deref() == Some(""))
    }

    /// The sound system that the flags ask for. Naming a JACK port makes Auto, or no choice, mean JACK.
    pub fn system(&self) -> Option<System> {
        let names_jack = self.connect_jack_inputs.is_some() || self.connect_jack_midi_input.is_some();
        self.backend.filter(|system| *system != System::Auto).or(names_jack.then_some(System::Jack)).or(self.backend)
    }

    pub fn stream_options(&self) -> StreamOptions {
        StreamOptions {
            rate: self.sample_rate.map(|rate| rate as u32),
            period_frames: self.period_size,
            jack_inputs: self.connect_jack_inputs.clone(),
            jack_midi_input: self.connect_jack_midi_input.clone(),
        }
    }

    pub fn chain_options(&self) -> ChainOptions {
        let period_seconds = f64::from(self.period_size.unwrap_or(0)) / self.sample_rate.unwrap_or(USUAL_RATE_HZ);
        ChainOptions {
            is_mono: self.audio_layout.as_deref() == Some("2"),
            bars_per_second: self.tempo / 60.0 / (4.0 * f64::from(self.timesig_num) / f64::from(self.timesig_denom)),
            least_margin_seconds: self.input_latency,
            capacity_seconds: self
                .input_capacity
                .unwrap_or(0.0)
                .max(LEAST_CAPACITY_SECONDS)
                .max(LEAST_CAPACITY_BLOCKS * period_seconds),
            midi_capacity: self.midi_capacity.max(1) as usize,
        }
    }
}
