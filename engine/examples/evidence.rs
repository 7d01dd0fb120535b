//! Writes what the tracker's model is told of a recording, for `training/`.
//!
//! It takes a sample rate as its argument and mono `f32` samples on standard input. For each frame it writes the time
//! of the newest sample, the frame's features, and for each of eight candidates its period, the time at which that was
//! measured, and its features; all zero for one that is missing. The stages are private, so their source is compiled
//! in.

#![allow(dead_code, unused_imports)]

#[path = "../src/analysis/mod.rs"]
mod analysis;
#[path = "../src/dsp/mod.rs"]
mod dsp;
#[path = "../src/control/setup.rs"]
mod setup;

use std::error::Error;
use std::io::{self, Read, Write};

use self::analysis::front_end::FrontEnd;
use self::analysis::pitch::candidates::MOST_CANDIDATES;
use self::analysis::pitch::correlation::delay;
use self::analysis::pitch::evidence::CANDIDATE_FEATURES;
use self::setup::{Latency, Setup};

fn main() -> Result<(), Box<dyn Error>> {
    let rate: f64 = std::env::args().nth(1).ok_or("give the sample rate")?.parse()?;
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let samples: Vec<f32> = bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();

    let mut front_end = FrontEnd::new(&Setup::new(rate, 1, Latency::Live)?, 0.0);
    let (mut input, mut written, mut values) = (&samples[..], 0, Vec::new());
    while front_end.take(&mut input, false) {
        let (frames, evidence) = (&front_end.analysis.frames, &front_end.analysis.tracker.extractor.evidence);
        if frames.journal.end() == written {
            continue;
        }
        written = frames.journal.end();
        let seconds = |samples: f32| samples / rate as f32;
        let newest = seconds(frames.position_of(written) as f32);
        values.push(newest);
        values.extend(evidence.frame);
        for candidate in &evidence.candidates {
            values.extend([seconds(candidate.period), newest - seconds(delay(candidate.period, frames.hop as f32))]);
            values.extend(candidate.features);
        }
        let missing = MOST_CANDIDATES - evidence.candidates.len();
        values.extend(std::iter::repeat_n(0.0, missing * (2 + CANDIDATE_FEATURES)));
    }
    Ok(io::stdout().write_all(&values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>())?)
}
