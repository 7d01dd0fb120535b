//! The `epiglot` command: arguments and messages, over `epiglot-offline`.

mod analyze;
mod direction;
mod flags;
mod render;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(version, about)]
enum Command {
    Render(render::Render),
    Analyze(analyze::Analyze),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Render(render) => render.run(),
        Command::Analyze(analyze) => analyze.run(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
