//! Pictures the app while it hears a voice, on a display and a JACK server of its own. Linux only.
//!
//!     cargo xtask screenshot                          # the README's picture
//!     cargo xtask screenshot FILE [STEP...]           # any other: the steps in order, then a picture in FILE
//!     cargo xtask screenshot b.png size 900x600 click 300,400 shot a.png size 1600x1000 wait 2
//!
//! | Step | Does |
//! |---|---|
//! | `size WxH` | Resizes the window, within its limits |
//! | `click X,Y`, `double X,Y`, `right X,Y`, `hover X,Y` | Uses the pointer, in the pixels of a picture |
//! | `drag X,Y,X,Y` | Drags from one place to the other |
//! | `key KEY`, `type TEXT` | Presses a key, such as `Return` or `ctrl+z`, or types |
//! | `wait SECONDS` | Lets the voice play |
//! | `shot FILE` | Takes one more picture |
//! | `chop HEIGHT` | Leaves that much off the top of the pictures, such as the panel of devices |
//! | `reopen` | Closes the window, checks that the app ends well, and starts it again |
//!
//! `VOICE` names a WAV file to play in place of `assets/voice.wav`.
//! `tests/screenshot APP FILE [STEP...]` does the same without building, and names the packages that it needs.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::project::{APP_PACKAGE, Build, Project};
use crate::standalone;

/// Picks Kid on the pad, and lets the trace fill.
const README_STEPS: [&str; 8] = ["click", "808,653", "hover", "520,722", "wait", "9", "chop", "96"];

pub fn run(arguments: &[&str]) -> Result<()> {
    let project = Project::find()?;
    let mut script = Command::new(project.root.join("tests/screenshot"));
    script.args(project.build([APP_PACKAGE], &standalone::with_devices(Build::new(&[])?, true)?)?);
    if arguments.is_empty() {
        script.arg(project.root.join("docs/images/editor.png")).args(README_STEPS);
    }
    let status = script.args(arguments).status().context("cannot run tests/screenshot")?;
    ensure!(status.success(), "the picture was not taken");
    Ok(())
}
