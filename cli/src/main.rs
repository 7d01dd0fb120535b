//! The `epiglot` command: arguments and messages, over `epiglot-offline`.

mod analyze;
mod completions;
mod direction;
mod exit;
mod fit;
mod flags;
mod folder;
mod gain;
mod join;
mod learn;
mod matching;
mod overrun;
mod overwrite;
mod progress;
#[cfg(test)]
mod released;
mod render;
mod signals;
mod stderr;
mod stdout;
mod transplant;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use epiglot_offline::internal::printable;

const EXAMPLES: &str = "\
Examples:
  epiglot render voice.wav woman.wav --preset woman
  epiglot render voice.wav child.wav --pitch 6 --tract 0.8
  epiglot analyze voice.wav --plot voice.png
  epiglot fit voice.wav melody.json --model fujisaki
  epiglot transplant voice.wav actor.wav acted.wav
  epiglot join sentence.wav first.wav second.wav
  epiglot match me.wav them.wav them.toml";

#[derive(Parser)]
#[command(version, propagate_version = true, about, after_help = format!("{EXAMPLES}\n\n{}", exit::HELP))]
enum Command {
    Render(render::Render),
    Analyze(analyze::Analyze),
    Fit(fit::Fit),
    Transplant(transplant::Transplant),
    Join(join::Join),
    Match(matching::Match),
    Learn(learn::Learn),
    Completions(completions::Completions),
}

/// Parses the arguments, or exits. Clap's complaint quotes them, so it is made anew from their printable form.
fn arguments() -> Command {
    Command::try_parse().unwrap_or_else(|complaint| {
        let shown = std::env::args_os().map(|argument| printable(&argument.to_string_lossy()).into_owned());
        Command::try_parse_from(shown).err().unwrap_or(complaint).exit()
    })
}

fn main() -> ExitCode {
    signals::tidy_up_on_interruption();
    let result = match arguments() {
        Command::Render(render) => render.run(),
        Command::Analyze(analyze) => analyze.run(),
        Command::Fit(fit) => fit.run(),
        Command::Transplant(transplant) => transplant.run(),
        Command::Join(join) => join.run(),
        Command::Match(matching) => matching.run(),
        Command::Learn(learn) => learn.run(),
        Command::Completions(completions) => completions.run(Command::command()),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if exit::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            stderr::report(&error);
            exit::code(&error).into()
        }
    }
}
