//! The engine's parameters and latency as flags.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, ValueEnum};
use epiglot_engine::internal::{LOWEST_PITCH_HZ, SHORTEST_TRACT_CM};
use epiglot_engine::{Latency, PARAMETERS, Parameter, ParameterKind, Settings};
use epiglot_offline::RenderOptions;

use crate::stderr;

/// The headings in the help under which other flags join the parameters of the same group.
pub const MELODY: &str = "Melody";
pub const FOLLOWING: &str = "Following";
pub const TIMING: &str = "Timing";

/// One flag for each row of [`PARAMETERS`]. Holds those that were given.
pub struct SettingsFlags(Vec<(&'static Parameter, f32)>);

impl SettingsFlags {
    /// Sets each parameter whose flag was given, and leaves the rest.
    pub fn apply(&self, settings: &mut Settings) {
        for (parameter, value) in &self.0 {
            parameter.set(settings, *value);
        }
    }

    /// Warns of each flag that was given but does nothing with these options.
    pub fn warn_of_unused(&self, options: &RenderOptions) {
        let settings = &options.settings;
        let has_target = [settings.target, settings.target_tract, settings.target_tone] != [0.0; 3];
        for (parameter, _) in &self.0 {
            let need = match parameter.id {
                "slack" | "look-ahead" => Some("the plugin, as a file has all the time it wants"),
                "intonation" | "centre" if options.curves.absolute_pitch => {
                    Some("the speaker's own melody, which the tier, model or curve replaces")
                }
                "centre" if settings.intonation == 100.0 => Some("an Intonation other than 100"),
                "target" | "usual-pitch" if (f32::MIN_POSITIVE..LOWEST_PITCH_HZ).contains(&parameter.get(settings)) => {
                    Some("20 Hz or more")
                }
                "target-tract" | "usual-tract"
                    if (f32::MIN_POSITIVE..SHORTEST_TRACT_CM).contains(&parameter.get(settings)) =>
                {
                    Some("a length of 8 cm or more; for a ratio, use --tract")
                }
                // What `learn` prints describes the speaker whole, and a preset may need only a part of that.
                id if id.starts_with("usual-") && has_target => None,
                _ => parameter.unmet_need(settings),
            };
            if let Some(need) = need {
                stderr::warn(format!("--{} has no effect; it needs {need}", parameter.id));
            }
        }
    }
}

impl Args for SettingsFlags {
    fn augment_args(command: Command) -> Command {
        command.args(PARAMETERS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingsFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self(Vec::new());
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for parameter in PARAMETERS {
            if let Some(&value) = matches.get_one(parameter.id) {
                self.0.push((parameter, value));
            }
        }
        Ok(())
    }
}

fn flag(parameter: &'static Parameter) -> Arg {
    let flag = Arg::new(parameter.id).long(parameter.id).value_parser(|text: &str| parameter.parse(text));
    let (flag, default) = match parameter.kind {
        // A value may start with any hyphen, because clap would not take `-7st` or `-.5` for a negative number.
        ParameterKind::Number(_) => {
            (flag.value_name("NUMBER").allow_hyphen_values(true), parameter.default_value().to_string())
        }
        ParameterKind::Choice(names) => {
            (flag.value_name("NAME"), names[parameter.default_value() as usize].to_lowercase())
        }
        ParameterKind::Switch => (
            flag.value_name("on|off").num_args(0..=1).default_missing_value("on"),
            if parameter.default_value() > 0.5 { "on" } else { "off" }.to_owned(),
        ),
    };
    flag.help(format!("{} [{}; default: {default}]", parameter.help, parameter.expected()))
        .help_heading(parameter.group)
        // The twelve notes' switches are hidden, as `--notes` stands for them all.
        .hide(parameter.group == "Notes")
}

/// The value of `--latency`.
#[derive(Clone, Copy, ValueEnum)]
pub enum LatencyFlag {
    Offline,
    Studio,
    Live,
    Instant,
}

impl From<LatencyFlag> for Latency {
    fn from(flag: LatencyFlag) -> Self {
        match flag {
            LatencyFlag::Offline => Self::Offline,
            LatencyFlag::Studio => Self::Studio,
            LatencyFlag::Live => Self::Live,
            LatencyFlag::Instant => Self::Instant,
        }
    }
}
