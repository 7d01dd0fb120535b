//! The app without devices: its memory, its flags, its commands and its window.

mod commands;
mod recording;
mod settings;
mod voices;
mod window;

use std::path::Path;
use std::sync::Arc;

use clap::Parser;
use epiglot_engine::{Latency, Settings};
use epiglot_offline::Preset;

use crate::app::App;
use crate::devices::System;
use crate::flags::Flags;

fn flags(line: &str) -> Flags {
    Flags::try_parse_from(["app"].into_iter().chain(line.split_whitespace())).unwrap()
}

pub fn start(folder: &Path, line: &str) -> Arc<App> {
    Arc::new(App::start(&flags(line), Some(folder.to_owned())).unwrap())
}

fn child() -> Settings {
    Preset::find("child").unwrap().settings
}

impl App {
    fn settings(&self) -> Settings {
        self.read(|state| state.memory.voice.settings)
    }

    fn latency(&self) -> Latency {
        self.read(|state| state.memory.latency.latency())
    }

    pub fn is_muted(&self) -> bool {
        self.read(|state| state.memory.mute)
    }

    fn tell(&self, command: &str) -> String {
        self.run_command(command, Path::new("")).unwrap()
    }
}

#[test]
fn the_first_run_is_live_and_sends_the_voice_nowhere() {
    let folder = tempfile::tempdir().unwrap();
    let app = start(folder.path(), "");
    let wanted = app.wanted();
    assert!(
        app.latency() == Latency::Live
            && !wanted.needs_output
            && !wanted.virtual_microphone
            && wanted.microphone.is_none()
            && !app.is_muted()
    );
}

#[test]
fn every_flag_of_release_0_1_is_taken() {
    let flags = flags(
        "-b jack -l 2 -r 44100.0 -p 128 --input-latency 0.02 --input-capacity 0.4 --midi-capacity 64 --input-device a \
         --output-device b --midi-input c --midi-output d --connect-jack-inputs e:1,e:2 --connect-jack-midi-input f:1 \
         --connect-jack-midi-output g:1 --dpi-scale 1.5 --tempo 90 --timesig-num 6 --timesig-denom 8",
    );
    let (chain, stream) = (flags.chain_options(), flags.stream_options());
    assert!(chain.is_mono && chain.bars_per_second == 0.5 && chain.least_margin_seconds == Some(0.02));
    assert_eq!((stream.rate, stream.period_frames, flags.system()), (Some(44_100), Some(128), Some(System::Jack)));
}
